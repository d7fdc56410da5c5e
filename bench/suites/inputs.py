"""Trees, lists, archives and genomes"""

import random
import sys
import tempfile
from pathlib import Path

from bench import data, versions
from bench.measure import Bench, Entry, Words, checksum
from bench.report import Table

TABLES = [
    Table(
        "tree", "A source tree", "Milliseconds for the cached Linux tree.", "Task", lower_wins=True
    ),
    Table(
        "lines",
        "Filtering by a list",
        "Milliseconds for `lines -c -f` on 40 MB of English, building included.",
        "List",
        lower_wins=True,
    ),
    Table(
        "gzip",
        "A gzip file",
        "Milliseconds for 300 MiB of the Linux source. `zlib alone` only inflates it, from Python.",
        "Task",
        lower_wins=True,
        rivals=("ripgrep", "ugrep"),
    ),
    Table(
        "fasta",
        "Genomes",
        "Milliseconds to list a motif on both strands as BED.",
        "Motif",
        lower_wins=True,
    ),
    Table("start", "Start-up", "Milliseconds for a file of one line.", "Task", lower_wins=True),
]
INFLATE = "import gzip, sys\nfile = gzip.open(sys.argv[1])\nwhile file.read(1 << 18): pass"


def in_any_order(output: bytes) -> object:
    return checksum(b"\n".join(sorted(output.split(b"\n"))))


def sum_of_counts(output: bytes) -> object:
    """ugrep counts for each member of a tar file."""
    return checksum(b"%d\n" % sum(int(line.rpartition(b":")[2]) for line in output.splitlines()))


def race_tree(bench: Bench, rg: str) -> None:
    tree = data.tree()
    for cell, word in (("a rare word", "Dijkstra"), ("a frequent word", "return")):
        rest: Words = ["-naF", word, tree]
        bench.race(
            "tree",
            cell,
            {
                "occur": Entry([[bench.tool, "lines", *rest]], in_any_order),
                "ripgrep": Entry([[rg, "-uuu", "--no-heading", "-Enone", *rest]], in_any_order),
                "ugrep": Entry([["ugrep", "-rpU", "--hidden", *rest]], in_any_order),
                "GNU grep": Entry([["grep", "-r", *rest]], in_any_order),
            },
        )


def race_lines(bench: Bench, rg: str, folder: Path) -> None:
    words = data.words().read_bytes().split()
    random.Random(bench.seed).shuffle(words)
    lists = {
        "100,000 words": words,
        "100,000 words of 8 letters or more": [word for word in words if len(word) >= 8],
    }
    for cell, chosen in lists.items():
        (folder / "list").write_bytes(b"\n".join(chosen[:100_000]) + b"\n")
        rest: Words = ["-acF", "-f", folder / "list", data.english()]
        bench.race(
            "lines",
            cell,
            {
                "occur": Entry([[bench.tool, "lines", *rest]]),
                "ripgrep": Entry([[rg, m, *rest] for m in ("--mmap", "--no-mmap")]),
                "ugrep": Entry([["ugrep", "-U", *rest]]),
                "GNU grep": Entry([["grep", *rest]]),
            },
        )


def race_gzip(bench: Bench, rg: str) -> None:
    packed = data.gzipped().with_suffix(".gz")
    rest: Words = ["-acF", "Dijkstra", packed]
    bench.race(
        "gzip",
        "count a rare word",
        {
            "occur": Entry([[bench.tool, "lines", *rest]]),
            "ripgrep": Entry([[rg, "-z", "--include-zero", *rest]]),
            "ugrep": Entry([["ugrep", "-zU", *rest]], sum_of_counts),
            "zlib alone": Entry([[sys.executable, "-c", INFLATE, packed]], None),
        },
    )


def race_genomes(bench: Bench) -> None:
    genomes, dna = data.genomes(), data.dna().read_bytes()
    for length in (8, 20):
        start = random.Random(bench.seed).randrange(len(dna) - length)
        motif = dna[start : start + length].decode().upper()
        seqkit: Words = ["seqkit", "locate", "--bed", "-p", motif, genomes]
        bench.race(
            "fasta",
            f"{length} letters",
            {
                "occur": Entry(
                    [[bench.tool, "find", "--fasta", "--both-strands", motif, genomes]],
                    in_any_order,
                ),
                "seqkit": Entry([[*seqkit, "-j", threads] for threads in "124"], in_any_order),
            },
        )


def race_start(bench: Bench, rg: str, folder: Path) -> None:
    (folder / "tiny").write_text("one line\n")
    rest: Words = ["-F", "line", folder / "tiny"]
    entries = {
        "occur": Entry([[bench.tool, "lines", *rest]]),
        "ripgrep": Entry([[rg, *rest]]),
        "ugrep": Entry([["ugrep", *rest]]),
        "GNU grep": Entry([["grep", *rest]]),
    }
    bench.race("start", "print the line", entries, rounds=300)


def run(bench: Bench, _folder: Path) -> list[str]:
    rg = data.crate_tool("ripgrep", "rg")
    with tempfile.TemporaryDirectory() as scratch:
        race_tree(bench, rg)
        race_lines(bench, rg, Path(scratch))
        race_gzip(bench, rg)
        race_genomes(bench)
        race_start(bench, rg, Path(scratch))
    return [
        versions.tool("ripgrep", rg),
        versions.tool("ugrep", "ugrep"),
        versions.tool("GNU grep", "grep"),
        versions.tool("seqkit", "seqkit", "version"),
    ]
