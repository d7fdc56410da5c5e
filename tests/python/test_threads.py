"""Other threads, Ctrl-C, and the end or the fork of a process."""

import mmap
import subprocess
import sys
import threading

import occur
import pytest


def output_of(script):
    """The limit only ends a child that hangs, or that would work for hours."""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=120)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout.decode()


def test_other_threads_run_during_a_search():
    """The search can find the last byte only if another thread writes it meanwhile."""
    with mmap.mmap(-1, 1 << 31, flags=mmap.MAP_PRIVATE) as text:
        finder, begun = occur.Finder(b"x"), threading.Event()
        writer = threading.Thread(target=lambda: begun.wait() and text.__setitem__(-1, ord("x")))
        writer.start()
        interval = sys.getswitchinterval()
        sys.setswitchinterval(1000)  # so only letting go of the GIL switches threads
        begun.set()
        count = finder.count(text)
        sys.setswitchinterval(interval)
        writer.join()
    assert count == 1


def test_ctrl_c_from_another_thread_stops_endless_work():
    script = """
import mmap, numpy, occur, os, pyarrow, signal, threading
text = mmap.mmap(-1, 1 << 42, flags=mmap.MAP_PRIVATE, prot=mmap.PROT_READ)
buffers = [None, pyarrow.py_buffer(numpy.array([0, 1, len(text)])), pyarrow.py_buffer(text)]
long_row = pyarrow.Array.from_buffers(pyarrow.large_binary(), 2, buffers)
long_category = pyarrow.DictionaryArray.from_arrays([0, 1], long_row)
many_rows = pyarrow.DictionaryArray.from_arrays(numpy.zeros(10**7, "int8"), [bytes(10**6)])
finder, eraser = occur.Finder(b"x"), occur.Replacer({bytes(64): b""})
signal.signal(signal.SIGINT, signal.default_int_handler)
for call, argument in [
    (finder.count, text),
    (finder.contains_rows, long_row),
    (finder.count_rows, long_row),
    (finder.find_rows, long_row),
    (eraser.replace_rows, long_row),
    (finder.count_rows, long_category),
    (finder.count_rows, many_rows),
]:
    try:
        threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
        call(argument)
    except KeyboardInterrupt:
        print("stopped", flush=True)
"""
    assert output_of(script) == "stopped\n" * 7


# The exit lingers while it frees `linger`, so that the thread does ask for the GIL meanwhile.
AT_EXIT = """
import occur, sys, threading, time, types
begun = threading.Event()
def spin(*_):
    begun.set()
    while True:
        time.sleep(0.001)
def search():
    while True:
        occur.count(b"a" * 100_000, b"ab")
        begun.set()
class Linger:
    def __del__(self, sleep=time.sleep):
        sleep(0.1)
sys.modules["linger"] = Linger()
def having(method):
    return type("Spinning", (), {method: spin})()
finder = occur.Finder("a")
"""


@pytest.mark.parametrize(
    "call",
    [
        "search()",
        "finder.count_rows(having('__arrow_c_array__'))",
        "finder.count_rows(having('__arrow_c_stream__'))",
        "finder.find('a', having('__index__'))",
        "finder.count(having('__getattr__'))",
        "occur.period([having('__eq__'), 1])",
        "occur.Index.open(having('__fspath__'))",
    ],
)
def test_exit_while_a_daemon_thread_is_in_the_module(call):
    output_of(
        f"{AT_EXIT}threading.Thread(target=lambda: {call}, daemon=True).start(); begun.wait()"
    )


@pytest.mark.parametrize(
    "call",
    [
        "occur.Finder('a').sub(lambda _: 'b', 'a')",
        "occur.dask.count(occur.__file__, 'a').compute(scheduler='sync')",
    ],
)
def test_a_child_that_is_forked_while_a_thread_prepares_patterns(call):
    if "dask" in call:
        pytest.importorskip("dask")
    script = f"""
import {"occur.dask" if "dask" in call else "occur"}, os, signal, threading
begun, any_of = threading.Event(), occur.Finder.any_of
def stall(*_, **__):
    begun.set()
    threading.Event().wait()
occur.Finder.any_of = stall
threading.Thread(target=lambda: {call}, daemon=True).start()
begun.wait()
occur.Finder.any_of = any_of
if os.fork() == 0:
    signal.alarm(60)
    {call}
    os._exit(0)
print(os.wait()[1])
"""
    assert output_of(script) == "0\n"
