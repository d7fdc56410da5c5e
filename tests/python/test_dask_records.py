"""occur.dask with field=, on JSON Lines. Python's json is the oracle."""

import json
import random
import subprocess
import sys
import tracemalloc

import occur.dask
import pytest
from dask_helpers import ENCODINGS, PACKERS, assert_finds, found, values_of

KEYS = ["t", "t", "a", "b", "a.b", "t.a", "tt", ""]
OPTIONS = [{}, {"whole_words": True, "ignore_case": True}, {"mode": "leftmost_longest"}]


def random_text(rng):
    pieces = ["ab", "AB", "a", "b", " ", "\n", "é", "😀", '"', "\\", "/", "\0", "\u2028"]
    return "".join(rng.choices(pieces, k=rng.randrange(8)))


def spelled(rng, text):
    """A JSON string, with each character in any of its spellings."""

    def spellings(character):
        units = character.encode("utf-16-be").hex(" ", 2).split()
        yield from ("".join(rf"\u{case(unit)}" for unit in units) for case in (str, str.upper))
        yield json.dumps(character).replace("/", r"\/")[1:-1]
        yield from [json.dumps(character, ensure_ascii=False)[1:-1]] * 4

    return '"' + "".join(rng.choice(list(spellings(character))) for character in text) + '"'


def random_value(rng, depth):
    kind = rng.randrange(6 if depth else 4)
    if kind == 0:
        return rng.choice(["null", "true", "false", "NaN", "-Infinity", "12", "1.20e12", "[]"])
    if kind == 1:
        return rng.choice([r'"a\ud800b"', r'"\udc00ab"', "12" * 3000, "{}"])
    if kind < 4:
        return spelled(rng, random_text(rng))
    if kind == 4:
        return "[" + " ,".join(random_value(rng, depth - 1) for _ in range(rng.randrange(4))) + "]"
    return random_object(rng, depth - 1)


def random_object(rng, depth):
    keys = rng.choices(KEYS, k=rng.randrange(4))
    return "{" + ",\t".join(f"{spelled(rng, k)}: {random_value(rng, depth)}" for k in keys) + "}"


def random_line(rng, oddness):
    """Most lines of a tame file are such that pyarrow reads them."""
    if rng.random() < oddness:
        return rng.choice([random_object(rng, 2)] * 6 + [random_value(rng, 2), "", " \t"])
    return f'{{"b": {rng.choice(["1", "[2]"])}, "t": {spelled(rng, random_text(rng))}}}'


def values_in(lines, field):
    as_written = {"parse_int": str, "parse_float": str, "parse_constant": str}
    for row, line in enumerate(lines):
        if line.strip():
            record = json.loads(line, object_pairs_hook=tuple, **as_written)
            yield from ((row, *value) for value in values_of(record, field))


def count(path, patterns="ab", field="t", **options):
    return occur.dask.count(path, patterns, field=field, **options).compute(scheduler="sync")


@pytest.mark.parametrize("seed", range(18))
def test_random_records_give_the_matches_of_their_values(tmp_path, seed):
    rng = random.Random(seed)
    lines = [random_line(rng, [0.1, 1][seed % 2]) for _ in range(80)]
    lines.append('{"t": null, "a": {"b": null}}')
    end = rng.choice(["\n", "\r\n"])
    text = rng.choice(["", "\ufeff"]) + end.join(lines) + rng.choice(["", end])
    (tmp_path / "f").write_bytes(text.encode())
    for field in ("t", rng.choice(["a", "a.b"])):
        block_size = len(text) // rng.choice([1, 5, 20])
        values = list(values_in(lines, field))
        assert_finds(tmp_path / "f", field, values, block_size=block_size, **OPTIONS[seed % 3])


@pytest.mark.parametrize(
    "line",
    [
        r'{"t": "ab", "t": "ab ab"}',
        r'{"t": null, "t": "ab"}',
        r'{"\u0074": "ab"}',
        r'{"t.a": "ab"}',
        r'{"\u0074\u002Ea": "ab"}',
        r'{"t": 12.0}',
        r'{"t": true}',
        r'{"t": ["ab", {"a": "ab"}]}',
        r'{"t": "a\udc00b"}',
        r'{"t": "a\ud800b"}',
        r'{"t": "ab", "a": NaN, "b": 1e999}',
        r'{"t": "2012-12-12T12:12:12"}',
        r'[{"t": "ab"}, {"t": "ab"}]',
        "null",
        "",
    ],
)
def test_one_line_that_pyarrow_may_misread(tmp_path, line):
    for lines in (['{"t": "ab"}', line, '{"t": "b ab"}'], [line, '{"t": "ab"}']):
        (tmp_path / "f").write_text("\n".join(lines))
        assert_finds(tmp_path / "f", "t", list(values_in(lines, "t")))


def test_pyarrow_reads_plain_records(tmp_path, monkeypatch):
    monkeypatch.setattr("occur.dask._jsonl._collected", None)
    (tmp_path / "f").write_bytes(b'{"t": "ab", "a": 1}\r\n{"a": [{}]}\n{"t": "\\u0061b"}\n')
    assert count(tmp_path) == 2


def test_every_cut_gives_the_same_rows(tmp_path):
    (tmp_path / "f").write_bytes(b'{"t":"ab"}\n\n\n{"t":"a"}\r\n{"t":"b ab"}')
    for block_size in range(1, 16):
        matches = found(tmp_path, "ab", field="t", block_size=block_size)
        assert [(match.row, match.start) for match in matches] == [(0, 0), (4, 2)]


