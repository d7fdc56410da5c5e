"""The tasks of `count`, `count_each` and `find`."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from typing import TYPE_CHECKING, Any

from .._core import Searcher
from ._batches import Batch
from ._graph import Graph, Key
from ._reading import Part, Reader, readers_of
from ._records import ShiftRows, add_field_searches
from ._requests import SearchRequest

if TYPE_CHECKING:
    from .._core import Cursor, Window

_STEP = 1 << 20


@dataclass(frozen=True)
class Goal:
    """What a call wants of the matches: a count, a count for each pattern, or a list."""

    # These give the result for one text, and for the values of one part's records.
    in_text: Callable[["Scan"], Any]
    in_values: Callable[[SearchRequest, Iterable[Batch]], Any]
    # This makes one result of several, which come in their order.
    merge: Callable[[Iterable[Any]], Any]
    shift_rows: ShiftRows | None = None


def add_searches(graph: Graph, request: SearchRequest, goal: Goal) -> list[Key]:
    """Returns the key of each part's result, in the order of the files."""
    if request.field is not None:
        return add_field_searches(graph, request.field, goal.in_values, goal.shift_rows)
    is_leftmost = request.mode != "all"
    results: list[Key] = []
    for source in graph.sources:
        parts = graph.parts_of(source, are_chained=is_leftmost)
        if is_leftmost and len(parts) > 1:
            results += _add_chain(graph, goal, parts)
        else:
            results += (graph.add_search(_search, goal, part) for part in parts)
    return results


def _search(goal: Goal, part: Part, request: SearchRequest) -> Any:
    readers = readers_of(part, request.raw)
    return goal.merge(goal.in_text(Scan(request, reader)) for reader in readers)


def _add_chain(graph: Graph, goal: Goal, parts: list[Part]) -> Iterator[Key]:
    """In a leftmost mode, a part's matches depend on the cursor at which the part before ends.

    So that all parts can be searched at once, each guesses that cursor. A chain of small tasks then
    checks the guesses in order, and searches a part again if its guess was wrong.
    """
    cursor = None
    for part in parts:
        attempt = graph.add_search(_attempt, goal, part)
        if cursor is not None:
            settle = partial(_settle, goal, part)
            attempt = graph.add("settle", settle, graph.request_key, attempt, cursor)
        # The next link takes only the cursor, so the matches need not travel to its worker.
        cursor = graph.add("cursor", attrgetter("left_at"), attempt)
        yield graph.add("found", attrgetter("found"), attempt)


@dataclass(frozen=True)
class _Attempt:
    """A part's result, with the cursors at which its search began and ended.

    A compressed or decoded file is searched whole by its first part. All its cursors are then None,
    so they agree, and no part is searched again.
    """

    found: Any
    began_at: "Cursor | None" = None
    left_at: "Cursor | None" = None


def _attempt(
    goal: Goal, part: Part, request: SearchRequest, cursor: "Cursor | None" = None
) -> _Attempt:
    for reader in readers_of(part, request.raw):  # A part of a file has at most one.
        scan = Scan(request, reader, cursor)
        found = goal.in_text(scan)
        if reader.is_converted:
            return _Attempt(found)
        return _Attempt(found, scan.began_at, scan.searcher.cursor())
    return _Attempt(goal.merge([]))


def _settle(
    goal: Goal, part: Part, request: SearchRequest, guessed: _Attempt, cursor: "Cursor | None"
) -> _Attempt:
    return guessed if guessed.began_at == cursor else _attempt(goal, part, request, cursor)


class Scan:
    """Steps through a reader's share of a text. If it is given no cursor, it guesses one.

    Each step is the arguments for a call of `searcher`, which must be made before the next step.
    """

    def __init__(
        self, request: SearchRequest, reader: Reader, cursor: "Cursor | None" = None
    ) -> None:
        self.searcher = Searcher(request.finder()._core)
        self.reader, self.began_at = reader, cursor

    def __iter__(self) -> Iterator[tuple["Window", "Cursor", int]]:
        cursor = self.began_at
        for window, end in self._windows():
            if cursor is None:
                cursor = self.began_at = self.searcher.guess(window, self.reader.start)
            yield window, max(cursor, (self.reader.mark_size, 0)), end
            cursor = self.searcher.cursor()

    def _windows(self) -> Iterator[tuple["Window", int]]:
        """Yields each window, and the offset before which its matches must start."""
        reader, bytes_for = self.reader, self.searcher.bytes_for
        margin = bytes_for(0, 0)[1]
        step = min(max(_STEP, 8 * margin), reader.end - reader.start)
        # One buffer serves all windows. Dask's workers give freed memory back to the system at
        # once, and getting new pages is slow.
        room = memoryview(bytearray(step + 2 * margin))
        held, offset = room[:0], bytes_for(reader.start, reader.start)[0]
        if offset > 0:
            reader.seek(offset)
        for start in range(reader.start, reader.end, step):
            end = min(start + step, reader.end)
            first, last = bytes_for(start, end)
            kept = held[first - offset :]
            room[: len(kept)] = kept
            size = len(kept) + reader.fill(room[len(kept) : last - first])
            held, offset = room[:size], first
            if first + size < last:
                reader.check_not_cut(first + size, reader.end)
                yield (held, offset, True), reader.end
                return
            yield (held, offset, False), end
