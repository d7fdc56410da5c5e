"""`replace --in-place` never damages a file."""

import contextlib
import gzip
import os
import resource
import signal
import struct
from pathlib import Path

import pytest
from tool import (
    Live,
    limited,
    occur,
    on_terminal,
    output,
    refusal,
    tree,
    wait_until,
    without_privileges,
    without_unnamed_files,
    write,
)


def test_a_tree():
    files = {
        "t/a": b"old old",
        "t/b/c": b"none",
        "t/bin": b"old\0",
        "t/z.gz": gzip.compress(b"old"),
        "t/.git/x": b"old",
    }
    write(files)
    dry = occur("replace --in-place --dry-run old new t")
    assert (dry.text, dry.status, tree(".")) == ("t/a:2\n", 0, files)
    result = occur("replace --in-place old new t")
    assert (result.text, result.status) == ("", 0)
    skipped = "occur: skipped 2 files that are binary or compressed; see --raw and --recompress\n"
    assert result.err == dry.err == skipped
    assert tree(".") == {**files, "t/a": b"new new"}


def test_a_named_binary_needs_raw():
    write({"f": "a" + "." * 600_000 + "\0"})
    assert "--raw" in refusal("replace --in-place a b f")
    assert Path("f").read_text()[0] == "a"
    output("replace --in-place --raw a b f")
    assert Path("f").read_text()[0] == "b"


def test_a_terminal_gets_a_summary():
    write({"1": "a a", "2": "a", "3": ""})
    assert on_terminal("replace --in-place a b 1 2 3") == "occur: 3 replacements in 2 files\n"


@pytest.mark.parametrize("command", ["replace --in-place old new f", "index build -o f text"])
def test_mode_owner_and_attributes_survive(command):
    write({"f": "old", "text": "new"})
    if command.startswith("index"):
        Path("f").unlink()
        output("index build -o f -", "old")
    if os.geteuid() == 0:
        os.chown("f", 1234, 5678)
    Path("f").chmod(0o4751)
    with contextlib.suppress(OSError):  # not every file system has them
        os.setxattr("f", "user.note", b"\0kept")
        # One more user may read, and the group may not, whatever the mode seems to say.
        entries = [(1, 7, -1), (2, 4, 4321), (4, 0, -1), (16, 5, -1), (32, 1, -1)]
        acl = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
        os.setxattr("f", "system.posix_acl_access", acl)

    def metadata():
        status = Path("f").stat()
        return (
            status.st_mode,
            status.st_uid,
            status.st_gid,
            {n: os.getxattr("f", n) for n in os.listxattr("f")},
        )

    before = metadata()
    output(command)
    assert (b"new" in Path("f").read_bytes(), metadata()) == (True, before)


def test_a_file_with_no_match_is_not_touched():
    write({"f": "text"})
    before = Path("f").stat()
    output("replace --in-place old new f")
    after = Path("f").stat()
    assert (after.st_ino, after.st_ctime_ns) == (before.st_ino, before.st_ctime_ns)


@pytest.mark.parametrize("threads", [1, 4])
def test_a_link_is_followed_and_no_file_is_rewritten_twice(threads):
    write({"t/f": "a"})
    Path("link").symlink_to("t/f")
    arguments = f"-j{threads} --in-place a aa link t/f t ./t/f"
    assert output(f"replace --dry-run {arguments}") == "link:1\n"
    output(f"replace {arguments}")
    assert Path("link").is_symlink()
    assert Path("t/f").read_text() == "aa"


@pytest.mark.parametrize("flag", ["", "--dry-run"])
def test_refused_files_do_not_stop_the_others(flag):
    write({"linked": "a", "locked": "a", "closed/f": "a", "free": "a"})
    os.link("linked", "twin")
    Path("locked").chmod(0o444)
    Path("closed").chmod(0o555)
    result = occur(
        f"replace --in-place {flag} a b linked locked closed free", preexec_fn=without_privileges
    )
    assert result.status == 2
    causes = [
        "linked: has 2 hard links",
        "locked: is not writable",
        "closed/f: its directory is not writable",
    ]
    assert all(cause in line for cause, line in zip(causes, result.err.splitlines(), strict=True))
    assert [name for name, content in tree(".").items() if content != b"a"] == (
        [] if flag else ["free"]
    )


def test_a_failed_write_leaves_the_original():
    write({"f": "old " * 500_000})
    assert "too large" in refusal(
        "replace --in-place old new f", preexec_fn=limited(resource.RLIMIT_FSIZE, 999_999)
    )
    assert tree(".") == {"f": b"old " * 500_000}


