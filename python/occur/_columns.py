"""Converts the columns of NumPy, pandas, polars and Arrow for the compiled module, and back.

The compiled module reads a tuple, or anything with Arrow's C interfaces. None of those libraries is
imported here: a caller who passes one's column has imported it already.
"""

import sys
from collections.abc import Callable
from operator import attrgetter
from typing import Any, NamedTuple

from . import _core
from ._texts import is_arrow


class Adapter(NamedTuple):
    """Stands between a caller's column and the compiled module."""

    # The rows, in a form that the compiled module reads.
    source: object
    # Turns the module's answer into a column of the caller's kind.
    convert: Callable[[_core.Array], Any]


def adapter_for(column: Any) -> Adapter:
    if isinstance(column, list | tuple):
        return Adapter(tuple(column), _core.Array.to_list)
    for library, classes, adapt in _LIBRARIES:
        module = sys.modules.get(library)
        if module and any(isinstance(column, attrgetter(name)(module)) for name in classes):
            return _readable(adapt(module, column))
    if is_arrow(column):
        return Adapter(column, lambda answer: _convert_for_other(column, answer))
    given = "None" if column is None else type(column).__name__
    advice = "; for one text, use the call without _rows" if isinstance(column, str | bytes) else ""
    raise TypeError(
        f"column must be a list, a NumPy array, a Series or an Arrow array, not {given}{advice}"
    )


def _readable(adapter: Adapter) -> Adapter:
    if isinstance(adapter.source, tuple) or is_arrow(adapter.source):
        return adapter
    library = type(adapter.source).__module__.partition(".")[0]
    raise TypeError(f"this {library} is too old to share the column; upgrade it, or pass a list")


def _version_of(module: Any) -> list[int]:
    return [int(number) for number in module.__version__.split(".")[:2]]


def _holds_texts(answer: _core.Array) -> bool:
    return answer.dtype() in ("str", "bytes")


def _from_numpy(numpy: Any, column: Any) -> Adapter:
    if column.ndim != 1:
        raise ValueError(f"column must have one dimension, not {column.ndim}")

    def convert(answer: _core.Array) -> Any:
        if 1 in answer.missing() and not (_holds_texts(answer) and column.dtype.kind == "T"):
            return numpy.array(answer.to_list(), object)
        if not _holds_texts(answer):
            return numpy.frombuffer(answer.numbers(), answer.dtype())
        # The new texts may be wider than the dtype allows, so NumPy chooses the width anew.
        dtype = column.dtype.kind if column.dtype.kind in "SU" else column.dtype
        gap = getattr(column.dtype, "na_object", None)
        return numpy.array([gap if row is None else row for row in answer.to_list()], dtype)

    return Adapter(tuple(column.tolist()), convert)


def _from_pandas(pandas: Any, column: Any) -> Adapter:
    if isinstance(column, pandas.DataFrame):
        raise TypeError("column is a DataFrame; pick one of its columns")
    if isinstance(column, pandas.MultiIndex):
        raise TypeError("column is a MultiIndex; pick one of its levels with get_level_values")
    rows = column.array if isinstance(column, pandas.Series | pandas.Index) else column
    in_arrow = isinstance(rows, pandas.arrays.ArrowExtensionArray)
    source = rows.__arrow_array__() if in_arrow else tuple(rows.to_numpy(object))

    def values(answer: _core.Array) -> Any:
        if not _holds_texts(answer):
            numpy = sys.modules["numpy"]
            masked = pandas.arrays.BooleanArray if answer.dtype() == "bool" else None
            return (masked or pandas.arrays.IntegerArray)(
                numpy.frombuffer(answer.numbers(), answer.dtype()),
                numpy.frombuffer(answer.missing(), bool),
            )
        if in_arrow:
            texts = _from_pyarrow(sys.modules["pyarrow"], source).convert(answer)
            if isinstance(column.dtype, pandas.StringDtype):
                return column.dtype.__from_arrow__(texts)
            return pandas.arrays.ArrowExtensionArray(texts)
        is_string = isinstance(column.dtype, pandas.StringDtype)
        return pandas.array(answer.to_list(), column.dtype if is_string else object)

    def convert(answer: _core.Array) -> Any:
        array = values(answer)
        if rows is column:
            return array
        if isinstance(column, pandas.Index):
            return pandas.Index(array, name=column.name)
        dtype = object if array.dtype.name == "object" else array.dtype
        return pandas.Series(array, column.index, dtype, column.name, copy=False)

    return Adapter(source, convert)


def _from_polars(polars: Any, column: Any) -> Adapter:
    source = column
    if column.dtype == polars.Object:
        source = tuple(column.to_list())
    elif column.dtype in (polars.Categorical, polars.Enum) and _version_of(polars) < [1, 34]:
        source = column.cast(polars.String)  # early versions fail to export the categories
    return Adapter(source, lambda answer: polars.Series(answer).alias(column.name))


def _from_pyarrow(pyarrow: Any, column: Any) -> Adapter:
    def convert(answer: _core.Array) -> Any:
        array = pyarrow.array(answer)
        own = getattr(column.type, "value_type", column.type)
        # A fixed width, or offsets of 32 bits, may be too small for the new texts.
        if _holds_texts(answer) and own.num_buffers > 2 and array.nbytes < 1 << 31:
            array = array.cast(own)
        return pyarrow.chunked_array([array]) if isinstance(column, pyarrow.ChunkedArray) else array

    return Adapter(column, convert)


def _convert_for_other(column: object, answer: _core.Array) -> object:
    """For an Arrow library that is not known here. Most can make an array from the C interface."""
    kind: Any = type(column)
    try:
        return getattr(kind, "from_arrow", kind)(answer)
    except TypeError:
        return answer


_LIBRARIES: list[tuple[str, list[str], Callable[[Any, Any], Adapter]]] = [
    ("numpy", ["ndarray"], _from_numpy),
    ("pandas", ["Series", "Index", "DataFrame", "api.extensions.ExtensionArray"], _from_pandas),
    ("polars", ["Series"], _from_polars),
    ("pyarrow", ["Array", "ChunkedArray"], _from_pyarrow),
]
