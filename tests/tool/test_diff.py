"""`replace --diff` through `patch --binary -p0` does what `--in-place` does."""

import gzip
import json
import os
import random
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest
from tool import (
    SPLITS,
    marked,
    measures_memory,
    occur,
    on_terminal,
    output,
    refusal,
    shell,
    tree,
    without_privileges,
    write,
)


def patch(diff, *more):
    command = ["patch", "--binary", "-p0", "--fuzz=0", "--batch", "--forward", *more]
    done = subprocess.run(command, input=diff, capture_output=True, check=True)
    assert b"Hunk" not in done.stdout  # It would tell of an offset.


def check(files, arguments, paths="d", block=None):
    """Returns the diff, once it has done the same as --in-place."""
    write(files)
    before = tree("d")
    diff = occur(f"replace --diff {arguments} {paths}", block=block)
    assert tree("d") == before
    real = occur(f"replace --in-place {arguments} {paths}")
    assert (diff.status, diff.err) == (real.status, real.err)
    after = tree("d")
    write({f"d/{name}": content for name, content in before.items()})
    assert bool(diff.out) == (before != after)
    if diff.out:
        patch(diff.out)
    assert tree("d") == after
    return diff.out


def gnu_diff(name, before, after):
    write({"before": before, "after": after})
    labels = ["--label", name] * 2
    command = ["diff", "-au", *labels, "before", "after"]
    return subprocess.run(command, stdout=subprocess.PIPE, check=False).stdout


@pytest.mark.parametrize("seed", range(15))
@pytest.mark.parametrize(("block", "threads"), SPLITS)
def test_random_pairs_with_newlines(seed, block, threads):
    draw = random.Random(seed)

    def text(letters, least, most):
        return "".join(draw.choices(letters, k=draw.randint(least, most)))

    pairs = {text("ab\n", 1, 3): text("abc\n\r", 0, 4) for _ in range(draw.randint(1, 3))}
    table = "".join(f"{repr(old)[1:-1]}\t{repr(new)[1:-1]}\n" for old, new in pairs.items())
    alphabets = [["a", "b", "\n"], ["a", "b", "\n", "\r\n", "\\", "-", *["x\n", "y\n"] * 6]]
    files = {f"d/{n}": text(draw.choice(alphabets), 0, draw.choice([4, 90])) for n in range(40)}
    check({**files, "pairs": table}, f"-j{threads} --escapes --pairs pairs", block=block)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("block", "threads"), SPLITS)
def test_the_hunks_are_those_of_gnu_diff(seed, block, threads):
    draw = random.Random(seed)
    files, expected = {}, b""
    for name in (f"d/{n:02}" for n in range(15)):
        lines = [f"{n} {'old old' * (draw.random() < 0.2)}" for n in range(draw.randrange(60))]
        files[name] = text = "\n".join(lines) + draw.choice(["", "\n"])
        expected += gnu_diff(name, text, text.replace("old", "new"))
    assert check(files, f"-j{threads} old new", block=block) == expected


@pytest.mark.parametrize(
    ("text", "old", "new"),
    [
        ("1\nold", "old", "new"),
        ("1\nold", "old", "new\n"),
        ("1\nold\n", "old\n", "new"),
        ("old\n2", "old", "new"),
        ("old\n", "old\n", ""),
        ("1\nold\n2\n", "old\n", ""),
        ("1\nold\n2\n", "old", "old\nmore"),
        ("1\nold\n2\n", "old", "more\nold"),
        ("1\n2\n3\n", "1\n2\n3", "1\ntwo\n3"),
        ("old\r\n2\r\n", "old", "new"),
        ("\ufeffold\n", "old", "new"),
        ("old\n", "old", "old"),
    ],
)
@pytest.mark.parametrize("block", [1, None])
def test_the_ends_of_lines_and_files(text, old, new, block):
    diff = check({"d/f": text}, shlex.join([old, new]), block=block)
    assert diff == gnu_diff("d/f", text, text.replace(old, new))


