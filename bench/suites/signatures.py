"""Strings and signatures in executables"""

import random
import re
import subprocess
import tempfile
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path
from typing import BinaryIO

import yara
import yara_x

from bench import data, versions
from bench.measure import Bench, Digest, Entry, Words, checksum
from bench.report import Table

METHOD = (
    "occur's time includes its start and the building of its search. The peers' rules are compiled "
    "beforehand, and YARA and YARA-X are called within the benchmark's process. Each peer takes "
    "one thread for a file."
)
TABLES = [
    Table(
        "strings",
        "Strings, plain and wide",
        "Milliseconds to list 1,000 strings of 8 to 40 characters in 48 MiB of Windows programs, "
        "from which they are drawn. occur seeks both byte orders, and the peers only one. "
        + METHOD,
        "occur has",
        lower_wins=True,
    ),
    Table(
        "signatures",
        "Signatures with wildcards",
        "Milliseconds to list 100 pieces of those programs' code, of 12 to 40 bytes. The target of "
        "each call is left open, and so are a tenth of the other bytes and a twentieth of the "
        "digits.",
        "occur has",
        lower_wins=True,
    ),
]


def draw_strings(draw: random.Random, text: bytes) -> list[bytes]:
    plain = re.findall(rb"(?<![ -~])[!-~][ -~]{6,38}[!-~](?![ -~])", text)
    wide = [string[::2] for string in re.findall(rb"[!-~]\0(?:[ -~]\0){6,38}[!-~]\0", text)]
    varied = [
        sorted(string for string in set(strings) if len(set(string)) >= 6)
        for strings in (plain, set(wide) - set(plain))
    ]
    return [string for strings in varied for string in draw.sample(strings, 500)]


def draw_signatures(draw: random.Random, text: bytes) -> list[list[str]]:
    signatures: list[list[str]] = []
    while len(signatures) < 100:
        start = draw.randrange(len(text) - 40)
        piece = text[start : start + draw.randint(12, 40)]
        if b"\xe8" not in piece or not re.search(rb"\x48[\x83\x89\x8b\x8d]", piece):
            continue  # It is probably no code.
        digits = [f"{byte:02x}" for byte in piece]
        for at in range(1, len(piece) - 1):
            if b"\xe8" in piece[max(0, at - 4) : at] or draw.random() < 0.1:
                digits[at] = "??"
            elif draw.random() < 0.1:
                digits[at] = draw.choice([digits[at][0] + "?", "?" + digits[at][1]])
        signatures.append(digits)
    return signatures


def as_expression(digits: str) -> str:
    if digits == "??":
        return "."
    members = sorted({digits.replace("?", f"{digit:x}") for digit in range(16)})
    return "[" + "".join(rf"\x{member}" for member in members) + "]"


def digest_of(ends: Iterable[int]) -> object:
    return checksum(repr(sorted(ends)).encode())


def listed_ends(output: bytes) -> object:
    return digest_of(map(int, output.split()))


def ends_of_hex(output: bytes) -> object:
    results = [line.split(b":") for line in output.splitlines()]
    return digest_of(int(start) + len(match) // 2 for start, match in results)


def ends_but_big_endian(output: bytes) -> object:
    results = [line.replace(rb"\x00", b"\0").split(b":", 1) for line in output.splitlines()]
    return digest_of(int(start) + len(match) for start, match in results if match[0] != 0)


def peers_for(
    bench: Bench, strings: list[str], expressions: list[str], folder: Path
) -> dict[str, Entry]:
    path = data.programs()
    named = " ".join(f"$s{number} = {string}" for number, string in enumerate(strings))
    source = f"rule all_of_them {{ strings: {named} condition: #s0 > 0 or any of them }}"
    classic, scanner = yara.compile(source=source), yara_x.Scanner(yara_x.compile(source))

    def with_yara(out: BinaryIO) -> None:
        found = [
            one for rule in classic.match(str(path)) for s in rule.strings for one in s.instances
        ]
        out.writelines(b"%d\n" % (one.offset + one.matched_length) for one in found)

    def with_yara_x(out: BinaryIO) -> None:
        rules = scanner.scan_file(str(path)).matching_rules
        found = [one for rule in rules for pattern in rule.patterns for one in pattern.matches]
        out.writelines(b"%d\n" % (one.offset + one.length) for one in found)

    hyperscan = bench.build / "bench/hyperscan"
    (folder / "expressions").write_text("\n".join(expressions))
    compiled = subprocess.check_output([hyperscan, "compile", folder / "expressions"])
    (folder / "database").write_bytes(compiled)
    return {
        "YARA": Entry([with_yara], listed_ends),
        "YARA-X": Entry([with_yara_x], listed_ends),
        "Hyperscan": Entry([[hyperscan, "scan", folder / "database", path]], listed_ends),
    }


def race(bench: Bench, table: str, flags: Words, digest: Digest, peers: dict[str, Entry]) -> None:
    for cell, threads in (("one thread", "-j1"), ("two threads", "-j2")):
        ours = Entry([[bench.tool, "find", threads, *flags, data.programs()]], digest)
        bench.race(table, cell, {"occur": ours, **peers}, rounds=10)


def race_strings(bench: Bench, folder: Path) -> None:
    strings = draw_strings(random.Random(bench.seed), data.programs().read_bytes())
    (folder / "strings").write_bytes(b"\n".join(strings))
    escaped = [[rf"\x{byte:02x}" for byte in string] for string in strings]
    peers = peers_for(
        bench,
        [f'"{"".join(string)}" ascii wide' for string in escaped],
        [pad.join(string) + pad for string in escaped for pad in ("", r"\x00")],
        folder,
    )
    flags: Words = ["-ob", "--raw", "--also", "utf-16", "-f", folder / "strings"]
    race(bench, "strings", flags, ends_but_big_endian, peers)


def race_signatures(bench: Bench, folder: Path) -> None:
    signatures = draw_signatures(random.Random(bench.seed), data.programs().read_bytes())
    written = sorted({f"{{ {' '.join(digits)} }}" for digits in signatures})
    (folder / "signatures").write_text("\n".join(written))
    expressions = sorted({"".join(map(as_expression, digits)) for digits in signatures})
    peers = peers_for(bench, written, expressions, folder)
    race(bench, "signatures", ["--hex", "-f", folder / "signatures"], ends_of_hex, peers)


def run(bench: Bench, _folder: Path) -> list[str]:
    with tempfile.TemporaryDirectory() as scratch:
        race_strings(bench, Path(scratch))
        race_signatures(bench, Path(scratch))
    return [
        f"YARA {version('yara-python')}",
        f"YARA-X {version('yara-x')}",
        versions.library("Hyperscan", "libhs"),
    ]
