"""Directories, globs and lists of paths."""

import fnmatch
import gzip
import os
import random
import resource
import subprocess
from pathlib import Path

import pytest
from tool import (
    Live,
    limited,
    marked,
    measures_memory,
    occur,
    on_terminal,
    output,
    refusal,
    shell,
    steps,
    without_privileges,
    write,
)

TREE = ["t/.env", "t/B.c", "t/a/x.h", "t/a/y/z.c", "t/a.c", "t/b/x.c", "t/é"]


@pytest.fixture
def tree():
    write(dict.fromkeys([*TREE, "t/.git/HEAD", "t/a/.hg/x", "t/.svn/x"], "x\n"))


@pytest.mark.usefixtures("tree")
class TestTree:
    @pytest.mark.parametrize("threads", [1, 4])
    @pytest.mark.parametrize("root", ["t", "t/"])
    def test_entries_come_in_byte_order(self, root, threads):
        assert output(f"find -l -j{threads} x {root}").split() == TREE

    def test_links_and_pipes_are_skipped_unless_named(self):
        Path("t/loop").symlink_to("..")
        Path("t/link").symlink_to("a.c")
        Path("t/broken").symlink_to("nowhere")
        os.mkfifo("t/pipe")
        assert output("find -l x t").split() == TREE
        Path("named").symlink_to("t/b")
        assert output("find -l x named t/link t/.git") == "named/x.c\nt/link\nt/.git/HEAD\n"

    @pytest.mark.parametrize(
        "globs",
        [
            ["--include=*.c"],
            ["--include=*.c", "--exclude=x.*"],
            ["--exclude=x.*", "--include=*.c"],
            ["--exclude=*", "--include=[ab].c"],
            ["--exclude-dir=a/"],
            ["--exclude-dir=t"],
        ],
    )
    def test_globs_are_greps(self, globs):
        rest = ["x", "t", "t/b/x.c"]
        hidden = ["--exclude-dir=.*"]
        grep = subprocess.run(
            ["grep", "-rl", *hidden, *globs, *rest], stdout=subprocess.PIPE, text=True, check=False
        )
        assert sorted(output(["find", "-l", *globs, *rest]).split()) == sorted(grep.stdout.split())

    def test_a_terminal_means_the_current_directory(self):
        assert on_terminal("find -l --color never x").split() == TREE

    @pytest.mark.parametrize(
        "listed", ["t/b\nt/a.c", "t/b\0t/a.c\0", marked("t/b\r\n\r\nt/a.c\r\n", "utf-16-le")]
    )
    def test_a_list_of_paths(self, listed):
        assert output("count x t/é --files-from -", listed) == "t/é:1\nt/b/x.c:1\nt/a.c:1\n"

    def test_an_unreadable_folder_does_not_stop_the_others(self):
        Path("t/a").chmod(0)
        result = occur("count --total x t", preexec_fn=without_privileges)
        assert (result.text, result.err, result.status) == (
            "5\n",
            "occur: t/a: Permission denied\n",
            2,
        )

    def test_its_own_output_is_skipped(self):
        with Path("t/out").open("wb") as out:
            assert occur("find x t", stdout=out).status == 0
        assert Path("t/out").read_text() == "".join(f"{path}:1:1:x\n" for path in TREE)


def test_a_long_list_of_paths():
    names = [f"{'n' * 100}\n{number}" for number in range(900)]
    write(dict.fromkeys(names, "x"))
    assert output("find -lZ x --files-from -", "\0".join(names)).split("\0")[:-1] == names


def test_an_empty_or_bad_list_of_paths():
    assert occur("find x --files-from /dev/null", "x").status == 1
    assert "gone: No such file" in refusal("find x --files-from gone")
    assert "limit of 64 KiB" in refusal("find x --files-from -", "a" * 70_000)


def test_files_that_vanish_or_become_pipes():
    write({"t/a": "x" * 300_000, "t/b": "x", "t/c": "x", "t/d": "x"})
    with Live("find -j1 -o x t") as live:
        live.process.stdout.read(1)  # the tool has listed t, and now waits for its reader
        Path("t/b").unlink()
        Path("t/c").unlink()
        os.mkfifo("t/c")
        assert live.rest().endswith(b"t/d:1:1:x\n")
        assert live.process.stderr.read() == b"occur: t/b: No such file or directory\n"
        assert live.status() == 2


