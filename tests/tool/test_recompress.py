"""`replace --recompress` writes what each format's own tool reads, and loses nothing in silence."""

import gzip
import json
import os
import random
import struct
import subprocess
import zlib
from pathlib import Path

import pytest
from packing import packed, tarred
from tool import (
    SPLITS,
    Live,
    marked,
    measures_memory,
    occur,
    on_terminal,
    output,
    refusal,
    shell,
    without_privileges,
    write,
)

TOOLS = ["gzip", "bgzip", "zstd", "xz", "bzip2"]
IN_PLACE = "replace --recompress --in-place"
BGZF_END = bytes.fromhex("1f8b08040000000000ff0600424302001b0003000000000000000000")
PIECE = 16 * 0xF000  # of text, which one thread compresses


def unpacked(tool, content):
    assert content[:4] == packed(tool, b"")[:4]
    assert content.endswith(BGZF_END) == (tool == "bgzip")
    return subprocess.check_output([tool, "-dc"], input=content)


def member(text, name=None, comment=None, extra=None, time=0, checks_header=False):
    flags = 2 * checks_header + 4 * bool(extra) + 8 * bool(name) + 16 * bool(comment)
    header = struct.pack("<3sBIBB", b"\x1f\x8b\x08", flags, time, 0, 3)
    header += struct.pack("<H", len(extra)) + extra if extra else b""
    header += b"".join(label + b"\0" for label in (name, comment) if label)
    header += struct.pack("<H", zlib.crc32(header) & 0xFFFF) if checks_header else b""
    return header + gzip.compress(text)[10:]


def skippable(content, kind=3):
    return struct.pack("<II", 0x184D2A50 + kind, len(content)) + content


def words(seed, size):
    draw = random.Random(seed)
    choices = [b"old", b"ol", b"d", b" ", b"\n", *(draw.randbytes(3).hex().encode() for _ in "abc")]
    return b"".join(draw.choices(choices, k=size))[:size]


def read(name):
    return Path(name).read_bytes()


@pytest.mark.parametrize("tool", TOOLS)
@pytest.mark.parametrize(("block", "threads"), SPLITS)
def test_each_format_is_kept(tool, block, threads):
    texts = {f"d/{size}": words(size, size) for size in (0, 1, 50, 3000)} | {"d/all": b"old"}
    write({name: packed(tool, text) for name, text in texts.items()} | {"d/plain": "an old"})
    for name, text in texts.items():
        for path, stdin in [(name, b""), ("", read(name))]:
            result = occur(f"replace --recompress -j{threads} old '' {path}", stdin, block)
            assert (result.status, result.err) == (0, "")
            assert unpacked(tool, result.out) == text.replace(b"old", b"")
    counts = {name: text.count(b"old") for name, text in texts.items()} | {"d/plain": 1}
    assert output("replace --recompress --dry-run old '' d", block=block) == "".join(
        f"{name}:{count}\n" for name, count in sorted(counts.items()) if count
    )
    output(f"{IN_PLACE} -j{threads} old '' d", block=block)
    assert read("d/plain") == b"an "
    for name, text in texts.items():
        assert unpacked(tool, read(name)) == text.replace(b"old", b"")


