"""`occur dedup`."""

import bz2
import gzip
import json
import lzma
import os
import random
import resource
import signal
import subprocess
from pathlib import Path

import pytest
from oracle import deduplicated, related_texts
from packing import tarred
from tool import (
    SPLITS,
    Live,
    limited,
    marked,
    measures_memory,
    occur,
    on_terminal,
    output,
    refusal,
    shell,
    tree,
    wait_until,
    without_privileges,
    without_unnamed_files,
    write,
)

FIRST, SECOND, KEPT = "<one café, two>", "[one café, two]", "[]"
DEDUP = "dedup --min-length 8"


@pytest.mark.parametrize(("seed", "split"), list(enumerate(SPLITS)))
def test_ranges_and_copies_are_those_of_brute_force(seed, split):
    block, threads = split
    texts, length = related_texts(seed, 8, 'ab é\n"😀'), (1, 9, 25, 60)[seed]
    ranges, kept = deduplicated(texts, length)
    assert ranges
    listed = "".join(f"d/{number}\t{start}\t{end}\n" for number, start, end in ranges)

    def records(values):
        return "".join(json.dumps({"id": f"d/{n}", "t": t}) + "\r\n" for n, t in enumerate(values))

    write({f"d/{number}": text for number, text in enumerate(texts)} | {"r": records(texts)})
    command = f"dedup -j {threads} --memory 1 --min-length {length}"
    assert output(f"{command} d", block=block) == listed
    assert output(f"{command} --field t --id id r", block=block) == listed
    assert output(f"{command} -o out d", block=block) == ""
    assert output(f"{command} -o out --field t r", block=block) == ""
    copies = {str(number): text.encode() for number, text in enumerate(kept)}
    assert tree("out") == copies | {"r": records(kept).encode()}


def test_it_reads_what_a_search_reads():
    write({"d/a.tar": tarred({"m": FIRST.encode()}), "d/b": marked(SECOND, "utf-8")})
    write({"d/c.gz": gzip.compress(marked(SECOND, "utf-16-le"))})
    assert output(f"{DEDUP} --archives d") == "d/b\t4\t18\nd/c.gz\t0\t16\n"
    assert (
        output(f"{DEDUP} --fasta", ">a\nTTACGT\nACGTC\n>b x\nGacgtac\ngtG\n", block=3)
        == "b\t1\t9\n"
    )
    assert json.loads(output(f"{DEDUP} --jsonl --json", json.dumps({"m": [FIRST, SECOND]}))) == {
        "name": "(standard input):1",
        "field": "m.1",
        "start": 1,
        "end": 15,
    }
    assert occur(DEDUP, FIRST).status == 1


def test_whole_words():
    write({"a": "xéone two threé", "b": "béone two threè"})
    assert output(f"{DEDUP} a b") == "b\t1\t15\n"
    assert output(f"{DEDUP} -w a b") == "b\t6\t11\n"


def test_a_file_that_is_reached_twice_is_read_once():
    write({"d/a": FIRST})
    os.link("d/a", "d/b")
    assert occur(f"{DEDUP} d d/a ./d").status == 1
    assert "; 4 paths led to a file that was read before" in on_terminal(f"{DEDUP} d d/a ./d")


def through(command):
    return lambda data: subprocess.run(command, input=data, capture_output=True, check=True).stdout


@pytest.mark.parametrize(
    ("pack", "unpack"),
    [
        (gzip.compress, gzip.decompress),
        (bz2.compress, bz2.decompress),
        (lzma.compress, lzma.decompress),
        (through(["zstd"]), through(["zstd", "-d"])),
        (through(["bgzip"]), through(["bgzip", "-d"])),
    ],
)
def test_a_copy_keeps_its_compression(pack, unpack):
    noise = random.Random(1).randbytes(300_000).replace(b"\0", b" ")
    write({"d/a": FIRST, "d/b": pack(b"." + noise + SECOND.encode()), "d/c": pack(FIRST.encode())})
    assert output(f"{DEDUP} -o out d") == ""
    copies = tree("out")
    assert unpack(copies["b"]) == b"." + noise + KEPT.encode()
    assert unpack(copies["c"]) == b""
    assert copies["b"][:4] == Path("d/b").read_bytes()[:4]
    assert output("count --total '[]' out/b") == f"{noise.count(b'[]') + 1}\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le"])
