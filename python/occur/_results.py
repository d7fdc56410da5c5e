"""Bulk results: columns of machine integers, with no object for each match."""

import operator
from array import array
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, ClassVar, NamedTuple, TypeVar, overload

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


class _Table(Sequence[Row]):
    _row: ClassVar[type]

    def __init__(self, *columns: bytes) -> None:
        self._columns = [Numbers("Q", column) for column in columns]

    def __len__(self) -> int:
        return len(self._columns[0])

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
        return map(self._row, *self._columns)

    def __eq__(self, other: object) -> bool:
        return _has_equal_items(self, other)

    def __repr__(self) -> str:
        return repr(list(self))


class Match(NamedTuple):
    """`text[start:end]` is the pattern with the number `pattern`."""

    start: int
    end: int
    pattern: int


class MatchList(_Table[Match]):
    """A sequence of `Match`, held as the columns `starts`, `ends` and `patterns`."""

    _row = Match

    def __init__(self, *columns: bytes) -> None:
        super().__init__(*columns)
        self.starts, self.ends, self.patterns = self._columns


class Place(NamedTuple):
    """Where an occurrence starts in an `Index`."""

    document: int
    offset: int


class PlaceList(_Table[Place]):
    """A sequence of `Place`, held as the columns `documents` and `offsets`."""

    _row = Place

    def __init__(self, *columns: bytes) -> None:
        super().__init__(*columns)
        self.documents, self.offsets = self._columns
