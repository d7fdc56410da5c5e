"""The index file: its layout, the files of earlier releases, and damage."""

import struct
import zlib
from pathlib import Path

import pytest
from released import BUILDS, FILES, INDEXES
from tool import ROOT, marked, occur, output, refusal, write

VERSION_1 = ROOT / "tests/data/version-1.idx"
HEADER = struct.Struct("<8sII5QII")
ENTRY = struct.Struct("<23s?QQ")


def sections_of(file):
    """For each name: whether it is required, and its bytes."""
    entries = ENTRY.iter_unpack(file[HEADER.unpack_from(file)[3] :])
    return {
        name.rstrip(b"\0").decode(): (is_required, file[offset : offset + size])
        for name, is_required, offset, size in entries
    }


def file_of(sections, shard_size, form):
    body = table = b""
    for name, (is_required, content) in sections.items():
        table += ENTRY.pack(name.encode(), is_required, 64 + len(body), len(content))
        body += content + bytes(-len(content) % 64)
    numbers = (64 + len(body), len(table), shard_size, form, 15, zlib.crc32(table), 0)
    header = HEADER.pack(b"\x89occur\r\n", 2, zlib.crc32(body + table), *numbers)[:60]
    return header + struct.pack("<I", zlib.crc32(header)) + body + table


def longs(*numbers):
    return struct.pack(f"<{len(numbers)}Q", *numbers)


def test_the_format_is_as_documented():
    output("index build --fold case --memory 14000 -o i", marked("MississippÍ\n" * 90, "utf-8"))
    file = Path("i").read_bytes()
    sections = sections_of(file)
    text = "MississippÍ\n".encode() * 90 + b"\xf5"
    folded = "mississippi\u0301\n".encode() * 90 + b"\xf5"
    shard = (len(folded) + 1) // 2
    assert file == file_of(sections, shard, 1)

    suffixes = samples = minima = b""
    for part in (folded[:shard], folded[shard:]):
        order = [start for _, start in sorted((part[at:], at) for at in range(len(part)))]
        suffixes += struct.pack(f"<{len(order)}I", *order)
        samples += b"".join(part[start : start + 16].ljust(16, b"\0") for start in order[63::64])
        minima += struct.pack("<2I", min(order[:256]), min(order[256:512]))
    anchors = []
    for line, place in (divmod(at, 14) for at in range(0, len(folded), 128)):
        start = 10 if 10 <= place < 13 else place
        anchors += [14 * line + start, 13 * line + min(start, 12)]
    name = b"(standard input)"
    entry = b"\0\x10" + name + b"\0\0"
    assert sections.pop("note build")[1].startswith(bytes(6))
    assert sections == {
        "text": (True, text),
        "documents": (True, longs(len(text), len(name))),
        "names": (True, name),
        "lines": (True, longs(0, 0, 78, 1014)),
        "marks": (True, longs(0)),
        "folded": (True, folded),
        "folded ends": (True, longs(len(folded))),
        "anchors": (True, longs(*anchors)),
        "suffixes": (True, suffixes),
        "samples": (True, samples),
        "minima": (False, minima),
        "name hashes": (False, longs(zlib.crc32(name) << 32)),
        "note inputs": (False, entry),
        "note inputs ends": (False, longs(len(entry))),
    }


def test_a_value_is_noted_as_documented():
    output("index build --field t --id i -o i", '\n{"i": 1, "t": ["a\\u00e9b\\n"]}')
    sections = sections_of(Path("i").read_bytes())
    assert sections["note values"][1] == bytes([2, 17, 0, 2, 3]) + b"t.0" + bytes([3, 2])
    assert sections["note build"][1].startswith(b"\0\0\0\1\1t\1\1i\0")


