"""Suffix sorting and the index"""

import time
from pathlib import Path

from bench import data, versions
from bench.measure import Bench, Entry, peak_mebibytes
from bench.report import Table

TABLES = [
    Table(
        "sort", "Sorting suffixes", "MB/s for 32 MiB on one thread. All get large pages.", "Text"
    ),
    Table(
        "batch",
        "Counting in batches",
        "Millions of 20-byte patterns a second, cut from the text. `sa_search` is libdivsufsort's.",
        "Text",
    ),
    Table("build", "Building", "The 1.37 GB file with `--memory 2G`.", "Figure"),
    Table(
        "query",
        "One query from the command line",
        "Milliseconds on that index, cached, against occur's own scan of the cached file.",
        "Task",
        lower_wins=True,
    ),
]


def run(bench: Bench, _folder: Path) -> list[str]:
    data.english()
    data.dna()
    bench.library("suffixes", with_avx2=False)
    large = data.large()
    index = large.with_suffix(".idx")
    try:
        start = time.perf_counter()
        peak = peak_mebibytes(f"OCCUR index build --memory 2G -o {index} {large}", bench.tool)
        for cell, value in {
            "seconds": time.perf_counter() - start,
            "peak MiB": peak,
            "bytes per byte of text": index.stat().st_size / large.stat().st_size,
        }.items():
            bench.best["build"][cell]["occur"] = value
        for command, word in (("count", "return"), ("find", "Dijkstra")):
            entries = {
                "occur": Entry([[bench.tool, command, word, "--index", index]]),
                "scan": Entry([[bench.tool, command, word, large]]),
            }
            bench.race("query", f"{command} {word}", entries)
    finally:
        index.unlink(missing_ok=True)
    return [versions.library("libdivsufsort", "libdivsufsort"), versions.crate("libsais-sys")]
