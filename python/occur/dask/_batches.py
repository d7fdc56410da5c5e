"""The values that records have at or below a field, as a column.

A value's field is its keys joined by dots, and arrays add nothing. A record is made of scalars,
lists and dicts. A list of (key, value) pairs is an object too, whose keys may repeat.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

MOST_FIELDS_NAMED = 100

_SURROGATE = re.compile("[\ud800-\udfff]")


@dataclass(frozen=True)
class Survey:
    """Whether some record has the field. If none has, the error suggests the `other_fields`."""

    has_field: bool = False
    other_fields: Sequence[str] = ()

    @staticmethod
    def merged(surveys: Iterable["Survey"]) -> "Survey":
        fields: set[str] = set()
        for survey in surveys:
            if survey.has_field:
                return Survey(True)
            fields.update(survey.other_fields)
        return Survey(False, sorted(fields)[: MOST_FIELDS_NAMED + 1])


@dataclass(frozen=True)
class Batch:
    """The values of `row_count` rows of a file. Rows count from the first one that the task reads.

    `texts` is an Arrow array of bytes, and may hold nulls. For each text, `rows` has its row, and
    `places` its field with the positions in arrays.
    """

    path: str
    row_count: int
    texts: Any
    rows: Sequence[int]
    places: Sequence[str]
    survey: Survey

    @staticmethod
    def of_column(path: str, first_row: int, column: Any, place: str) -> "Batch":
        """Takes an Arrow array in which each row is one string or null."""
        size = len(column)
        rows = range(first_row, first_row + size)
        return Batch(path, size, column.cast("large_binary"), rows, [place] * size, Survey(True))


class Totals:
    """Adds up the rows and surveys of batches while a task reads them."""

    def __init__(self) -> None:
        self.row_count, self.survey = 0, Survey()

    def counting(self, batches: Iterable[Batch]) -> Iterator[Batch]:
        for batch in batches:
            self.row_count += batch.row_count
            self.survey = Survey.merged([self.survey, batch.survey])
            yield batch


class Collector:
    """Makes a batch of records that are given one by one."""

    def __init__(self, field: str) -> None:
        self._field = f"{field}."
        self._texts: list[bytes | None] = []
        self._rows: list[int] = []
        self._places: list[str] = []
        self._other_fields: list[str] = []

    def add(self, row: int, record: object) -> None:
        self._descend(row, record, self._field, "")
        if not self._texts and not self._other_fields:
            self._other_fields = list(_fields_of(record, ""))

    def batch(self, path: str, row_count: int) -> Batch:
        import pyarrow as pa  # Calls without a field import this module too.

        texts = pa.array(self._texts, pa.large_binary())
        survey = Survey(bool(self._texts), self._other_fields)
        return Batch(path, row_count, texts, self._rows, self._places, survey)

    def _descend(self, row: int, node: object, rest: str, place: str) -> None:
        """Collects the values in `node`, which lies at `place` in its record.

        `rest` is the part of the field that is still to be matched, so it is empty at or below the
        field. In both strings, each key ends with a dot.
        """
        if not node or not isinstance(node, list | dict):
            if not rest:
                self._texts.append(_text_of(node))
                self._rows.append(row)
                self._places.append(place[:-1])
            return
        for position, child in enumerate(node.items() if isinstance(node, dict) else node):
            if not isinstance(child, tuple):
                self._descend(row, child, rest, f"{place}{position}.")
            elif rest.startswith(key := f"{child[0]}.") or key.startswith(rest):
                self._descend(row, child[1], rest[len(key) :], place + key)


def _text_of(value: object) -> bytes | None:
    """Null, [] and {} give None. They have no text, but they show that the field exists."""
    if isinstance(value, str):
        try:
            return value.encode()
        except UnicodeEncodeError:
            return _SURROGATE.sub("\ufffd", value).encode()
    if isinstance(value, bool):
        return b"true" if value else b"false"
    if value is None or isinstance(value, list | dict):
        return None
    return value if isinstance(value, bytes) else str(value).encode()


def _fields_of(node: object, field: str) -> Iterator[str]:
    if not node or not isinstance(node, list | dict):
        yield field[:-1]
        return
    for child in node.items() if isinstance(node, dict) else node:
        if isinstance(child, tuple):
            yield from _fields_of(child[1], f"{field}{child[0]}.")
        else:
            yield from _fields_of(child, field)
