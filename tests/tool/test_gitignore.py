"""--gitignore, against git."""

import os
import random
import subprocess
from pathlib import Path

import pytest
from tool import occur, output, refusal, without_privileges, write

NAMES = ["a", "b", "ab", "a.c", "b.o", ".h", "a b", "a ", "#a", "!a", "[a]", "a*", "é"]
PARTS = [
    *NAMES,
    "*",
    "*",
    "**",
    "?",
    "*.o",
    "a?",
    "??",
    "[a",
    "[^/]*",
    "[[:alpha:]]",
    "[ab]",
    "[!a]*",
    r"\#a",
    r"\!a",
    r"a\ ",
    r"a\*",
    r"\[a]",
]


@pytest.fixture(autouse=True)
def home(folder, monkeypatch):
    monkeypatch.setenv("HOME", str(folder))
    for name in ("XDG_CONFIG_HOME", "GIT_CONFIG_GLOBAL", "GIT_DIR"):
        monkeypatch.delenv(name, raising=False)


def random_rules(draw):
    def rule():
        body = "/".join(draw.choices(PARTS, k=draw.choice([1, 1, 1, 2, 2, 3])))
        start = draw.choice(["", "", "", "!", "/", "!/"])
        return start + body + draw.choice(["", "", "", "/", "  "])

    end = draw.choice(["\n", "\r\n"])
    return end.join(rule() for _ in range(draw.choice([0, 1, 2, 3, 4, 40]))) + draw.choice(
        ["", end]
    )


def grow(draw, folder, depth):
    folder.mkdir()
    if depth == 0 or draw.random() < 0.1:
        subprocess.run(["git", "init", "-q", "--template=", folder], check=True)
        write({folder / ".git/info/exclude": random_rules(draw)})
    if draw.random() < 0.6:
        write({folder / ".gitignore": random_rules(draw)})
    for name in draw.sample(NAMES, 6):
        if depth < 3 and draw.random() < 0.35:
            grow(draw, folder / name, depth + 1)
        else:
            write({folder / name: "hit"})


def by_git(folder):
    """git names a repository within another, and leaves its files to that."""
    command = ["git", "ls-files", "-zco", "--exclude-standard"]
    for name in subprocess.check_output(command, cwd=folder, text=True).split("\0")[:-1]:
        if name.endswith("/"):
            yield from by_git(f"{folder}/{name[:-1]}")
        elif not name.endswith(".gitignore"):
            yield f"{folder}/{name}"


@pytest.mark.parametrize("seed", range(int(os.environ.get("OCCUR_TEST_ROUNDS", 60))))
def test_random_trees_and_rules(seed):
    draw = random.Random(seed)
    own = ".config/git/ignore" if seed % 2 else "mine"
    write(
        {
            own: random_rules(draw),
            ".gitconfig": "" if seed % 2 else "[core]\n excludesFile = ~/mine",
        }
    )
    grow(draw, Path("t"), 0)
    expected = sorted(by_git("t"))
    for root in ["t", *{str(Path(path).parent) for path in expected[:3]}]:
        found = output(["find", "-slZ", "--gitignore", "hit", root]).split("\0")[:-1]
        assert sorted(found) == [path for path in expected if path.startswith(f"{root}/")]


def test_rules_hold_outside_a_repository_and_a_named_path_is_read():
    write({".gitignore": "*.log\nbuild/\n", "src/a.log": "hit", "src/b": "hit", "build/c": "hit"})
    assert output("find -l --gitignore hit src src/a.log build") == "src/b\nsrc/a.log\nbuild/c\n"
    output("replace --in-place --gitignore hit new .")
    assert output("find -l hit .") == "./build/c\n./src/a.log\n"


def repository(files):
    subprocess.run(["git", "init", "-q", "--template=", "t"], check=True)
    write({"t/a.log": "hit", "t/B.TMP": "hit", "t/c": "hit"} | files)


@pytest.mark.parametrize(
    "files",
    [
        {".gitconfig": "[include]\npath = more", "more": "[core]\nexcludesFile = ~/list"},
        {".gitconfig": '[includeIf "gitdir:t/"]\npath=more', "more": "[core] excludesfile=~/list"},
        {".gitconfig": '[core]\nexcludesFile = "~/a #list" ; why', "a #list": "*.log"},
        {".gitconfig": "[core]\nignoreCase", "t/.gitignore": "/b.tmp\n*.LOG"},
    ],
)
def test_settings_are_read_as_git_reads_them(files):
    repository({"list": "*.log"} | files)
    expected = sorted(by_git("t"))
    assert "t/a.log" not in expected
    assert output("find -l --gitignore hit t").split() == expected


@pytest.mark.parametrize("name", ["t/.gitignore", "t/.git/info/exclude", ".config/git/ignore"])
def test_unreadable_rules_stop_a_rewrite_but_not_a_search(name):
    repository({name: "*.log", "other/f": "hit"})
    Path(name).chmod(0)
    search = occur("find -l --gitignore hit t", preexec_fn=without_privileges)
    assert (search.text.split(), search.status) == (["t/B.TMP", "t/a.log", "t/c"], 2)
    assert f"{name}: Permission denied" in search.err
    rewrite = "replace --in-place -s --gitignore hit new t"
    assert "left as it is" in refusal(rewrite, preexec_fn=without_privileges)
    assert Path("t/a.log").read_text() == "hit"


def test_settings_that_git_cannot_read():
    repository({".gitconfig": "[core"})
    assert "git could not read its settings" in refusal("find --gitignore hit t")


def test_without_git_only_the_defaults_can_be_trusted():
    repository({".config/git/ignore": "*.log"})
    assert output("find -l --gitignore hit t", env={"PATH": "/none"}) == "t/B.TMP\nt/c\n"
    write({".gitconfig": "[core]\nexcludesFile = ~/list"})
    assert "git is not installed" in refusal("find --gitignore hit t", env={"PATH": "/none"})


def test_an_empty_git_directory_is_no_repository():
    repository({"t/.gitignore": "*.log", "t/sub/b.log": "hit", "t/sub/d": "hit"})
    Path("t/sub/.git").mkdir()
    assert output("find -l --gitignore hit t").split() == sorted(by_git("t"))
    assert output("find -l --gitignore hit t/sub") == "t/sub/d\n"
