"""Short texts: rows, columns and packets"""

from pathlib import Path

from bench import data, versions
from bench.measure import Bench
from bench.report import Table

GRID = "Usual row, words"
TABLES = [
    Table(
        "find",
        "A call for each row",
        "Millions of rows a second for `Finder::find`. The rows are cut from 2 MiB of English, and "
        "their lengths vary by half. Words are drawn from a dictionary. Every peer is prepared, "
        "and stops at its first match. DFA is aho-corasick's fastest kind.",
        GRID,
    ),
    Table(
        "column",
        "A column at once",
        "Millions of rows a second for `contains_rows`, checking the offsets included. "
        "The peers have no such call, and go row by row.",
        GRID,
    ),
    Table("stream", "A stream fed row by row", "Millions of rows a second.", GRID),
    Table(
        "calls",
        "One call, unprepared",
        "Millions of rows a second for `occur::find` and `occur::rfind` with one word.",
        "Call, usual row",
    ),
    Table(
        "count",
        "Counting in each row",
        "Millions of rows a second for `Finder::count`. Patterns of 1 to 8 bytes are cut from the "
        "text, and at least half of the lists have a pattern of one byte.",
        "Usual row, patterns",
    ),
    Table(
        "apart",
        "Counting in a leftmost mode",
        "Millions of rows a second for `Finder::count` with one pattern.",
        "Usual row, pattern",
    ),
    Table(
        "again",
        "One text, again and again",
        "Millions of calls a second, with every branch predicted. Half of the words are cut from "
        "their text.",
        "Call, text",
    ),
    Table(
        "few",
        "A few patterns that are rare",
        "Millions of rows a second, leftmost-longest, in 256 KiB of English. Rare bytes are put "
        "into dictionary words: at their start, or else each at another offset.",
        "Call, usual row, patterns",
    ),
    Table("walks", "Early answers", "Walks a second; millions of rows a second.", "Task"),
]


def run(bench: Bench, _folder: Path) -> list[str]:
    data.english()
    data.words()
    bench.library("rows")
    crates = ("memchr", "stringzilla", "aho-corasick", "daachorse")
    return [*map(versions.crate, crates), versions.library("Hyperscan", "libhs")]
