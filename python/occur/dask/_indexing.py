"""The tasks of `build_index`. Each writes one index file, whole or not at all.

An input that is already in the directory keeps its file names there. So a task or a call that runs
again repositions its own files, and a call with other inputs adds to the directory.
"""

import hashlib
import os
import re
import uuid
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager
from functools import partial
from itertools import groupby, repeat
from operator import itemgetter
from pathlib import Path

from .._core import IndexBuilder, index_form
from .._index import FilePath, Index, building, checked_number, checked_path
from ._batches import Batch, Survey, Totals
from ._graph import Graph, Key
from ._reading import NO_END, Part, readers_of
from ._records import add_field_check, batches_by_file, batches_of, may_hold_records
from ._requests import Request

# An index file's name: its input's position in the directory, a digest of that input's path, and
# the number of the part.
_NAME = re.compile(r"(?P<position>\d{8})-(?P<digest>[0-9a-f]{16})-(?P<part>\d{4})\.idx")


class IndexRequest(Request):
    """The options of `build_index`, and the names of the files in its directory."""

    def __init__(
        self,
        directory: FilePath,
        field: str | None,
        id_field: str | None,
        fold: str | None,
        raw: bool,
        memory: int,
    ) -> None:
        super().__init__(raw, field)
        if not isinstance(id_field, str | None):
            raise TypeError(f"id must be one name, a str, not {type(id_field).__name__}")
        if id_field is not None and field is None:
            raise ValueError("id= names records, so it needs field=")
        if "://" in checked_path(directory):
            raise ValueError("an index is mapped into memory, so directory must be a local path")
        self.form = index_form(fold, field is not None)
        self.directory = Path(checked_path(directory)).absolute()
        self.id, self.fold, self.memory = id_field, fold, checked_number(memory, "memory")
        # The index files may be deleted between two equal calls, so each call gets new task keys.
        self.token = uuid.uuid4().hex

    def paths_for(self, inputs: Sequence[tuple[str, int]]) -> list[list[str]]:
        """Takes each input's path and number of parts, and returns the index file of each part."""
        earlier = self._existing_names()
        positions = {name["digest"]: int(name["position"]) for name in earlier}
        first_free = max(positions.values(), default=-1) + 1 - len(positions)
        parts: dict[str, int] = {}
        paths = []
        for path, count in inputs:
            digest = hashlib.sha256(os.fsencode(path)).hexdigest()[:16]
            if digest in parts:
                raise ValueError(f"{path} is named twice")
            parts[digest] = count
            stem = f"{positions.setdefault(digest, first_free + len(positions)):08}-{digest}"
            paths.append([str(self.directory / f"{stem}-{part:04}.idx") for part in range(count)])
        for name in earlier:
            if name["digest"] in parts and int(name["part"]) >= parts[name["digest"]]:
                raise FileExistsError(
                    f"{self.directory / name[0]}: is of an earlier build with more parts, and "
                    f"would repeat their text; remove {_all_parts_of(name)}"
                )
        other = next(
            (self.directory / name[0] for name in earlier if name["digest"] not in parts), None
        )
        if other is not None and (form := Index(other).form) != self.form:
            raise ValueError(f"{other}: has the form {form!r}, so {self.form!r} cannot join it")
        return paths

    def checked(self, paths: list[str]) -> list[str]:
        """Returns `paths`, unless the directory now holds an input twice.

        That happens if two calls are made before either runs, and each takes the input as new.
        """
        positions: dict[str, str] = {}
        for name in self._existing_names():
            if positions.setdefault(name["digest"], name["position"]) != name["position"]:
                raise FileExistsError(
                    f"{self.directory}: another call has indexed the same input; "
                    f"remove {_all_parts_of(name)}"
                )
        return paths

    def _existing_names(self) -> list[re.Match[str]]:
        names = sorted(path.name for path in self.directory.glob("*.idx"))
        return [name for name in map(_NAME.fullmatch, names) if name]

    def building(self, path: str) -> AbstractContextManager[IndexBuilder]:
        self.directory.mkdir(parents=True, exist_ok=True)
        return building(path, self.memory, 1, self.fold, self.field is not None)