@contextlib.contextmanager
def stopped_while_writing(named=False):
    """Tiny blocks make the tool slow enough to be caught with its new file half written."""
    write({"f": "old " * 500_000})
    with Live(
        "replace -j1 --in-place old new f",
        block=1,
        prepare=without_unnamed_files if named else None,
    ) as live:

        def is_writing():
            with contextlib.suppress(FileNotFoundError):
                links = Path(f"/proc/{live.process.pid}/fd").iterdir()
                return any(
                    link.is_file()
                    and 0 < link.stat().st_size < 2_000_000
                    and int(link.name) > 2
                    and link.readlink().parent == Path.cwd()
                    for link in links
                )

        wait_until(is_writing)
        live.process.send_signal(signal.SIGSTOP)
        yield live


@pytest.mark.parametrize(
    ("ending", "named"),
    [(signal.SIGKILL, False), (signal.SIGINT, True), (signal.SIGTERM, True), (signal.SIGHUP, True)],
)
def test_an_interrupt_leaves_the_original_and_nothing_else(ending, named):
    with stopped_while_writing(named) as live:
        assert len(list(Path().glob(".occur-*"))) == named
        live.process.send_signal(ending)
        live.process.send_signal(signal.SIGCONT)
        assert live.status() == -ending
    assert tree(".") == {"f": b"old " * 500_000}


def test_a_file_that_changes_meanwhile_is_refused():
    with stopped_while_writing() as live:
        with Path("f").open("a") as file:
            file.write("more")
        live.process.send_signal(signal.SIGCONT)
        assert live.status() == 2
        assert b"changed while" in live.process.stderr.read()
    assert tree(".") == {"f": b"old " * 500_000 + b"more"}


def test_the_list_of_pairs_is_left_alone():
    write({"t/pairs": "old\tnew\n", "t/f": "old"})
    output("replace --in-place --pairs t/pairs t")
    assert tree(".") == {"t/pairs": b"old\tnew\n", "t/f": b"new"}


@pytest.mark.parametrize("block", [1, None])
@pytest.mark.parametrize("flags", ["--in-place", "--dry-run", "--in-place --encoding latin1"])
def test_a_binary_is_skipped_whatever_else_is_wrong_with_it(flags, block):
    write({"t/f": b"a\xff" + b"." * 99 + b"\0"})
    result = occur(f"replace {flags} a → t", block=block)
    assert (result.text, result.status) == ("", 0)
    assert "skipped 1 file" in result.err


def test_an_empty_value_does_not_take_the_next_word():
    write({"a": "old", "b": "old a"})
    output("replace --in-place --exclude= old new a b")
    assert tree(".") == {"a": b"new", "b": b"new a"}


@pytest.mark.parametrize("name", [".git", ".git/", "./.git/refs", "alias"])
def test_version_control_is_refused_under_any_name(name):
    write({".git/refs/HEAD": "master", ".env": "master"})
    Path("alias").symlink_to(".git")
    assert "version-control" in refusal(f"replace -s --in-place master main .env {name}")
    output("replace -R --in-place master main . --exclude-dir alias")
    assert (Path(".env").read_text(), Path(".git/refs/HEAD").read_text()) == ("main", "master")


@pytest.mark.parametrize(
    "content",
    [b"%PDF-1.4\n(old)\n", b"!<arch>\nold/ 0 0 0 644 3 `\nold", b"\xff\xfe\1\xdco\0l\0d\0\2\xdc"],
    ids=["PDF", "ar", "a binary with a mark"],
)
def test_what_only_looks_like_text_is_skipped_or_refused(content):
    write({"d/f": content, "d/text": "old"})
    result = occur("replace --in-place old longer d")
    assert (result.status, "skipped 1 file" in result.err) == (0, True)
    assert "--raw" in refusal("replace --in-place old longer d/f")
    assert tree(".") == {"d/f": content, "d/text": b"longer"}


def test_a_code_page_is_not_written_into_utf8():
    late = "EUR\n" + "." * 200_000 + "ü"
    write({"d/ascii": "EUR", "d/old": late.encode("cp1252"), "d/utf8": late})
    assert "d/utf8: is UTF-8" in refusal("replace --in-place --encoding cp1252 EUR € d")
    assert [content[:1] for _, content in sorted(tree(".").items())] == [b"\x80", b"\x80", b"E"]
    output("replace --in-place --encoding auto EUR € d")
    assert Path("d/utf8").read_text() == late.replace("EUR", "€")


@pytest.mark.parametrize("threads", [1, 4])
def test_followed_links_rewrite_no_file_twice(threads):
    write({f"t/real/{n}": "a" for n in range(40)})
    for name in "abxyz":
        Path(f"t/{name}").symlink_to("real")
    Path("t/file").symlink_to("real/7")
    output(f"replace -R -j{threads} --in-place a aa t")
    assert {path.read_text() for path in Path("t/real").iterdir()} == {"aa"}
    assert Path("t/file").is_symlink()
