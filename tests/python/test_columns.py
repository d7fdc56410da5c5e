"""Every kind of column gives what a loop over its rows gives."""

import random
from types import SimpleNamespace as Exported

import dask.dataframe as dd
import numpy as np
import occur
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest


def is_str(rows):
    return isinstance(rows[0], str)


def arrow_type(rows, prefix="", suffix=""):
    return getattr(pa, prefix + ("string" if is_str(rows) else "binary") + suffix)()


def with_bytes_behind_gaps(rows):
    """Arrow lets a missing row hold anything."""
    full = pa.array([rows[0] if row is None else row for row in rows])
    return pa.Array.from_buffers(
        full.type, len(rows), [pa.array(rows).buffers()[0], *full.buffers()[1:]]
    )


def in_pandas(rows, dtype):
    return pd.Series(rows, index=range(len(rows), 0, -1), name="note", dtype=dtype)


class Foreign:
    """The array of a library that occur does not know."""

    def __init__(self, array):
        self.array = pa.array(array)

    def __arrow_c_array__(self, requested_schema=None):
        return self.array.__arrow_c_array__()

    def to_pylist(self):
        return self.array.to_pylist()


FOR_BOTH = {
    "list": list,
    "tuple": tuple,
    "numpy objects": lambda rows: np.array(rows, object),
    "pandas objects": lambda rows: in_pandas(rows, object),
    "pandas inferred": lambda rows: in_pandas(rows, None),
    "pandas categories": lambda rows: in_pandas(rows, "category"),
    "pandas in arrow": lambda rows: in_pandas(rows, pd.ArrowDtype(arrow_type(rows))),
    "pandas index": lambda rows: pd.Index(rows, name="note"),
    "pandas array": lambda rows: in_pandas(rows, None).array,
    "pandas values": lambda rows: in_pandas(rows, None).values,
    "polars": lambda rows: pl.Series("note", rows),
    "polars sliced": lambda rows: pl.Series("note", [*rows[:3], *rows])[len(rows[:3]) :],
    "polars reordered": lambda rows: pl.Series("note", rows[::-1]).reverse(),
    "polars chunked": lambda rows: pl.Series("note", rows[:1]).append(pl.Series(rows)[1:]),
    "arrow": pa.array,
    "arrow large": lambda rows: pa.array(rows, arrow_type(rows, "large_")),
    "arrow views": lambda rows: pa.array(rows, arrow_type(rows, "", "_view")),
    "arrow sliced": lambda rows: pa.array([rows[0], None, None, *rows, rows[0]])[3:-1],
    "arrow chunked": lambda rows: pa.chunked_array([rows[:1], [], rows[1:]], arrow_type(rows)),
    "arrow dictionary": lambda rows: pa.array([rows[0], *rows]).dictionary_encode()[1:],
    "arrow gap in dictionary": lambda rows: pa.array(rows).dictionary_encode("encode"),
    "arrow bytes behind gaps": with_bytes_behind_gaps,
    "foreign": Foreign,
}
FOR_STR = {
    "pandas python": lambda rows: in_pandas(rows, "string[python]"),
    "pandas pyarrow": lambda rows: in_pandas(rows, "string[pyarrow]"),
    "polars categories": lambda rows: pl.Series("note", rows, pl.Categorical),
    "polars enum": lambda rows: pl.Series("note", rows, pl.Enum(list({*rows} - {None}))),
}
if np.lib.NumpyVersion(np.__version__) >= "2.0.0":
    FOR_STR["numpy strings"] = lambda rows: np.array(rows, np.dtypes.StringDType(na_object=None))
WITHOUT_GAPS = {"numpy fixed width": np.array}


def listed(column):
    for method in ("to_pylist", "to_list", "tolist"):
        if hasattr(column, method):
            return [None if pd.isna(row) else row for row in getattr(column, method)()]
    return column


def kind_of_answer(column):
    for kind in (pa.Array, pd.api.extensions.ExtensionArray):
        if isinstance(column, kind):
            return kind
    return list if isinstance(column, tuple) else type(column)


