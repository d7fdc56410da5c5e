"""occur.dask.shared, against the tool."""

import gzip
import json
import random
import subprocess

import occur
import occur.dask
import occur.dask._shared
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from dask_helpers import TOOL, needs_tool

STOCK = "".join(random.Random(1).choices("abAB é\n", k=400))


def texts(seed, count):
    rng = random.Random(seed)
    starts = ([rng.randrange(400) for _ in range(3)] for _ in range(count))
    return ["".join(STOCK[at : at + rng.randint(5, 60)] for at in some) for some in starts]


def by_the_tool(folder, questions, flags):
    (folder / "q").mkdir()
    for row, question in enumerate(questions):
        (folder / "q" / str(row)).write_bytes(question.encode())
    command = [TOOL, "shared", "--json", "--min-length=20", *flags, folder / "q", folder / "c"]
    lines = subprocess.run(command, capture_output=True, check=True).stdout.splitlines()
    keys = ["start", "end", "count", "source", "source_field", "offset"]
    return [(int(one["name"][-1]), *map(one.get, keys)) for one in map(json.loads, lines)]


@needs_tool
@pytest.mark.parametrize("fold", [None, "all"])
def test_shards_of_records_give_the_tools_passages(tmp_path, scheduler, fold):
    (tmp_path / "c").mkdir()
    for shard in range(40):
        lines = "".join(
            json.dumps({"m": [{"t": text}]}) + "\n" for text in texts(shard, 6)
        ).encode()
        (tmp_path / f"c/{shard:02}").write_bytes(gzip.compress(lines) if shard % 2 else lines)
    questions = texts(99, 8)
    expected = by_the_tool(tmp_path, questions, ["--field=m.t", *(["--fold=all"] if fold else [])])
    lazy = occur.dask.shared(
        [question.encode() for question in questions],
        tmp_path / "c",
        field="m.t",
        min_length=20,
        fold=fold,
        block_size=300,
    )
    found = lazy.compute(scheduler=scheduler)
    assert [(*p[:4], f"{p.path}:{p.source + 1}", p.field, p.offset) for p in found] == expected


@needs_tool
def test_whole_files_give_the_tools_passages(tmp_path, scheduler):
    (tmp_path / "c").mkdir()
    for number, text in enumerate(texts(1, 12)):
        data = text.encode(["utf-8", "utf-8-sig", "utf-16"][number % 3])
        (tmp_path / f"c/{number:02}").write_bytes(gzip.compress(data) if number % 2 else data)
    questions = texts(99, 8)
    lazy = occur.dask.shared([q.encode() for q in questions], tmp_path / "c", min_length=20)
    found = lazy.compute(scheduler=scheduler)
    assert [(*p[:5], p.field, p.offset) for p in found] == by_the_tool(tmp_path, questions, [])


def test_parquet_in_several_rounds_gives_the_modules_passages(tmp_path, monkeypatch):
    monkeypatch.setattr(occur.dask._shared, "_LEAST_ROUND", 1)
    corpus, questions = [None, *texts(1, 3000)], pa.array(texts(99, 5))
    pq.write_table(pa.table({"text": corpus}), tmp_path / "c.parquet")
    found = occur.dask.shared(questions, tmp_path, field="text", min_length=20).compute(
        scheduler="sync"
    )
    expected = occur.shared(questions, corpus, 20)
    assert expected
    assert [(*p[:4], p.source) for p in found] == [passage[:5] for passage in expected]


def test_mistakes_are_told(tmp_path):
    (tmp_path / "c").write_text('{"text": "a"}\n')
    with pytest.raises(ValueError, match="no fold"):
        occur.dask.shared("a", tmp_path, fold="accent")
    with pytest.raises(ValueError, match="no record has the field 'txt'"):
        occur.dask.shared("a", tmp_path, field="txt").compute(scheduler="sync")
