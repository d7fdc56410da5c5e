"""The versions of the peers, for the record."""

import re
import subprocess
from pathlib import Path

import tomllib


def crate(name: str) -> str:
    lock = tomllib.loads((Path(__file__).parent / "peers/Cargo.lock").read_text())
    return next(f"{name} {p['version']}" for p in lock["package"] if p["name"] == name)


def tool(name: str, *command: str) -> str:
    words = command if len(command) > 1 else (*command, "--version")
    return f"{name} {re.findall(r'[0-9]+[.][0-9.]+', subprocess.check_output(words, text=True))[0]}"


def library(name: str, module: str) -> str:
    return tool(name, "pkg-config", "--modversion", module)
