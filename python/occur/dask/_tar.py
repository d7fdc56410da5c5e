"""Tar files whose compression is told by their content. fsspec goes by a few endings of names."""

import io
import tarfile
from collections.abc import Iterator, Mapping
from functools import partial
from types import SimpleNamespace
from typing import Any

import fsspec
from fsspec.implementations.tar import TarFileSystem

from ._compression import PIECE_SIZE, Compression, compression_of, decompressed

_PROTOCOL = "occur-tar"


def with_own_tar(url: str, options: Mapping[str, Any]) -> tuple[str, dict[str, Any]]:
    """The URL and its options, with this file system wherever the chain names fsspec's."""
    links = url.split("::")
    for number, link in enumerate(links):
        if link.startswith("tar://") or (link == "tar" and number + 1 < len(links)):
            links[number] = f"{_PROTOCOL}://{link.removeprefix('tar').removeprefix('://')}"
    return "::".join(links), {_PROTOCOL if key == "tar" else key: options[key] for key in options}


class Tar(TarFileSystem):  # type: ignore[misc]
    protocol = _PROTOCOL

    def __init__(
        self,
        fo: Any = "",
        target_options: Mapping[str, Any] | None = None,
        target_protocol: str | None = None,
        compression: str | None = None,
        **options: Any,
    ) -> None:
        if not isinstance(fo, str):
            raise TypeError("give the archive as a path, since tasks cannot share a file")
        self.of = fsspec.open(fo, protocol=target_protocol, **(target_options or {}))
        file = self.of.open()
        try:
            source = file if compression else _unpacked(file, self.of.path)
            super().__init__(source, compression=compression, **options)
        except tarfile.TarError as error:
            raise OSError(f"{self.of.path}: is no tar file, or is damaged ({error})") from error

    def verify_end(self) -> None:
        """tarfile ends in silence at a damaged header, and at the first end mark."""
        self.fo.seek(self.tar.offset)
        if self.fo.read(tarfile.BLOCKSIZE) != bytes(tarfile.BLOCKSIZE):
            raise OSError(f"{self.of.path}: the tar data is damaged or cut short")
        # This also lets a compression around it verify its checksum.
        while rest := self.fo.read(PIECE_SIZE):
            if rest.strip(b"\0"):
                raise OSError(f"{self.of.path}: other data follows the end of the tar data")


fsspec.register_implementation(_PROTOCOL, Tar, clobber=True)


def _unpacked(file: Any, path: str) -> Any:
    """It has a name only if the content tells nothing, so that fsspec may then go by the name."""
    head = file.read(tarfile.BLOCKSIZE)
    file.seek(0)
    if compression := compression_of(head):
        return io.BufferedReader(_Decompressed(file, compression, path))
    if head[257:].startswith(b"ustar"):
        return SimpleNamespace(
            read=file.read, seek=file.seek, tell=file.tell, seekable=file.seekable
        )
    return file


class _Decompressed(io.RawIOBase):
    """It seeks by reading on, and starts over to go back."""

    def __init__(self, file: Any, compression: Compression, path: str) -> None:
        self._file, self._compression, self._path = file, compression, path
        self._start_over()

    def _start_over(self) -> None:
        self._file.seek(0)
        pieces = iter(partial(self._file.read, PIECE_SIZE), b"")
        self._chunks: Iterator[bytes] = decompressed(pieces, self._compression, self._path)
        self._pending, self._offset = memoryview(b""), 0

    def _take(self, most: int) -> memoryview:
        pending = self._pending or memoryview(next(filter(None, self._chunks), b""))
        taken, self._pending = pending[:most], pending[most:]
        self._offset += len(taken)
        return taken

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def readinto(self, room: Any) -> int:
        taken = self._take(len(room))
        room[: len(taken)] = taken
        return len(taken)

    def tell(self) -> int:
        return self._offset

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        if whence != io.SEEK_SET:
            raise io.UnsupportedOperation("it seeks only from the start")
        if offset < self._offset:
            self._start_over()
        while self._offset < offset and self._take(offset - self._offset):
            pass
        return self._offset
