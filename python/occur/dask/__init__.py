"""Searches files that are too large or too many for one machine. Needs `occur[dask]`.

The answer is the one that the tool gives for the same bytes, or an error. Dask does all scheduling
and retrying. The functions are lazy: call `.compute()` on the result.
"""

from collections.abc import Iterable, Mapping
from functools import partial
from itertools import chain, groupby
from operator import itemgetter
from typing import Any, NamedTuple

from dask.bag import Bag
from dask.delayed import Delayed

from .._core import Searcher
from .._results import Numbers
from .._texts import Mode, Text
from ._graph import Graph
from ._listing import Paths, sources_of
from ._query import Query
from ._search import Goal, Steps

__all__ = ["FileMatch", "count", "count_each", "find"]

_BLOCK_SIZE = 256 << 20


class FileMatch(NamedTuple):
    """Offsets count bytes; in a compressed or decoded file, those that result."""

    path: str
    start: int
    end: int
    pattern: int


def count(
    paths: Paths,
    patterns: Text | Iterable[Text],
    *,
    mode: Mode = "all",
    ignore_case: bool = False,
    whole_words: bool = False,
    raw: bool = False,
    block_size: int = _BLOCK_SIZE,
    storage_options: Mapping[str, Any] | None = None,
) -> Delayed:
    """The number of matches in fsspec paths, globs or directories. A `str` means its UTF-8.

    Patterns that are equal, with `ignore_case` once their case is folded, count once.
    With `raw`, files are searched as stored, and neither decompressed nor decoded.
    """
    query = Query(patterns, mode, ignore_case, whole_words, raw, drops_repeats=True)
    goal = Goal("count", _count, sum)
    return Graph(goal, query, sources_of(paths, storage_options), block_size).merged()


def count_each(
    paths: Paths,
    patterns: Text | Iterable[Text],
    *,
    mode: Mode = "all",
    ignore_case: bool = False,
    whole_words: bool = False,
    raw: bool = False,
    block_size: int = _BLOCK_SIZE,
    storage_options: Mapping[str, Any] | None = None,
) -> Delayed:
    """One count per pattern, repeated ones too, as `Finder.count_each` gives them. See `count`."""
    query = Query(patterns, mode, ignore_case, whole_words, raw)
    goal = Goal("count_each", _tally, partial(_add_tallies, len(query.patterns)))
    return Graph(goal, query, sources_of(paths, storage_options), block_size).merged()


def find(
    paths: Paths,
    patterns: Text | Iterable[Text],
    *,
    mode: Mode = "all",
    ignore_case: bool = False,
    whole_words: bool = False,
    raw: bool = False,
    block_size: int = _BLOCK_SIZE,
    storage_options: Mapping[str, Any] | None = None,
) -> Bag:
    """A bag of `FileMatch`, in the order of the files and of the matches in each. See `count`."""
    query = Query(patterns, mode, ignore_case, whole_words, raw)
    goal = Goal("find", _find, _join)
    return Graph(goal, query, sources_of(paths, storage_options), block_size).bag()


def _count(searcher: Searcher, steps: Steps, _path: str) -> int:
    return sum(searcher.count(*step) for step in steps)


def _tally(searcher: Searcher, steps: Steps, _path: str) -> Numbers:
    for step in steps:
        searcher.tally(*step)
    return Numbers("Q", searcher.tallies())


def _add_tallies(size: int, tallies: Iterable[Numbers]) -> Numbers:
    total = Numbers("Q", [0]) * size
    for tally in tallies:
        total = Numbers("Q", map(int.__add__, total, tally))
    return total


def _find(searcher: Searcher, steps: Steps, path: str) -> list[FileMatch]:
    """Only equal patterns match at the same span, and the first of them comes first."""
    matches = (match for step in steps for match in searcher.find_all(*step))
    return [FileMatch(path, *next(equal)) for _, equal in groupby(matches, itemgetter(0, 1))]


def _join(lists: Iterable[list[FileMatch]]) -> list[FileMatch]:
    return list(chain.from_iterable(lists))
