"""What the tests of occur.dask share: texts, and the tool as their oracle."""

import bz2
import gzip
import json
import lzma
import os
import random
import subprocess
import sys
from pathlib import Path

import occur
import pytest

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

TOOL = Path(os.environ.get("OCCUR_TOOL", Path(__file__).parents[2] / "build/test/occur")).resolve()
needs_tool = pytest.mark.skipif(
    "OCCUR_TOOL" not in os.environ and not TOOL.exists(), reason="OCCUR_TOOL names no tool"
)

PATTERNS = ["ab", "aba", "b a", "a" * 9]
PACKERS = {
    "gzip": lambda text: gzip.compress(text, mtime=0),
    "zstd": lambda text: zstd.compress(text, options={zstd.CompressionParameter.checksum_flag: 1}),
    "xz": lambda text: lzma.compress(text, preset=0),
    "bzip2": bz2.compress,
}
ENCODINGS = ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]


def noise(size):
    return bytes(random.Random(size).choices(b"aaabB ", k=size))


def count_in(text, **options):
    return occur.Finder.any_of(PATTERNS, **options).count(text.decode())


def tool(*arguments, patterns=PATTERNS):
    """What it prints, or None after an error."""
    flags = [f"-e{pattern}" for pattern in patterns]
    run = subprocess.run([TOOL, *arguments, *flags], capture_output=True, text=True, timeout=60)
    assert run.returncode in (0, 1, 2)
    return None if run.returncode == 2 else run.stdout


def tool_count(*arguments):
    printed = tool("count", "--total", *arguments)
    return None if printed is None else int(printed)


def tool_places(*arguments, **keywords):
    lines = tool("find", "--json", *arguments, **keywords).splitlines()
    return [(match["path"], match["offset"]) for match in map(json.loads, lines)]


def places(bag, **options):
    return [(match.path, match.start) for match in bag.compute(scheduler="threads", **options)]