def test_a_copy_keeps_its_encoding_and_its_mode(encoding):
    write(
        {"a": FIRST, "b": marked(f"é{SECOND}😀\r\n", encoding), "c": f"é{SECOND}".encode("cp1252")}
    )
    Path("b").chmod(0o700)
    assert output(f"{DEDUP} --encoding auto -o out a b c") == ""
    assert tree("out") == {"a": FIRST.encode(), "b": marked(f"é{KEPT}😀\r\n", encoding), "c": b""}
    assert Path("out/b").stat().st_mode & 0o777 == 0o700


def test_records_stay_sound():
    lines = [
        '{"t": "12345678", "n": 12345678}',
        "",
        "not JSON 12345678",
        '{ "n":912345678, "t":"\\u0031234567\\u0038\\/" }',
    ]
    write({"r": "\n".join(lines)})
    result = occur(f"{DEDUP} --jsonl -o out r")
    assert (result.status, "not JSON" in result.err) == (0, True)
    assert Path("out/r").read_text().split("\n") == [
        '{"t": "12345678", "n": ""}',
        "",
        lines[2],
        '{ "n":9, "t":"\\/" }',
    ]


def test_binary_files_are_copied_unchanged_unless_raw():
    files = {
        "a": FIRST.encode(),
        "b": f"{SECOND}\0".encode(),
        "c.tgz": gzip.compress(tarred({"m": SECOND.encode()})),
    }
    write({f"d/{name}": content for name, content in files.items()})
    result = occur(f"{DEDUP} -o out d")
    assert (result.status, tree("out")) == (0, files)
    assert "left the ranges in 2 files that are binary" in result.err
    assert output(f"{DEDUP} --raw -o raw d/a d/b") == ""
    assert tree("raw")["b"] == f"{KEPT}\0".encode()


@pytest.mark.parametrize(
    ("name", "form"),
    [
        ("t.csv", "id,text\n1,{0}\n2,{0}\n"),
        ("j", '[\n "{0}",\n "{0}"\n]'),
        ("f", ">a\n{0}\n>b\n{0}\n"),
    ],
)
def test_cutting_other_records_brings_a_warning(name, form):
    write({name: form.format("".join(random.Random(1).choices("ACGT", k=60)))})
    result = occur(f"dedup --min-length 50 -o out {name}")
    assert (result.status, "can break or join its records" in result.err) == (0, True)
    assert output(f"dedup --min-length 70 -o whole {name}") == ""


@pytest.mark.parametrize(("copies", "multiple"), [(1, 1.5), (8, 6.5)])
def test_the_scratch_file_has_its_stated_size(copies, multiple):
    size = 4_000_000
    write({"a": random.Random(1).randbytes(size // copies) * copies})
    fits = limited(resource.RLIMIT_FSIZE, int(multiple * size))
    assert len(output("dedup --memory 2M a", preexec_fn=fits).splitlines()) == min(copies - 1, 1)


def test_the_output_directory_is_never_read():
    write({"d/s/a": FIRST, "d/out/old": FIRST})
    assert output(f"{DEDUP} -o d/out d") == ""
    assert tree("d/out") == {"old": FIRST.encode(), "s/a": FIRST.encode()}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "PATH is missing"),
        ("-", "regular file"),
        ("a missing", "No such file"),
        ("a d/a", "collides with that of a"),
        ("a e", "collides with that of a"),
        ("e a", "collides with that of e/a/b"),
        ("a taken", "would overwrite out/taken"),
        ("a f", "cannot be out/taken/b"),
        ("a out/taken", "output directory"),
        ("a out", "output directory"),
        ("a records", "--field"),
        ("a cut.gz", "cut short"),
        ("--archives a", "--archives"),
        ("--fasta a", "--fasta"),
        ("--normalize a", "--normalize"),
        ("--json a", "--json"),
    ],
)
def test_a_refusal_comes_before_anything_is_written(arguments, cause):
    write(dict.fromkeys(["a", "d/a", "e/a/b", "taken", "f/taken/b", "out/taken"], FIRST))
    write({"records": '{"t": 1}\n', "cut.gz": gzip.compress(b"text")[:-3]})
    assert cause in refusal(f"{DEDUP} -o out {arguments}")
    assert tree("out") == {"taken": FIRST.encode()}