@pytest.mark.parametrize("tool", ["gzip", "bgzip", "zstd"])
@pytest.mark.parametrize("size", [PIECE - 1, PIECE, PIECE + 1, 2 * PIECE, 7 * PIECE + 5])
@pytest.mark.parametrize("place", ["first", "last"])
def test_large_files_come_out_the_same_on_any_threads(tool, size, place):
    noise = random.Random(size).randbytes(size // 3).replace(b"\0", b"0").replace(b"@", b"a")
    body = words(size, size - len(noise) - 1) + noise
    text = b"@" + body if place == "first" else body + b"@"
    original = packed(tool, text)
    results = {occur("replace --recompress @ =", original).out}
    for threads, block in [(1, None), (2, 70_001), (8, None)]:
        write({"f": original})
        output(f"{IN_PLACE} -j{threads} @ = f", block=block)
        results.add(read("f"))
    # The compressed bytes are not compared, since ISA-L's may depend on where its state lies.
    for result in results:
        assert unpacked(tool, result) == text.replace(b"@", b"=")
        if tool == "gzip":  # It is one member.
            assert zlib.decompress(result, wbits=31) == text.replace(b"@", b"=")
    if tool == "bgzip":
        subprocess.run(["bgzip", "--reindex", "f"], check=True)


def test_bgzf_is_known_in_a_slow_pipe():
    with Live("replace --recompress old new") as live:
        live.trickle(packed("bgzip", b"old\n"))
        assert unpacked("bgzip", live.rest()) == b"new\n"


def test_a_gzip_header_may_come_in_pieces():
    with Live("replace --recompress old new") as live:
        live.trickle(member(b"old", b"name", b"comment", b"RA\1\0x", 7, checks_header=True))
        assert live.rest().startswith(member(b"", b"name", b"comment", time=7)[:-10])


@measures_memory
def test_memory_is_fixed():
    out, peak = shell(
        "yes an old line | head -c 300M | gzip -1 >f;"
        "OCCUR replace -j2 --recompress --in-place old new f; gzip -dc <f | tail -c 12"
    )
    assert (out, peak < 32) == ("an new line\n", True)


@pytest.mark.parametrize("tool", TOOLS)
@pytest.mark.parametrize("flags", ["--in-place", "--dry-run"])
def test_damage_leaves_the_file_as_it_is(tool, flags):
    whole = packed(tool, words(1, 200_000))
    flipped = whole[:-40] + bytes([whole[-40] ^ 0x55]) + whole[-39:]
    for content in (whole[:-1], whole[: len(whole) // 2], whole[:-28], whole + b"junk", flipped):
        write({"d/f": content})
        result = occur(f"replace --recompress {flags} old new d")
        assert (result.status, result.out) == (2, b"")
        assert result.err.startswith("occur: d/f: ")
        assert [read(path) for path in Path("d").iterdir()] == [content]


@pytest.mark.parametrize("tool", TOOLS)
def test_the_output_of_a_damaged_input_does_not_look_whole(tool):
    text = words(1, 9_000) * 400  # It makes several pieces.
    result = occur("replace --recompress old new", packed(tool, text)[:-1])
    assert result.status == 2
    assert not result.out or occur("count new", result.out).status == 2


def test_the_guarantees_of_in_place_hold():
    old = gzip.compress(b"old")
    write({"none": gzip.compress(b"none"), "f": old, "linked": old, "locked/f": old})
    Path("f").chmod(0o640)
    os.link("linked", "twin")
    Path("alias").symlink_to("f")
    Path("locked").chmod(0o555)
    untouched = Path("none").stat()
    output(f"{IN_PLACE} old 'old old' none f alias ./f")
    assert (gzip.decompress(read("f")), Path("f").stat().st_mode & 0o777) == (b"old old", 0o640)
    assert Path("none").stat().st_ctime_ns == untouched.st_ctime_ns
    assert "hard links" in refusal(f"{IN_PLACE} old new linked")
    assert "directory is not" in refusal(f"{IN_PLACE} o n locked", preexec_fn=without_privileges)
    assert read("linked") == read("locked/f") == old
    Path("locked").chmod(0o755)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (tarred({"f": b"old"}), "tar format"),
        (b"old" + b"." * 600_000 + b"\0", "NUL"),
        (b"%PDF-1.4\nold", "PDF"),
        (gzip.compress(b"old", 0), "compressed twice"),
    ],
    ids=["tar", "late NUL", "PDF", "twice"],
)
def test_what_is_binary_behind_the_compression_is_left(content, cause):
    original = gzip.compress(content)
    write({"d/f": original})
    message = refusal(f"{IN_PLACE} old newer d/f")
    assert cause in message
    assert "--r" not in message
    result = occur(f"{IN_PLACE} old newer d")
    assert (result.status, result.err) == (0, "occur: skipped 1 file that is binary\n")
    assert [read(path) for path in Path("d").iterdir()] == [original]


def test_a_stream_that_is_compressed_twice_is_refused():
    assert "twice" in refusal("replace --recompress a b", gzip.compress(gzip.compress(b"a")))


@pytest.mark.parametrize(
    ("flags", "before", "after"),
    [
        ("", marked("café", "utf-16-le"), marked("cafè", "utf-16-le")),
        ("", marked("café", "utf-8"), marked("cafè", "utf-8")),
        ("--encoding latin1", b"caf\xe9", b"caf\xe8"),
        ("--encoding auto", b"caf\xe9 noir", b"caf\xe8 noir"),
        ("--jsonl", b'{"a": "caf\\u00e9"}\n', '{"a": "cafè"}\n'.encode()),
    ],
)
def test_encodings_and_records_behind_the_compression(flags, before, after):
    write({"f": packed("zstd", before)})
    assert unpacked("zstd", occur(f"replace --recompress {flags} é è f").out) == after
    output(f"{IN_PLACE} {flags} é è f")
    assert unpacked("zstd", read("f")) == after


def test_a_code_page_is_not_written_into_compressed_utf8():
    write({"f": gzip.compress("café noir".encode())})
    assert "is UTF-8" in refusal(f"{IN_PLACE} --encoding latin1 noir crème f")


def test_gzip_keeps_its_name_comment_and_time():
    labels = {"name": b"app.log", "comment": b"from host 7", "time": 1_700_000_000}
    write({"f": member(b"old", checks_header=True, **labels) + member(b" old") + bytes(99)})
    output(f"{IN_PLACE} old new f")
    assert read("f").startswith(member(b"", **labels)[:-10])
    assert gzip.decompress(read("f")) == b"new new"


@pytest.mark.parametrize("flags", ["", "--dry-run", "--in-place -s"])
def test_the_names_of_later_members_are_not_lost_in_silence(flags):
    write({"f": member(b"ol", b"monday") + member(b"d", b"tuesday")})
    result = occur(f"replace --recompress {flags} old new f")
    assert result.status == 0
    assert "f: warning: the result lacks the names" in result.err


@pytest.mark.parametrize(
    "make",
    [
        lambda: skippable(b"notes") + packed("zstd", b"old"),
        lambda: packed("zstd", b"old") + skippable(b"seek table", 14),
        lambda: member(b"old", extra=b"RA\2\0xy"),
        lambda: member(b"old") + member(b"", extra=b"RA\2\0xy"),
        lambda: member(b"old", comment=b"x" * (1 << 20)),
    ],
)
def test_what_another_program_has_added_is_not_lost(make):
    write({"f": make(), "secrets": "absent"})
    for flags in ("--in-place", "--dry-run"):
        assert "a rewrite would lose" in refusal(f"replace --recompress {flags} old new f")
    output(f"{IN_PLACE} absent new f")
    output(f"{IN_PLACE} --mask secrets f")
    assert read("f") == make()
    result = occur("replace --recompress old new f")
    assert (result.status, output("count new", result.out)) == (0, "1\n")
    assert "warning: the result lacks" in result.err


def test_the_frame_sizes_of_pzstd_are_no_loss():
    write({"f": packed("pzstd", b"old")})
    output(f"{IN_PLACE} old new f")
    assert unpacked("zstd", read("f")) == b"new"


def test_rotated_logs_keep_no_secret():
    record = json.dumps({"user": "zoë", "note": "key hunter2"}).encode() + b"\n"
    logs = {f"d/app.log.{tool}": packed(tool, record * 9) for tool in TOOLS}
    write({"secrets": "hunter2\nzoë\n", "d/app.log": record, **logs})
    assert refusal("replace --in-place --jsonl --mask secrets d").count("--recompress") == 5
    output(f"{IN_PLACE} --jsonl --mask secrets d")
    masked = b'{"user": "***", "note": "key ***"}\n'
    assert read("d/app.log") == masked
    for tool in TOOLS:
        assert unpacked(tool, read(f"d/app.log.{tool}")) == masked * 9


@pytest.mark.parametrize(
    "content",
    [
        gzip.compress(b"hunter2\0"),
        gzip.compress(gzip.compress(b"hunter2")),
        gzip.compress(tarred({"f": b"hunter2"})),
        gzip.compress(b"hunter2")[:-1],
        gzip.compress(b"clean") + b"hunter2",
        gzip.compress(marked("", "utf-16-le") + b"hunter2 "),
        member(b"clean", name=b"hunter2.log"),
        member(b"hunter2", comment=b"hunter2"),
        member(b"clean") + member(b"clean", name=b"hunter2"),
    ],
    ids=range(9),
)
@pytest.mark.parametrize("flags", ["", "--recompress"])
def test_a_secret_that_stays_is_told(content, flags):
    write({"secrets": "hunter2", "d/f": content})
    message = refusal(f"replace -s --in-place {flags} --mask secrets d")
    assert "d/f: " in message
    assert "hunter2" not in message
    assert not flags or "--recompress" not in message


def test_a_secret_in_a_stored_name_is_not_printed():
    write({"secrets": "hunter2"})
    result = occur("replace --recompress --mask secrets", member(b"text", name=b"hunter2.log"))
    assert (result.status, result.out, "gzip -n" in result.err) == (2, b"", True)


def test_messages_lead_to_the_flag():
    write({"d/f": gzip.compress(b"old"), "secrets": "absent"})
    for flags in ("old new d/f", "--in-place old new d", "--in-place --mask secrets d"):
        assert "--recompress" in occur(f"replace {flags}").err
    assert "--recompress" in refusal("replace --search-zip old new")
    assert "--recompress without --raw" in refusal("replace --in-place --raw --mask secrets d/f")
    for flags in ("--raw a b", "--hex 61 62"):
        assert "--recompress does not go with" in refusal(f"replace --recompress {flags} d")


def test_a_terminal_gets_no_compressed_bytes():
    write({"f": gzip.compress(b"old"), "plain": "old\n"})
    shown = on_terminal("replace --recompress old new plain f")
    assert shown.startswith("new\noccur: f: its gzip data is not written to a terminal")


def test_joined_outputs():
    write({"1": gzip.compress(b"old 1"), "2": gzip.compress(b"old 2"), "3": "old 3"})
    result = occur("replace --recompress old new 1 2")
    assert (gzip.decompress(result.out), result.err) == (b"new 1new 2", "")
    assert "joins different formats" in occur("replace --recompress old new 1 3").err


def test_what_stays_packed_is_not_printed_as_if_it_were_done():
    lz4 = subprocess.check_output(["lz4"], input=b"old old old")
    write({"secrets": "old", "a": "old", "f.lz4": lz4})
    subprocess.run(["tar", "-czf", "f.tgz", "a"], check=True)
    for arguments in (
        "--mask secrets f.lz4",
        "--recompress old new f.lz4",
        "--recompress old new f.tgz",
    ):
        result = occur(f"replace -s {arguments}")
        assert (result.out, result.status) == (b"", 2)
    assert occur("replace --mask secrets", lz4).status == 2
