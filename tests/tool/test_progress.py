"""The progress bar."""

import contextlib
import os
import pty
import re
import signal
import subprocess
import time

import pytest
from tool import default_signals, on_terminal, words, write

BAR = re.compile(r"Searching [^\r\n]*\x1b\[K\r")


def feed_slowly(pipe):
    for _ in range(18):
        pipe.write(b"." * 100_000 + b"\nok\n")
        time.sleep(0.1)


def test_long_work_shows_a_bar_that_leaves_results_whole():
    shown = on_terminal("find -o --color never ok", feed=feed_slowly)
    assert BAR.search(shown)
    erased = re.sub(rf"(?:{BAR.pattern})+\x1b\[K", "", shown)
    assert erased == "".join(f"{2 * n + 2}:1:ok\n" for n in range(18))


@pytest.mark.parametrize(("command", "activity"), [("shared q", "Searching"), ("dedup", "Reading")])
def test_passages_show_a_bar_and_end_with_totals(command, activity):
    write({"q": "." * 50})
    shown = on_terminal(command, feed=feed_slowly)
    assert re.search(rf"{activity} [^\r\n]*\x1b\[K\r", shown)
    assert re.search(r"occur: .* bytes, in .*\n$", shown)


def test_short_work_and_waiting_show_none():
    assert on_terminal("count ok", feed=lambda pipe: pipe.write(b"ok")) == "1\n"
    assert on_terminal("count ok", feed=lambda _: time.sleep(1.5)) == "0\n"


def test_ctrl_c_erases_the_bar():
    ours, theirs = pty.openpty()
    env = {**os.environ, "TERM": "xterm"}
    command = words("count ok /dev/zero")
    with subprocess.Popen(command, stderr=theirs, env=env, preexec_fn=default_signals) as process:
        os.close(theirs)
        shown = b""
        while b"Searching" not in shown:
            shown += os.read(ours, 999)
        process.send_signal(signal.SIGINT)
        with contextlib.suppress(OSError):
            while chunk := os.read(ours, 999):
                shown += chunk
    assert process.returncode == -signal.SIGINT
    assert b"\r\x1b[K" in shown
