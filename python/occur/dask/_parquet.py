"""Batches from Parquet. Only the columns that can hold the field are read."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import pyarrow as pa
import pyarrow.parquet

from ._batches import Batch, Collector, Survey

_BATCH_BYTES = 1 << 20
# With dictionary encoding, the stored size does not tell how large the rows are. So a batch also
# has a limit on their number.
_BATCH_ROWS = 1024
_TEXT_TYPES = {pa.string(), pa.large_string(), pa.binary(), pa.large_binary()}


def parquet_batches(
    file: Any, path: str, field: str, is_ours: Callable[[float], bool] = lambda _: True
) -> Iterator[Batch]:
    """Reads the row groups for which `is_ours(number / number of groups)` is true.

    That is how the parts of a file share out its groups evenly.
    """
    try:
        yield from _batches(file, path, field, is_ours)
    except MemoryError:
        raise
    except (pa.ArrowException, OSError, ValueError) as error:
        raise OSError(f"{path}: the Parquet data cannot be read ({error})") from error


def _batches(file: Any, path: str, field: str, is_ours: Callable[[float], bool]) -> Iterator[Batch]:
    # Without a buffer of its own, pyarrow would hold a row group's whole column.
    parquet = pyarrow.parquet.ParquetFile(
        file, buffer_size=_BATCH_BYTES, pre_buffer=False, page_checksum_verification=True
    )
    leaves = [leaf for top in parquet.schema_arrow for leaf in _leaves(top.type, top.name)]
    chosen = [
        number
        for number, (name, is_map) in enumerate(leaves)
        if _is_within(name, field) or (is_map and _is_within(field, name))
    ]
    # An empty batch reports whether the schema has the field, even if no row has a value there.
    names = [name for name, _ in leaves]
    has_field = any(_is_within(name, field) for name in names)
    yield replace(Collector(field).batch(path, 0), survey=Survey(has_field, names))
    row = 0
    for group in range(parquet.num_row_groups):
        if chosen and is_ours(group / parquet.num_row_groups):
            for table in _tables(parquet, group, chosen):
                yield _batch_of(table, path, row, field)
                row += table.num_rows


def _is_within(name: str, field: str) -> bool:
    return f"{name}.".startswith(f"{field}.")


def _leaves(kind: Any, name: str, is_map: bool = False) -> Iterator[tuple[str, bool]]:
    """Yields the field of each stored column in order, and whether the column lies in a map.

    A map's keys are data and not in the schema, so such a column gets the field of the map itself.
    """
    kind = getattr(kind, "storage_type", kind)
    if kind.num_fields == 0:
        yield name, is_map
    for child in map(kind.field, range(kind.num_fields)):
        below = f"{name}.{child.name}" if pa.types.is_struct(kind) and not is_map else name
        yield from _leaves(child.type, below, is_map or pa.types.is_map(kind))


def _tables(parquet: Any, group: int, columns: list[int]) -> Iterator[Any]:
    stored = parquet.metadata.row_group(group)
    size = sum(stored.column(number).total_uncompressed_size for number in columns)
    rows = max(1, min(_BATCH_ROWS, stored.num_rows * _BATCH_BYTES // max(size, 1)))
    paths = dict.fromkeys(parquet.schema.column(number).path for number in columns)
    for batch in parquet.iter_batches(rows, [group], list(paths), use_threads=False):
        yield pa.Table.from_batches([batch])


def _batch_of(table: Any, path: str, first_row: int, field: str) -> Batch:
    while any(map(pa.types.is_struct, table.schema.types)):
        table = table.flatten()
    if table.column_names == [field] and _holds_texts(table[0].type):
        return Batch.of_column(path, first_row, table[0].combine_chunks(), field)
    collector = Collector(field)
    columns = (column.to_pylist() for column in table.columns)
    names = table.column_names
    for row, values in enumerate(zip(*columns, strict=True), first_row):
        collector.add(row, list(zip(names, values, strict=True)))
    return collector.batch(path, table.num_rows)


def _holds_texts(kind: Any) -> bool:
    return (kind.value_type if pa.types.is_dictionary(kind) else kind) in _TEXT_TYPES
