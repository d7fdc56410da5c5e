"""The tasks of `shared`. Each finds the passages of one part of the corpus."""

import hashlib
import pickle
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import Any, NamedTuple

from .. import _core
from .._passages import checked_min_length, merged_passages, text_column
from ._batches import Batch
from ._graph import Graph, Key
from ._reading import Part, readers_of
from ._records import add_field_searches
from ._requests import Request

# A task searches its values in rounds, and holds a round's values until it has taken the passages.
# Taking them costs as much as reading all the texts once, so a round has at least this many bytes.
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


class SharedRequest(Request):
    """The texts and options of `shared`."""

    def __init__(
        self, texts: Any, min_length: int, fold: str | None, raw: bool, field: str | None
    ) -> None:
        super().__init__(raw, field)
        self.texts = tuple(text_column(texts).to_list())
        self.min_length, self.fold = checked_min_length(min_length), fold
        self.prepared()  # A bad fold, or texts past the limit, must raise on the client.
        self.token = hashlib.sha256(pickle.dumps(vars(self))).hexdigest()

    def prepared(self) -> _core.SharedPassages:
        return _core.SharedPassages(text_column(self.texts), self.min_length, self.fold, None)


def add_passage_searches(graph: Graph, request: SharedRequest) -> list[Key]:
    """Returns the key of each part's passages, in the order of the files."""
    if request.field is not None:
        return add_field_searches(graph, request.field, _in_values, _shift_sources)
    # A passage may be of any length, so no margin would let tasks share a file.
    return [graph.add_search(_in_texts, Part(source)) for source in graph.sources]


def _in_texts(part: Part, request: SharedRequest) -> list[FilePassage]:
    passages = request.prepared()
    paths: list[str] = []
    for reader in readers_of(part, request.raw):
        passages.start(len(paths), reader.mark_size)
        paths.append(reader.path)
        for chunk in reader.chunks():
            passages.feed(chunk, False)
        passages.feed(b"", True)
    return [
        FilePassage(row, start, end, count, paths[number], None, None, offset)
        for row, start, end, count, number, offset in passages.take(None)
    ]


def _in_values(request: SharedRequest, batches: Iterable[Batch]) -> list[FilePassage]:
    passages = request.prepared()

    def take(held: list[Batch]) -> Iterator[FilePassage]:
        firsts = list(accumulate((len(batch.texts) for batch in held), initial=0))
        for batch, first in zip(held, firsts, strict=False):
            passages.add(text_column(batch.texts), first)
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

    return merged_passages(rounds())


def _shift_sources(passages: list[FilePassage], rows: int) -> list[FilePassage]:
    return [passage._replace(source=(passage.source or 0) + rows) for passage in passages]
