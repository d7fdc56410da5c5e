"""Real lists and words"""

import tempfile
from pathlib import Path

from bench import versions, workloads
from bench.measure import Bench
from bench.report import Table

TABLES = [
    Table(
        "lists",
        "Lists",
        "GB/s, counting in 1 MiB of text that is in the cache. The mode is `all` or "
        "leftmost-longest. Where no occurrences overlap, both modes have one answer, and every "
        "peer enters in whichever mode it is fastest. aho-corasick is the better of its default "
        "and its DFA.",
        "List; mode",
    ),
    Table("word", "One pattern", "GB/s, as above. Words are ranked by frequency.", "Pattern; mode"),
    Table(
        "frequent",
        "Listing a frequent pattern",
        "GB/s, writing each start to an array. Patterns are ranked by frequency.",
        "Pattern",
    ),
    Table(
        "dense",
        "Listing dense matches",
        "GB/s, writing each match's end and pattern to an array.",
        "List; mode",
    ),
    Table("caseless", "Ignoring case", "GB/s, as above, leftmost-longest.", "Pattern"),
]


def run(bench: Bench, _folder: Path) -> list[str]:
    with tempfile.TemporaryDirectory() as scratch:
        workloads.write(Path(scratch), bench.seed)
        bench.library("real", texts=Path(scratch))
    crates = ("memchr", "stringzilla", "aho-corasick", "daachorse", "regex")
    return [*map(versions.crate, crates), versions.library("Hyperscan", "libhs")]
