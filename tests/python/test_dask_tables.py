"""occur.dask on Parquet, and on the other formats for tables, which it refuses."""

import datetime
import gzip
import random
import shutil
import tarfile

import occur.dask
import pyarrow as pa
import pyarrow.orc
import pyarrow.parquet as pq
import pytest
from dask_helpers import assert_finds, found, values_of
from fsspec.implementations.local import LocalFileOpener

TABLE = pa.table({"id": [1, 2, 3], "t": ["ab", None, "é ab"]})
MESSAGE = pa.struct({"role": pa.string(), "content": pa.large_string(), "n": pa.int8()})
SCHEMA = pa.schema(
    {
        "t": pa.string(),
        "tags": pa.large_list(pa.list_(pa.string())),
        "attrs": pa.map_(pa.string(), pa.struct({"x": pa.string(), "y": pa.bool_()})),
        "messages": pa.list_(MESSAGE),
        "m": pa.struct({"a": pa.string(), "b": pa.struct({"c": pa.string()}), "f": pa.float64()}),
        "m.a": pa.string(),
    }
)
FIELDS = "t tags attrs attrs.k attrs.k.x messages messages.content m m.a m.b m.b.c m.f"


def random_value(rng, kind):
    def some(kind):
        return [random_value(rng, kind) for _ in range(rng.randrange(3))]

    if rng.random() < 0.15:
        return None
    if pa.types.is_struct(kind):
        return {child.name: random_value(rng, child.type) for child in kind}
    if pa.types.is_map(kind):
        return tuple(zip(rng.sample(["k", "k.x", "ab"], 2), some(kind.item_type), strict=False))
    if kind.num_fields:
        return some(kind.value_type)
    text = "".join(rng.choices(["a", "b", "ab", "é", "\n"], k=rng.randrange(5)))
    return {pa.int8(): 12, pa.bool_(): True, pa.float64(): 12.0}.get(kind, text)


def count(paths, **options):
    return occur.dask.count(paths, "ab", **options).compute(scheduler="sync")


@pytest.mark.parametrize("field", FIELDS.split())
def test_nested_columns_give_the_matches_of_their_values(tmp_path, field):
    rng = random.Random(field)
    records = [{top.name: random_value(rng, top.type) for top in SCHEMA} for _ in range(100)]
    pq.write_table(pa.Table.from_pylist(records, SCHEMA), tmp_path / "f", row_group_size=17)
    values = [(row, *v) for row, record in enumerate(records) for v in values_of(record, field)]
    assert values
    for block_size in (3000, 1 << 30):
        assert_finds(tmp_path / "f", field, values, block_size)


@pytest.mark.parametrize(
    "kind", [pa.string(), pa.large_string(), pa.binary(), pa.large_binary(), pa.binary(3), None]
)
def test_each_kind_of_text_column(tmp_path, kind):
    texts = random.Random(1).choices(["aba", "bé", None, "xxx", "xxx", "xxx"], k=2500)
    column = pa.array(texts).cast(kind) if kind else pa.array(texts).dictionary_encode()
    pq.write_table(pa.table({"t": column}), tmp_path / "f", row_group_size=1100)
    values = [(row, "t", text) for row, text in enumerate(texts) if text]
    assert_finds(tmp_path / "f", "t", values, block_size=300)


def test_other_values_are_spelled_as_by_str(tmp_path):
    pq.write_table(pa.table({"t": [datetime.datetime(2024, 1, 2, 3, 4)]}), tmp_path / "f")
    assert len(found(tmp_path, "2024-01-02 03:04:00", field="t")) == 1


def test_a_directory_as_spark_and_dask_write_it(tmp_path):
    parts = []
    pq.write_to_dataset(TABLE, tmp_path, ["id"], metadata_collector=parts)
    schema = TABLE.select(["t"]).schema
    pq.write_metadata(schema, tmp_path / "_common_metadata")
    pq.write_metadata(schema, tmp_path / "_metadata", metadata_collector=parts)
    for name in ("_SUCCESS", "._SUCCESS.crc", "id=1/.part.parquet.crc", "_committed_12"):
        (tmp_path / name).write_bytes(b"crc\0ab")
    pq.write_table(TABLE.select(["id"]), tmp_path / "older")
    pq.write_table(TABLE[:0], tmp_path / "empty")
    (tmp_path / "_more").write_text('{"t": "ab"}')
    assert count(tmp_path, field="t") == count(f"{tmp_path}/*", field="t") == 3
    with pytest.raises(ValueError, match=r"is Parquet.*field="):
        count(tmp_path)


