"""lz4, lzip, lzma and .Z, which --archives opens."""

import lzma
import random
import struct
import subprocess

import pytest
from packing import packed
from tool import TOOL, Live, occur, output, refusal, write

TEXT = bytes(random.Random(1).choices(b"hit \n", k=100_000))
HITS = f"{TEXT.count(b'hit')}\n"
SKIPPABLE = b"\x5a\x2a\x4d\x18\3\0\0\0hit"
TOOLS = ["lz4", "lz4 -l", "lz4 -B4 -BD -BX", "lzip", "lzma"]


def lzma_with(**settings):
    filters = [{"id": lzma.FILTER_LZMA1, "preset": 0, **settings}]
    return lzma.compress(TEXT, lzma.FORMAT_ALONE, filters=filters)


@pytest.mark.parametrize("tool", TOOLS)
def test_all_members_are_read_and_may_be_empty(tool):
    empty = packed(tool, b"")
    content = empty + packed(tool, TEXT[:999]) + empty + packed(tool, TEXT[999:]) + empty
    for padding in (0, 1, 512):
        assert output("count --archives hit", content + bytes(padding)) == HITS
    assert output("count --archives --hex 00", empty) == "0\n"
    assert "other data follows" in refusal("count --archives hit", content + b"plain text")


def test_an_empty_dot_z_file():
    content = subprocess.check_output(["compress", "-cf"], input=b"")
    assert output("count --archives --hex 1f", content) == "0\n"


def test_the_kinds_of_lz4_frame_mix_in_any_split():
    frame, legacy = packed("lz4", b"hit"), packed("lz4 -l", b"hit")
    content = SKIPPABLE + frame + legacy + SKIPPABLE + legacy + legacy + frame + SKIPPABLE
    assert output("count --archives hit", content) == "5\n"
    assert "lz4 format" in occur("count hit", content).err
    with Live("count --archives hit") as live:
        live.trickle(legacy + content)
        assert (live.rest(), live.status()) == (b"6\n", 0)


def test_legacy_lz4_of_several_blocks():
    assert output("count --archives hit", packed("lz4 -l", b"hit" * 3_000_000)) == "3000000\n"


@pytest.mark.parametrize("tool", TOOLS)
def test_every_cut_is_reported(tool):
    whole = packed(tool, b"some text to cut")
    sizes = range(14, len(whole))
    write({f"t/{size}": whole[:size] for size in sizes})
    assert refusal("count --archives hit t").count("is cut short") == len(sizes)


@pytest.mark.parametrize(("tool", "back"), [("lz4", 1), ("lzip", 20)])
def test_a_wrong_checksum_is_reported_after_the_matches(tool, back):
    content = bytearray(packed(tool, TEXT))
    content[-back] ^= 1
    result = occur("count --archives hit", bytes(content))
    assert (result.text, result.status) == (HITS, 2)
    assert f"the {tool} data is corrupt" in result.err


@pytest.mark.parametrize(
    "settings",
    [
        {"dict_size": 96 << 10},
        {"dict_size": 4096},
        {"pb": 0},
        {"lc": 0, "lp": 0, "pb": 0},
        {"lc": 0, "lp": 4, "pb": 4},
    ],
)
def test_lzma_with_any_settings(settings):
    assert output("count --archives hit", lzma_with(**settings)) == HITS
    assert "lzma format" in occur("count hit", lzma_with(**settings)).err


def test_lzma_that_tells_its_size_as_7_zip_writes_it():
    content = lzma_with(pb=0)
    header = struct.pack("<BIQ", content[0], 7 << 20, len(TEXT))
    assert output("count --archives hit", header + content[13:]) == HITS


def test_lzma_that_cannot_be_read_says_why():
    assert "settings" in refusal("count --archives a", b"\x62" + lzma_with()[1:])  # lc=8
    huge_window = b"\x5d\0\0\0\x40" + b"\xff" * 8 + bytes(9)
    assert "limit of 256 MiB" in refusal("count --archives a", huge_window)


def test_a_table_of_numbers_is_not_lzma():
    for size in (5, 1 << 20):
        for rest in (bytes(99), b"\0" + TEXT[:999]):
            table = struct.pack("<BIQ", 1, 1 << 16, size) + rest + b"mark"
            assert output("count --archives mark", table) == "1\n"


def test_the_name_does_not_judge_what_was_unpacked():
    write({"x.lzma": packed("lzma", struct.pack("<BIQ", 1, 1 << 16, 5) + bytes(99) + b"hit")})
    assert output("count --archives hit x.lzma") == "1\n"


def test_liblz4_is_not_loaded_at_the_start():
    assert "liblz4" not in subprocess.check_output(["ldd", TOOL], text=True)
