"""The tasks of `shared`. Each finds the passages of its own part of the corpus, and they merge."""

import hashlib
import pickle
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import accumulate
from typing import TYPE_CHECKING, Any, NamedTuple

from .. import _core
from .._passages import checked_min_length, merged, rows_of
from ._archives import Archive
from ._graph import Graph
from ._query import Reading
from ._search import readers_of
from ._storage import File

if TYPE_CHECKING:
    from ._batches import Batch

# Taking the passages costs as much as reading the texts, so it waits for at least so many bytes.
_LEAST_ROUND = 32 << 20


class FilePassage(NamedTuple):
    """`texts[row][start:end]` occurs `count` times in the files, first at the byte `offset`.

    With `field=`, that is in a value of the record `source`, which counts a file's lines or rows
    from 0. Without it, `source` and `field` are None.
    """

    row: int
    start: int
    end: int
    count: int  # type: ignore[assignment]
    path: str
    source: int | None
    field: str | None
    offset: int


class SharedQuery(Reading):
    def __init__(
        self, texts: Any, min_length: int, fold: str | None, raw: bool, field: str | None
    ) -> None:
        super().__init__(raw, field)
        self.texts = tuple(rows_of(texts).to_list())
        self.min_length, self.fold = checked_min_length(min_length), fold
        self.prepared()
        self.token = hashlib.sha256(pickle.dumps(vars(self))).hexdigest()

    def prepared(self) -> _core.SharedPassages:
        return _core.SharedPassages(rows_of(self.texts), self.min_length, self.fold, None)


class TextGraph(Graph):
    """A passage may be of any length, so each file is one task."""

    def _add_sources(self, sources: Sequence[File | Archive], query: Reading) -> None:
        self._results += (self._search(partial(_in_texts, source)) for source in sources)


def _in_texts(source: File | Archive, query: SharedQuery) -> list[FilePassage]:
    passages = query.prepared()
    paths: list[str] = []
    for reader in readers_of(source, query.raw):
        passages.start(len(paths), reader.first_offset)
        paths.append(reader.path)
        for chunk in reader.text():
            passages.feed(chunk, False)
        passages.feed(b"", True)
    return [
        FilePassage(row, start, end, count, paths[number], None, None, offset)
        for row, start, end, count, number, offset in passages.take(None)
    ]


def in_values(query: SharedQuery, batches: Iterable["Batch"]) -> list[FilePassage]:
    passages = query.prepared()

    def take(held: list["Batch"]) -> Iterator[FilePassage]:
        firsts = list(accumulate((len(batch.texts) for batch in held), initial=0))
        for batch, first in zip(held, firsts, strict=False):
            passages.add(rows_of(batch.texts), first)
        for row, start, end, count, number, offset in passages.take(None):
            batch = held[which := bisect_right(firsts, number) - 1]
            record, place = batch.rows[number - firsts[which]], batch.places[number - firsts[which]]
            yield FilePassage(row, start, end, count, batch.path, record, place, offset)

    def rounds() -> Iterator[list[FilePassage]]:
        held, size = [], 0
        for batch in batches:
            held.append(batch)
            size += batch.texts.nbytes
            if size >= max(_LEAST_ROUND, passages.size()):
                yield list(take(held))
                held, size = [], 0
        yield list(take(held))

    return merged(rounds())


def shift_sources(passages: list[FilePassage], rows: int) -> list[FilePassage]:
    return [passage._replace(source=(passage.source or 0) + rows) for passage in passages]
