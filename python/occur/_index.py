"""Texts indexed once in a file, and asked many times."""

import operator
import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from itertools import zip_longest
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias, overload

from . import _core
from ._results import Numbers, PlaceList
from ._texts import Buffer, Text, frozen, frozen_list, is_text, plain, several

FilePath: TypeAlias = str | os.PathLike[str]


class IndexInfo(NamedTuple):
    """What `occur index info` prints."""

    version: int
    text_bytes: int
    file_bytes: int
    documents: int
    shards: int


def _batch(patterns: Text | Iterable[Text]) -> list[bytes]:
    return frozen_list(frozen(pattern, None, "a pattern") for pattern in several(patterns))[0]


def checked_number(value: Any, argument: str) -> int:
    if not hasattr(value, "__index__"):
        raise TypeError(f"{argument} must be an integer, not {type(value).__name__}")
    if operator.index(value) < 0:
        raise ValueError(f"{argument} must not be negative")
    return min(operator.index(value), sys.maxsize)


def checked_path(path: Any) -> str:
    if not isinstance(path, str | bytes | os.PathLike):
        raise TypeError(f"the index's path must be a str or a Path, not {type(path).__name__}")
    return os.fsdecode(path)


def _stored_name(name: object) -> bytes:
    name = plain(name)
    return name if isinstance(name, bytes) else os.fsencode(str(name))


def _named(documents: Any, names: Any) -> Iterator[tuple[object, object]]:
    if names is None and hasattr(documents, "items"):
        yield from documents.items()
    elif names is None:
        for document in several(documents):
            is_pair = isinstance(document, tuple | list) and len(document) == 2
            yield document if is_pair else ("", document)  # type: ignore[misc]
    else:
        texts = documents.values() if isinstance(documents, Mapping) else documents
        lacking = object()
        for name, text in zip_longest(several(names), several(texts), fillvalue=lacking):
            if name is lacking or text is lacking:
                more, fewer = ("documents", "names") if name is lacking else ("names", "documents")
                raise ValueError(f"there are more {more} than {fewer}")
            yield name, text


@contextmanager
def building(
    path: str, memory: int, threads: int, fold: str | None, has_records: bool = False
) -> Iterator[_core.IndexBuilder]:
    """Yields a builder, whose file appears when the block ends without an exception."""
    with closing(_core.IndexBuilder(path, memory, threads, fold, has_records)) as builder:
        yield builder
        builder.finish()


