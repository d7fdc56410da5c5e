"""How occur.dask shares a search among tasks, up to a real cluster."""

import gzip
import os
import pickle
import signal
import subprocess
import sys
import time

import fsspec
import occur
import occur.dask
import pytest
from dask_helpers import (
    PACKERS,
    PATTERNS,
    count_in,
    needs_tool,
    noise,
    places,
    tool,
    tool_count,
    tool_places,
)


@pytest.mark.parametrize("block_size", [1, 7, 10_000])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"whole_words": True, "ignore_case": True},
        {"mode": "leftmost_longest"},
        {"mode": "leftmost_first", "ignore_case": True},
    ],
)
def test_any_parts_give_a_single_scans_answer(tmp_path, block_size, options):
    text = noise(80) + b"a" * 70
    for name, pack in {"1": bytes, "2": PACKERS["gzip"]}.items():
        (tmp_path / name).write_bytes(pack(text))
    (tmp_path / "empty").touch()
    finder = occur.Finder.any_of(PATTERNS, **options)
    matches = finder.find_all(text.decode())
    expected = [(str(tmp_path / name), *match) for name in "12" for match in matches]

    def computed(call, paths):
        return call(paths, PATTERNS, block_size=block_size, **options).compute(scheduler="sync")

    assert computed(occur.dask.find, tmp_path) == expected
    assert computed(occur.dask.count, [f"{tmp_path}/*"]) == len(expected)
    each = [2 * count for count in finder.count_each(text.decode())]
    assert computed(occur.dask.count_each, tmp_path) == each


@needs_tool
@pytest.mark.parametrize("block_size", [3, 1000])
@pytest.mark.parametrize(("flags", "total"), [([], 3), (["-i"], 5)])
def test_equal_patterns_count_once_under_the_first(tmp_path, block_size, flags, total):
    (tmp_path / "f").write_text("error ERROR Error é É")
    patterns = ["error", "ERROR", "error", "é", "é"]
    options = {"ignore_case": bool(flags), "block_size": block_size}
    assert int(tool("count", "--total", *flags, tmp_path, patterns=patterns)) == total
    assert occur.dask.count(tmp_path, patterns, **options).compute(scheduler="sync") == total
    found = occur.dask.find(tmp_path, patterns, **options)
    assert places(found) == tool_places(tmp_path, *flags, patterns=patterns)
    numbers = [match.pattern for match in found.compute(scheduler="sync")]
    assert numbers == ([0, 0, 0, 3, 3] if flags else [0, 1, 3])
    each = occur.dask.count_each(tmp_path, patterns, **options).compute(scheduler="sync")
    assert each == ([3, 3, 3, 2, 2] if flags else [1, 1, 1, 1, 1])


@pytest.mark.parametrize("mode", ["all", "leftmost_longest"])
@pytest.mark.parametrize("size", [(2 << 20) - 1, 2 << 20, (2 << 20) + 13])
def test_a_part_of_several_windows(tmp_path, mode, size):
    text = (noise(1009) * 2100)[:size]
    (tmp_path / "plain").write_bytes(text)
    (tmp_path / "packed").write_bytes(gzip.compress(text, 1))
    for block_size in (1 << 20, 1_500_000, 1 << 30):
        total = occur.dask.count(tmp_path, PATTERNS, mode=mode, block_size=block_size)
        assert total.compute(scheduler="threads") == 2 * count_in(text, mode=mode)