@pytest.mark.parametrize(
    ("encoding", "pack"), list(zip(ENCODINGS, [*PACKERS.values(), bytes], strict=True))
)
def test_compressed_encoded_and_joined_files(tmp_path, encoding, pack):
    (tmp_path / "f").write_bytes(pack('\ufeff{"t": "é\tab"}\n'.encode(encoding)) * 2)
    assert_finds(tmp_path / "f", "t", [(row, "t", "é\tab") for row in (0, 1)], block_size=9)


def test_records_larger_than_a_block(tmp_path):
    sizes = [1, 2_500_000, 0, 1 << 20, 5]
    (tmp_path / "f").write_text("".join(f'{{"t": "{"x" * size}ab"}}\n' for size in sizes))
    for block_size in (1_200_000, 1 << 30):
        matches = found(tmp_path, "ab", field="t", block_size=block_size)
        assert [(match.row, match.start) for match in matches] == list(enumerate(sizes))


def test_memory_does_not_grow_with_the_file(tmp_path):
    (tmp_path / "f").write_text(f'{{"t": ["{"x" * 4000}ab"]}}\n' * 6000)
    assert count(tmp_path) == 6000
    tracemalloc.start()
    try:
        count(tmp_path)
        assert tracemalloc.get_traced_memory()[1] < 8 << 20
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("block_size", [25, 1000])
@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (b'{"t": "ab', "is not JSON"),
        (b'12:00 {"t": "ab"}', "is not JSON"),
        (b'{"t": "ab"}{"t": "ab"}', "is not JSON"),
        (b'{"t": "ab"}\0{"t": "ab"}', "is not JSON"),
        (b'{"t": "caf\xe9"}', "is not UTF-8"),
    ],
)
def test_a_line_that_is_no_record_is_named(tmp_path, block_size, line, cause):
    (tmp_path / "f").write_bytes(b'{"t": "ab"}\n' * 6 + line)
    with pytest.raises(OSError, match=f"/f: line 7 {cause}"):
        count(tmp_path, block_size=block_size)


def test_as_many_records_as_lines_but_not_one_on_each(tmp_path):
    (tmp_path / "f").write_text('{"a":\n{}}\n{"t": "ab"}{"t": "ab"}')
    with pytest.raises(OSError, match=r"line 1 is not JSON.*jq -c"):
        count(tmp_path)


def test_the_limits_of_a_record(tmp_path, monkeypatch):
    (tmp_path / "f").write_text('{}\n{"t": ' + "[" * 5000 + "]" * 5000 + "}")
    with pytest.raises(OSError, match="line 2 is nested"):
        count(tmp_path)
    monkeypatch.setattr("occur.dask._jsonl._LONGEST_LINE", 2 << 20)
    (tmp_path / "f").write_text('{}\n{"t": "' + "x" * (2 << 20) + '"}')
    with pytest.raises(OSError, match="line 2 is longer than 2 MiB"):
        count(tmp_path)


def test_a_file_that_changes_after_it_is_listed(tmp_path):
    (tmp_path / "f").write_text('{"t": "ab"}\n' * 10)
    total = occur.dask.count(tmp_path, "ab", field="t", block_size=50)
    (tmp_path / "f").write_text('{"t": "ab"}\n' * 30)
    assert total.compute(scheduler="sync") == 30
    (tmp_path / "f").write_text('{"t": "ab"}\n')
    with pytest.raises(OSError, match="shorter"):
        total.compute(scheduler="sync")


@pytest.mark.parametrize("call", [occur.dask.count, occur.dask.count_each, occur.dask.find])
def test_a_field_that_no_record_has(tmp_path, call):
    def computed():
        return call(tmp_path, "ab", field="txt", block_size=50).compute(scheduler="sync")

    nothing = computed()
    (tmp_path / "1").write_text("\n")
    assert computed() == nothing
    (tmp_path / "2").write_text('{"text": "ab", "m": [{"role": 1}]}\n' * 50)
    with pytest.raises(ValueError, match=r"no record has the field 'txt'.* 'm\.role', 'text'$"):
        computed()
    (tmp_path / "1").write_text('{"txt": null}')
    assert computed() == nothing


def test_mistakes_and_keys(tmp_path):
    with pytest.raises(TypeError, match="one name"):
        count(tmp_path, field=["a", "b"])
    with pytest.raises(ValueError, match="raw=True"):
        count(tmp_path, raw=True)
    assert len({occur.dask.count(tmp_path, "a", field=name).key for name in ("a", "b", None)}) == 3


def test_only_field_needs_pyarrow(tmp_path):
    (tmp_path / "f").write_text('{"t": "ab"}')
    script = """import sys; sys.modules["pyarrow"] = None; import occur.dask
print(occur.dask.count("f", "ab").compute()); occur.dask.count("f", "ab", field="t")"""
    run = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True)
    assert run.stdout == b"1\n"
    assert b"field= needs pyarrow" in run.stderr


def test_rows_on_threads_and_a_cluster(tmp_path, scheduler):
    (tmp_path / "f").write_text('{"t": "ab"}\n{"t": ["", "ab"]}\n' * 50)
    matches = occur.dask.find(tmp_path, "ab", field="t", block_size=200)
    expected = [
        occur.dask.RecordMatch(str(tmp_path / "f"), row, ["t", "t.1"][row % 2], 0, 2, 0)
        for row in range(100)
    ]
    assert matches.compute(scheduler=scheduler) == expected


def test_a_fold_in_a_field(tmp_path):
    path = tmp_path / "a.jsonl"
    path.write_text('{"t": "x JOS\\u00c9"}\n{"t": "Jos"}\n')
    assert found(path, "jose", field="t", fold="all") == [(str(path), 0, "t", 2, 7, 0)]