@pytest.mark.parametrize(
    ("content", "arguments"),
    [
        (b"caf\xe9\n\xe0 la\n", "--encoding latin1 é è"),
        (b"caf\xe9 noir\n", "--encoding auto é è"),
        ("表\n日本語 old 語\nx\n".encode("shift_jis"), "--encoding shift_jis old 本"),
        ("表\n日本語 old 語\n日\n".encode("iso2022_jp"), "--encoding iso-2022-jp 本 x"),
        ("1\nold\n".encode("cp037"), "--encoding ibm037 old new"),
        (b"\xff old\n", "old new"),
        (b"\0\1old\n\0\n", "--raw old new"),
        (b"\0\1\n\2", "--hex 010a 00"),
        ("Straße\nx\nCafe\u0301\n".encode(), "--fold case STRASSE road"),
        (b"old older\nOLD\n", "-w --ignore-case old old"),
    ],
)
@pytest.mark.parametrize("block", [1, None])
def test_encodings_and_ways_to_match(content, arguments, block):
    assert check({"d/f": content}, arguments, block=block)


@pytest.mark.parametrize(("block", "threads"), SPLITS)
@pytest.mark.parametrize("flags", ["--jsonl", "--field text"])
def test_records(block, threads, flags):
    draw = random.Random(0)
    texts = ["café", "tea", "milk", "water", "juice"]
    lines = [json.dumps({"text": draw.choice(texts), "n": n}) for n in range(60)]
    files = {"d/1": "\n".join(lines) + '\n{"text": "é"}', "d/2": "\r\n".join(lines) + "\né\n"}
    assert check(files, f"-j{threads} {flags} é '\"\n'", block=block)


def test_a_result_that_comes_in_several_drafts():
    record = json.dumps({"text": "a" * 3000}) + "\n"
    for flags in ("", "--jsonl"):
        assert check({"d/f": "1\n" + record * 2}, f"{flags} a {'b' * 1000}")


@pytest.mark.parametrize("block", [1, None])
def test_a_number_that_becomes_a_string(block):
    before, after = '{"a": 11, "b": "1"}\n1\n[2]\n', '{"a": "xx", "b": "x"}\n"x"\n[2]\n'
    assert check({"d/f": before}, "--jsonl 1 x", block=block) == gnu_diff("d/f", before, after)


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be", "utf-32-le"])
def test_wide_text_is_only_said_to_differ(encoding):
    write({"f": marked("old\n" + "x\n" * 9 + "old\n", encoding), "g": "old\n"})
    assert output("replace --diff old old f") == ""
    diff = output("replace --diff old new f g")
    assert diff == "Binary files f and f differ\n--- g\n+++ g\n@@ -1 +1 @@\n-old\n+new\n"
    patch(diff.encode())
    assert Path("g").read_text() == "new\n"


def test_names_are_quoted_as_gnu_diff_quotes_them():
    names = ["a b", "a\tb", "a\nb", 'a"b', "a\\b", "é", "\udcff", " a ", "\x1b1", "it's", "-"]
    diff = check({f"d/{name}": "old\n" for name in names}, "old new")
    for name in names:
        write({"other": ""})
        gnu = subprocess.run(["diff", "-u", f"d/{name}", "other"], capture_output=True, check=False)
        assert gnu.stdout.split(b"\t")[0] + b"\n" in diff


@pytest.mark.parametrize("paths", ["./d", "d/../d/f", "$PWD/d", "link", "-R links", "d/f link d"])
def test_any_path_gives_one_name_that_patch_takes(paths):
    write({"links/none": ""})
    Path("link").symlink_to("d/f")
    Path("links/d").symlink_to("../d")
    diff = check({"d/f": "old\n"}, "old 'old old'", paths.replace("$PWD", str(Path.cwd())))
    assert diff == b"--- d/f\n+++ d/f\n@@ -1 +1 @@\n-old\n+old old\n"


