"""How occur.dask finds its files: directories, globs and HTTP."""

import gzip
import io
import os
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import occur
import occur.dask
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from dask_helpers import PATTERNS, count_in, needs_tool, noise, places, tool_places


@needs_tool
def test_directories_links_and_globs(tmp_path):
    for name in ("a/x.log", "a/.git/y.log", "a/b/z.log", "a.log", "a-b/x.log", ".hg/y", "[c]"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text("ab")
    (tmp_path / "a/link.log").symlink_to("x.log")
    (tmp_path / "a/broken").symlink_to("nothing")
    (tmp_path / "linked").symlink_to("a/b")
    os.mkfifo(tmp_path / "a/pipe")
    for glob, names in {
        "": [""],
        "**": [""],
        "*": ["[c]", "a", "a-b", "a.log", "linked"],
        "*/": ["a", "a-b", "linked"],
        "*/?.log": ["a/x.log", "a-b/x.log", "linked/z.log"],
        "*/.git": ["a/.git"],
        "**/*.log": ["a/b/z.log", "a/x.log", "a-b/x.log", "a.log"],
        "**/b": ["a/b"],
        "[c]": ["[c]"],
        "a/link.log": ["a/link.log"],
        "linked": ["linked"],
    }.items():
        expected = tool_places(*(tmp_path / name for name in names))
        assert places(occur.dask.find(f"{tmp_path}/{glob}", PATTERNS)) == expected, glob
    for glob in ("a/pipe", "a/p*"):
        with pytest.raises(OSError, match="pipe: is no regular file"):
            occur.dask.count(tmp_path / glob, "a")
    with pytest.raises(FileNotFoundError):
        occur.dask.count(tmp_path / "a/broken", "a")


def test_a_directory_that_cannot_be_read(tmp_path, monkeypatch):
    (tmp_path / "closed").mkdir()
    scandir = os.scandir

    def refuse(path):
        if str(path).endswith("closed"):
            raise PermissionError(path)
        return scandir(path)

    monkeypatch.setattr(os, "scandir", refuse)
    for glob in ("", "*/*.log", "**/*.log"):
        with pytest.raises(PermissionError):
            occur.dask.count(tmp_path / glob, "a")


@pytest.fixture
def site(tmp_path):
    """Serves tmp_path. A file's name says what the server does for it."""

    class Handler(SimpleHTTPRequestHandler):
        def __init__(self, *arguments):
            super().__init__(*arguments, directory=tmp_path)

        def log_message(self, *_):
            pass

        def send_head(self):
            path = Path(self.translate_path(self.path))
            if not path.is_file():
                return super().send_head()
            data = path.read_bytes()
            if "ranges" in path.name and (asked := self.headers["Range"]):
                first, last = map(int, asked.removeprefix("bytes=").split("-"))
                data = data[first : last + 1]
                self.send_response(206)
            else:
                self.send_response(200)
            if "length" in path.name:
                self.send_header("Content-Length", len(data) + ("cut" in path.name))
            if "encoded" in path.name:
                self.send_header("Content-Encoding", "gzip")
            self.end_headers()
            return io.BytesIO(data)

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_http(tmp_path, site, scheduler):
    text = noise(5000) + b'<a href="other">'
    files = {"bare": text, "length": text, "length-ranges": text, "encoded": gzip.compress(text)}
    (tmp_path / "logs").mkdir()
    for name, data in files.items():
        (tmp_path / "logs" / name).write_bytes(data)
    for glob, copies in {**dict.fromkeys(files, 1), "bare?q=1": 1, "": 4, "l*": 2}.items():
        total = occur.dask.count(f"{site}/logs/{glob}", PATTERNS, block_size=2000)
        assert total.compute(scheduler=scheduler) == copies * count_in(text), glob
    for name, parts in (("length", 1), ("length-ranges", 3)):
        assert occur.dask.find(f"{site}/logs/{name}", "a", block_size=2000).npartitions == parts


def test_http_with_a_field(tmp_path, site):
    def count(name, block_size):
        total = occur.dask.count(f"{site}/{name}", "ab", field="t", block_size=block_size)
        return total.compute(scheduler="sync")

    for name in ("bare", "length", "length-ranges"):
        (tmp_path / name).write_text('{"t": "ab"}\n' * 500)
        assert count(name, 2000) == 500
        table = pa.table({"t": ["ab"] * 500, "other": [noise(999)] * 500})
        pq.write_table(table, tmp_path / name, 250, use_dictionary=False, compression="none")
        if "ranges" not in name:
            with pytest.raises(OSError, match="Parquet data cannot be read"):
                count(name, 200_000)
    assert count("length-ranges", 200_000) == 500


def test_http_failures(tmp_path, site):
    (tmp_path / "length-cut").write_bytes(b"ab")
    (tmp_path / "encoded").write_bytes(gzip.compress(noise(5000))[:-20])
    for name, cause in (("length-cut", "payload"), ("encoded", "cut short"), ("none", "none")):
        with pytest.raises(Exception, match=cause):
            occur.dask.count(f"{site}/{name}", "ab").compute(scheduler="sync")