@pytest.mark.parametrize("flags", ["", "-R", "--gitignore"])
def test_a_tree_deeper_than_a_path_may_be_takes_linear_work(folder, flags):
    depth = 1500
    for _ in range(depth):
        Path("deep").mkdir()
        os.chdir("deep")
        write({"z": "x"})  # It comes after the directory, so the walk must return here.
    write({".gitignore": "ignored", "ignored": "x"})
    os.chdir(folder)
    try:
        found = output(
            f"find -l -j2 {flags} x deep", preexec_fn=limited(resource.RLIMIT_NOFILE, 64)
        )
        ignored = ["deep/" * depth + "ignored"] * (flags != "--gitignore")
        assert found.split() == ignored + ["deep/" * n + "z" for n in range(depth, 0, -1)]
        assert steps(f"find -l {flags} x deep") < 100
    finally:
        subprocess.run(["rm", "-rf", "deep"], check=True)


def test_the_walk_returns_from_a_deep_link():
    deep = "d/" * 30
    write({deep + "z": "x", "elsewhere/f": "x"})
    Path(deep + "link").symlink_to(Path("elsewhere").resolve())
    assert output("find -lR x d").split() == [deep + "link/f", deep + "z"]


def test_the_order_is_the_same_for_any_threads():
    draw = random.Random(1)
    write({f"t/{n % 7}/{n}": "ab\n" * draw.choice([0, 1, 50, 9000]) for n in range(150)})
    assert len({output(f"find -j{threads} ab t", block=4096) for threads in (1, 2, 8)}) == 1


@measures_memory
def test_a_slow_reader_of_many_files_takes_fixed_memory():
    write({f"t/{n}": "a" * 5000 for n in range(400)})
    out, peak = shell("OCCUR find -j2 a t | (sleep 0.5; wc -l)")
    assert int(out) == 400 * 5000
    assert peak <= 32


@pytest.mark.parametrize("end", ["\n", "\0"])
def test_a_live_list_of_paths_is_answered_at_once(end):
    write({"f": "x"})
    with Live("count x --files-from -") as live:
        live.send("f" + end)
        live.expect("f:1\n")


SOURCES = ["gen/e.py", "src/a.c", "src/b.h", "src/gen/c.c", "src/gen/deep/d.c", "src/regen/{f,g}"]


@pytest.mark.parametrize(
    ("flags", "kept"),
    [
        ("--exclude-dir src/gen", "eab{"),
        ("--exclude-dir ./gen", "abcd{"),
        ("--exclude-dir '**/gen'", "ab{"),
        ("--exclude-dir '{gen,regen}/'", "ab"),
        ("--exclude-dir {here}/src/gen", "eab{"),
        ("--exclude 'src/gen/*'", "eab{"),
        ("--exclude gen/", "ab{"),
        ("--exclude '*.{c,{h,py}}'", "{"),
        ("--exclude '{f,g}'", "eabcd"),
        ("--include 'src/*.c'", "a"),
        ("--include 'src/**/*.c'", "acd"),
        ("--include 'gen/*'", "ec"),
        ("--exclude-from -", "eb{"),
        ("--max-depth 2", "eab"),
    ],
)
@pytest.mark.parametrize("root", [".", "./", "{here}"])
def test_globs_with_paths_and_braces(folder, root, flags, kept):
    write(dict.fromkeys(SOURCES, "x"))
    found = output(f"find -l {flags} x {root}".replace("{here}", str(folder)), "*.c\r\n")
    assert "".join(Path(path).name[0] for path in found.split()) == kept


def test_links_are_followed_on_request_and_a_loop_is_reported():
    write({"a/f": "x", "b/plain": "x"})
    Path("b/folder").symlink_to("../a")
    Path("a/back").symlink_to("../b")
    result = occur("find -lR x b")
    assert (result.text, result.status) == ("b/folder/f\nb/plain\n", 2)
    assert "b/folder/back: is a loop" in result.err


def test_binaries_are_skipped_by_their_first_8_kib():
    write({"d/early": "x" + "." * 8190 + "\0", "d/late": "x" + "." * 8191 + "\0"})
    write({"d/wide": marked("x", "utf-16-le"), "d/packed": gzip.compress(b"x\0")})
    assert output("find -lI x d") == "d/late\nd/wide\n"
    assert output("replace -I x y d/early") == ""


def test_s_keeps_the_status():
    result = occur("lines -s x gone")
    assert (result.err, result.status) == ("", 2)


