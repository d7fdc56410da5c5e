"""occur.dask on compressed, encoded and archived files, against the tool."""

import gzip
import io
import random
import subprocess
import tarfile
import tracemalloc
import zipfile

import occur
import occur.dask
import pytest
from dask_helpers import (
    ENCODINGS,
    PACKERS,
    PATTERNS,
    needs_tool,
    noise,
    places,
    tool_count,
    tool_places,
)


def spoiled_files(seed):
    """Files of each format, by name, and whether each is sound; None if that is left to chance."""
    rng = random.Random(seed)
    for kind, pack in PACKERS.items():
        first, second = (pack(noise(rng.randrange(500, 3000))) for _ in range(2))
        yield f"{kind}-members", first + pack(b"") + second, True
        yield f"{kind}-padded", first + bytes(rng.randrange(1, 9)) + second + bytes(70_000), True
        yield f"{kind}-wide", pack("\ufeffab é aba".encode(rng.choice(ENCODINGS))), True
        yield f"{kind}-twice", pack(PACKERS["gzip"](noise(99))), True
        yield f"{kind}-followed", first + bytes(rng.randrange(3)) + b"ab ab ab ab ab ab", False
        yield f"{kind}-mixed", first + PACKERS["xz" if kind == "gzip" else "gzip"](b"ab"), False
        for size in (1, rng.randrange(2, len(second) - 1), len(second) - 1):
            yield f"{kind}-cut-{size}", first + second[:size], False
        for at in (0, len(second) // 2, rng.randrange(len(second)), len(second) - 2):
            damaged = bytearray(second)
            damaged[at] ^= 1 << rng.randrange(8)
            yield f"{kind}-damaged-{at}", first + damaged, None
    skipped = b"\x50\x2a\x4d\x18\x02\0\0\0ab"
    yield "zstd-skipped", skipped + PACKERS["zstd"](b"aba") + skipped, True
    yield "utf-16-cut", "\ufeffab ab".encode("utf-16-le")[:-1], False
    yield "utf-16-half", "\ufeffab \ud800 ab".encode("utf-16-be", "surrogatepass"), False


@needs_tool
def test_dask_and_the_tool_agree_on_spoiled_files(tmp_path, scheduler):
    for name, data, is_sound in spoiled_files(1):
        path = tmp_path / name
        path.write_bytes(data)
        expected = tool_count(path)
        assert is_sound in (None, expected is not None), name
        total = occur.dask.count(path, PATTERNS, block_size=len(data) // 2 + 1)
        if expected is None:
            with pytest.raises(OSError, match=name):
                total.compute(scheduler=scheduler)
        else:
            assert total.compute(scheduler=scheduler) == expected, name


def test_bgzf_needs_its_end_mark(tmp_path):
    whole = subprocess.check_output(["bgzip", "-c"], input=b"ab")
    (tmp_path / "whole").write_bytes(whole + whole)
    (tmp_path / "cut").write_bytes(whole + whole[:-28])
    assert occur.dask.count(tmp_path / "whole", "ab").compute(scheduler="sync") == 2
    with pytest.raises(OSError, match="cut: the bgzf data"):
        occur.dask.count(tmp_path / "cut", "ab").compute(scheduler="sync")


@pytest.mark.parametrize("kind", PACKERS)
def test_memory_is_bounded_however_well_a_file_packs(tmp_path, kind):
    (tmp_path / "f").write_bytes(PACKERS[kind](bytes(32 << 20) + b"ab"))
    tracemalloc.start()
    try:
        assert occur.dask.count(tmp_path, "ab").compute(scheduler="sync") == 1
        assert tracemalloc.get_traced_memory()[1] < 16 << 20
    finally:
        tracemalloc.stop()


@needs_tool
@pytest.mark.parametrize("block_size", [2, 1000])
def test_marks_and_raw(tmp_path, block_size):
    for encoding in ENCODINGS:
        (tmp_path / encoding).write_bytes("\ufeffab é😀 \ufeffab".encode(encoding))
    (tmp_path / "stored").write_bytes(gzip.compress(b"ab", 0))
    patterns = ["ab", "😀", "\ufeffa"]
    for raw in ([], ["--raw"]):
        found = occur.dask.find(tmp_path, patterns, raw=bool(raw), block_size=block_size)
        assert places(found) == tool_places(tmp_path, *raw, patterns=patterns)


def write_tar(path, members, mode="w"):
    with tarfile.open(path, mode) as tar:
        for name, data in members:
            info = tarfile.TarInfo(name)
            info.size = len(data)
            tar.addfile(info, io.BytesIO(data))
        for kind in (tarfile.SYMTYPE, tarfile.LNKTYPE):
            link = tarfile.TarInfo(f"link{kind.decode()}")
            link.type, link.linkname = kind, members[0][0]
            tar.addfile(link)


@needs_tool
@pytest.mark.filterwarnings("ignore:Duplicate name")
def test_archives(tmp_path, scheduler):
    members = [(f"./logs/{number % 9}", noise(20_000 + number)) for number in range(10)]
    members += [("packed", gzip.compress(b"aba")), (".git/x", b"ab")]
    write_tar(tmp_path / "a.tar", members)
    write_tar(tmp_path / "a.tar.gz", members, "w:gz")
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members:
            archive.writestr(name, data)
        link = zipfile.ZipInfo("link")
        link.external_attr = 0o120777 << 16
        archive.writestr(link, "ab")

    for protocol, name in (("tar", "a.tar"), ("tar", "a.tar.gz"), ("zip", "a.zip")):
        whole = tool_count("--archives", tmp_path / name)
        for glob, expected in {"": whole, "*": whole, "logs": whole - 3, "pack*": 2}.items():
            url = f"{protocol}://{glob}::{tmp_path / name}"
            total = occur.dask.count(url, PATTERNS, block_size=999)
            assert total.compute(scheduler=scheduler) == expected, url
        with pytest.raises(FileNotFoundError):
            occur.dask.count(f"{protocol}://none*::{tmp_path / name}", "a")


@pytest.mark.parametrize("name", ["a.tgz", "a", "a.tar.gz", "a.tar.xz"])
@pytest.mark.parametrize("pack", [bytes, *PACKERS.values()], ids=["plain", *PACKERS])
def test_a_tar_files_compression_is_told_by_its_content(tmp_path, pack, name):
    write_tar(tmp_path / "f", [("1", b"ab" * 50_000), ("2", b"ab")])
    (tmp_path / name).write_bytes(pack((tmp_path / "f").read_bytes()))
    assert occur.dask.count(f"tar://*::{tmp_path / name}", "ab").compute(scheduler="sync") == 50_001


def test_other_ways_to_name_a_tar_file(tmp_path, scheduler):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("text", "abab")
    write_tar(tmp_path / "a.tgz", [("a.zip", (tmp_path / "a.zip").read_bytes())], "w:gz")
    with zipfile.ZipFile(tmp_path / "b.zip", "w") as archive:
        archive.write(tmp_path / "a.tgz", "a.tgz")
    for url, options in [
        ("tar://*", {"fo": f"{tmp_path}/a.tgz"}),
        (f"tar://*::file://{tmp_path}/a.tgz", {"tar": {"compression": "gzip"}}),
        (f"zip://*::tar://a.zip::{tmp_path}/a.tgz", {}),
        (f"tar://*::zip://a.tgz::{tmp_path}/b.zip", {}),
    ]:
        total = occur.dask.count(url, "abab", storage_options=options)
        assert total.compute(scheduler=scheduler) == 1, url


def test_a_hard_link_chooses_its_data_once(tmp_path):
    write_tar(tmp_path / "f", [("1", b"ab"), ("2", b"")])
    for glob, name in {"*": "1", "link*": "link1", "link1": "link1"}.items():
        assert places(occur.dask.find(f"tar://{glob}::{tmp_path}/f", "ab")) == [(name, 0)]


def test_a_damaged_tar_file(tmp_path):
    write_tar(tmp_path / "f", [("1", b"ab"), ("2", b"ab")])
    sound = (tmp_path / "f").read_bytes()
    for name, data in {
        "cut.tar": sound[:1100],
        "header.tar": sound[:1024] + b"3" + sound[1025:],
        "checksum.tar.gz": gzip.compress(sound)[:-8] + bytes(8),
        "cut.tgz": gzip.compress(sound)[:-30],
        "joined.tar": sound + sound,
        "text.tgz": gzip.compress(b"ab" * 999),
    }.items():
        (tmp_path / name).write_bytes(data)
        with pytest.raises(OSError, match=name):
            occur.dask.count(f"tar://*::{tmp_path / name}", "ab").compute(scheduler="threads")
