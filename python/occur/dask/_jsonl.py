"""Batches from JSON Lines. A row is a line.

Python's json defines the result. pyarrow is somewhat faster and releases the GIL, but it
rejects much that is ordinary and knows nothing of lines. So pyarrow reads only those blocks for
which it is certain to give the same result.
"""

import codecs
import io
import json
import re
from collections.abc import Iterator
from typing import Any

import pyarrow as pa
import pyarrow.json

from .._finder import Finder
from ._batches import Batch, Collector
from ._reading import Reader

_BATCH_BYTES = 1 << 20
_LONGEST_LINE = 256 << 20

# Pairs keep repeated keys, and numbers stay as they are written.
_DECODER = json.JSONDecoder(
    object_pairs_hook=list, parse_int=str, parse_float=str, parse_constant=str, strict=False
)
_NEWLINE = Finder(b"\n")
_BETWEEN_OBJECTS = Finder.any_of([b"}\n{", b"}\r\n{"])


class _BadLine(Exception):
    def __init__(self, row: int, cause: str) -> None:
        self.row, self.cause = row, cause


def jsonl_batches(reader: Reader, field: str) -> Iterator[Batch]:
    """Yields the batches of the lines that start in the reader's share of the text."""
    try:
        for first_row, size, block in _blocks(reader, reader.start, reader.end):
            if (column := _string_column(block, size, field)) is not None:
                yield Batch.of_column(reader.path, first_row, column, field)
            else:
                yield _collected(block, first_row, field).batch(reader.path, size)
    except _BadLine as bad:
        line = _lines_before(reader) + bad.row + 1
        raise OSError(f"{reader.path}: line {line} {bad.cause}") from None


def _collected(block: bytes, first_row: int, field: str) -> Collector:
    collector = Collector(field)
    for row, line in enumerate(block.split(b"\n"), first_row):
        # Files that were joined have byte-order marks in the middle.
        line = line.removeprefix(codecs.BOM_UTF8)
        try:
            if line and not line.isspace():
                collector.add(row, _DECODER.decode(line.decode()))
        except UnicodeDecodeError as error:
            raise _BadLine(row, f"is not UTF-8, at byte {error.start + 1}") from None
        except json.JSONDecodeError as error:
            advice = "field= needs one record on each line, as 'jq -c' writes them"
            cause = f"{error.msg}: column {error.colno}"
            raise _BadLine(row, f"is not JSON ({cause}); {advice}") from None
        except RecursionError:
            raise _BadLine(row, "is nested beyond Python's recursion limit") from None
    return collector


def _string_column(block: bytes, size: int, field: str) -> Any:
    """Parses a block of `size` lines with pyarrow. Returns None unless that is certain to be right.

    It is right if each line is one object, in which the field is a string, null or missing.
    """
    # In valid JSON, "{" follows "}" only between records. If that is so at each line end, no record
    # spans two lines.
    has_whole_objects = block.startswith(b"{") and _BETWEEN_OBJECTS.count(block) == size - 1
    # Older versions of pyarrow take a NUL for the end of the text.
    if not has_whole_objects or b"\0" in block or _may_have_dotted_keys(block, field):
        return None
    try:
        column = pyarrow.json.read_json(
            pa.BufferReader(block),
            pyarrow.json.ReadOptions(use_threads=False, block_size=len(block) + 1),
            pyarrow.json.ParseOptions(
                pa.schema({field: pa.string()}), unexpected_field_behavior="ignore"
            ),
        )[field].combine_chunks()
        # Older versions of pyarrow let lone surrogates and other invalid UTF-8 pass.
        column.validate(full=True)
    except pa.ArrowException:
        return None
    # pyarrow gives null for a missing field too, so nulls alone do not show that the field exists.
    return column if column.null_count < len(column) == size else None


def _may_have_dotted_keys(block: bytes, field: str) -> bool:
    """Whether a key may be part of the field or lie below it, as "a" and "a.b.c" do for "a.b"."""
    if not re.fullmatch(r"[\w@$ -]+", field, re.ASCII):
        return True
    spellings = "".join(rf"(?:{re.escape(c)}|\\u(?i:{ord(c):04x}))" for c in f"{field}.")
    # A quote behind a backslash opens no key.
    return re.search(rf'"(?<!\\"){spellings}'.encode(), block) is not None


def _lines_before(reader: Reader) -> int:
    if reader.start == 0:
        return 0
    reader.seek(0)
    return sum(size for _, size, _ in _blocks(reader, 0, reader.start))


def _blocks(reader: Reader, start: int, end: int) -> Iterator[tuple[int, int, bytes]]:
    """Yields the lines that start in [start, end) as blocks: (first row, line count, bytes)."""
    stream, offset, row = io.BufferedReader(_RawFile(reader)), 0, 0
    if start > 0:
        # The line that holds the byte before `start` belongs to an earlier part.
        reader.seek(offset := start - 1)
        while offset < end and (skipped := stream.readline(_BATCH_BYTES)):
            offset += len(skipped)
            if skipped.endswith(b"\n"):
                break
    while offset < end and (block := stream.read(min(_BATCH_BYTES, end - offset))):
        size = _NEWLINE.count(block)
        if begun := len(block) - block.rfind(b"\n") - 1:
            rest = stream.readline(_LONGEST_LINE - begun + 1)
            if begun + len(rest) > _LONGEST_LINE:
                raise _BadLine(row + size, f"is longer than {_LONGEST_LINE >> 20} MiB")
            block, size = block + rest, size + 1
        yield row, size, block
        offset, row = offset + len(block), row + size
    reader.check_not_cut(offset, end)


class _RawFile(io.RawIOBase):
    """Lets io.BufferedReader, which finds lines fast, read from a Reader."""

    def __init__(self, reader: Reader) -> None:
        self._reader = reader

    def readable(self) -> bool:
        return True

    def readinto(self, room: Any) -> int:
        return self._reader.fill(memoryview(room))
