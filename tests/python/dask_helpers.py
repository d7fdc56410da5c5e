"""What the tests of occur.dask share: texts, and their oracles: the tool, and a naive walk."""

import bz2
import gzip
import json
import lzma
import os
import random
import re
import subprocess
import sys
from pathlib import Path

import occur
import occur.dask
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


def found(paths, patterns, **options):
    return occur.dask.find(paths, patterns, **options).compute(scheduler="sync")


def values_of(node, field, keys=(), place=()):
    """The place and text of each value at or below a field. An object may be a tuple of pairs."""
    if isinstance(node, dict | tuple):
        for key, child in node.items() if isinstance(node, dict) else node:
            yield from values_of(child, field, (*keys, key), (*place, key))
    elif isinstance(node, list):
        for position, child in enumerate(node):
            yield from values_of(child, field, keys, (*place, str(position)))
    elif node is not None and ".".join([*keys, ""]).startswith(f"{field}."):
        text = node if isinstance(node, str) else json.dumps(node)
        yield ".".join(place), re.sub("[\ud800-\udfff]", "\ufffd", text)


def assert_finds(path, field, values, block_size=1 << 30, **options):
    """All three calls give what a Finder gives for each (row, place, text) alone."""
    patterns = ["ab", "aba", "b\n", "é", "😀", "\ufffd", '"', "/", "ab", "rue", "N", "2.0", "20e1"]
    finder = occur.Finder.any_of([pattern.encode() for pattern in patterns], **options)
    matches, each = [], [0] * len(patterns)
    for row, place, text in values:
        # Of equal patterns, only the first is reported.
        own = (m for m in finder.find_all(text.encode()) if patterns.index("ab", 1) != m.pattern)
        matches += ((str(path), row, place, *match) for match in own)
        each = list(map(int.__add__, each, finder.count_each(text.encode())))

    def computed(call):
        lazy = call(path, patterns, field=field, block_size=block_size, **options)
        return lazy.compute(scheduler="sync")

    assert computed(occur.dask.find) == matches
    assert computed(occur.dask.count) == len(matches)
    assert computed(occur.dask.count_each) == each