def test_only_what_is_required_and_unknown_is_refused():
    output("index build -o i", "a" * 600)
    sections = sections_of(Path("i").read_bytes())
    needed = {name: section for name, section in sections.items() if section[0]}
    write({"q": "aaa", "less": file_of({**needed, "shortcuts": (False, b"?")}, 601, 0)})
    assert (
        output("shared --min-length 3 --index less q") == "q\t0\t3\t598\t(standard input)\t0\taaa\n"
    )
    write({"section": file_of({**sections, "compressed shards": (True, b"?")}, 601, 0)})
    write({"form": file_of(sections, 601, 128), "sizes": file_of(sections, 10, 0)})
    assert "later release of occur, for its section 'compressed" in refusal("index info section")
    assert "later release of occur, for the form" in refusal("count --index form a")
    assert "sizes of its sections" in refusal("count --index sizes a")


@pytest.mark.parametrize("index", sorted(INDEXES.iterdir()), ids=lambda path: path.stem)
def test_a_file_of_each_release_serves_every_flag(index):
    write({**FILES, "q": "a banana, café ana", "q.fa": ">q\nttacagaat\n"})
    form, rest = BUILDS[index.stem.split("-")[-1]]
    assert output(f"index verify {index}").endswith(": ok\n")
    assert output(f"index info {index}").split()[:3] == ["format", "version", index.name[0]]
    queries = ["find", "find -ob --no-overlap", "find --json -m2 -w", "find -lZ", "count -H"]
    queries += ["count --total", "count --by-pattern", "find --around 2"]
    patterns = "-e ana -e café -e an"
    if form == "--fasta":
        queries = [query + " --letters" * query.startswith("find -") for query in queries]
        queries += ["find --both-strands", "count --degenerate -e GANT"]
        patterns = "-e GAT -e aatc"
    for query in queries:
        expected = occur(f"{query} -s {patterns} {form} {rest}")
        if form == "--fasta" and "-ob" in query:
            expected.err = (
                "occur: -b changes nothing with --fasta, "
                "whose positions count a sequence's letters\n"
            )
        assert occur(f"{query} {patterns} {form} --index {index}") == expected, query
        assert occur(f"{query} {patterns} --index {index}") == expected, query
    assert output(f"count --total {patterns} --index {index}") != "0\n"
    if form == "--raw":
        assert output(f"find --hex 00f561 --index {index}") == "6:00f561\n"
    shared = f"shared -s --min-length 3 {'q.fa' if form == '--fasta' else 'q'}"
    assert output(f"{shared} --index {index}") == output(f"{shared} {form} {rest}") != ""


def test_version_1_opens_beside_the_latest():
    output("index build -o i", "ananas")
    assert output(f"find ana --index {VERSION_1} --index i -h") == (
        "1:2:banana\n1:4:banana\n302:2:canal\n1:1:ananas\n1:3:ananas\n"
    )
    assert output(f"count --by-pattern -e ab -e abab --index {VERSION_1}") == "600\tab\n300\tabab\n"


@pytest.mark.parametrize("name", ["1-4ec2361-members", "2-records"])
def test_damage_and_newer_versions_are_named(name):
    whole = (INDEXES / f"{name}.idx").read_bytes()
    write({"newer": whole[:8] + b"\3" + whole[9:], "cut": whole[:-1], "q": "ana b ana"})
    write({"altered": whole[:70] + b"!" + whole[71:]})
    assert "format version 3" in refusal("count a --index newer")
    assert "cut: the index is damaged: it is cut short" in refusal("count a --index cut")
    assert "altered: the index is damaged: its checksum" in refusal("index verify altered")
    # The library's tests alter every byte. These are the ones that only the tool reads.
    if name.startswith("1"):
        notes = range(whole.index(b"occur inputs"), len(whole), 5)
    else:
        entries = ENTRY.iter_unpack(whole[HEADER.unpack_from(whole)[3] :])
        notes = [
            at
            for title, _, offset, size in entries
            for at in range(offset, offset + size)
            if title.startswith(b"note")
        ]
    for at in notes:
        write(
            {"altered": whole[:at] + bytes([whole[at] ^ (9 if at % 2 else 255)]) + whole[at + 1 :]}
        )
        for query in ("find -b ana", "shared --json --min-length 3 q"):
            assert occur(f"{query} --index altered").status in (0, 1, 2)
