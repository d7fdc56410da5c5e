"""The progress bar."""

import re
import time

from tool import on_terminal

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


def test_short_work_and_waiting_show_none():
    assert on_terminal("count ok", feed=lambda pipe: pipe.write(b"ok")) == "1\n"
    assert on_terminal("count ok", feed=lambda _: time.sleep(1.5)) == "0\n"
