"""Batches from JSON Lines. A row is a line.

Python's json defines the result. pyarrow is somewhat faster and releases the GIL, but it
rejects much that is ordinary and knows nothing of lines. So it reads only the blocks for which it
must give the same.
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
from ._reading import NO_END, Reader

_BLOCK_SIZE = 1 << 20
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


def jsonl_batches(reader: Reader, field: str, start: int, end: int) -> Iterator[Batch]:
    """Those of the lines that start in [start, end)."""
    try:
        for first_row, size, block in _blocks(reader, start, end):
            if (column := _string_column(block, size, field)) is not None:
                yield Batch.of_column(reader.path, first_row, column, field)
            else:
                yield _collected(block, first_row, field).batch(reader.path, size)
    except _BadLine as bad:
        line = _lines_before(reader, start) + bad.row + 1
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
    """What pyarrow reads, if each line is one object in which the field is a string or missing."""
    # In JSON, "}" meets "{" only between records. So no record here has more than one line.
    has_whole_objects = block.startswith(b"{") and _BETWEEN_OBJECTS.count(block) == size - 1
    # Older versions take a NUL for the end of the text.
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
        # Older versions let lone surrogates and other invalid UTF-8 pass.
        column.validate(full=True)
    except pa.ArrowException:
        return None
    # Nulls alone do not tell whether the field exists.
    return column if column.null_count < len(column) == size else None


def _may_have_dotted_keys(block: bytes, field: str) -> bool:
    """Whether a key may be part of the field or lie below it, as "a" and "a.b.c" do for "a.b"."""
    if not re.fullmatch(r"[\w@$ -]+", field, re.ASCII):
        return True
    spellings = "".join(rf"(?:{re.escape(c)}|\\u(?i:{ord(c):04x}))" for c in f"{field}.")
    # A quote behind a backslash opens no key.
    return re.search(rf'"(?<!\\"){spellings}'.encode(), block) is not None


def _lines_before(reader: Reader, start: int) -> int:
    if start == 0:
        return 0
    reader.seek(0)
    return sum(size for _, size, _ in _blocks(reader, 0, start))


def _blocks(reader: Reader, start: int, end: int) -> Iterator[tuple[int, int, bytes]]:
    """The lines that start in [start, end), in blocks. Each has its first row and its lines."""
    stream, offset, row = io.BufferedReader(_Stream(reader)), 0, 0
    if start > 0:
        # The line that holds the byte before belongs to an earlier part.
        reader.seek(offset := start - 1)
        while offset < end and (skipped := stream.readline(_BLOCK_SIZE)):
            offset += len(skipped)
            if skipped.endswith(b"\n"):
                break
    while offset < end and (block := stream.read(min(_BLOCK_SIZE, end - offset))):
        size = _NEWLINE.count(block)
        if begun := len(block) - block.rfind(b"\n") - 1:
            rest = stream.readline(_LONGEST_LINE - begun + 1)
            if begun + len(rest) > _LONGEST_LINE:
                raise _BadLine(row + size, f"is longer than {_LONGEST_LINE >> 20} MiB")
            block, size = block + rest, size + 1
        yield row, size, block
        offset, row = offset + len(block), row + size
    if offset < end < NO_END:
        raise OSError(f"{reader.path}: is shorter than when it was listed")


class _Stream(io.RawIOBase):
    def __init__(self, reader: Reader) -> None:
        self._reader = reader

    def readable(self) -> bool:
        return True

    def readinto(self, room: Any) -> int:
        return self._reader.fill(memoryview(room))
