"""What each search path gains"""

from pathlib import Path

from bench import data
from bench.measure import Bench
from bench.report import Table

TABLES = [
    Table(
        "paths",
        "Open against closed",
        "GB/s in 512 KiB, on work that the [path](../paths.md) is meant for. The ratio is against "
        "the same search with that path closed, in a build that can close paths.",
        "Path: work",
    ),
]


def run(bench: Bench, _folder: Path) -> list[str]:
    for text in (data.english, data.dna, data.russian, data.words):
        text()
    program = bench.build.with_name("paths") / "bench/occur_paths"
    bench.collect([program, data.TEXTS, str(bench.seed)], with_avx2=True)
    return []
