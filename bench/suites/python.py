"""The Python module"""

import sys
from importlib.metadata import version
from pathlib import Path

from bench import data
from bench.measure import Bench
from bench.report import Table

TABLES = [
    Table(
        "columns",
        "Columns",
        "GB/s over the lines of 40 MB of English in a polars Series, on one thread. pyarrow gets "
        "its own array. Preparing the patterns is part of the time.",
        "Call",
    ),
    Table("loops", "A call for each row", "GB/s over the same lines, in a Python loop.", "Call"),
    Table(
        "one", "One pattern", "GB/s, counting five patterns in 40 MB of English bytes.", "Pattern"
    ),
    Table(
        "many",
        "Many patterns",
        "GB/s, listing all occurrences in the same text as a `str`.",
        "Patterns",
    ),
    Table(
        "dask",
        "Dask",
        "GB/s, counting in the cached 1.37 GB file with two worker processes, and with one.",
        "Patterns",
    ),
]


def run(bench: Bench, _folder: Path) -> list[str]:
    for text in (data.english, data.words, data.large):
        text()
    bench.python("bench.python", with_avx2=False)
    peers = ("polars", "pyarrow", "stringzilla", "ahocorasick_rs", "pyahocorasick", "distributed")
    return [f"Python {sys.version.split()[0]}", *(f"{name} {version(name)}" for name in peers)]
