"""Decompression as strict as the tool's.

Python's file classes stop without an error at padding, or at a later member that is damaged. So
this module drives the decompressors directly. A member is one of the streams that a file joins.
"""

import bz2
import io
import lzma
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

# At a member's end, the decompressor copies the rest of its input. bgzf has a member every 64 KiB,
# so larger pieces of input would be copied many times.
_PIECE_SIZE = 64 << 10
_MOST_OUTPUT = 1 << 20
_WINDOW_BITS = 28
_BGZF_HEAD = re.compile(rb"\x1f\x8b\x08\x04.{8}BC\x02\0", re.DOTALL)
_BGZF_HEAD_SIZE = 16


class ChunkFile(io.RawIOBase):
    """A readable file whose bytes come from an iterator of chunks."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks, self._pending, self._offset = chunks, memoryview(b""), 0

    def take(self, most: int) -> memoryview:
        """The next bytes, without a copy. They are empty only at the end of the file."""
        pending = self._pending or memoryview(next(filter(None, self._chunks), b""))
        taken, self._pending = pending[:most], pending[most:]
        self._offset += len(taken)
        return taken

    def readable(self) -> bool:
        return True

    def readinto(self, room: Any) -> int:
        taken = self.take(len(room))
        room[: len(taken)] = taken
        return len(taken)

    def tell(self) -> int:
        return self._offset


def pieces_of(file: Any) -> Iterator[bytes]:
    """The rest of a file, in pieces that suit a decompressor."""
    return iter(partial(file.read, _PIECE_SIZE), b"")


class _Gzip:
    """zlib's decompressor, with the interface of the other three."""

    def __init__(self) -> None:
        self._zlib = zlib.decompressobj(wbits=16 + zlib.MAX_WBITS)
        self.needs_input, self.eof, self.unused_data = True, False, b""

    def decompress(self, data: bytes, most: int) -> bytes:
        output = self._zlib.decompress(self._zlib.unconsumed_tail + data, most)
        self.needs_input = len(output) < most
        self.eof, self.unused_data = self._zlib.eof, self._zlib.unused_data
        return output


def _zstd() -> Any:
    # Imported late, so that the other formats work without it.
    if sys.version_info >= (3, 14):
        from compression import zstd
    else:
        from backports import zstd
    return zstd.ZstdDecompressor(options={zstd.DecompressionParameter.window_log_max: _WINDOW_BITS})


def _xz() -> lzma.LZMADecompressor:
    return lzma.LZMADecompressor(lzma.FORMAT_XZ, memlimit=(1 << _WINDOW_BITS) + (1 << 20))


class Compression(NamedTuple):
    name: str
    magic: bytes
    decompressor: Callable[[], Any]


_COMPRESSIONS = [
    Compression("gzip", rb"\x1f\x8b\x08[\0-\x1f]", _Gzip),
    Compression("zstd", rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18", _zstd),
    Compression("xz", rb"\xfd7zXZ\0", _xz),
    Compression("bzip2", rb"BZh[1-9](1AY&SY....[\0-\x06]|\x17rE8P\x90)", bz2.BZ2Decompressor),
]


def compression_of(head: bytes) -> Compression | None:
    return next((kind for kind in _COMPRESSIONS if re.match(kind.magic, head, re.DOTALL)), None)


def decompressed(pieces: Iterator[bytes], kind: Compression, path: str) -> Iterator[bytes]:
    """The text of all members, in chunks of a bounded size."""
    data, head, has_text = b"", b"", False
    while data := _past_padding(data, pieces):
        member, head, has_text = kind.decompressor(), b"", False
        while not member.eof:
            if not data and member.needs_input and not (data := next(pieces, b"")):
                raise OSError(f"{path}: the {kind.name} data is cut short")
            head += data[: _BGZF_HEAD_SIZE - len(head)]
            try:
                output = member.decompress(data, _MOST_OUTPUT)
            except MemoryError:
                raise
            except Exception as error:  # each library has its own class of errors
                raise OSError(
                    f"{path}: the {kind.name} data is corrupt, or other data follows it ({error})"
                ) from error
            data, has_text = b"", has_text or bool(output)
            yield output
        if kind.name == "xz" and not lzma.is_check_supported(member.check):
            raise OSError(f"{path}: the xz data has a kind of check that cannot be verified")
        data = member.unused_data
    # `head` and `has_text` now describe the last member, which in bgzf must be empty.
    if has_text and _BGZF_HEAD.match(head):
        raise OSError(f"{path}: the bgzf data is cut short: it lacks the empty block at its end")


def _past_padding(data: bytes, pieces: Iterator[bytes]) -> bytes:
    """Skips the zeros with which tapes and block devices pad. Returns b"" at the file's end."""
    return data.lstrip(b"\0") or next(filter(None, (piece.lstrip(b"\0") for piece in pieces)), b"")
