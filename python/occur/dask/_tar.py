"""Tar files whose compression is recognised by content. fsspec knows only a few file endings."""

import io
import tarfile
from collections.abc import Mapping
from types import SimpleNamespace
from typing import Any

import fsspec
from fsspec.implementations.tar import TarFileSystem

from ._compression import ChunkFile, Compression, compression_of, decompressed, pieces_of

_PROTOCOL = "occur-tar"


def with_own_tar(url: str, options: Mapping[str, Any]) -> tuple[str, dict[str, Any]]:
    """Rewrites a chained URL and its options, so that `Tar` stands wherever they name `tar`."""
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
        """Raises unless the last member is followed by an end mark, and then only by zeros.

        tarfile itself stops without an error at a damaged header, and at the first end mark.
        """
        self.fo.seek(self.tar.offset)
        if self.fo.read(tarfile.BLOCKSIZE) != bytes(tarfile.BLOCKSIZE):
            raise OSError(f"{self.of.path}: the tar data is damaged or cut short")
        # Reading to the end also makes a decompressor verify its checksum.
        for rest in pieces_of(self.fo):
            if rest.strip(b"\0"):
                raise OSError(f"{self.of.path}: other data follows the end of the tar data")


fsspec.register_implementation(_PROTOCOL, Tar, clobber=True)


def _unpacked(file: Any, path: str) -> Any:
    """Returns a file of the tar data.

    fsspec guesses a compression from a file object's name. So the result has no name, unless the
    content is not recognised and that guess is all that remains.
    """
    head = file.read(tarfile.BLOCKSIZE)
    file.seek(0)
    if compression := compression_of(head):
        return io.BufferedReader(_Decompressed(file, compression, path))
    if head[257:].startswith(b"ustar"):
        return SimpleNamespace(
            read=file.read, seek=file.seek, tell=file.tell, seekable=file.seekable
        )
    return file


class _Decompressed(ChunkFile):
    """A decompressed file that can seek: forwards by reading on, backwards by starting over."""

    def __init__(self, file: Any, compression: Compression, path: str) -> None:
        self._file, self._compression, self._path = file, compression, path
        self._start_over()

    def _start_over(self) -> None:
        self._file.seek(0)
        super().__init__(decompressed(pieces_of(self._file), self._compression, self._path))

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        if whence != io.SEEK_SET:
            raise io.UnsupportedOperation("it seeks only from the start")
        if offset < self.tell():
            self._start_over()
        while self.tell() < offset and self.take(offset - self.tell()):
            pass
        return self.tell()