@pytest.mark.parametrize("kind", [*FOR_BOTH, *FOR_STR, *WITHOUT_GAPS])
@pytest.mark.parametrize("seed", range(6))
def test_a_column_gives_what_its_rows_give(kind, seed):
    draw = random.Random(f"{kind} {seed}")
    size = [1, 9, 70, 300, 300, 9000][seed]
    texts = ["".join(draw.choices("aAb é😀", k=draw.choice([0, 2, 9, 40]))) for _ in range(size)]
    rows = ["ab é", *texts]
    patterns = ["ab", *("".join(draw.choices("ab é", k=draw.randint(1, 3))) for _ in range(seed))]
    if seed % 2 and kind not in FOR_STR:
        rows, patterns = [row.encode() for row in rows], [text.encode() for text in patterns]
    if seed in (1, 2, 5) and kind not in WITHOUT_GAPS:
        rows[1:] = [None if draw.random() < 0.2 else row for row in rows[1:]]
    column = {**FOR_BOTH, **FOR_STR, **WITHOUT_GAPS}[kind](rows)
    options = {"ignore_case": draw.random() < 0.5, "whole_words": draw.random() < 0.3}
    mode = draw.choice(["all", "leftmost_longest", "leftmost_first"])
    finder = occur.Finder.any_of(patterns, mode=mode, **options)
    replacer = occur.Replacer({old: old[:0].join([old] * len(old)) for old in patterns}, **options)
    mask = occur.Replacer.masking(patterns, **options)

    for of_rows, of_one in [
        (finder.contains_rows, finder.contains),
        (finder.count_rows, finder.count),
        (replacer.replace_rows, replacer.replace),
        (mask.replace_rows, mask.replace),
    ]:
        result = of_rows(column)
        assert listed(result) == [None if row is None else of_one(row) for row in rows]
        assert isinstance(result, kind_of_answer(column))
        assert getattr(result, "name", None) == getattr(column, "name", None)
        if isinstance(column, pd.Series):
            assert result.index.equals(column.index)
    assert finder.find_rows(column) == [
        (number, *match) for number, row in enumerate(rows) if row for match in finder.find_all(row)
    ]


@pytest.mark.parametrize(
    "column",
    [
        [],
        [None, float("nan"), pd.NA],
        np.array([], str),
        pd.Series([], dtype=object),
        pd.Series([np.nan, np.nan]),
        pl.Series([None, None]),
        pl.Series([], dtype=pl.String),
        pa.nulls(2),
        pa.array([], pa.string()),
        pa.chunked_array([], pa.string()),
    ],
)
def test_columns_without_a_text(column):
    gaps = [None] * len(column)
    assert listed(occur.Finder("a").count_rows(column)) == gaps
    assert listed(occur.Replacer({"a": "b"}).replace_rows(column)) == gaps
    assert occur.Finder("a").find_rows(column) == []


@pytest.mark.parametrize("dtype", [None, object, "category", "string[python]", "string[pyarrow]"])
def test_the_arrays_that_a_series_gives(dtype):
    series, finder = pd.Series(["a cat", None, "dog", "a cat"], dtype=dtype), occur.Finder("cat")
    assert listed(finder.count_rows(series.values)) == [1, None, 0, 1]
    assert listed(finder.count_rows(series.unique())) == [1, None, 0]
    assert listed(occur.Replacer({"cat": "ox"}).replace_rows(series.unique()))[0] == "a ox"
    assert occur.Finder.any_of(series.dropna().unique()).patterns == ("a cat", "dog")
    with pytest.raises(TypeError, match=r"pattern 1 .* drop the missing values"):
        occur.Finder.any_of(series.unique())


@pytest.mark.parametrize("kind", ["list", "arrow", "arrow views", "arrow dictionary"])
def test_a_long_row_is_searched_in_slices(kind):
    long = "é" + "ab€ " * 700_001
    rows = ["ab", long, None, "x" * (5 << 20) + " ab", "x" * (5 << 20), "€ ab"]
    column, finder = FOR_BOTH[kind](rows), occur.Finder.any_of(["ab", "€ a"])
    assert listed(finder.contains_rows(column)) == [True, True, None, True, False, True]
    assert listed(finder.count_rows(column)) == [1, 1_400_001, None, 1, 0, 2]
    found = finder.find_rows(column)
    assert found.starts[1:-3] == finder.find_all(long).starts
    assert found[-3:] == [(3, (5 << 20) + 1, (5 << 20) + 3, 0), (5, 0, 3, 1), (5, 2, 4, 0)]
    replaced = listed(occur.Replacer({"€ a": "-"}).replace_rows(column))
    assert replaced == [row and row.replace("€ a", "-") for row in rows]


