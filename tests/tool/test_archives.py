"""--archives, on what the real programs write."""

import gzip
import io
import random
import subprocess
import zipfile
from pathlib import Path

import pytest
from packing import run, tarred, zipped
from tool import SPLITS, TOOL, marked, measures_memory, occur, output, refusal, shell, write

FILES = {
    "d/a.txt": "no\nhit\n",
    "d/empty": "",
    "d/é.c": "." * 300_000 + "\nhit hit\n",
    "d/w": marked("hit", "utf-16-le"),
}


def counting_reads(command):
    """Linux adds the bytes that a child has read to those of its parent."""

    def bytes_read():
        return int(Path("/proc/self/io").read_text().split()[1])

    before = bytes_read()
    return occur(command), bytes_read() - before


@pytest.mark.parametrize(
    "script",
    [
        *(f"tar -cf x --format={form} d" for form in ("gnu", "pax", "ustar", "v7")),
        *(
            f"tar -c d | {tool} -c > x"
            for tool in ("gzip", "xz", "zstd", "lz4", "lzip", "compress", "lzma")
        ),
        "zip -ry x.zip d && mv x.zip x",
        "zip -r - d -x d/link | cat > x",
        "zip -ry0 -fz x.zip d && mv x.zip x",
        "7z a x.7z d && mv x.7z x",
        *(f"find d | cpio -o -H {form} > x" for form in ("bin", "odc", "newc")),
    ],
)
def test_members_give_what_their_files_do(script):
    write(FILES)
    Path("d/link").symlink_to("a.txt")
    run(script)
    expected = sorted(f"x!/{line}" for line in output("find hit d").splitlines())
    assert len(expected) == 4
    assert sorted(output("find --archives hit x").splitlines()) == expected
    piped = output("find --archives --label x hit", Path("x").read_bytes())
    assert sorted(piped.splitlines()) == expected
    assert "--archives" in occur("count hit x").err


def test_ar_and_sparse_files():
    write({"a": "hit"})
    run("truncate -s 1M a && echo hit >> a && truncate -s 2M a && tar -cSf t a && ar qc r a")
    assert output("find -ob --archives hit t r") == "".join(
        f"{name}!/a:{at}:hit\n" for name in "tr" for at in (0, 1 << 20)
    )
    assert output("count --archives --hex 00 t") == f"t!/a:{(2 << 20) - 7}\n"


def test_nesting_order_globs_and_every_stage():
    inner = zipped({"z.c": "hit", "gen/b.c": "hit", "a.h": "hit"})
    write(
        {
            "d/x": gzip.compress(tarred({"./m.jar": inner, "c.c": gzip.compress(b"hit")})),
            "d/y.h": "hit",
        }
    )
    for block, threads in SPLITS:
        found = output(
            f"count -j{threads} --archives --include '*.c' --exclude-dir gen hit d", block=block
        )
        assert found == "d/x!/m.jar!/z.c:1\nd/x!/c.c:1\n"
    write({"g": zipped({"s.fa": ">r\nAC\nGT"})})
    assert output("find --archives --fasta CG g") == "r\t1\t3\tCG\t0\t+\n"


def test_an_index_of_members():
    write({"x": zipped({"a": "hit", "b": "no\nhit"})})
    output("index build --archives -o i x")
    assert output("find --index i hit") == output("find --archives hit x") != ""


def test_names_stay_text():
    write({"x": tarred({"\x1b[2J\n\udcff": b"hit"})})
    assert output("find -l --archives hit x") == "x!/\\x1b[2J\\n\\xff\n"


def test_an_encrypted_member_is_named_and_the_others_are_searched():
    write({"a": "hit", "b": "hit", "c": "hit"})
    run("zip x.zip a && zip -P secret x.zip b && zip x.zip c")
    result = occur("count --archives hit x.zip")
    assert (result.text, result.status) == ("x.zip!/a:1\nx.zip!/c:1\n", 2)
    assert result.err == "occur: x.zip!/b: is encrypted\n"


@pytest.mark.parametrize("nested", [False, True])
@pytest.mark.parametrize("place", [0, 1, 40, 400])
def test_a_damaged_member_is_named_and_the_others_are_searched(place, nested):
    content = bytearray(
        zipped({"a": "hit", "bad": random.Random(1).randbytes(900).hex(), "c": "hit"})
    )
    content[content.index(b"bad") + 3 + place] ^= 0xFF
    write({"x": tarred({"in": bytes(content)}) if nested else bytes(content)})
    result = occur("count --archives hit x")
    name = "x!/in" if nested else "x"
    assert (result.text, result.status) == (f"{name}!/a:1\n{name}!/c:1\n", 2)
    assert result.err.startswith(f"occur: {name}!/bad: ")


def test_many_damaged_members_take_linear_work():
    def work(count):
        members = {f"m{number}": "text " * 20 for number in range(count)}
        content = bytearray(zipped({**members, "last": "hit"}))
        for entry in zipfile.ZipFile(io.BytesIO(content)).infolist()[:-1]:
            content[entry.header_offset + 30 + len(entry.filename)] = 0xFF  # no kind of block
        write({"x": bytes(content)})
        result, bytes_read = counting_reads("count --archives hit x")
        assert (result.text, result.status) == ("x!/last:1\n", 2)
        named = [line.split(": ")[1] for line in result.err.splitlines()]
        assert named == [f"x!/{name}" for name in members]
        return bytes_read

    assert work(8000) < 8 * work(2000)


