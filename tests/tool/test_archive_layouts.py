"""--archives, on what lies before and after an archive, and on split ones."""

import gzip
import io
import random
import shutil
import zipapp
import zipfile
from pathlib import Path

import pytest
from packing import run, tarred, zipped
from tool import TOOL, Live, occur, output, refusal, write

NOISE = random.Random(1).randbytes(200_000)
PREFIXES = {
    "launch script": b"#!/bin/sh\n" + b"# a long script\n" * 2000 + b"echo hit; exit\n",
    "Java module": b"JM\1\0hit",
    "Linux program": b"\x7fELF\0PK\3\4 PK\5\6 7z\xbc\xaf\x27\x1c hit" + bytes(20_000),
    "Windows program": b"MZ\x90\0hit" + bytes(20_000),
}


def check_in_every_place(*members):
    """The file x has one match in each member: as a file, in a pipe, in gzip and in a tar."""
    content = Path("x").read_bytes()
    expected = "".join(f"x!/{member}:1\n" for member in members)
    assert output("count --archives hit x") == expected
    assert output("count --archives --label x hit", content) == expected
    assert output("count --archives --label x hit", gzip.compress(content)) == expected
    nested = output("count --archives --label t hit", tarred({"x": content}))
    assert nested == expected.replace("x!/", "t!/x!/")


@pytest.mark.parametrize("prefix", PREFIXES)
@pytest.mark.parametrize(
    "script",
    [
        "zip p.zip a b && cat prefix p.zip > x",
        "zip -fz p.zip a b && cat prefix p.zip > x",
        "zip - a b | cat prefix - > x",
        "zip p.zip a b && cat prefix p.zip > x.zip && zip -A x.zip && mv x.zip x",
        "7z a p.7z a b && cat prefix p.7z > x",
    ],
)
def test_an_archive_behind_a_prefix(script, prefix):
    write({"prefix": PREFIXES[prefix], "a": "hit" + "." * 99, "b": "." * 99 + "hit"})
    run(script)
    check_in_every_place("(prefix)", "a", "b")


@pytest.mark.parametrize("compressed", [False, True])
def test_a_zipapp(compressed):
    write({"app/__main__.py": "print('hit')"})
    zipapp.create_archive("app", "x", "/usr/bin/python3", compressed=compressed)
    check_in_every_place("__main__.py")


@pytest.mark.parametrize(("packer", "name"), [("cat", "a"), ("gzip", "(rest)!/a")])
def test_a_tar_behind_a_script(packer, name):
    write({"prefix": PREFIXES["launch script"], "a": "hit"})
    run(f"tar -c a | {packer} | cat prefix - > x")
    check_in_every_place("(prefix)", name)


def test_a_java_module_of_many_members_keeps_their_order():
    members = {f"{number}": "hit" for number in range(600)}
    write({"x": b"JM\1\0" + zipped(members)})
    check_in_every_place(*members)


def test_a_zip_behind_other_data_is_opened_in_a_file_and_reported_in_a_stream():
    content = b"hit\n" + NOISE + zipped({"a": "hit"})
    write({"x": content, "t": tarred({"x": content})})
    assert output("count --archives hit x") == "x!/(prefix):1\nx!/a:1\n"
    assert "ends with a zip archive" in refusal("count --archives hit", content)
    assert "t!/x: ends with a zip archive" in refusal("count --archives hit t")


def test_a_program_without_a_payload_stays_whole():
    for prefix in PREFIXES.values():
        assert output("find -ob --archives hit", prefix) == f"{prefix.index(b'hit')}:hit\n"
    shutil.copy(TOOL, "x")  # It holds the signatures of all the formats.
    assert output("count --archives archive x") == output("count archive x") != "0\n"


def test_a_zip_with_the_longest_comment_and_a_zip_stored_in_it():
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("in", zipped({"a": "hit"}))
        archive.comment = b"c" * 0xFFFF
    for prefix in (b"", b"#!/bin/sh\n"):
        write({"x": prefix + out.getvalue()})
        check_in_every_place("in!/a")


def test_members_beyond_4_gib():
    with Path("x").open("wb") as out:
        out.seek(5 << 30)  # a hole, which takes no room
        with zipfile.ZipFile(out, "w") as archive:
            archive.writestr("a.c", "hit")
            archive.writestr("b.c", "hit")
    assert output("count --archives --include '*.c' hit x") == "x!/a.c:1\nx!/b.c:1\n"


@pytest.mark.parametrize(
    ("script", "members"),
    [
        ("tar -c a; tar -c b", ["a", "b"]),
        ("tar -b1 -c a; tar -c -T /dev/null; tar -c b", ["a", "b"]),
        ("tar -c a; cat b", ["a", "(rest)"]),
        ("tar -c a; tar -cz b", ["a", "(rest)!/b"]),
        ("echo a | cpio -oH odc; echo b | cpio -oH bin", ["a", "b"]),
        ("echo a | cpio -oH newc; echo b | cpio -oH newc | zstd", ["a", "(rest)!/b"]),
        ("echo a | cpio -oH newc; echo b | cpio -oH newc | lz4 -l", ["a", "(rest)!/b"]),
        ("zip -q - a | cat; cat b", ["a", "(rest)"]),
        ("zip -q - a | cat; head -c 99999 /dev/zero; cat b", ["a", "(rest)"]),
        ("zip -q - a | cat; zip -q - b | cat", ["(prefix)!/a", "b"]),
        ("7z a p.7z a >&2; cat p.7z b", ["a", "(rest)"]),
    ],
)
def test_what_follows_an_archive_is_searched(script, members):
    write({"a": "hit", "b": "hit"})
    run(f"({script}) > x")
    check_in_every_place(*members)


def test_any_number_of_tars_can_be_joined_in_any_split():
    one = tarred({"a": b"hit"})[:2048]
    assert output("count --total --archives hit", one * 300) == "300\n"
    with Live("count --total --archives hit") as live:
        live.trickle(one * 2 + b"hit")
        assert (live.rest(), live.status()) == (b"3\n", 0)


@pytest.mark.parametrize(
    "script", ["zip -s 64k p/x.zip a b", "7z a -v64k p/x.7z a b", "7z a -v64k p/x.zip a b"]
)
def test_each_part_of_a_split_archive_is_reported_and_the_advice_works(script):
    write({"a": NOISE + b"hit", "b": "hit"})
    run(f"mkdir p && {script} && cat p/* > x")
    parts = list(Path("p").iterdir())
    assert len(parts) == 4
    result = occur("count --archives hit p")
    assert (result.status, result.err.count("a part of a split archive; join")) == (2, 4)
    check_in_every_place("a", "b")


def test_a_whole_file_may_be_named_like_a_part():
    write({"a": "hit", "d/x.zip.001": zipped({"a": "hit"}), "d/notes.z01": "hit"})
    run("7z a -v1m d/x.7z a")
    assert output("count --total --archives hit d") == "3\n"
