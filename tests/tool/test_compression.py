"""gzip, zstd, xz and bzip2, which need no flag."""

import bz2
import gzip
import io
import lzma
import random
import subprocess
import zlib

import pytest
from tool import SPLITS, Live, marked, measures_memory, occur, output, refusal, shell, write

BGZF_END_SIZE = 28


def gzip_with_name(data):
    packed = io.BytesIO()
    with gzip.GzipFile("name.txt", "wb", fileobj=packed) as file:
        file.write(data)
    return packed.getvalue()


def zstd(data, *flags):
    return subprocess.run(
        ["zstd", "-c", *flags], input=data, stdout=subprocess.PIPE, check=True
    ).stdout


PACKERS = {"gzip": gzip_with_name, "zstd": zstd, "xz": lzma.compress, "bzip2": bz2.compress}
each_format = pytest.mark.parametrize(("name", "pack"), PACKERS.items(), ids=PACKERS)
each_packer = pytest.mark.parametrize("pack", PACKERS.values(), ids=PACKERS)


def noise(size):
    return bytes(random.Random(size).choices(b"abcdefg \n", k=size))


@each_packer
def test_the_result_is_that_of_the_text(pack):
    text = noise(400_000)
    write({"plain": text, "packed": pack(text[:5]) + pack(b"") + pack(text[5:]) + bytes(512)})
    expected = output("find abca plain")
    for block, threads in [(None, 1), (None, 3), (1001, 2), (1 << 17, 1)]:
        assert output(f"find -j{threads} abca packed", block=block) == expected


@each_packer
def test_any_split_of_the_stored_bytes(pack):
    with Live("find -ob blue") as live:
        live.trickle(pack(b"a bl") + pack(b"ue"))
        assert live.rest() == b"2:blue\n"
        assert live.status() == 0


@each_packer
def test_stages_combine(pack):
    write({"text": pack(marked("a\r\nné\r\n", "utf-16-le")), "reads": pack(b"@r\nACGT\n+\nIIII\n")})
    for block, threads in SPLITS:
        assert output(f"find -j{threads} é text", block=block) == "2:2:né\n"
        assert output(f"find -j{threads} --fasta CG reads", block=block) == "r\t1\t3\tCG\t0\t+\n"


@each_format
def test_every_cut_is_reported(name, pack):
    first, second = pack(b"hit\n"), pack(b"some more text")
    write({f"t/{size:03}": first + second[:size] for size in range(1, len(second))})
    result = occur("count -h hit t")
    assert (result.text, result.status) == ("1\n" * (len(second) - 1), 2)
    assert result.err.count(f"the {name} data is cut short") == len(second) - 1


@pytest.mark.parametrize(("name", "back"), [("gzip", 6), ("zstd", 2), ("xz", 28), ("bzip2", 3)])
def test_a_wrong_checksum_is_reported_after_the_matches(name, back):
    packed = bytearray(PACKERS[name](b"hit\n"))
    packed[-back] ^= 1
    result = occur("find hit", bytes(packed))
    assert (result.text, result.status) == ("1:1:hit\n", 2)
    assert f"the {name} data is corrupt" in result.err


@each_packer
def test_no_altered_byte_goes_unnoticed(pack):
    text = noise(300)
    packed = pack(text)
    write(
        {
            f"t/{at}": packed[:at] + bytes([packed[at] ^ 4]) + packed[at + 1 :]
            for at in range(15, len(packed))
        }
    )
    result = occur(["count", "--", text, "t"])
    assert result.status == 2
    for at in range(15, len(packed)):
        assert f"t/{at}:1\n" in result.text or f"t/{at}: the" in result.err


@each_packer
def test_trailing_garbage_is_damage(pack):
    assert "other data follows" in refusal("count a", pack(b"a") + b"plain text after the end")


