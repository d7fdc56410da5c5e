"""Runs the tool that OCCUR_TOOL names."""

import contextlib
import ctypes
import errno
import fcntl
import os
import pty
import resource
import select
import shlex
import signal
import struct
import subprocess
import termios
import time
from dataclasses import dataclass
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
TOOL = str(Path(os.environ.get("OCCUR_TOOL", ROOT / "build/test/occur")).resolve())
SANITIZED = os.environ.get("OCCUR_BUILD_TYPE") == "Sanitize"
PATIENCE = 120

measures_memory = pytest.mark.skipif(SANITIZED, reason="sanitizers take memory of their own")

# Settings that must never change a result: block size and thread count.
SPLITS = [(None, 1), (1, 1), (1, 3), (61, 2)]


@dataclass
class Result:
    out: bytes
    err: str
    status: int

    @property
    def text(self):
        return self.out.decode()


def as_bytes(text):
    return text.encode() if isinstance(text, str) else text


def words(command):
    return [TOOL, *(shlex.split(command) if isinstance(command, str) else command)]


def environment(block=None, more=None):
    return {
        **os.environ,
        **(more or {}),
        **({"OCCUR_TEST_BLOCK_SIZE": str(block)} if block else {}),
    }


def default_signals():
    """For preexec_fn: a background job ignores SIGINT, and its children would too."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def occur(command, stdin=b"", block=None, env=None, **options):
    env = environment(block, env)
    options.setdefault("stdout", subprocess.PIPE)
    options["input" if isinstance(stdin, str | bytes) else "stdin"] = as_bytes(stdin)
    done = subprocess.run(
        words(command), stderr=subprocess.PIPE, env=env, timeout=PATIENCE, check=False, **options
    )
    result = Result(done.stdout, done.stderr.decode(), done.returncode)
    assert "Sanitizer" not in result.err
    assert "runtime error" not in result.err
    return result


def output(command, stdin=b"", **options):
    """What a run prints that has nothing to complain about."""
    result = occur(command, stdin, **options)
    assert result.err == ""
    assert result.status in (0, 1)
    return result.out.decode(errors="surrogateescape")


def refusal(command, stdin=b"", **options):
    """The message of a run that fails."""
    result = occur(command, stdin, **options)
    assert result.status == 2
    assert result.err.startswith("occur: ")
    return result.err


def write(files):
    for name, content in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(as_bytes(content))


def tree(directory):
    """The content of each file below a directory, by its path from there."""
    files = (path for path in Path(directory).rglob("*") if path.is_file())
    return {str(path.relative_to(directory)): path.read_bytes() for path in files}


def marked(text, encoding):
    return ("\ufeff" + text).encode(encoding)


def without_privileges():
    """For preexec_fn: makes file permissions apply to root too."""
    drop_from_bounding_set, override_permissions, read_anything = 24, 1, 2
    for capability in (override_permissions, read_anything):
        ctypes.CDLL(None).prctl(drop_from_bounding_set, capability)


def without_unnamed_files():
    """For preexec_fn: O_TMPFILE fails, as on NFS. It is a seccomp filter on openat."""
    openat = {"x86_64": 257, "aarch64": 56}[os.uname().machine]
    load, jump_if_equal, jump_if_any, answer = 0x20, 0x15, 0x45, 0x06
    steps = [
        (load, 0, 0, 0),  # the number of the call
        (jump_if_equal, 0, 3, openat),
        (load, 0, 0, 32),  # its flags
        (jump_if_any, 0, 1, os.O_TMPFILE & ~os.O_DIRECTORY),
        (answer, 0, 0, 0x50000 | errno.EOPNOTSUPP),
        (answer, 0, 0, 0x7FFF0000),  # allow
    ]
    code = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *step) for step in steps))
    program = struct.pack("HP", len(steps), ctypes.addressof(code))
    no_new_privileges, set_seccomp, as_filter = 38, 22, 2
    prctl = ctypes.CDLL(None).prctl
    assert prctl(no_new_privileges, 1, 0, 0, 0) == prctl(set_seccomp, as_filter, program) == 0


def limited(kind, most):
    """For preexec_fn."""
    return lambda: resource.setrlimit(kind, (most, most))


def shell(script):
    """Runs a pipeline. Returns its output, and the peak MiB of the command called OCCUR."""
    timed = script.replace("OCCUR", f"/usr/bin/time -q -o peak -f %M {shlex.quote(TOOL)}")
    out = subprocess.run(
        ["bash", "-c", timed], stdout=subprocess.PIPE, timeout=PATIENCE, check=False
    )
    return out.stdout.decode(), int(Path("peak").read_text()) / 1024


class Live:
    """A running tool whose input stays open."""

    def __init__(self, command, block=None, prepare=None, stderr=subprocess.PIPE):
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(
            words(command),
            stdin=pipe,
            stdout=pipe,
            stderr=stderr,
            bufsize=0,
            env=environment(block),
            preexec_fn=lambda: (default_signals(), prepare and prepare()),
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.__exit__(None, None, None)

    def send(self, text):
        self.process.stdin.write(as_bytes(text))

    def expect(self, text):
        wanted, got = as_bytes(text), b""
        while len(got) < len(wanted):
            assert select.select([self.process.stdout], [], [], PATIENCE)[0], f"only got {got}"
            chunk = self.process.stdout.read(65536)
            assert chunk, f"ended after {got}"
            got += chunk
        assert got == wanted

    def trickle(self, data):
        """Sends each byte once the one before has been read."""
        for byte in data:
            self.send(bytes([byte]))
            wait_until(
                lambda: fcntl.ioctl(self.process.stdin, termios.FIONREAD, bytes(4)) == bytes(4)
            )

    def rest(self):
        """Ends the input. Returns the remaining output."""
        self.process.stdin.close()
        return self.process.stdout.read()

    def expect_nothing(self):
        assert not select.select([self.process.stdout], [], [], 0.1)[0]

    def status(self):
        return self.process.wait(PATIENCE)


def on_terminal(command, env=None, feed=None):
    """All that a run shows on a terminal. `feed` gets its input pipe; else that is the terminal."""
    ours, theirs = pty.openpty()
    env = {**os.environ, "TERM": "xterm", "NO_COLOR": "", **(env or {})}
    stdin = subprocess.PIPE if feed else theirs
    shown = b""
    with subprocess.Popen(
        words(command), stdin=stdin, stdout=theirs, stderr=theirs, env=env, bufsize=0
    ) as process:
        os.close(theirs)
        if feed:
            feed(process.stdin)
            process.stdin.close()
        with contextlib.suppress(OSError):
            while chunk := os.read(ours, 65536):
                shown += chunk
    os.close(ours)
    return shown.decode().replace("\r\n", "\n")


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.001)


def steps(command):
    """The work of choosing files. See cli/steps.hpp."""
    last = occur(command, env={"OCCUR_TEST_STEPS": "1"}).err.split()[-2:]
    if last[-1:] != ["steps"]:
        pytest.skip("the tool is built without OCCUR_COUNT_STEPS")
    return int(last[0])