class Index:
    """Documents that were indexed once, and can be asked many times. Use `build` or `open`.

    The files are those that `occur index build` writes too. An index holds bytes: a `str` means its
    UTF-8, and offsets count the bytes of the original document, with any byte-order mark of its
    file. Patterns are taken in the index's `form`, so they are folded, normalised or put in
    capitals as its text was. No occurrence spans two documents.

    Threads may share an index. Ctrl-C takes effect once a call, or the sorting of a shard, has
    ended. An index is pickled as the paths of its files. A file that is no index, is damaged or
    does not go with the others raises `IndexFileError`, and a failure of the system `OSError`.
    """

    def __init__(self, path: FilePath | Iterable[FilePath]) -> None:
        if isinstance(path, str | bytes | os.PathLike) or not isinstance(path, Iterable):
            try:
                self._core = _core.Index.open(checked_path(path))
            except OSError as error:
                error.filename = path
                raise
        else:
            self._core = _core.Index.open_all([checked_path(one) for one in path])
        self._paths = [str(Path(one).absolute()) for one in self._core.paths()]

    def __reduce__(self) -> tuple[type["Index"], tuple[str | list[str]]]:
        return type(self), (self._paths[0] if len(self._paths) == 1 else self._paths,)

    @classmethod
    def open(cls, path: FilePath | Iterable[FilePath]) -> "Index":
        """Opens a file, a directory of them, or several of either, as one index.

        It checks their headers and sizes, and reads nothing else.
        """
        return cls(path)

    @classmethod
    def build(
        cls,
        path: FilePath,
        documents: Text | Iterable[Text] | Iterable[tuple[object, Text]] | Mapping[Any, Text],
        *,
        names: Iterable[object] | None = None,
        fold: str | None = None,
        memory: int = 2 << 30,
        threads: int = 0,
    ) -> "Index":
        """Writes an index file, whole or not at all, and opens it.

        `documents` are texts, never paths; to index a folder, run `occur index build`. They may be
        one text, a list or column, pairs of a name and a text, or a mapping or Series whose keys
        are the names. `names` names them instead. A name is kept as `str` writes it.

        `fold` is that of `Finder`. Sorting takes at most `memory` bytes; 0 threads means all.
        """
        file = checked_path(path)
        limits = checked_number(memory, "memory"), checked_number(threads, "threads")
        with building(file, *limits, fold) as builder:
            for name, text in _named(documents, names):
                builder.begin(_stored_name(name), False)
                builder.append(plain(text))
        return cls(file)

    def __len__(self) -> int:
        """The number of documents."""
        return self.info().documents

    def info(self) -> IndexInfo:
        """The format's version, and the sizes."""
        return IndexInfo(*self._core.info())

    @property
    def form(self) -> str:
        """The form of the indexed text, such as "plain", "FASTA" or "records, fold all"."""
        return self._core.form()

    @overload
    def count(  # type: ignore[overload-overlap]
        self, patterns: str | Buffer, /, *, whole_words: bool = False
    ) -> int: ...
    @overload
    def count(self, patterns: Iterable[Text], /, *, whole_words: bool = False) -> Numbers: ...
    def count(
        self, patterns: Text | Iterable[Text], /, *, whole_words: bool = False
    ) -> int | Numbers:
        """How often a pattern occurs, or each of a list. A list is much faster than a loop."""
        counts = Numbers("Q", self._core.count(_batch(patterns), bool(whole_words)))
        return counts[0] if is_text(plain(patterns)) else counts

    @overload
    def find_all(  # type: ignore[overload-overlap]
        self, patterns: str | Buffer, /, *, limit: int | None = None, whole_words: bool = False
    ) -> PlaceList: ...
    @overload
    def find_all(
        self, patterns: Iterable[Text], /, *, limit: int | None = None, whole_words: bool = False
    ) -> list[PlaceList]: ...
    def find_all(
        self,
        patterns: Text | Iterable[Text],
        /,
        *,
        limit: int | None = None,
        whole_words: bool = False,
    ) -> PlaceList | list[PlaceList]:
        """Where a pattern occurs, in order, or each of a list. `limit` keeps the first few."""
        most = 2**64 - 1 if limit is None else checked_number(limit, "limit")
        found = self._core.find_all(_batch(patterns), bool(whole_words), most)
        return found[0] if is_text(plain(patterns)) else found

    def name(self, document: int) -> str:
        """A document's name. The tool names one by its path, its record's id, or `PATH:LINE`."""
        return os.fsdecode(self._core.name(checked_number(document, "document")))

    def documents_named(self, name: object) -> list[int]:
        """The numbers of the documents with this name. The values of one record share a name."""
        return self._core.named(_stored_name(name))

    def read(self, document: int | str, offset: int = 0, size: int = sys.maxsize) -> bytes:
        """A part of the text of a document, which is given by its number or its name."""
        if isinstance(document, str):
            numbers = self.documents_named(document)
            if not numbers:
                raise KeyError(document)
            if len(numbers) > 1:
                raise ValueError(
                    f"{len(numbers)} documents are named {document!r}; see documents_named"
                )
            document = numbers[0]
        return self._core.text(
            checked_number(document, "document"),
            checked_number(offset, "offset"),
            checked_number(size, "size"),
        )

    def verify(self) -> None:
        """Checks every byte of the files. Raises `IndexFileError`."""
        self._core.verify()