@pytest.mark.parametrize("count", [1, 40], ids=["each tried", "sieved"])
def test_random_globs_match_characters_as_pythons_do(count):
    draw = random.Random(count)
    names = {"".join(draw.choices("abé語😀.-]", k=draw.randint(1, 5))) for _ in range(300)}
    names -= {".", ".."}
    write({f"t/{name}": "x" for name in names})
    parts = [*"abé語😀.]??**", "[aé]", "[!é]", "[à-ü]", "[]a]", "[a-]", "[!a-語]"]
    for _ in range(40):
        sizes = [draw.randint(1 if count == 1 else 3, 5) for _ in range(count)]
        globs = ["".join(draw.choices(parts, k=size)) for size in sizes]
        found = occur(["find", "-lZ", *(f"--include={glob}" for glob in globs), "x", "t"]).text
        assert set(found.split("\0")[:-1]) == {
            f"t/{name}" for name in names for glob in globs if fnmatch.fnmatchcase(name, glob)
        }


@pytest.mark.parametrize(
    ("glob", "kept"),
    [
        ("[[:upper:]]", ["É"]),
        ("[[:digit:][:lower:]]", ["7", "é"]),
        ("[a", ["[a"]),
        (r"\*", ["*"]),
        ("[^[:alnum:]*]", [r"\xff"]),
    ],
)
def test_classes_quotes_and_names_that_are_not_utf8(glob, kept):
    write({f"t/{name}": "x" for name in ["*", "7", "[a", "É", "é", "\udcff"]})
    found = output(["find", "-l", "--include", glob, "x", "t"]).replace("\udcff", r"\xff")
    assert found.split() == [f"t/{name}" for name in kept]


@pytest.mark.parametrize("flags", ["--gitignore", "--exclude-from t/.gitignore"])
def test_many_rules_and_many_files_take_their_sum(flags):
    shapes = ["name{}.txt", "*.x{}", "sub{}/*.txt", "**/gen{}/**", "*{}_[ab].txt"]
    rules = [shape.format(n) for n in range(1000, 2000) for shape in shapes]
    write({"t/.gitignore": "\n".join(rules)} | {f"t/name{n}.txt": "hit" for n in range(900, 1100)})
    assert output(f"count --total {flags} hit t") == "100\n"
    assert steps(f"count --total {flags} hit t") < 1000


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--include .c", "--include"),
        ("--include '*.c' --exclude 'a*'", "--include and --exclude"),
        ("--exclude-dir t", "--exclude-dir"),
        ("--exclude-dir sub --exclude '.*'", "--exclude and --exclude-dir"),
        ("--gitignore", "--gitignore"),
        ("--max-depth 0", "--max-depth"),
        ("--raw --exclude '*'", "--exclude"),
    ],
)
@pytest.mark.parametrize("command", ["find x", "lines -v x", "replace --in-place x y"])
def test_the_flags_that_leave_no_file_are_named(command, flags, cause):
    write({"t/sub/a.c": "x", "t/.gitignore": "*"})
    result = occur(f"{command} {flags} t")
    assert result.err == f"occur: no file was searched, because of {cause}\n"
    assert output(f"{command} -s {flags} t") == ""


def test_an_empty_directory_is_not_blamed_on_a_glob():
    Path("t").mkdir()
    assert output("find --include '*.c' x t") == ""


@pytest.mark.parametrize(
    "flags",
    ["", "--max-depth=4", "--exclude-dir=d1", "--exclude=./d2/d0", "--gitignore", "-R"],
)
def test_subtrees_that_are_listed_ahead_are_chosen_alike(flags):
    """With few files to read, most threads list."""
    draw = random.Random(1)
    for _ in range(600):
        place = Path("t", *(f"d{draw.randrange(3)}" for _ in range(draw.choice([3, 6, 6, 20]))))
        name = draw.choice(["x.c", "x.h", "x.h", "x.h", ".gitignore"])
        write({place / name: "d2/\n/x.c\n"})
    Path("t/d2/d2/loop").symlink_to("..")
    alone = occur(f"find -l -j1 --include=*.c {flags} x t")
    assert alone.out
    for threads in (2, 8):
        assert occur(f"find -l -j{threads} --include=*.c {flags} x t") == alone


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("flags", ["", "-I", "--binary-files=binary"])
def test_a_file_that_is_read_at_once_is_judged_and_searched_alike(mark, flags):
    """The sizes lie around those of the head and of a block. The NUL is just past the head."""
    start = mark.encode() + b"\n".ljust(8 << 10, b".") + b"\0"
    sizes = [8191, 8192, 8193, 20_000, 262_143, 262_144, 262_145]
    write({f"t/{size:06}": start.ljust(size, b".")[: size - 2] + b"\nx" for size in sizes})
    assert output(f"lines -hnb {flags} x t").split() == [f"3:{size - 1}:x" for size in sizes]