def test_a_consumed_capsule_is_refused():
    finder, array = occur.Finder("a"), pa.array(["a"])
    used, stream = array.__arrow_c_array__(), pa.chunked_array([array]).__arrow_c_stream__()
    columns = [
        Exported(__arrow_c_array__=lambda: used),
        Exported(__arrow_c_stream__=lambda: stream),
    ]
    for column in columns:
        assert finder.find_rows(column) == [(0, 0, 1, 0)]
    columns.append(Exported(__arrow_c_array__=lambda: (array.__arrow_c_array__()[0], used[1])))
    for column in columns:
        with pytest.raises(ValueError, match="already consumed"):
            finder.find_rows(column)


def test_a_refused_stream_keeps_its_rows():
    reader = pa.table({"a": ["a"]}).to_reader()
    with pytest.raises(TypeError, match="pick one"):
        occur.Finder("a").count_rows(reader)
    assert reader.read_all().num_rows == 1


def test_a_library_that_is_too_old_is_named(monkeypatch):
    for method in ("__arrow_c_array__", "__arrow_c_stream__"):
        monkeypatch.delattr(pl.Series, method, raising=False)
    with pytest.raises(TypeError, match="polars is too old"):
        occur.Finder("a").count_rows(pl.Series(["a"]))


def test_fixed_width_rows_may_grow():
    column = pa.array([b"xa", b"bx", b"ab"], pa.binary(2))[1:]
    assert occur.Replacer({b"ab": b"long"}).replace_rows(column).to_pylist() == [b"bx", b"long"]


def test_an_answer_selects_rows():
    finder, rows = occur.Finder("a"), ["a", None, "b"]
    assert list(pd.Series(rows)[finder.contains_rows(pd.Series(rows))]) == ["a"]
    assert pl.Series(rows).filter(finder.contains_rows(pl.Series(rows))).to_list() == ["a"]
    assert finder.contains_rows(np.array(["a", "b"])).dtype == bool
    assert finder.find_rows(["\ud800a"]).starts == [1]


@pytest.mark.parametrize(
    ("column", "cause"),
    [
        ("text", "without _rows"),
        (None, "not None"),
        (["a", 5], "row 1 must be str, not int"),
        (["a", b"a"], "row 1 must be str, not bytes"),
        (pa.array([b"a"]), "must be str, not bytes"),
        (pl.Series([1]), "strings or bytes"),
        (pl.DataFrame({"a": ["a"]}), "pick one"),
        (pd.DataFrame({"a": ["a"]}), "pick one"),
        (pd.MultiIndex.from_tuples([("a", "b")]), "pick one"),
        (np.array([["a"]]), "one dimension"),
        (Exported(__arrow_c_array__=tuple), "two capsules"),
    ],
)
def test_what_is_no_column(column, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        occur.Finder("a").contains_rows(column)


@pytest.mark.parametrize("make", [pa.array, pl.Series, pd.Series, np.array])
def test_a_column_of_patterns_keeps_its_kind(make):
    assert occur.Finder.any_of(make(["é", "b"])).find_all("aéb").starts == [1, 2]


def test_a_series_of_pairs():
    assert occur.Replacer(pd.Series({"New York": "NY"})).replace("Nice New York") == "Nice NY"


def test_a_call_for_columns_fits_a_lazy_polars_query():
    places = pl.LazyFrame({"city": ["New York", "York", None]})
    has_york = pl.col("city").map_batches(occur.Finder("York").contains_rows, pl.Boolean)
    assert places.filter(has_york).collect().height == 2


def test_a_call_for_columns_fits_a_dask_frame():
    frame = dd.from_pandas(pd.DataFrame({"note": ["a cat", "no", "cat, cat"]}), npartitions=2)
    counts = frame["note"].map_partitions(occur.Finder("cat").count_rows, meta=("note", "Int64"))
    assert counts.sum().compute() == 3
