"""Texts indexed once in a file, and asked many times."""

import os
import sys
from collections.abc import Iterable
from typing import overload

from . import _core
from ._results import Numbers, PlaceList
from ._texts import Buffer, frozen, is_text, searchable, several


def _batch(patterns: Buffer | Iterable[Buffer]) -> list[bytes]:
    return [frozen(pattern, False) for pattern in several(patterns)]


class Index:
    """An index file, as `occur index build` writes it too. Documents and patterns are bytes.

    One that was built with `--fasta` holds its sequences in capitals.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._core = _core.Index.open(path)

    @classmethod
    def open(cls, path: str | os.PathLike[str]) -> "Index":
        """Checks the header and the sizes, and reads nothing else."""
        return cls(path)

    @classmethod
    def build(
        cls,
        path: str | os.PathLike[str],
        documents: Buffer | Iterable[Buffer],
        *,
        memory: int = 2 << 30,
        threads: int = 0,
    ) -> "Index":
        """Writes the whole file or none, sorting in `memory` bytes. 0 threads means all."""
        _core.Index.build(
            path, (searchable(document, False) for document in several(documents)), memory, threads
        )
        return cls(path)

    def __len__(self) -> int:
        """The number of documents."""
        return self._core.size()

    @overload
    def count(self, patterns: Buffer, /) -> int: ...
    @overload
    def count(self, patterns: Iterable[Buffer], /) -> Numbers: ...
    def count(self, patterns: Buffer | Iterable[Buffer], /) -> int | Numbers:
        """How often a pattern occurs; or, several times faster, each of a batch."""
        counts = Numbers("Q", self._core.count(_batch(patterns)))
        return counts[0] if is_text(patterns) else counts

    @overload
    def find_all(self, patterns: Buffer, /) -> PlaceList: ...
    @overload
    def find_all(self, patterns: Iterable[Buffer], /) -> list[PlaceList]: ...
    def find_all(self, patterns: Buffer | Iterable[Buffer], /) -> PlaceList | list[PlaceList]:
        """Where a pattern occurs, in order; or each of a batch."""
        found = [PlaceList(*columns) for columns in self._core.find_all(_batch(patterns))]
        return found[0] if is_text(patterns) else found

    def name(self, document: int) -> str:
        """The document's path or FASTA id, if the tool built the index."""
        return os.fsdecode(self._core.name(document))

    def read(self, document: int, offset: int = 0, size: int = sys.maxsize) -> bytes:
        """A part of the document's text."""
        return self._core.text(document, offset, size)

    def verify(self) -> None:
        """Checks every byte of the file. Raises `IndexFileError`."""
        self._core.verify()
