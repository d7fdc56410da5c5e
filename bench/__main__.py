"""Runs the benchmarks and writes their pages."""

import argparse
import importlib
from pathlib import Path

from bench import report, summary
from bench.measure import Bench

ROOT = Path(__file__).resolve().parent.parent
PAGES = ROOT / "docs/benchmarks"
SUITES = [
    "one",
    "rows",
    "tool",
    "many",
    "real",
    "folding",
    "inputs",
    "signatures",
    "records",
    "replace",
    "passages",
    "index",
    "python",
    "paths",
]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m bench", description=__doc__)
    parser.add_argument("suites", nargs="*", default=SUITES, help=f"any of {', '.join(SUITES)}")
    parser.add_argument("--seed", type=int, default=1, help="draws the patterns")
    parser.add_argument("--out", type=Path, default=PAGES, help="for the pages")
    args = parser.parse_args()
    if unknown := set(args.suites) - set(SUITES):
        parser.error(f"no such suite: {', '.join(unknown)}")
    args.out.mkdir(parents=True, exist_ok=True)
    for name in args.suites:
        print(f"Measuring {name}", flush=True)
        suite = importlib.import_module(f"bench.suites.{name}")
        bench = Bench(ROOT / "build/bench", args.seed)
        peers = suite.run(bench, args.out)
        page = args.out / f"{name}.md"
        page.write_text(report.page(name, str(suite.__doc__), suite.TABLES, peers, bench))
        print(f"Wrote {page}", flush=True)
    if args.out == PAGES:
        summary.publish(PAGES, ROOT / "README.md")


main()