def _all_parts_of(name: re.Match[str]) -> str:
    return f"{name['position']}-{name['digest']}-*.idx"


def add_indexing(graph: Graph, request: IndexRequest) -> Key:
    """Returns the key of a task that waits for all index files, and gives their paths."""
    field = request.field
    if field is None:
        # A file or member is then one document, which tasks cannot share.
        inputs = [[Part(source)] for source in graph.sources]
    else:
        sources = filter(may_hold_records, graph.sources)
        inputs = [graph.parts_of(source, are_chained=True) for source in sources]
    all_paths = request.paths_for([(parts[0].source.path, len(parts)) for parts in inputs])
    tasks: list[Key] = []
    for parts, paths in zip(inputs, all_paths, strict=True):
        # A value's name may hold its line number, so the rows of earlier parts are counted first.
        sizes = (graph.add_search(_count_rows, part, field) for part in parts[:-1])
        first_rows = [0, *graph.add_running_sums(sizes)]
        for part, path, first_row in zip(parts, paths, first_rows, strict=True):
            write = partial(_write_index, part, path)
            tasks.append(graph.add("index", write, graph.request_key, first_row))
    result = graph.add("paths", partial(list, [path for paths in all_paths for path in paths]))
    for number, name in enumerate([field, request.id]):
        surveys = [graph.add("survey", itemgetter(number), task) for task in tasks]
        result = add_field_check(graph, name, surveys, result)
    return graph.add("check", request.checked, result)


def _count_rows(part: Part, field: str, _request: IndexRequest) -> int:
    return sum(batch.row_count for batch in batches_of(part, field))


def _write_index(part: Part, path: str, request: IndexRequest, first_row: int) -> list[Survey]:
    """Returns the surveys of `field` and `id`. An option that was not given has an empty one."""
    with request.building(path) as builder:
        if request.field is not None:
            return _append_values(builder, part, request.field, request.id, first_row)
        _append_texts(builder, part, request.raw)
        return [Survey(), Survey()]


def _append_texts(builder: IndexBuilder, part: Part, raw: bool) -> None:
    for reader in readers_of(part, raw):
        builder.begin(os.fsencode(reader.path), reader.mark_size > 0)
        for chunk in reader.chunks():
            builder.append(chunk)
        if reader.is_converted or reader.mark_size > 0:
            # This note tells the tool that the index lacks the stored bytes, so it refuses --hex.
            builder.note("1", "decoded")


def _append_values(
    builder: IndexBuilder, part: Part, field: str, id_field: str | None, first_row: int
) -> list[Survey]:
    """Reads the part twice side by side, once for the values and once for their records' ids."""
    of_field, of_id = Totals(), Totals()
    all_ids = repeat(()) if id_field is None else batches_by_file(part, id_field)
    for batches, id_batches in zip(batches_by_file(part, field), all_ids, strict=False):
        ids = _ids(of_id.counting(id_batches), id_field or "")
        id_row, name = -1, b""
        for row, _, text, file in _values_in(of_field.counting(batches)):
            while id_row < row:
                id_row, name = next(ids, (NO_END, b""))
            if text:
                own = name if id_row == row else os.fsencode(f"{file}:{first_row + row + 1}")
                builder.begin(own, False)
                builder.append(text)
    return [of_field.survey, of_id.survey]


def _values_in(batches: Iterable[Batch]) -> Iterator[tuple[int, str, bytes, str]]:
    """Yields the row, place, text and file of each value that is not null."""
    for batch in batches:
        values = zip(batch.rows, batch.places, batch.texts.to_pylist(), repeat(batch.path))
        yield from (value for value in values if value[2] is not None)


def _ids(batches: Iterable[Batch], field: str) -> Iterator[tuple[int, bytes]]:
    """Yields the row and id of each record that has exactly one id.

    If the key is repeated, its last value counts. An array of several values gives no id.
    """
    for row, own in groupby(_values_in(batches), itemgetter(0)):
        by_place = {place: text for _, place, text, _ in own if _keys(place) == _keys(field)}
        if len(by_place) == 1:
            yield row, by_place.popitem()[1]


def _keys(place: str) -> list[str]:
    return [step for step in place.split(".") if not step.isdigit()]
