"""occur.dask, up to a real cluster."""

import bz2
import gzip
import lzma
import os
import random
import signal
import time

import fsspec
import occur
import occur.dask
import pytest
from distributed import Client, LocalCluster

PATTERNS = [b"ab", b"aba", b"b a", b"a" * 9]


def noise(size):
    return bytes(random.Random(size).choices(b"aaabB ", k=size))


@pytest.mark.parametrize("block_size", [1, 7, 10_000])
@pytest.mark.parametrize(
    "options", [{}, {"whole_words": True, "ignore_case": True}, {"mode": "leftmost_longest"}]
)
def test_any_ranges_give_a_single_scans_answer(tmp_path, block_size, options):
    text = noise(120)
    packers = {"1": bytes, "2": gzip.compress, "3": lzma.compress, "4": bz2.compress}
    for name, pack in packers.items():
        (tmp_path / name).write_bytes(pack(text))
    (tmp_path / "empty").touch()
    matches = occur.Finder.any_of(PATTERNS, **options).find_all(text)
    expected = [(str(tmp_path / name), *match) for name in packers for match in matches]
    found = occur.dask.find(tmp_path, PATTERNS, block_size=block_size, **options)
    assert found.compute(scheduler="sync") == expected
    total = occur.dask.count([f"{tmp_path}/*"], PATTERNS, block_size=block_size, **options)
    assert total.compute(scheduler="sync") == len(expected)


def test_other_file_systems_and_mistakes(tmp_path):
    fsspec.filesystem("memory").pipe("/logs/a", "café".encode())
    assert occur.dask.count("memory://logs/*", "é").compute() == 1
    assert occur.dask.find(tmp_path, "a").compute(scheduler="sync") == []
    with pytest.raises(FileNotFoundError):
        occur.dask.count(tmp_path / "*.log", "a")
    with pytest.raises(ValueError, match="empty"):
        occur.dask.count(tmp_path, "")


def test_a_cluster_survives_a_killed_worker(tmp_path):
    text = noise(3_000_000)
    (tmp_path / "text").write_bytes(text)
    local = {"host": "127.0.0.1", "dashboard_address": None}
    # Without a dashboard the scheduler still has a port for health checks.
    quiet = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, processes=True, scheduler_kwargs=quiet, **local
        ) as cluster,
        Client(cluster) as client,
    ):
        victim, pid = client.run(os.getpid).popitem()
        future = client.compute(occur.dask.count(tmp_path / "text", PATTERNS, block_size=2000))
        while not client.has_what().get(victim):
            time.sleep(0.01)
        os.kill(pid, signal.SIGSTOP)
        assert not future.done()
        os.kill(pid, signal.SIGKILL)
        assert future.result(timeout=120) == occur.Finder.any_of(PATTERNS).count(text)
        assert set(client.run(lambda: len(occur.dask._prepared)).values()) <= {0, 1}
