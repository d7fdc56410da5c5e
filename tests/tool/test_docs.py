"""The docs' console examples print what they show, and their links lead somewhere."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from tool import ROOT, TOOL

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
SESSIONS = [
    code
    for page in PAGES
    for code in re.findall(r"^```console\n(.*?)^```", page.read_text(), re.M | re.S)
]


@pytest.mark.parametrize("session", SESSIONS, ids=lambda session: session[2:40])
def test_console_examples(session):
    shutil.copytree(ROOT / "examples", "examples")
    env = {**os.environ, "PATH": f"{Path(TOOL).parent}:{os.environ['PATH']}", "COLUMNS": "80"}
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", session, re.M):
        assert subprocess.check_output(["bash", "-c", command], env=env, text=True) == shown


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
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
