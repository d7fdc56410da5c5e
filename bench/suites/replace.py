"""Replacing"""

import gzip
import random
import re
import subprocess
import tempfile
from pathlib import Path

from bench import data, versions
from bench.measure import Bench, Entry, checksum, peak_mebibytes
from bench.report import Table

TABLES = [
    Table(
        "large",
        "One word",
        "Milliseconds for the 1.37 GB file, to standard output.",
        "Task",
        lower_wins=True,
    ),
    Table(
        "gzip",
        "Masking a gzip log",
        "Milliseconds to hide visitors' addresses in a generated web log of 200 MB, with "
        "`--recompress`. The pipe is `igzip -dc | sed | igzip`; in place, `sync` and `mv` follow.",
        "Task",
        lower_wins=True,
    ),
    Table("sizes", "The masked log's size", "MB of gzip.", "Task", lower_wins=True),
    Table("memory", "Memory", "Peak resident MiB with two threads.", "Input"),
    Table(
        "pairs",
        "Many pairs",
        "GB/s for the library on 40 MB of English, against aho-corasick's kinds.",
        "Pairs",
    ),
]


def mask_gzip_log(bench: Bench, folder: Path) -> None:
    text = data.web_log(bench.seed, 1_000_000)
    original = gzip.compress(text.encode(), 6)
    log, secrets, script = folder / "log.gz", folder / "secrets", folder / "script"
    addresses = sorted({line.split()[0] for line in text[:100_000].splitlines()})
    ours = [str(bench.tool), "replace", "--recompress", "--mask", str(secrets), str(log)]
    pipe = f"igzip -dc {log} | sed -E -f {script} | igzip -c"

    def restore() -> None:
        log.write_bytes(original)
        subprocess.run(["sync", log], check=True)

    def text_of(output: bytes) -> object:
        return checksum(gzip.decompress(output))

    def text_in_place(_output: bytes) -> object:
        answer = text_of(log.read_bytes())
        restore()
        return answer

    restore()
    for cell, count in {"100 secrets": 100, "one secret": 1}.items():
        chosen = random.Random(bench.seed).sample(addresses, count)
        secrets.write_text("\n".join(chosen))
        script.write_text(f"s/{'|'.join(map(re.escape, chosen))}/***/g")
        pipes = [["sh", "-c", pipe], ["sh", "-c", f"{pipe} -T2"]]
        entries = {"occur": Entry([ours], text_of), "pipe": Entry(pipes, text_of)}
        bench.race("gzip", cell, entries)
        for name, command in {"occur": ours, "pipe": pipes[0]}.items():
            bench.best["sizes"][cell][name] = len(subprocess.check_output(command)) / 1e6
    moving = f"{pipe} >{log}.new && sync {log}.new && mv {log}.new {log}"
    entries = {
        "occur": Entry([[*ours, "--in-place"]], text_in_place),
        "pipe": Entry([["sh", "-c", moving]], text_in_place),
    }
    bench.race("gzip", "one secret, in place", entries, before_each=restore)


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
    with tempfile.TemporaryDirectory() as scratch:
        mask_gzip_log(bench, Path(scratch))
    data.english()
    data.words()
    bench.library("replace")
    return [
        versions.tool("GNU sed", "sed"),
        versions.tool("sd", sd),
        versions.library("ISA-L", "libisal"),
        versions.crate("aho-corasick"),
    ]