@pytest.mark.parametrize("bad", "abc")
@pytest.mark.parametrize("order", ["abc", "cba", "acb"])
def test_a_damaged_header_is_named_in_a_directory_of_any_order(order, bad):
    with zipfile.ZipFile("x", "w", zipfile.ZIP_DEFLATED) as archive:
        for name in "abc":
            archive.writestr(name, "hit")
        archive.filelist = [archive.getinfo(name) for name in order]
    content = bytearray(Path("x").read_bytes())
    content[archive.getinfo(bad).header_offset + 3] = 0  # the end of the signature
    write({"x": bytes(content)})
    result = occur("count --archives hit x")
    assert result.text == "".join(f"x!/{name}:1\n" for name in order if name != bad)
    assert result.err.startswith(f"occur: x!/{bad}: cannot read the zip data")
    assert (result.status, result.err.count("\n")) == (2, 1)


def test_a_damaged_directory_is_reported_after_the_members_before():
    before, _, after = zipped({"a": "hit", "b": "hit"}).rpartition(b"PK\1\2")
    write({"x": before + b"????" + after})
    result = occur("count --archives hit x")
    assert (result.text, result.status) == ("x!/a:1\n", 2)
    assert "the directory of the zip data is damaged" in result.err


def test_deflate64_is_named_and_the_others_are_searched():
    write({"a": "hit" * 99, "b": "hit"})
    run("7z a -mm=Deflate64 x.zip a && zip x.zip b")
    result = occur("count --archives hit x.zip")
    assert (result.text, result.status) == ("x.zip!/b:1\n", 2)
    assert result.err.startswith("occur: x.zip!/a: cannot read the zip data: Unsupported")


@pytest.mark.parametrize(
    ("script", "member"),
    [
        ("7z a -si x.7z && mv x.7z x", "(member 1)"),
        ("7z a -sia x.7z && mv x.7z x", "a"),
        ("zip x.zip - && mv x.zip x", "-"),
        ("zip | cat > x", "-"),
    ],
)
def test_what_was_packed_from_a_pipe(script, member):
    run(f"echo hit | {script}")
    assert output("count --archives hit x") == f"x!/{member}:1\n"


@pytest.mark.parametrize(
    ("script", "stored", "link"),
    [("tar -cf x a b", "a", "b"), ("printf 'a\\nb\\n' | cpio -oH newc > x", "b", "a")],
)
def test_a_hard_link_gets_a_hint(script, stored, link):
    write({"a": "hit"})
    run(f"ln a b && {script}")
    for flags in ("", "--raw"):
        result = occur(f"count --archives {flags} hit x")
        assert (result.text, result.status) == (f"x!/{stored}:1\n", 0)
        assert result.err.startswith(f"occur: x!/{link}: is a hard link")
    assert "is a hard link" in occur(f"count --archives --include {link} hit x").err
    assert output(f"count --archives --include {stored} hit x") == f"x!/{stored}:1\n"
    assert output("count -s --archives hit x") == f"x!/{stored}:1\n"


def test_every_cut_of_an_archive_is_an_error():
    text = random.Random(1).randbytes(2000).hex().encode()
    for whole in (
        zipped({"a": text}),
        gzip.compress(tarred({"a": text})),
        tarred({"a": text})[:5000],
    ):
        for size in range(1600, len(whole), 293):
            assert occur("count --archives hit", whole[:size]).status == 2
    assert "cut short" in refusal("count --archives hit", gzip.compress(tarred({"a": text}))[:-3])


def test_limits_and_refusals():
    content = b"hit"
    for _ in range(8):
        content = tarred({"m": content})
    assert output("count --total --archives hit", content) == "1\n"
    assert "limit of 8" in refusal("count --archives hit", gzip.compress(content))
    assert "limit of 64 MiB" in refusal(
        "count --archives a", b"7z\xbc\xaf\x27\x1c" + bytes(64 << 20)
    )
    assert "unpack it first" in refusal("replace --archives a b")


@measures_memory
def test_a_hugely_expanding_archive_takes_fixed_memory():
    run("head -c 300M /dev/zero | zip -1 inner.zip - && zip outer.zip inner.zip")
    out, peak = shell("OCCUR count -j2 --total --archives --hex 00 outer.zip")
    assert int(out) == 300 << 20
    assert peak <= 48


def test_libarchive_is_not_loaded_at_the_start():
    assert "libarchive" not in subprocess.check_output(["ldd", TOOL], text=True)


def test_a_file_with_the_mode_of_a_directory():
    member = zipfile.ZipInfo("m")
    member.external_attr = 0o40644 << 16
    with zipfile.ZipFile("f.zip", "w") as archive:
        archive.writestr(member, "hit")
    assert "marked as a directory" in refusal("count --archives hit f.zip")
