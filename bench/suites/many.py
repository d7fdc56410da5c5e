"""Many patterns, and case folding"""

from pathlib import Path

from bench import data, versions
from bench.measure import Bench, Entry
from bench.report import Table

TABLES = [
    Table(
        "all",
        "Counting all occurrences",
        "GB/s in 16 MiB. Words of any length are drawn from a dictionary and sought in English; "
        "24-mers are cut from the genomes. NFA, contiguous and DFA are aho-corasick's kinds.",
        "Patterns",
    ),
    Table("leftmost", "Leftmost-longest", "GB/s. Hyperscan has no such mode.", "Patterns"),
    Table(
        "build",
        "Building",
        "Milliseconds, with whatever a first search of 2 MiB costs more than a second.",
        "Patterns",
        lower_wins=True,
    ),
    Table(
        "million",
        "Memory",
        "Peak MiB of building. The short patterns make occur build its automaton.",
        "Patterns",
        lower_wins=True,
    ),
    Table(
        "caseless",
        "Ignoring ASCII case",
        "GB/s for one pattern in English, beside occur's exact search.",
        "Size, pattern length",
    ),
    Table(
        "cyrillic",
        "Ignoring Cyrillic case",
        "Milliseconds for the tool to count in 256 MiB of Russian.",
        "Word",
        lower_wins=True,
    ),
    Table("hostile", "Hostile lists", "occur's GB/s. Equal speeds mean linear time.", "List"),
]


def run(bench: Bench, _folder: Path) -> list[str]:
    for text in (data.english, data.dna, data.words):
        text()
    for part in ("many", "caseless", "hostile-lists"):
        bench.library(part)
    bench.library("million", with_avx2=False)
    russian, rg = data.russian(), data.crate_tool("ripgrep", "rg")
    for word in ("жизнь", "Компьютер", "настоящий программист"):
        flags = ["-aFi", "--count-matches", word]
        bench.race(
            "cyrillic",
            word,
            {
                "occur": Entry([[bench.tool, "count", "-i", word, russian]]),
                "ripgrep": Entry([[rg, m, *flags, russian] for m in ("--mmap", "--no-mmap")]),
            },
        )
    return [
        versions.crate("aho-corasick"),
        versions.crate("daachorse"),
        versions.library("Hyperscan", "libhs"),
        versions.tool("ripgrep", rg),
    ]
