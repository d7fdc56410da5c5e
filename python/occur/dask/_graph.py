"""Collects the tasks of one call into a Dask graph.

The tasks go into one dict. Chaining `delayed` calls would copy the graph at each link.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import accumulate
from math import ceil
from operator import add
from typing import Any

from dask.bag import Bag
from dask.base import tokenize
from dask.delayed import Delayed
from dask.highlevelgraph import HighLevelGraph

from .._core import version
from ._archives import Archive, Source
from ._reading import NO_END, Part
from ._requests import Request

Key = tuple[str, int]

# Merging in a tree keeps few results in one worker's memory.
_MERGED_AT_ONCE = 32
# Dask orders a chain of tasks in quadratic time and memory.
_LONGEST_CHAIN = 2048


class Graph:
    """The tasks of one call. Each method that adds a task returns that task's key.

    A key among a task's arguments stands for the result of the task with that key.
    """

    def __init__(
        self, call: str, request: Request, sources: Sequence[Source], block_size: int
    ) -> None:
        if block_size < 1:
            raise ValueError("block_size must be at least 1")
        self.sources, self._block_size = sources, block_size
        self._token = tokenize(
            version(), call, request.token, block_size, *(source.token for source in sources)
        )
        self._name = f"occur-{call}-{self._token}"
        # The request may be large, so it stands in the graph once, and tasks name its key.
        self.request_key = f"occur-patterns-{self._token}", 0
        self._tasks: dict[Key | str, object] = {self.request_key: request}

    def parts_of(self, source: Source, are_chained: bool) -> list[Part]:
        """Cuts a file into blocks. Parts `are_chained` if each needs a result of the one before."""
        if isinstance(source, Archive):
            return [Part(source)]
        size = max(self._block_size, ceil(source.size / _LONGEST_CHAIN) if are_chained else 1)
        if source.size <= size or not source.has_ranges():
            return [Part(source)]
        starts = range(0, source.size, size)
        return [Part(source, *ends) for ends in zip(starts, [*starts[1:], NO_END], strict=True)]

    def add(self, label: str, function: Callable[..., object], *arguments: object) -> Key:
        key = f"occur-{label}-{self._token}", len(self._tasks)
        self._tasks[key] = (function, *arguments)
        return key

    def add_search(self, function: Callable[..., object], *arguments: object) -> Key:
        """Adds a task that calls `function(*arguments, request)`. No argument is taken as a key."""
        return self.add("search", partial(function, *arguments), self.request_key)

    def add_merge(self, merge: Callable[[Any], object], keys: list[Key]) -> Key:
        """Merges any number of results into one, in a tree of tasks that keeps their order."""
        while len(keys) > _MERGED_AT_ONCE:
            keys = [
                self.add("merge", merge, keys[first : first + _MERGED_AT_ONCE])
                for first in range(0, len(keys), _MERGED_AT_ONCE)
            ]
        return self.add("merge", merge, keys)

    def add_running_sums(self, numbers: Iterable[Key]) -> list[Key]:
        """For the results a, b, c, gives a, a + b, a + b + c. That numbers the rows of parts."""
        return list(accumulate(numbers, partial(self.add, "row", add)))

    def delayed(self, result: Key) -> Delayed:
        return Delayed(self._name, self._with({self._name: result}))

    def bag(self, lists: list[Key]) -> Bag:
        # Dask wants at least one partition.
        keys = lists or [self.add("empty", list, [])]
        partitions = {(self._name, number): key for number, key in enumerate(keys)}
        return Bag(self._with(partitions), self._name, len(partitions))

    def _with(self, outputs: dict[Any, Key]) -> HighLevelGraph:
        return HighLevelGraph.from_collections(self._name, self._tasks | outputs)
