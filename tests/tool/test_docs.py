"""The docs' console examples print what they show, and their links lead somewhere."""

import os
import pty
import re
import select
import shutil
import subprocess
from pathlib import Path

import pytest
from tool import PATIENCE, ROOT, TOOL, write

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
ENV = {**os.environ, "PATH": f"{Path(TOOL).parent}:{os.environ['PATH']}", "COLUMNS": "80"}
SESSIONS = [
    code
    for page in PAGES
    for code in re.findall(r"^```console\n(.*?)^```", page.read_text(), re.M | re.S)
]


@pytest.mark.parametrize("session", SESSIONS, ids=lambda session: session[2:40])
def test_console_examples(session):
    shutil.copytree(ROOT / "examples", "examples")
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", session, re.M):
        assert subprocess.check_output(["bash", "-c", command], env=ENV, text=True) == shown


def guide_line(start):
    return re.search(f"(?m)^{re.escape(start)}.*", (ROOT / "docs/searching.md").read_text())[0]


def test_the_line_for_vim_fills_its_list_of_places():
    write({"d/a": "one\nan old hat\n", ".gitignore": "rc\n", "rc": guide_line("set grepprg")})
    show = (
        "call writefile(map(getqflist(), {_, e -> join([bufname(e.bufnr), e.lnum, e.col])}), 'out')"
    )
    vim = ["vim", "-Nes", "-u", "rc", "-i", "NONE", "-c", "silent grep! old", "-c", show, "-c", "q"]
    subprocess.run(vim, env=ENV, stdin=subprocess.DEVNULL, check=True, timeout=PATIENCE)
    assert Path("out").read_text() == "d/a 2 4\n"


def test_the_line_for_fzf_searches_as_one_types():
    write({"a": "one\ntwo\n"})
    ours, theirs = pty.openpty()
    command = [
        "setsid",
        "--ctty",
        "--wait",
        "bash",
        "-c",
        f"stty rows 9 cols 80; {guide_line(': | fzf')}",
    ]
    env = {**ENV, "TERM": "xterm", "SHELL": "/bin/sh"}
    with subprocess.Popen(
        command, stdin=theirs, stdout=subprocess.PIPE, stderr=theirs, env=env
    ) as fzf:
        try:
            for awaited, keys in [(b"0/0", b"w"), (b"two", b"\r")]:
                shown = b""
                while awaited not in shown:
                    assert select.select([ours], [], [], PATIENCE)[0]
                    shown += os.read(ours, 65536)
                os.write(ours, keys)
            assert fzf.communicate(timeout=PATIENCE)[0] == b"./a:2:2:two\n"
        finally:
            os.close(theirs)
            os.close(ours)


def test_the_architecture_names_every_folder():
    page = (ROOT / "docs/architecture.md").read_text()
    folders = {
        f"{top}/{path.name}"
        for top in ("include", "src", "cli", "python")
        for path in (ROOT / top).iterdir()
        if path.is_dir()
    }
    assert set(re.findall(r"(?m)^\| `(\w+/\w+)` ", page)) == folders


def test_the_manual_stays_short():
    assert sum(len(page.read_text().split()) for page in PAGES) <= 13_000


@pytest.mark.parametrize(
    "page", [*PAGES, *sorted(ROOT.glob("docs/*/*.md"))], ids=lambda page: page.name
)
def test_links(page):
    for path, anchor in re.findall(r"\w`?\]\((?!https?:)([^#)]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            assert re.search(rf"^#+ {anchor.replace('-', '.')}$", target.read_text(), re.M | re.I)


def test_the_table_of_paths_names_those_of_the_code():
    names = (ROOT / "src/paths.hpp").read_text().partition("path_names =")[2].partition(";")[0]
    rows = re.findall(
        r"(?m)^\| (?:\*\*)?(\w[\w ]*?)(?:\*\*)? \|", (ROOT / "docs/paths.md").read_text()
    )
    assert rows == ["Path", *re.findall(r'"(.+)"', names)]
