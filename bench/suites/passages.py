"""Shared and repeated passages"""

import subprocess
import tempfile
import time
from pathlib import Path

from bench import data, versions
from bench.measure import Bench, peak_mebibytes
from bench.report import Table

TABLES = [
    Table(
        "lists",
        "Shared passages of a small file",
        "GB/s of the corpus on one thread, building included, for N = 50. FILE is 300 KB, cut out "
        "of the text in 30 pieces, and the corpus is 40 MB of the rest. The peers search for all "
        "its distinct windows as a list; Hyperscan as expressions, since as literals it misses "
        "most. On this page, bytes beyond ASCII are made `?` for the library, since the peers know "
        "no characters.",
        "Text",
    ),
    Table(
        "reading",
        "The same, without building",
        "GB/s, out of the caches. This is against a bound that no search of every byte can pass.",
        "Text",
        rivals=("plain read",),
    ),
    Table(
        "large",
        "Shared passages of a large file",
        "MB/s of both on one thread, building included. FILE is 10 MB, and the corpus is the rest, "
        "up to 40 MB. libsais makes the suffix array of both with its LCP array, and no more.",
        "Text",
    ),
    Table(
        "dedup",
        "Repeated passages",
        "MB/s for 40 MB on one thread. libsais again makes only the two arrays.",
        "Text",
    ),
    Table(
        "capped",
        "The same in a tenth of the memory",
        "MB/s with 4 MB. The scratch file stays in the page cache.",
        "Text",
    ),
    Table(
        "tool",
        "The tool on the large file",
        "The 1.37 GB file with `--raw`, on all cores. FILE is its start. The two runs of `dedup` "
        "give the same ranges.",
        "Figure",
    ),
]


def run(bench: Bench, _folder: Path) -> list[str]:
    data.english()
    data.source()
    bench.library("passages", with_avx2=False)
    large = data.large()
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        subprocess.run(f"head -c 100000000 {large} > file", shell=True, cwd=scratch, check=True)
        runs = {
            "shared, a FILE of 100 MB": f"shared --coverage {scratch}/file",
            "dedup": "dedup",
            "dedup, --memory 130M": "dedup --memory 130M",
        }
        answers = []
        for name, command in runs.items():
            start = time.perf_counter()
            peak = peak_mebibytes(f"OCCUR {command} --raw {large} > {scratch}/out", bench.tool)
            bench.best["tool"][f"{name}: seconds"]["occur"] = time.perf_counter() - start
            bench.best["tool"][f"{name}: peak MiB"]["occur"] = peak
            answers.append((scratch / "out").read_bytes())
        if not all(answers) or answers[1] != answers[2]:
            raise SystemExit("the tool failed, or its answer depends on --memory")
    return [
        *map(versions.crate, ("aho-corasick", "libsais-sys")),
        versions.library("Hyperscan", "libhs"),
    ]
