"""What one task reads: a part of a file or an archive, decompressed and decoded as in the tool."""

import codecs
import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Any

from ._archives import Archive, Source
from ._compression import ChunkFile, compression_of, decompressed, pieces_of

# An offset beyond the end of any text.
NO_END = 1 << 62
# A file's format is recognised by this many bytes at its start.
HEAD_SIZE = 512

_CHUNK_SIZE = 1 << 20

# UTF-32LE's mark starts with UTF-16LE's, so it goes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32",
    codecs.BOM_UTF32_BE: "UTF-32",
    codecs.BOM_UTF16_LE: "UTF-16",
    codecs.BOM_UTF16_BE: "UTF-16",
}

# These formats compress, share and join their values, so searching their bytes gives wrong counts.
_TABLE_SIGNATURES = {
    # A text may start with these letters too, so something binary must follow.
    "Parquet": rb"PAR1(\x15|.*\0)",
    "ORC": rb"ORC.*\0",
    "Avro": rb"Obj\x01",
    # An Arrow stream has no signature, only a marker, a size and a small offset.
    "Arrow": rb"ARROW1\0\0|\xff{4}...\0[\x04-\x20]\0\0\0",
}


@dataclass(frozen=True)
class Part:
    """One task's share of a source: the matches or lines that start in the bytes [start, end).

    The last part of a file has no end, so it reads on to wherever the file ends by then. An archive
    is never cut.
    """

    source: Source
    start: int = 0
    end: int = NO_END

    def files(self) -> Iterator[tuple[str, Any]]:
        """Yields the path and open file of each member, or of the one file."""
        if isinstance(self.source, Archive):
            yield from self.source.members()
        else:
            with self.source.open(in_order=(self.start, self.end) == (0, NO_END)) as file:
                yield self.source.path, file


def readers_of(
    part: Part,
    raw: bool,
    *,
    takes_parquet: bool = False,
    is_wanted: Callable[[str], bool] = lambda path: True,
) -> Iterator["Reader"]:
    """Yields a reader for each of the part's texts. Taking the next one closes a reader's file."""
    for path, file in part.files():
        if not is_wanted(path):
            continue
        reader = Reader(file, path, part, raw)
        if reader.table_format and not (takes_parquet and reader.is_plain_parquet):
            raise _refusal_of(reader)
        # The listing cannot know that a file is compressed, so it may have cut one into parts. The
        # first part then reads all of it, and the others read nothing.
        if part.start == 0 or not reader.is_converted:
            yield reader


class Reader:
    """The text of one file or member, of which a task's share is [start, end).

    A text `is_converted` if it is decompressed or decoded. Such a text cannot seek.
    """

    def __init__(self, file: Any, path: str, part: Part, raw: bool) -> None:
        self.file, self.path = file, path
        self.start, self.end = part.start, part.end
        self.is_converted = False
        # UTF-8's byte-order mark is not searched, but offsets count it.
        self.mark_size = 0
        self.table_format: str | None = None
        # Bytes that were read to recognise the format, and that the next read must give again.
        self._head = io.BytesIO()
        if raw:
            return
        if compression := compression_of(self._peek()):
            self._convert_to(decompressed(self._rest(), compression, path))
        head = self._peek()
        self.table_format = table_format_of(head)
        if encoding := next((name for mark, name in _MARKS.items() if head.startswith(mark)), None):
            self._convert_to(_decoded(self._rest(), encoding, path))
        elif head.startswith(codecs.BOM_UTF8):
            self.mark_size = len(codecs.BOM_UTF8)

    @property
    def is_plain_parquet(self) -> bool:
        return self.table_format == "Parquet" and not self.is_converted

    def seek(self, offset: int) -> None:
        self.file.seek(offset)
        self._head = io.BytesIO()

    def fill(self, room: memoryview) -> int:
        """Reads into `room` until that is full or the text ends. Returns the number of bytes."""
        filled = self._head.readinto(room)
        while filled < len(room) and (size := self.file.readinto(room[filled:])):
            filled += size
        return filled

    def chunks(self) -> Iterator[memoryview]:
        """Yields the whole text without its byte-order mark. Each chunk overwrites the last."""
        room = memoryview(bytearray(_CHUNK_SIZE))
        self.fill(room[: self.mark_size])
        while size := self.fill(room):
            yield room[:size]

    def check_not_cut(self, reached: int, end: int) -> None:
        """Raises if the file now ends at `reached`, though it went on to `end` when listed."""
        if reached < end < NO_END:
            raise OSError(f"{self.path}: is shorter than when it was listed")

    def _peek(self) -> bytes:
        room = memoryview(bytearray(HEAD_SIZE))
        self._head = io.BytesIO(room[: self.fill(room)])
        return self._head.getvalue()

    def _rest(self) -> Iterator[bytes]:
        return chain([self._head.read()], pieces_of(self.file))

    def _convert_to(self, chunks: Iterator[bytes]) -> None:
        self.file, self.is_converted, self.end = ChunkFile(chunks), True, NO_END


def _decoded(chunks: Iterator[bytes], encoding: str, path: str) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for chunk in chunks:
            yield decoder.decode(chunk).encode()
        yield decoder.decode(b"", final=True).encode()
    except UnicodeError as error:
        raise OSError(
            f"{path}: has the mark of {encoding}, but is not valid {encoding}; "
            "raw=True searches the bytes as stored"
        ) from error


def table_format_of(head: bytes) -> str | None:
    # A tar file starts with a member's name and then NULs, which could look like a signature.
    if head[257:].startswith(b"ustar"):
        return None
    signatures = _TABLE_SIGNATURES.items()
    return next((name for name, sign in signatures if re.match(sign, head, re.DOTALL)), None)


def _refusal_of(table: Reader) -> ValueError:
    if table.table_format != "Parquet":
        advice = "read it into columns, and use the calls for columns, such as count_rows"
    elif table.is_converted:
        advice = "decompress the file, and name a column with field="
    else:
        advice = "name a column with field="
    return ValueError(
        f"{table.path}: is {table.table_format}, whose bytes are not its text; {advice} "
        "(raw=True searches the bytes as stored)"
    )
