"""Bulk results: columns of machine integers, with no object for each match."""

import operator
from array import array
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, SupportsIndex, TypeVar, overload

from ._cached import cached

if TYPE_CHECKING:
    _Array = array[int]
else:
    _Array = array

Row = TypeVar("Row", bound=tuple[int, ...])


def _has_equal_items(ours: Sequence[object], other: object) -> bool:
    return (
        isinstance(other, Sequence)
        and len(ours) == len(other)
        and all(map(operator.eq, ours, other))
    )


class Numbers(_Array):
    """An `array.array` that also equals a list. `numpy.asarray` takes it without a copy."""

    def __eq__(self, other: object) -> bool:
        return super().__eq__(other) if isinstance(other, array) else _has_equal_items(self, other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __repr__(self) -> str:
        return repr(self.tolist())

    # The base class would return a plain array from each of the following methods.

    @overload
    def __getitem__(self, index: SupportsIndex, /) -> int: ...
    @overload
    def __getitem__(self, index: slice, /) -> "Numbers": ...
    def __getitem__(self, index: SupportsIndex | slice, /) -> "int | Numbers":
        if isinstance(index, slice):
            return Numbers(self.typecode, super().__getitem__(index))
        return super().__getitem__(index)

    def __copy__(self) -> "Numbers":
        return Numbers(self.typecode, self)

    def __deepcopy__(self, memo: object, /) -> "Numbers":
        return Numbers(self.typecode, self)

    def __add__(self, other: "array[int]", /) -> "Numbers":
        return Numbers(self.typecode, super().__add__(other))

    def __mul__(self, times: int, /) -> "Numbers":
        return Numbers(self.typecode, super().__mul__(times))

    __rmul__ = __mul__


class _Table(Sequence[Row]):
    """A sequence of named tuples, stored as one column of numbers for each field.

    The compiled module makes tables without calling `__init__`. It sets only `_length` and
    `_packed`, which holds the bytes of all columns end to end.
    """

    __slots__ = ("__dict__", "__weakref__", "_length", "_packed")
    _row: ClassVar[Any]

    def __init__(self, *columns: bytes) -> None:
        self._packed = b"".join(columns)
        self._length = len(columns[0]) // 8

    @cached
    def _columns(self) -> list[Numbers]:
        size = 8 * len(self)
        starts = [number * size for number in range(len(self._row._fields))]
        return [Numbers("Q", self._packed[start : start + size]) for start in starts]

    def __getstate__(self) -> dict[str, list[Numbers]]:
        return {"_columns": self._columns}

    def __setstate__(self, state: dict[str, list[Numbers]]) -> None:
        _Table.__init__(self, *map(Numbers.tobytes, state["_columns"]))

    def __len__(self) -> int:
        return self._length

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Row]: ...
    def __getitem__(self, index: int | slice) -> Row | Sequence[Row]:
        if isinstance(index, slice):
            return type(self)(*(column[index].tobytes() for column in self._columns))
        row: Row = self._row(*(column[index] for column in self._columns))
        return row

    def __iter__(self) -> Iterator[Row]:
        return map(self._row, *self._columns) if self._packed else iter(())

    def __eq__(self, other: object) -> bool:
        return _has_equal_items(self, other)

    def __repr__(self) -> str:
        return repr(list(self))


class _FieldNumbers:
    """An attribute of a table, such as `starts`, that gives the numbers of one field.

    The value is cached, except in an empty table. All searches without a match share one of those,
    so a caller who changed its cached column would change the results of the others.
    """

    def __init__(self, number: int) -> None:
        self._number = number

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, table: _Table[Any] | None, owner: type) -> Numbers:
        if not table:
            return Numbers("Q")
        column = vars(table)[self._name] = table._columns[self._number]
        return column


class Match(NamedTuple):
    """`text[start:end]` is the pattern with the number `pattern`."""

    start: int
    end: int
    pattern: int


class MatchList(_Table[Match]):
    """A sequence of `Match`, held as the columns `starts`, `ends` and `patterns`."""

    _row = Match
    starts, ends, patterns = map(_FieldNumbers, range(3))


class RowMatch(NamedTuple):
    """`column[row][start:end]` is the pattern with the number `pattern`."""

    row: int
    start: int
    end: int
    pattern: int


class RowMatchList(_Table[RowMatch]):
    """A sequence of `RowMatch`, held as the columns `rows`, `starts`, `ends` and `patterns`."""

    _row = RowMatch
    rows, starts, ends, patterns = map(_FieldNumbers, range(4))


class Passage(NamedTuple):
    """`texts[row][start:end]` occurs `count` times, first at `corpus[source][offset:]`."""

    row: int
    start: int
    end: int
    count: int  # type: ignore[assignment]
    source: int
    offset: int


class PassageList(_Table[Passage]):
    """A sequence of `Passage`, held as the columns `rows`, `starts`, `ends`, `counts`, `sources`
    and `offsets`.
    """

    _row = Passage
    rows, starts, ends, counts, sources, offsets = map(_FieldNumbers, range(6))


class Place(NamedTuple):
    """Where an occurrence starts in an `Index`."""

    document: int
    offset: int


class PlaceList(_Table[Place]):
    """A sequence of `Place`, held as the columns `documents` and `offsets`."""

    _row = Place
    documents, offsets = map(_FieldNumbers, range(2))