@each_packer
@pytest.mark.parametrize("flag", ["-q", "-l", "-m1"])
def test_damage_beyond_the_stop_is_no_error(pack, flag):
    write({"f": pack(b"hit\n") + pack(noise(999))[:-9]})
    for block, threads in SPLITS:
        output(f"find -j{threads} {flag} hit f", block=block)


@pytest.mark.parametrize(
    "text", ["BZh", "BZh9 is a name", "BZh91AY&SY starts bzip2", "\x1f", "(", "P*M"]
)
def test_text_that_starts_like_an_archive_is_text(text):
    assert output(["find", "-ob", text[0]], text).startswith("0:")


def test_raw_is_the_stored_bytes():
    assert output("count --raw name.txt", gzip_with_name(b"")) == "1\n"
    assert output("find --hex 1f8b", gzip.compress(b"", mtime=0)) == "0:1f8b\n"


def test_a_live_archive_is_answered_at_once():
    packer = zlib.compressobj(wbits=31)
    with Live("find ok") as live:
        live.send(packer.compress(b"ok\n") + packer.flush(zlib.Z_SYNC_FLUSH))
        live.expect("1:1:ok\n")


def test_a_window_past_the_limit_is_refused():
    assert "limit of 256 MiB" in refusal("count a", zstd(b"a" * 200_000, "--long=29"))
    packed = bytearray(lzma.compress(b"a"))
    packed[16] = 40  # the block header's dictionary size: 4 GiB
    packed[20:24] = zlib.crc32(packed[12:20]).to_bytes(4, "little")
    assert "limit of 256 MiB" in refusal("count a", bytes(packed))


@measures_memory
def test_a_small_archive_of_many_gigabytes_takes_fixed_memory():
    write({"bomb": zstd(bytes(64 << 20)) * 80 + zstd(b"needle")})
    out, peak = shell("OCCUR find -j2 -ob needle bomb")
    assert out == f"{5 << 30}:needle\n"
    assert peak <= 32


def test_an_xz_check_that_cannot_be_verified_is_reported():
    """Check 2 has the size of CRC-32, and no meaning yet."""
    packed = bytearray(lzma.compress(b"a", check=lzma.CHECK_CRC32))
    packed[7] = packed[-3] = 2
    packed[8:12] = zlib.crc32(packed[6:8]).to_bytes(4, "little")
    packed[-12:-8] = zlib.crc32(packed[-8:-2]).to_bytes(4, "little")
    result = occur("count a", bytes(packed))
    assert (result.text, result.status) == ("1\n", 2)
    assert "cannot be verified" in result.err


@pytest.mark.parametrize("tool", ["bgzip", "xz -0 -T2 --block-size=300000"])
def test_threads_change_nothing_in_sound_cut_or_damaged_blocks(tool):
    text = random.Random(1).randbytes(2_000_000).hex().encode()
    packed = subprocess.check_output([*tool.split(), "-c"], input=text)
    damaged = bytearray(packed)
    damaged[1_500_000] ^= 0xFF
    for content in (
        packed,
        packed[:1_500_000],
        bytes(damaged),
        packed + bytes(8),
        packed + b"more",
        packed[:-BGZF_END_SIZE],
        packed[:-BGZF_END_SIZE] + bytes(8),
    ):
        write({"f": content})
        alone, shared = (occur(f"find -ob -j{threads} abc f") for threads in (1, 3))
        assert alone == shared
        assert alone.status == (0 if content.rstrip(b"\0") == packed.rstrip(b"\0") else 2)
        assert alone.text.count("\n") > 500


def test_bgzf_without_its_end_mark_is_reported_after_its_text():
    whole = subprocess.check_output(["bgzip", "-c"], input=b"hit\n")
    cut = whole[:-BGZF_END_SIZE]
    for content in (cut + whole, whole + whole, cut + gzip.compress(b"hit")):
        assert output("count hit", content) == "2\n"
    with Live("count hit") as live:
        live.trickle(whole + cut)
        assert (live.rest(), live.status()) == (b"2\n", 2)
        assert b"has no end mark" in live.process.stderr.read()