@pytest.mark.parametrize(("kind", "protocol"), [("zip", "zip"), ("gztar", "tar")])
def test_members_of_an_archive(tmp_path, kind, protocol):
    (tmp_path / "d").mkdir()
    pq.write_table(TABLE, tmp_path / "d/1")
    (tmp_path / "d/2").write_bytes(gzip.compress(b'{}\n{"t": "ab"}'))
    (tmp_path / "d/.1.crc").write_bytes(b"crc\0")
    url = f"{protocol}://*::{shutil.make_archive(tmp_path / 'a', kind, tmp_path / 'd')}"
    rows = sorted((match.path[-1], match.row) for match in found(url, "ab", field="t"))
    assert rows == [("1", 0), ("1", 2), ("2", 1)]
    with pytest.raises(ValueError, match="is Parquet"):
        count(url)


def test_only_the_column_is_read_and_in_pieces(tmp_path, monkeypatch):
    rng = random.Random(1)
    messages = [[{"role": "ab", "content": rng.randbytes(4000)}] for _ in range(2000)]
    table = pa.table({"messages": messages})
    pq.write_table(table, tmp_path / "f", use_dictionary=False, write_batch_size=64)
    sizes, read = [], LocalFileOpener.read
    monkeypatch.setattr(LocalFileOpener, "read", lambda f, n: sizes.append(n) or read(f, n))
    assert count(tmp_path, field="messages.role") == 2000
    assert sum(sizes) < 200_000
    count(tmp_path, field="messages.content")
    assert sum(sizes) > 8_000_000
    assert max(sizes) < 2 << 20


@pytest.mark.parametrize("field", ["txt", "t.x", "attrs.k", "messages.list"])
def test_a_field_that_no_file_has(tmp_path, field):
    pq.write_table(pa.Table.from_pylist([{}], SCHEMA), tmp_path / "f")
    with pytest.raises(ValueError, match=rf"field '{field}'.*'messages\.content'.*'t'"):
        count(tmp_path, field=field)
    assert count(tmp_path, field="messages.content") == 0


def test_damaged_or_compressed_parquet(tmp_path):
    pq.write_table(TABLE, tmp_path / "f")
    sound = (tmp_path / "f").read_bytes()
    (tmp_path / "f").write_bytes(sound[:-20])
    with pytest.raises(OSError, match="/f: the Parquet data cannot be read"):
        count(tmp_path, field="t")
    (tmp_path / "f").write_bytes(gzip.compress(sound))
    for field in ("t", None):
        with pytest.raises(ValueError, match=r"is Parquet.*decompress"):
            count(tmp_path, field=field)


def write_with(new_writer):
    def write(table, path):
        with new_writer(path, table.schema) as writer:
            writer.write(table)

    return write


@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("Parquet", pq.write_table),
        ("ORC", pyarrow.orc.write_table),
        ("Arrow", write_with(pa.ipc.new_file)),
        ("Arrow", write_with(pa.ipc.new_stream)),
        ("Avro", lambda _, path: path.write_bytes(b"Obj\1\4\x14avro.codec\x0edeflate ab")),
    ],
)
def test_a_table_is_no_text_unless_it_is_raw(tmp_path, name, write):
    write(TABLE, tmp_path / "f")
    for options in [{}, {"block_size": 20}] + [{"field": "t"}] * (name != "Parquet"):
        with pytest.raises(ValueError, match=f"/f: is {name}"):
            count(tmp_path, **options)
    assert count(tmp_path, raw=True) == (tmp_path / "f").read_bytes().count(b"ab")


@pytest.mark.parametrize("word", ["PAR1", "ORCHID", "Object", "ARROW1"])
def test_a_text_may_start_as_a_table_does(tmp_path, word):
    (tmp_path / word).write_text(f"{word} ab")
    assert count(tmp_path) == 1
    with tarfile.open(tmp_path / "f", "w", format=tarfile.USTAR_FORMAT) as archive:
        archive.addfile(tarfile.TarInfo(f"{word} ab"))
    assert count(tmp_path / "f") == 1
