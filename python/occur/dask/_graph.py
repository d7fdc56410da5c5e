"""The tasks of a search.

They are written as one dict. Chaining `delayed` calls would copy the graph at each link.
"""

from collections.abc import Callable, Sequence
from functools import partial
from math import ceil
from operator import attrgetter
from typing import Any

from dask.bag import Bag
from dask.base import tokenize
from dask.delayed import Delayed
from dask.highlevelgraph import HighLevelGraph

from .._core import version
from ._archives import Archive
from ._query import Query, Reading
from ._search import Goal, Part, search_archive, search_part, settle
from ._storage import File

Key = tuple[str, int]

# Merging in a tree keeps few results in one worker's memory.
_MERGED_AT_ONCE = 32
# Dask orders a chain of tasks in quadratic time and memory.
_LONGEST_CHAIN = 2048


class Graph:
    def __init__(
        self, goal: Goal, query: Reading, sources: Sequence[File | Archive], block_size: int
    ) -> None:
        if block_size < 1:
            raise ValueError("block_size must be at least 1")
        self._goal, self._block_size = goal, block_size
        self._token = tokenize(
            version(), goal.name, query.token, block_size, *(source.token for source in sources)
        )
        self._name = f"occur-{goal.name}-{self._token}"
        self._query = f"occur-patterns-{self._token}", 0
        self._tasks: dict[Key | str, object] = {self._query: query}
        self._results: list[Key] = []
        self._add_sources(sources, query)
        if not self._results:
            self._results.append(self._add("merge", goal.merge, []))

    def merged(self) -> Delayed:
        keys = self._fewer(self._results, self._goal.merge)
        return Delayed(self._name, self._with({self._name: (self._goal.merge, keys)}))

    def bag(self) -> Bag:
        partitions = {(self._name, number): key for number, key in enumerate(self._results)}
        return Bag(self._with(partitions), self._name, len(partitions))

    def _add_sources(self, sources: Sequence[File | Archive], query: Reading) -> None:
        assert isinstance(query, Query)
        for source in sources:
            if isinstance(source, Archive):
                self._results.append(self._search(partial(search_archive, self._goal, source)))
            else:
                self._add_file(source, query.mode != "all")

    def _add_file(self, file: File, is_leftmost: bool) -> None:
        """All parts are searched at once. In a leftmost mode, a chain then checks their guesses."""
        parts = self._parts(file, is_leftmost)
        if not is_leftmost or len(parts) == 1:
            self._results += (self._search(partial(_found, self._goal, part)) for part in parts)
            return
        cursor = None
        for part in parts:
            outcome = self._search(partial(search_part, self._goal, part))
            if cursor is not None:
                check = partial(settle, self._goal, part)
                outcome = self._add("settle", check, self._query, outcome, cursor)
            # The cursor travels alone, so the matches stay on their worker.
            cursor = self._add("cursor", attrgetter("left_at"), outcome)
            self._results.append(self._add("found", attrgetter("found"), outcome))

    def _parts(self, file: File, are_chained: bool) -> list[Part]:
        least = ceil(file.size / _LONGEST_CHAIN) if are_chained else 1
        return Part.all_of(file, max(self._block_size, least))

    def _fewer(self, keys: list[Key], merge: Callable[[Any], object]) -> list[Key]:
        """Merges results until one task can take the rest."""
        while len(keys) > _MERGED_AT_ONCE:
            keys = [
                self._add("merge", merge, keys[first : first + _MERGED_AT_ONCE])
                for first in range(0, len(keys), _MERGED_AT_ONCE)
            ]
        return keys

    def _search(self, work: Callable[[Any], object]) -> Key:
        return self._add("search", work, self._query)

    def _add(self, label: str, *task: object) -> Key:
        key = f"occur-{label}-{self._token}", len(self._tasks)
        self._tasks[key] = task
        return key

    def _with(self, outputs: dict[Any, Any]) -> HighLevelGraph:
        return HighLevelGraph.from_collections(self._name, self._tasks | outputs)


def _found(goal: Goal, part: Part, query: Query) -> object:
    return search_part(goal, part, query).found
