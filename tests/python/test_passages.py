"""occur.shared and occur.dedup."""

import pickle
import sys
from pathlib import Path

import numpy as np
import occur
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

sys.path.append(str(Path(__file__).parents[1] / "tool"))
from oracle import deduplicated, related_texts, shared_passages

KINDS = [
    list,
    lambda rows: np.array(rows, object),
    lambda rows: pd.Series(rows, dtype="string"),
    pl.Series,
    pa.array,
    lambda rows: pa.chunked_array([rows[:2], rows[2:]], pa.large_string()),
]


def characters(text, offset):
    return len(text.encode()[:offset].decode())


@pytest.mark.parametrize(("seed", "kind"), list(enumerate(KINDS)))
def test_shared_gives_the_passages_of_brute_force(seed, kind):
    documents, length = related_texts(seed, 9, "ab é😀"), 5 + 7 * seed
    texts, corpus = documents[:3], documents[3:]
    in_bytes, _ = shared_passages(texts, corpus, length)
    assert in_bytes
    assert (
        occur.shared(*([t.encode() for t in side] for side in (texts, corpus)), length) == in_bytes
    )
    expected = [
        (
            row,
            characters(texts[row], start),
            characters(texts[row], end),
            count,
            source,
            characters(corpus[source], offset),
        )
        for row, start, end, count, source, offset in in_bytes
    ]
    found = occur.shared(kind(texts), kind(corpus), length)
    assert found == expected == pickle.loads(pickle.dumps(found))
    assert found.offsets == [passage.offset for passage in found]
    assert occur.shared(texts, (kind(corpus[at : at + 3]) for at in (0, 3)), length) == expected
    assert occur.shared(texts, ([row] for row in corpus), length) == expected


@pytest.mark.parametrize(("seed", "kind"), list(enumerate(KINDS)))
def test_dedup_gives_a_column_of_the_same_kind(seed, kind):
    rows, length = related_texts(seed, 8, "ab é😀"), 3 + 9 * seed
    _, kept = deduplicated(rows, length)
    assert kept != rows
    column = kind(rows)
    result = occur.dedup(column, length, memory=1)
    assert type(result) is type(column)
    assert pa.array(result).to_pylist() == kept
    batches = occur.dedup(lambda: (kind(rows[at : at + 4]) for at in (0, 4)), length)
    assert [row for batch in batches for row in pa.array(batch).to_pylist()] == kept


def test_missing_rows_hold_no_text_and_stay_missing():
    # Arrow lets a missing row hold bytes.
    full = pa.array(["hidden", "hidden", "hidden"])
    column = pa.Array.from_buffers(pa.string(), 3, [pa.py_buffer(b"\x06"), *full.buffers()[1:]])
    assert occur.shared(column, column, 3) == [(1, 0, 6, 2, 1, 0), (2, 0, 6, 2, 1, 0)]
    assert occur.dedup(column, 3).to_pylist() == [None, "hidden", ""]
    assert (
        occur.shared([None], ["text"])
        == occur.shared("text", [])
        == occur.shared("text", iter([]))
        == []
    )


def test_one_text_a_fold_and_words():
    assert occur.shared("é Straße", "ÉÉ STRASSE", 5, fold="all") == [(0, 0, 8, 1, 0, 1)]
    assert occur.dedup(b"one two, bone two", 4) == b"one two, b"
    assert occur.dedup("one two, bone two", 4, whole_words=True) == "one two, bone"
    assert occur.dedup(["ab\ud800", "ab\ud801"], 2) == ["ab\ud800", "\ud801"]


def test_a_long_row():
    text = np.random.default_rng(1).bytes(9 << 20)
    assert occur.shared(text[-99:], [b"", text]) == [(0, 0, 99, 1, 1, len(text) - 99)]
    assert occur.dedup([text, b"<" + text[1:]]) == [text, b"<"]


def test_mistakes_get_plain_errors():
    with pytest.raises(TypeError, match="cannot be mixed"):
        occur.shared("text", [b"text"])
    with pytest.raises(ValueError, match="min_length"):
        occur.shared("text", ["text"], min_length=-1)
    with pytest.raises(ValueError, match="no fold"):
        occur.shared("text", ["text"], fold="accent")
    with pytest.raises(ValueError, match="256 MiB"):
        occur.shared(bytes((256 << 20) + 1), [])
    with pytest.raises(ValueError, match="memory"):
        occur.dedup(["text"], memory=0)
    with pytest.raises(TypeError, match="function"):
        occur.dedup(iter([["text"]]))
    once = iter([["text"]])
    with pytest.raises(ValueError, match="other batches"):
        list(occur.dedup(lambda: once))
