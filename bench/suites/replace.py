"""Replacing"""

from pathlib import Path

from bench import data, versions
from bench.measure import Bench, Entry, peak_mebibytes
from bench.report import Table

TABLES = [
    Table(
        "large",
        "One word",
        "Milliseconds for the 1.37 GB file, to standard output.",
        "Task",
        lower_wins=True,
    ),
    Table("memory", "Memory", "Peak resident MiB with two threads.", "Input"),
    Table(
        "pairs",
        "Many pairs",
        "GB/s for the library on 40 MB of English, against aho-corasick's kinds.",
        "Pairs",
    ),
]


def run(bench: Bench, _folder: Path) -> list[str]:
    large, sd = data.large(), data.crate_tool("sd", "sd")
    from_input = ["sh", "-c", f'exec "$@" < {large}', "-"]
    bench.race(
        "large",
        "a frequent word",
        {
            "occur": Entry([[bench.tool, "replace", "return", "give_back", large]]),
            "sed": Entry([["sed", "s/return/give_back/g", large]]),
            "sd": Entry([[*from_input, sd, "-F", "return", "give_back"]]),
        },
        rounds=3,
    )
    for cell, script in {
        "the 1.37 GB file": f"OCCUR replace -j2 return give_back {large} >/dev/null",
        "a 5 GiB line from a pipe": "head -c 5G /dev/zero | OCCUR replace -j2 old new >/dev/null",
    }.items():
        bench.best["memory"][cell]["occur"] = peak_mebibytes(script, bench.tool)
    data.english()
    data.words()
    bench.library("replace")
    return [
        versions.tool("GNU sed", "sed"),
        versions.tool("sd", sd),
        versions.crate("aho-corasick"),
    ]
