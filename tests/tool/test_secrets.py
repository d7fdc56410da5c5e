"""`replace --mask` leaves no secret behind in silence."""

import contextlib
import gzip
import lzma
import sqlite3
from pathlib import Path

import pytest
from packing import tarred, zipped
from tool import marked, occur, output, refusal, write

SECRET = "hunter2"
LOG = f"login with {SECRET}\n" * 20


SEARCHABLE = {
    "gzip": lambda text: gzip.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
    "a NUL": lambda text: text.encode() + b"\0\0\0\n",
    "a late NUL": lambda text: b"." * 600_000 + b"\0" + text.encode(),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "UTF-16 in gzip": lambda text: gzip.compress(marked(text, "utf-16-be")),
}
UNSEARCHABLE = {
    "zip": zipped({"log": LOG}),
    "zip behind a script": b"#!/bin/sh\nexit\n" + zipped({"log": LOG}),
    "tar.gz": gzip.compress(tarred({"log": gzip.compress(LOG.encode())})),
    "gzip twice": gzip.compress(gzip.compress(LOG.encode())),
    "the same in gzip": gzip.compress(b"#!/bin/sh\nexit\n" + zipped({"log": LOG})),
    "tar.gz behind a script": b"#!/bin/sh\nexit\n" + gzip.compress(tarred({"log": LOG.encode()})),
    "PDF": b"\n%PDF-1.4\nstream",
    "Arrow stream": b"\xff\xff\xff\xff\x70\0\0\0\x10\0\0\0\0\0\n\0",
    "Parquet": b"PAR1\x15\4\0\0PAR1",
    "damage": gzip.compress(LOG.encode())[:15],
}


@pytest.fixture(autouse=True)
def secrets():
    write({"secrets": SECRET, "d/plain": LOG})


def mask(flags=""):
    result = occur(f"replace --in-place --mask secrets {flags} d")
    assert SECRET not in result.err
    return result


@pytest.mark.parametrize("kind", SEARCHABLE)
@pytest.mark.parametrize("flags", ["", "-s", "--dry-run"])
def test_a_skipped_file_is_named_if_it_holds_a_secret(kind, flags):
    content = SEARCHABLE[kind](LOG)
    write({"d/bad": content, "d/clean": SEARCHABLE[kind]("nothing to hide\n" * 20)})
    result = mask(flags)
    assert (result.status, Path("d/bad").read_bytes()) == (2, content)
    assert "d/bad: holds a secret" in result.err
    assert "d/clean" not in result.err
    assert ("--raw" in result.err) == ("NUL" in kind)
    assert (SECRET in Path("d/plain").read_text()) == (flags == "--dry-run")
    Path("d/bad").unlink()
    assert mask(flags).status == 0


@pytest.mark.parametrize("kind", UNSEARCHABLE)
@pytest.mark.parametrize("flags", ["", "--raw"])
def test_a_file_that_cannot_be_searched_whole_is_named(kind, flags):
    write({"d/bad": UNSEARCHABLE[kind]})
    result = mask(flags)
    assert (result.status, Path("d/bad").read_bytes()) == (2, UNSEARCHABLE[kind])
    assert "d/bad: was not masked" in result.err
    assert "--raw" not in result.err


@pytest.mark.parametrize("kind", SEARCHABLE)
def test_raw_masks_a_secret_or_names_its_file(kind):
    content = SEARCHABLE[kind](LOG)
    write({"d/f": content})
    result = mask("--raw")
    if "NUL" in kind:
        assert (result.status, Path("d/f").read_bytes()) == (0, content.replace(b"hunter2", b"***"))
    else:
        assert (result.status, Path("d/f").read_bytes()) == (2, content)
        assert "d/f: holds a secret" in result.err


WIDE = LOG.encode("utf-16-le")
START = "a clean start of the log\n" * 500
ELSEWHERE = {
    "plain after UTF-16": marked(START, "utf-16-le") + LOG.encode(),
    "plain after UTF-16 without a mark": START.encode("utf-16-le") + LOG.encode(),
    "UTF-16 out of step": marked(START, "utf-16-le") + b"ok\n" + WIDE + b"ok\n",
    "UTF-16 after plain": START.encode() + WIDE,
    "UTF-16 in a program": b"\x7fELF\2\1\1\0" + WIDE,
    "cp1252": "a pässwörd".encode("cp1252"),
    "cp1252 with a NUL": "a pässwörd\0".encode("cp1252"),
    "plain": LOG.encode(),
}


@pytest.mark.parametrize("kind", ELSEWHERE)
@pytest.mark.parametrize("flags", ["", "--encoding auto", "--encoding utf-16", "--raw"])
def test_a_secret_in_any_encoding_is_masked_or_its_file_named(kind, flags):
    write({"secrets": f"{SECRET}\npässwörd", "d/f": ELSEWHERE[kind]})
    result = mask(f"-s {flags}")
    left = Path("d/f").read_bytes()
    spellings = [SECRET.encode(), SECRET.encode("utf-16-le"), "pässwörd".encode("cp1252")]
    assert ("d/f: " in result.err) == any(spelling in left for spelling in spellings)
    assert (result.status == 2) == bool(result.err)


def test_whole_words_raise_no_false_alarm_in_utf16():
    write({"d/f": marked(f"{SECRET} x{SECRET}x", "utf-16-le")})
    assert mask("-w").status == 0
    assert Path("d/f").read_bytes() == marked(f"*** x{SECRET}x", "utf-16-le")


def test_raw_is_not_advised_for_a_database():
    with contextlib.closing(sqlite3.connect("d/db")) as database, database:
        database.execute(f"create table t as select '{LOG}' as log")
    message = mask().err
    assert ("d/db: holds a secret" in message, "--raw" in message) == (True, False)


def test_raw_masks_an_archive_that_is_named():
    write({"f.tar": tarred({"log": LOG.encode()})})
    output("replace --in-place --raw --mask secrets --with XXXXXXX f.tar")
    assert Path("f.tar").read_bytes() == tarred({"log": LOG.replace(SECRET, "XXXXXXX").encode()})


@pytest.mark.parametrize("notation", ["--escapes", "--hex"])
def test_a_bad_line_of_the_list_is_not_printed(notation):
    write({"secrets": "6162\nhunter\\q\n"})
    message = refusal(f"replace {notation} --mask secrets")
    assert ("line 2" in message, "hunter" in message, "\\q" in message) == (True, False, False)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("link", ["d/link", "d/below/link"])
def test_links_that_are_passed_over_get_a_hint(link, threads):
    write({"s": SECRET, "real": LOG, "d/other": "", "d/below/other": ""})
    Path(link).symlink_to(Path("real").resolve())
    command = f"replace -j{threads} --in-place --mask s d"
    assert "-R masks" in occur(command).err
    assert output(f"{command} -s") == output("replace --in-place a b d") == ""
    assert Path("real").read_text() == LOG
    output(f"{command} -R")
    assert SECRET not in Path("real").read_text()