def test_only_a_wrong_guess_is_searched_again(tmp_path, monkeypatch):
    opened = []
    open_file = occur.dask._storage.File.open
    monkeypatch.setattr(
        occur.dask._storage.File, "open", lambda *a, **k: opened.append(1) or open_file(*a, **k)
    )

    def searches(text, expected):
        opened.clear()
        (tmp_path / "f").write_bytes(text)
        total = occur.dask.count(tmp_path, "aaaaaaa", mode="leftmost_first", block_size=100)
        assert total.compute(scheduler="threads") == expected
        return len(opened)

    assert searches(b"aaaaaaa b" * 1000, 1000) == 90
    assert 90 < searches(b"a" * 9000, 9000 // 7) < 180
    assert searches(gzip.compress(b"a" * 8900, 0), 8900 // 7) == 90


def test_a_chain_of_parts_has_a_limit(tmp_path):
    (tmp_path / "f").write_bytes(bytes(3 * 2048))
    assert occur.dask.find(tmp_path, "a", mode="leftmost_first", block_size=1).npartitions == 2048


def test_keys_follow_the_arguments_and_the_files(tmp_path):
    path = tmp_path / "f"
    path.write_text("abab")

    def keys(call=occur.dask.count, patterns="ab", **options):
        return set(call(path, patterns, **options).dask)

    first = keys()
    assert keys() == first
    script = f"import occur.dask; print(occur.dask.count({str(path)!r}, 'ab').key)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() in first
    others = [keys(occur.dask.find), keys(occur.dask.count_each), keys(patterns=["a", "b"])]
    others += [keys(**{name: 1}) for name in ("ignore_case", "whole_words", "raw", "block_size")]
    others.append(keys(mode="leftmost_first"))
    path.write_text("abba")
    os.utime(path, (1, 1))
    assert not any(first & other for other in [*others, keys()])


def test_a_file_that_changes_after_it_is_listed(tmp_path):
    (tmp_path / "f").write_text("ab" * 100)
    total = occur.dask.count(tmp_path, "ab", block_size=50)
    (tmp_path / "f").write_text("ab" * 300)
    assert total.compute(scheduler="sync") == 300
    (tmp_path / "f").write_text("ab" * 10)
    with pytest.raises(OSError, match="shorter"):
        total.compute(scheduler="sync")


def test_other_file_systems_and_mistakes(tmp_path):
    fsspec.filesystem("memory").pipe("/logs/a", "café".encode())
    for url in ("memory://logs/*", "memory://logs", "memory://*/a"):
        assert occur.dask.count(url, ["é", b"c"]).compute(scheduler="threads") == 2
    assert occur.dask.find(tmp_path, "a").compute(scheduler="sync") == []
    assert occur.dask.count(tmp_path, "a").compute(scheduler="sync") == 0
    assert occur.dask.count_each(tmp_path, ["a", "b"]).compute(scheduler="sync") == [0, 0]
    with pytest.raises(FileNotFoundError):
        occur.dask.count(tmp_path / "*.log", "a")
    with pytest.raises(ValueError, match="pattern 1 is empty"):
        occur.dask.count(tmp_path, ["a", ""])
    with pytest.raises(TypeError, match="pattern 1 must be"):
        occur.dask.count(tmp_path, ["a", None])
    with pytest.raises(ValueError, match="block_size"):
        occur.dask.count(tmp_path, "a", block_size=0)


def test_a_match_pickles_by_its_public_name():
    pickled = b"coccur.dask\nFileMatch\n(Vf\nI1\nI3\nI0\ntR."
    assert pickle.loads(pickled) == occur.dask.FileMatch(path="f", start=1, end=3, pattern=0)
    assert occur.dask.FileMatch.__module__ == "occur.dask"


def test_each_worker_prepares_the_patterns_once(tmp_path, client):
    def count_preparations():
        any_of, occur.preparations = occur.Finder.any_of, []
        occur.Finder.any_of = lambda *a, **k: occur.preparations.append(1) or any_of(*a, **k)

    (tmp_path / "text").write_bytes(b"once " * 1000)
    client.run(count_preparations)
    total = occur.dask.count(tmp_path, "once", mode="leftmost_longest", block_size=100)
    assert total.compute(scheduler=client) == 1000
    assert max(client.run(lambda: len(occur.preparations)).values()) == 1


def test_a_cluster_survives_a_killed_worker(tmp_path, client):
    text = noise(1_000_000)
    (tmp_path / "text").write_bytes(text)
    victim, pid = client.run(os.getpid).popitem()
    total = occur.dask.count(tmp_path / "text", PATTERNS, block_size=2000)
    future = client.compute(total)
    while not any(key in total.dask for key in client.has_what()[victim]):
        time.sleep(0.01)
    os.kill(pid, signal.SIGSTOP)
    was_done = future.done()
    os.kill(pid, signal.SIGKILL)
    assert not was_done
    assert future.result(timeout=120) == count_in(text)


@needs_tool
@pytest.mark.parametrize("mode", ["all", "leftmost_longest"])
def test_a_fold_gives_the_answer_of_the_tool(mode, scheduler, tmp_path):
    path = tmp_path / "text"
    letters = {"a": "Á", "B": "ｂ\u00ad", " ": "\r\n "}
    path.write_bytes(noise(20_000).decode().translate(str.maketrans(letters)).encode())
    options = {"mode": mode, "fold": "all", "block_size": 5001}
    flags = ["--fold=all", *["--no-overlap"] * (mode != "all"), path]
    counted = occur.dask.count(path, [*PATTERNS, "ÀB"], **options)
    assert counted.compute(scheduler=scheduler) == tool_count(*flags) > 1000
    assert places(occur.dask.find(path, PATTERNS, **options)) == tool_places(*flags)
    with pytest.raises(ValueError, match="pattern 0 folds to nothing"):
        occur.dask.count(path, "\u00ad", fold="forms")