def test_a_directory_that_cannot_be_written_is_refused_before_reading():
    Path("locked").mkdir(0o555)
    assert "cannot be written" in refusal(
        "dedup -o locked/out missing", preexec_fn=without_privileges
    )


def test_a_copy_that_cannot_be_written_does_not_appear():
    write({"a": FIRST, "b": SECOND + random.Random(1).randbytes(9000).hex()})
    message = refusal(
        "dedup --min-length 12 -o out a b", preexec_fn=limited(resource.RLIMIT_FSIZE, 4096)
    )
    assert "cannot write its copy out/b" in message
    assert list(tree("out")) == ["a"]


def test_a_terminal_gets_totals():
    write({"a": FIRST, "b": SECOND})
    assert (
        on_terminal(f"{DEDUP} -o out a b")
        == "occur: removed 1 range, with 14 of 32 bytes, in 2 files\n"
    )


def test_a_full_or_missing_scratch_directory_is_named():
    Path("scratch").mkdir()
    write({"a": bytes(3_000_000)})
    full = {"env": {"TMPDIR": "scratch"}, "preexec_fn": limited(resource.RLIMIT_FSIZE, 1 << 20)}
    assert (
        refusal("dedup --memory 2M a", **full)
        == "occur: cannot keep a scratch file in scratch: File too large\n"
    )
    assert not any(Path("scratch").iterdir())
    assert "scratch file" in refusal("dedup --memory 2M a", env={"TMPDIR": "missing"})


@pytest.mark.parametrize("prepare", [None, without_unnamed_files])
def test_a_kill_leaves_no_scratch_file(prepare, monkeypatch):
    Path("scratch").mkdir()
    monkeypatch.setenv("TMPDIR", "scratch")
    with Live("dedup --memory 2M", prepare=prepare) as tool:
        tool.send(bytes(3_000_000))
        opened = Path(f"/proc/{tool.process.pid}/fd")
        wait_until(lambda: any("/scratch/" in str(link.readlink()) for link in opened.iterdir()))
        tool.process.send_signal(signal.SIGKILL)
        assert tool.status() == -signal.SIGKILL
    assert not any(Path("scratch").iterdir())


@measures_memory
def test_a_corpus_of_ten_times_the_memory():
    rng = random.Random(1)
    size, expected = 1 << 20, []
    with Path("corpus").open("w+b") as corpus:
        for number in range(240):
            start = rng.randrange(max(1, corpus.tell() - size))
            copy = os.pread(corpus.fileno(), size // 4 - 2, start) if number > 1 else b""
            if copy:
                expected.append(corpus.tell())
            corpus.write(copy + rng.randbytes(size // 2).hex().encode()[len(copy) :])
            corpus.flush()
    out, peak = shell("OCCUR dedup --memory 24M corpus")
    assert peak < 24
    assert out == output("dedup corpus")
    ranges = [list(map(int, line.split()[1:])) for line in out.splitlines()]
    assert len(ranges) == len(expected)
    for (start, end), planted in zip(ranges, expected, strict=True):
        # A few neighbours may agree by chance.
        assert planted - 8 < start <= planted
        assert 0 <= end - (planted + size // 4 - 2) < 8