def test_a_file_outside_the_current_directory_has_its_absolute_name():
    write({"f": "old\n", "below/none": ""})
    result = occur("replace --diff old new ../f", cwd="below")
    assert (result.status, "outside the current directory" in result.err) == (0, True)
    assert result.text.startswith(f"--- {Path('f').resolve()}\n")
    patch(result.out, "-d", "/")
    assert Path("f").read_text() == "new\n"


@pytest.mark.parametrize("block", [1, None])
def test_standard_input(block):
    diff = output("replace --diff old new", "1\nold\n", block=block)
    assert diff == "--- -\n+++ -\n@@ -1,2 +1,2 @@\n 1\n-old\n+new\n"
    assert "is not UTF-8" in refusal("replace --diff old é", b"\xff old\n", block=block)
    assert "is not JSON" in refusal("replace --diff --jsonl old new", "old\n", block=block)
    assert "--diff needs a PATH" in on_terminal("replace --diff old new")


def test_it_refuses_and_skips_what_in_place_does():
    write({"d/linked": "old\n", "d/.git/f": "old\n", "d/pairs": "old\té\n"})
    os.link("d/linked", "twin")
    files = {"d/ok": "old\n", "d/late": "old\n" * 200_000 + "\0", "d/latin": b"old\n\xe9"}
    diff = check({**files, "d/z": gzip.compress(b"old")}, "--pairs d/pairs")
    assert diff == "--- d/ok\n+++ d/ok\n@@ -1 +1 @@\n-old\n+é\n".encode()
    assert "--recompress without --diff" in refusal("replace --diff old new d/z")
    shutil.copy("d/linked", "locked")
    Path("locked").chmod(0o444)
    assert "not writable" in refusal("replace --diff o n locked", preexec_fn=without_privileges)


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        ("--diff --mask f", "--mask"),
        ("--diff --recompress a b", "--recompress"),
        ("--diff --dry-run a b", "--dry-run"),
        ("--color=always a b", "--color"),
    ],
)
def test_flags_that_do_not_go_with_it(flags, named):
    write({"f": "a"})
    assert named in refusal(f"replace {flags} f")


def test_it_changes_nothing_even_with_in_place():
    write({"f": "old\n"})
    assert output("replace --in-place --diff old new f") == output("replace --diff old new f")
    assert Path("f").read_text() == "old\n"


def test_a_terminal_gets_colours_and_no_control_characters():
    write({"f": b"\x1b[2J\nold\r\n"})
    plain = "--- f\n+++ f\n@@ -1,2 +1,2 @@\n \\x1b[2J\n-old\\r\n+new\\r\n"
    assert on_terminal("replace --diff --color=never old new f") == plain
    assert on_terminal("replace --diff old new f", {"NO_COLOR": "1"}) == plain
    assert on_terminal("replace --diff old new f").endswith(
        "\x1b[36m@@ -1,2 +1,2 @@\x1b[0m\n \\x1b[2J\n"
        "\x1b[31m-old\\r\x1b[0m\n\x1b[32m+new\\r\x1b[0m\n"
    )
    assert "\x1b[32m+new\r\x1b[0m\n" in output("replace --diff --color=always old new f")


@measures_memory
def test_only_a_hunk_is_held():
    lines = "(yes a line | head -n 30000000; echo old)"
    out, peak = shell(f"{lines} | OCCUR replace -j2 --diff old new")
    assert "@@ -29999998,4 +29999998,4 @@" in out
    assert peak < 32


@measures_memory
@pytest.mark.parametrize("text", [f"head -c {(256 << 20) + 1} /dev/zero", "yes old $(seq 99)"])
def test_the_limit_of_a_hunk(text):
    out, _ = shell(f"{text} | OCCUR replace --diff old new 2>&1; echo $?")
    assert out.endswith("passes the limit of 256 MiB; --dry-run has no such limit\n2\n")
