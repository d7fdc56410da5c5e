"""The tasks that read one field of records, from JSON Lines or Parquet."""

import posixpath
import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain
from operator import attrgetter
from typing import Any, NamedTuple

from ._archives import Archive, Source
from ._batches import MOST_FIELDS_NAMED, Batch, Survey, Totals
from ._graph import Graph, Key
from ._reading import HEAD_SIZE, Part, readers_of, table_format_of
from ._storage import File

# Takes the request and the batches of a part, and gives that part's result.
InValues = Callable[[Any, Iterable[Batch]], Any]
# Takes a part's result and the number of rows before the part, and adds that to the result's rows.
ShiftRows = Callable[[Any, int], Any]

# What Spark, Hadoop and Dask write beside the data. Other names with "_" or "." may hold records.
_BOOKKEEPING = re.compile(r"_SUCCESS|_(common_)?metadata|_(started|committed)_\d+|.*\.crc")


def may_hold_records(source: Source) -> bool:
    return isinstance(source, Archive) or _is_data(source.path)


def _is_data(path: str) -> bool:
    return not _BOOKKEEPING.fullmatch(posixpath.basename(path))


def batches_of(part: Part, field: str) -> Iterator[Batch]:
    """Their rows count from the start of the part, or of each member of an archive."""
    return chain.from_iterable(batches_by_file(part, field))


def batches_by_file(part: Part, field: str) -> Iterator[Iterator[Batch]]:
    """Yields an iterator for each member, or for the one file. Taking the next closes its file."""
    # These two import pyarrow, which calls without a field must not need.
    from ._jsonl import jsonl_batches
    from ._parquet import parquet_batches

    source = part.source
    if not may_hold_records(source):
        return
    if isinstance(source, File):
        # Parquet is read in scattered ranges, so it is opened without reading ahead.
        with source.open_uncached() as file:
            if table_format_of(file.read(HEAD_SIZE)) == "Parquet":
                yield parquet_batches(
                    file, source.path, field, lambda at: part.start <= at * source.size < part.end
                )
                return
    for reader in readers_of(part, raw=False, takes_parquet=True, is_wanted=_is_data):
        if reader.is_plain_parquet:
            yield parquet_batches(reader.file, reader.path, field)
        else:
            yield jsonl_batches(reader, field)


class _Searched(NamedTuple):
    found: Any
    row_count: int
    survey: Survey


def _search(in_values: InValues, part: Part, field: str, request: object) -> _Searched:
    totals = Totals()
    found = in_values(request, totals.counting(batches_of(part, field)))
    return _Searched(found, totals.row_count, totals.survey)


def add_field_searches(
    graph: Graph, field: str, in_values: InValues, shift_rows: ShiftRows | None
) -> list[Key]:
    """Returns the key of each part's result, in the order of the files.

    All parts are searched at once, so each counts its rows from 0. If the results name rows, they
    are shifted afterwards by the rows of the parts before.
    """
    results: list[Key] = []
    surveys: list[Key] = []
    for source in graph.sources:
        parts = graph.parts_of(source, are_chained=shift_rows is not None)
        searches = [graph.add_search(_search, in_values, part, field) for part in parts]
        surveys += (graph.add("survey", attrgetter("survey"), key) for key in searches)
        found = [graph.add("found", attrgetter("found"), key) for key in searches]
        if shift_rows is not None:
            sizes = (graph.add("size", attrgetter("row_count"), key) for key in searches[:-1])
            for number, first_row in enumerate(graph.add_running_sums(sizes), 1):
                found[number] = graph.add("shift", shift_rows, found[number], first_row)
        results += found
    if results:
        results[-1] = add_field_check(graph, field, surveys, results[-1])
    return results


def add_field_check(graph: Graph, field: str | None, surveys: list[Key], result: Key) -> Key:
    """Adds a task that waits for all surveys. It gives `result`, unless no record has the field."""
    survey = graph.add_merge(Survey.merged, surveys)
    return graph.add("check", partial(_checked, field), survey, result)


def _checked(field: str | None, survey: Survey, result: object) -> object:
    # If there was no record at all, nothing suggests that the field is misspelt.
    if survey.has_field or not survey.other_fields:
        return result
    names = [repr(name) for name in survey.other_fields if name] or ["none"]
    if len(names) > MOST_FIELDS_NAMED:
        names[-1] = "and more"
    raise ValueError(f"no record has the field {field!r}; fields seen: {', '.join(names)}")
