"""Passages that texts share with a corpus, and passages that a corpus repeats."""

import operator
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, zip_longest
from typing import Any, Protocol, TypeVar

from . import _core
from ._columns import adapter_for
from ._index import Index
from ._results import Numbers, Passage, PassageList
from ._texts import frozen, is_text


class _PassageTuple(Protocol):
    """A named tuple that begins with row, start, end and count: a Passage or a FilePassage."""

    def __getitem__(self, index: int, /) -> Any: ...
    def _replace(self: "AnyPassage", *, count: int) -> "AnyPassage": ...


AnyPassage = TypeVar("AnyPassage", bound=_PassageTuple)


def shared(texts: Any, corpus: Any, min_length: int = 50, fold: str | None = None) -> PassageList:
    """The passages of `texts` that also occur within one row of `corpus`, by row and start.

    Each of the two is a text or a column; see `Finder` for those and for `fold`. A passage has at
    least `min_length` bytes of UTF-8, counted after any fold, and lies in no longer passage.
    Passages may overlap. Offsets into a `str` slice it. The texts may have 256 MiB together, and
    `min_length` may be up to 1 MiB.

    `corpus` may also be an iterator of columns, whose rows are numbered as if they were one column;
    only one is held at a time. Or it may be an `Index`. The fold is then that of the index,
    `source` is a document's number, and `offset` counts bytes.
    """
    index = corpus._core if isinstance(corpus, Index) else None
    passages = _core.SharedPassages(text_column(texts), checked_min_length(min_length), fold, index)
    if index is not None:
        return passages.take(None)

    def search(batch: Any) -> tuple[PassageList, int]:
        column = text_column(batch, passages.kind())
        passages.add(column, 0)
        return passages.take(column), len(column)

    if not isinstance(corpus, Iterator):
        return search(corpus)[0]

    def each_batch() -> Iterator[list[Passage]]:
        first = 0
        for found, size in map(search, corpus):
            yield [passage._replace(source=first + passage.source) for passage in found]
            first += size

    columns = list(zip(*merged_passages(each_batch()), strict=True)) or [()] * len(Passage._fields)
    return PassageList(*(Numbers("Q", column).tobytes() for column in columns))


def dedup(
    column: Any,
    min_length: int = 200,
    *,
    whole_words: bool = False,
    memory: int = 2 << 30,
    threads: int = 0,
) -> Any:
    """Returns a column of the same kind, or a text, that keeps only the first copy of each repeat.

    A byte is removed if it lies in `min_length` bytes of a row that equal bytes which start earlier
    in the column. What is removed shrinks to whole characters, or with `whole_words` until it
    splits no word. The answer is the same for any `memory` and `threads`; 0 threads means all.

    For more than one column's worth, pass a function that returns an iterable of columns. It is
    called twice, and must give the same both times. The result is then an iterator of columns.
    What does not fit in `memory` goes to a scratch file in the temporary directory.
    """
    if operator.index(memory) < 1 or operator.index(threads) < 0:
        raise ValueError("memory must be at least 1, and threads at least 0")
    repeated = _core.RepeatedPassages(
        checked_min_length(min_length), bool(whole_words), max(memory, 1 << 20), threads
    )
    if callable(column):
        return _dedup_batches(repeated, column)
    if isinstance(column, Iterator):
        raise TypeError("the batches are read twice, so pass a function that returns them")
    source, convert = adapter_for(_as_column(column))
    rows = _core.TextColumn(source, _core.Kind.either)
    repeated.add(rows)
    repeated.finish()
    kept = convert(repeated.cut(rows))
    return kept[0] if is_text(column) else kept


def _dedup_batches(
    repeated: _core.RepeatedPassages, read: Callable[[], Iterable[Any]]
) -> Iterator[Any]:
    def batches() -> Iterator[tuple[_core.TextColumn, Callable[[_core.Array], Any]]]:
        for source, convert in map(adapter_for, read()):
            yield _core.TextColumn(source, _core.Kind.either), convert

    digests = []
    for rows, _ in batches():
        repeated.add(rows)
        digests.append(rows.digest())
    repeated.finish()
    for digest, batch in zip_longest(digests, batches()):
        if batch is None or batch[0].digest() != digest:
            raise ValueError("the function gave other batches when it was called again")
        rows, convert = batch
        yield convert(repeated.cut(rows))


def _as_column(texts: Any) -> Any:
    """One text is a column of one row."""
    if not is_text(texts):
        return texts
    return [texts if isinstance(texts, str) else frozen(texts, False)]


def text_column(texts: Any, kind: _core.Kind = _core.Kind.either) -> _core.TextColumn:
    return _core.TextColumn(adapter_for(_as_column(texts)).source, kind)


def checked_min_length(length: int) -> int:
    if not 1 <= operator.index(length) <= _core.max_min_length:
        raise ValueError(f"min_length must be from 1 to {_core.max_min_length}")
    return operator.index(length)


def merged_passages(parts: Iterable[list[AnyPassage]]) -> list[AnyPassage]:
    """Makes the passages of a whole corpus from those of its parts, which come in their order.

    A passage that lies within another is dropped. Equal ones add their counts, and keep the first
    one's source.
    """
    kept: list[AnyPassage] = []
    waiting: list[AnyPassage] = []
    for part in parts:
        waiting += part
        # Sorting only when the list has doubled keeps many small parts from taking quadratic time.
        if len(waiting) > len(kept):
            kept, waiting = _maximal(chain(kept, waiting)), []
    return _maximal(chain(kept, waiting))


def _maximal(passages: Iterable[AnyPassage]) -> list[AnyPassage]:
    kept: list[AnyPassage] = []
    for passage in sorted(passages, key=lambda one: (one[0], one[1], -one[2])):
        if not kept or (passage[0], passage[2]) > (kept[-1][0], kept[-1][2]):
            kept.append(passage)
        elif (passage[1], passage[2]) == (kept[-1][1], kept[-1][2]):
            kept[-1] = kept[-1]._replace(count=kept[-1][3] + passage[3])
    return kept
