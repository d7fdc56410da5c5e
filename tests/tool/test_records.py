"""JSON Lines: what is printed, lines that are not JSON, warnings, hints and limits."""

import gzip
import json
import lzma
import os
import pty
import select
from pathlib import Path

import pytest
from packing import tarred, zipped
from records import jsonl
from tool import (
    PATIENCE,
    SPLITS,
    Live,
    marked,
    measures_memory,
    occur,
    output,
    refusal,
    shell,
    write,
)

NOTES = [
    {"id": "a1", "url": "/café", "text": 'Un café\nau "lait"'},
    {"id": 7, "text": "tea\nbad café"},
    {"text": ["x", {"more": "café"}]},
    {"id": "a4", "text": None},
]
TEXT = jsonl(*NOTES)
RAW = jsonl(*NOTES, ensure_ascii=False)
# So much that the lines behind it are parsed only if they have a clue.
FILLER = jsonl({"text": "x" * 1000}) * 70


@pytest.mark.parametrize(
    ("flags", "printed"),
    [
        ("--jsonl -o", "1:2:café\n1:4:café\n2:9:café\n3:1:café\n"),
        ("--field text", "1:4:Un café\n2:9:bad café\n3:1:café\n"),
        ("--field text --id id -oH", "f:a1:4:café\nf:7:9:café\nf:3:1:café\n"),
        ("--field text --around 1 -m2", "1:4:… café\n2:9:… café\n"),
        ("--field url -ob", f"{TEXT.index('caf')}:café\n"),
        ("--field text.more --field url -o", "1:2:café\n3:1:café\n"),
        ("--field url -l", "f\n"),
    ],
)
def test_find(flags, printed):
    write({"f": TEXT})
    for block, threads in SPLITS:
        assert output(f"find -j{threads} {flags} café f", block=block) == printed


def test_an_escape_is_a_clue_to_each_character_of_ascii():
    codes = range(128)
    write({"f": FILLER + "".join(f'{{"text": "\\u00e9<\\u{code:04X}>"}}\n' for code in codes)})
    for some in (codes[:64], codes[64:]):
        write({"list": "".join(f"<\\x{code:02x}>\n" for code in some)})
        assert output("count --field text --escapes -f list f") == "64\n"


def test_ids_keep_their_type_in_json_and_stay_text_on_a_terminal():
    text = jsonl(
        {"id": "\x1b[2J\n", "t": "x"}, {"t": "x", "id": 7}, {"id": {"$oid": "f0"}, "t": "x"}
    )
    found = map(json.loads, output("find --json --field t --id id x", text).splitlines())
    assert [match["id"] for match in found] == ["\x1b[2J\n", 7, "f0"]
    assert output("find --field t --id id x", text) == "\\x1b[2J\\n:1:x\n7:1:x\nf0:1:x\n"


def test_a_record_with_several_ids_keeps_its_line():
    text = (
        '[{"id": 5, "t": "x"}, {"id": 6}]\n{"id": [5, 6], "t": "x"}\n{"id": 5, "t": "x", "id": 6}'
    )
    assert output("find --field t --id id x", text) == "1:1:x\n2:1:x\n6:1:x\n"


def test_lines():
    first, second, third, last = TEXT.splitlines(keepends=True)
    assert output("lines -w --field text bad", TEXT) == second
    assert output("lines -v --field text café", "\n \n" + TEXT) == last
    assert output("lines -x --jsonl 7", TEXT) == second
    assert output(r"lines --escapes --jsonl 'é\nau'", TEXT) == first
    assert output("lines -n -A1 --jsonl tea", TEXT) == f"2:{second}3-{third}"
    assert output("lines -ob --field url café", TEXT) == f"{TEXT.index('caf')}:café\n"
    assert output("lines -ox --jsonl café", TEXT) == "café\n"
    coloured = output("lines --color=always --field url café", TEXT)
    assert coloured == first.replace("caf\\u00e9", "\x1b[1;31mcaf\\u00e9\x1b[0m", 1)


SAVED = {
    "raw": RAW,
    "tight": jsonl(*NOTES, separators=(",", ":")),
    "sorted": jsonl(*NOTES, sort_keys=True),
    "as PHP": TEXT.replace("/", "\\/"),
    "capital escapes": TEXT.replace("u00e9", "u00E9"),
    "CRLF": TEXT.replace("\n", "\r\n"),
    "blank lines": "\n" + TEXT.replace("\n", "\n \r\n"),
    "no last newline": TEXT.rstrip(),
    "marked": marked(RAW, "utf-8"),
    "marked and joined": "".join("\ufeff" + line for line in TEXT.splitlines(keepends=True)),
    "UTF-16": marked(RAW, "utf-16-le"),
    "UTF-32": marked(TEXT, "utf-32-be"),
    "one array": json.dumps(NOTES),
    "gzip": gzip.compress(TEXT.encode()),
    "UTF-16 in xz": lzma.compress(marked(RAW, "utf-16-be")),
    "far on": FILLER + TEXT,
}


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_however_it_was_saved(content):
    write({"f": content})
    for block, threads in [(None, 1), (61, 3)]:
        assert output(f"count -j{threads} -w --field text -e café -e au f", block=block) == "4\n"
        assert output(f"count -j{threads} -i --jsonl /CAFÉ f", block=block) == "1\n"


def test_members_and_code_pages():
    members = {"m": TEXT.encode()}
    write({"a.tar": tarred(members), "b.zip": zipped(members), "c": RAW.encode("cp1252")})
    counts = output("count --archives --encoding auto --field text café a.tar b.zip c")
    assert counts == "a.tar!/m:3\nb.zip!/m:3\nc:3\n"
    assert "--encoding" in occur("count --field text tea c").err


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le"])
def test_in_place_keeps_the_encoding_and_the_other_fields(encoding):
    write({"f": marked(TEXT, encoding), "s": "café\n"})
    assert output("replace --dry-run --field url --mask s f") == "f:1\n"
    assert output("replace --in-place --field url --mask s f") == ""
    assert Path("f").read_bytes() == marked(TEXT.replace("caf\\u00e9", "***", 1), encoding)


def test_nuls_do_not_keep_a_log_from_being_masked():
    write({"log": '{"t": "caf\\u00e9"}\n\0\0\0"café"\n', "binary": "\0café", "s": "café\n"})
    assert occur("replace --in-place --jsonl --mask s log").status == 0
    assert Path("log").read_text() == '{"t": "***"}\n\0\0\0"***"\n'
    assert "--raw" not in refusal("replace --in-place --jsonl --mask s binary")


def test_a_skipped_file_is_searched_for_escaped_secrets():
    cut = " " * (65536 - 6) + '"caf\\u00e9"\n'  # A read ends within the escape.
    write({"d/a.gz": gzip.compress(cut.encode()), "s": "café\n"})
    assert "a.gz: holds a secret" in refusal("replace --in-place --jsonl --mask s d")


@pytest.mark.parametrize(
    ("flags", "line", "count"),
    [
        ("café", r'12:00 {"m": "café, caf\u00e9"}', 2),
        ("new", r"C:\new new", 2),
        ("-w ew", r"C:\new", 1),
        ("/a", r'{"cut": "\/a', 1),
        ("-e a -e aa", r"aa\u0061 \q", 5),
        ("--no-overlap -e a -e aa", r"a\u0061a \q", 2),
        ("--by-pattern é", r"é\u00e9", "2\té"),
        ("'\ufffd'", r"\ud83d \ud83d\ude00", 1),
    ],
)
def test_a_line_that_is_not_json_is_read_both_ways(flags, line, count):
    text = FILLER + '{"text": ""}\n' + line + "\r\n" + '{"text": "-"}\n' * 3
    result = occur(f"count --field text {flags}", text)
    assert result.text == f"{count}\n"
    assert result.err.count("\n") == 1
    assert "line 72: warning: is not JSON" in result.err
    if "--no" not in flags and "--by" not in flags:
        assert occur(f"lines --field text {flags}", text).text == line + "\r\n"


def test_such_a_line_is_shown_as_it_is_written():
    line = r"at caf\u00e9"
    assert occur("find --jsonl café", line).text == f"1:4:{line}\n"
    found = json.loads(occur("find --jsonl --json café", line).text)
    assert (found["field"], found["match"]) == (None, line[found["start"] : found["end"]])


def test_such_a_line_is_masked_but_not_replaced():
    stray = '12:00 {"m": "café caf\\u00e9"}\n'
    write({"f": stray + '"café"\n', "s": "café\n"})
    masked = occur("replace --jsonl --mask s f")
    assert (masked.text, masked.status) == ('12:00 {"m": "*** ***"}\n"***"\n', 0)
    left = occur("replace --jsonl café tea f")
    assert (left.text, left.status) == (stray + '"tea"\n', 2)
    assert occur("replace --jsonl milk tea f").status == 0
    assert "line 1: is not JSON, so it was left" in refusal("replace --in-place --jsonl é e f")
    assert Path("f").read_text() == stray + '"cafe"\n'


@pytest.mark.parametrize("indent", [0, 2, "\t"])
def test_pretty_printing_is_named(indent):
    result = occur("count --field text café", json.dumps(NOTES, indent=indent))
    assert "'jq -c .[]'" in result.err
    assert "'jq -c .'" in occur("count --jsonl x", json.dumps(NOTES[0], indent=indent)).err
    assert "jq -c" not in occur("count --jsonl x", '{"cut": 1,\n' + TEXT).err


def test_warnings_do_not_depend_on_blocks_or_threads():
    write({"f": FILLER + "cut\n" + '{"late": 1}\n' + "cut\n" + FILLER + "tea\n"})
    for block, threads in [(None, 1), (61, 3), (4096, 2)]:
        assert "line 71:" in occur(f"count -j{threads} --field late tea f", block=block).err
        assert "line 144:" in occur(f"count -j{threads} --field text tea f", block=block).err


def test_a_field_that_no_record_has():
    write({"a": TEXT, "b": FILLER + '{"late": {"inner": null}}\n', "empty": ""})
    assert output("count --total --field late.inner --field url café a b empty") == "1\n"
    for command in ("count --field txt x", "find --id txt x", "replace --field txt x y"):
        assert occur(f"{command} a b").err == (
            "occur: warning: no record has the field 'txt'; the first of a has id, url, text\n"
        )
    assert output("count -s --field txt x a") == "0\n"
    assert output("find -l --field text --field late x b", block=4096) == "b\n"


def test_a_live_log_is_answered_at_once():
    with Live("find -o --field text café") as live:
        live.send(TEXT[:100])
        live.expect("1:4:café\n")
        live.send(TEXT[100:])
        live.expect("2:9:café\n3:1:café\n")


def test_a_person_hears_of_a_wrong_field_before_the_log_ends():
    ours, theirs = pty.openpty()
    with Live("lines --field txt x", stderr=theirs) as live:
        live.send(TEXT)
        assert select.select([ours], [], [], PATIENCE)[0]
        assert b"no record has the field 'txt'" in os.read(ours, 4096)
    os.close(ours)
    os.close(theirs)


@pytest.mark.parametrize(
    ("command", "hints"),
    [
        ("count café", True),
        ("count -w au", True),
        ("lines /caf", True),
        ("find '\"lait\"'", True),
        (r"find --escapes 'a\nb'", True),
        ("replace tea milk", True),
        ("count tea", False),
        ('count \'"id": "a1"\'', False),
        ("replace '\"id\":7' x", False),
        ("count --raw café", False),
        ("count --jsonl café", False),
        ("count -s café", False),
    ],
)
def test_the_hint_depends_on_the_patterns(command, hints):
    assert ("--jsonl" in occur(command, TEXT).err) == hints


@pytest.mark.parametrize(
    ("content", "hints"),
    [
        (FILLER * 20 + TEXT, True),
        (marked(TEXT, "utf-16-le"), True),
        (gzip.compress(TEXT.encode()), True),
        ("starting\n" + TEXT, True),
        ("2026-01-01T10:00:00Z stdout F " + TEXT, True),
        (json.dumps(NOTES, indent=2), True),
        (jsonl("café"), True),
        (jsonl([1, "café"]), True),
        (jsonl({"text": "plain"}), False),
        ('[10:00] opened "C:\\new"\n', False),
        ('"name","C:\\new"\n', False),
        ('x = {"a": "\\n"}\n', False),
    ],
    ids=range(12),
)
def test_the_hint_depends_on_the_input(content, hints):
    assert ("--jsonl" in occur("count café", content).err) == hints


def test_hints_for_rarer_spellings():
    assert "--jsonl" in occur(["count", "it's"], '{"t": "it\\u0027s"}').err
    assert "--jsonl" in occur("count a+b", '{"t": "a\\u002Bb"}').err
    assert output(["count", "it's"], jsonl({"t": "it's\n"})) == "1\n"
    assert "needs escapes; --jsonl" in occur("replace x '\"'", '{"t": "x"}').err
    assert output("""replace '"x"' '"y"'""", '{"t": "x"}') == '{"t": "y"}'
    assert "--field" in occur("""count --jsonl '"id": 7'""", TEXT).err


def test_json_in_a_value_gets_a_hint():
    text = FILLER + jsonl({"log": json.dumps({"user": "Zoë"}) + "\n"})
    assert "itself JSON" in occur("replace --jsonl Zoë x", text).err
    assert output("count --jsonl user", text) == "1\n"
    for prefix in ("request body: ", "[main] "):
        text = jsonl({"log": prefix + json.dumps({"user": "Zoë"})})
        assert "itself JSON" in occur("count --jsonl Zoë", text).err
        assert output("count --jsonl --also json Zoë", text) == "1\n"
        write({"s": "Zoë"})
        assert "***" in output("replace --jsonl --also json --mask s", text)
    deeper = jsonl({"log": json.dumps({"body": json.dumps({"user": "Zoë"})})})
    assert "itself JSON" in occur("count --jsonl --also json Zoë", deeper).err
    assert output("count --jsonl Zoë", jsonl({"t": "[1] C:\\Zoë [2]"})) == "1\n"


def test_escaped_accents_get_their_hint():
    assert "both spellings" in occur("count --jsonl café", jsonl({"t": "cafe\u0301"})).err


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("count --jsonl --raw x", "--raw"),
        ("count --field a --hex 61", "--hex"),
        ("count --id a --fasta ACGT", "--fasta"),
        ("count --jsonl --normalize x", "--normalize"),
        ("lines --jsonl -z x", "-z"),
        ("count --jsonl --index i x", "--jsonl"),
        (r"replace --jsonl --escapes '\xc3' y", "UTF-8"),
        (r"replace --jsonl --escapes x '\xc3'", "UTF-8"),
    ],
)
def test_what_cannot_be_exact_is_refused(command, cause):
    output("index build -o i -", "x")
    assert cause in refusal(command, TEXT)


def test_the_limit_of_nesting():
    def nested(depth):
        return "[" * depth + '"x"' + "]" * depth + "\n"

    assert output("count --jsonl x", nested(512)) == "1\n"
    for block, threads in SPLITS:
        result = occur(f"count --jsonl -j{threads} x", '"x"\n' + nested(513) + '"x"\n', block)
        assert (result.text, result.status) == ("1\n", 2)
        assert "line 2: a record passes the limit of 512 levels" in result.err
    assert "512 levels" in refusal("count --jsonl x", nested(1_000_000))


@measures_memory
def test_the_limit_of_size():
    def record(size):
        return f"""(printf '"'; head -c {size - 3} /dev/zero | tr '\\0' a; echo 'b"')"""

    assert shell(f"{record(256 << 20)} | OCCUR count --jsonl ab")[0] == "1\n"
    message = shell(f"{record((256 << 20) + 1)} | OCCUR count --jsonl ab 2>&1")[0]
    assert "line 1: a record passes the limit of 256 MiB" in message


@measures_memory
@pytest.mark.parametrize("command", ["count --jsonl é", "replace --field t é e"])
def test_memory_does_not_grow_with_the_file(command):
    record = json.dumps({"t": "é" + "x" * 200})
    out, peak = shell(f"yes '{record}' | head -n 1000000 | OCCUR {command} -j2 | tail -n 1")
    assert out == ("1000000\n" if "count" in command else record.replace("\\u00e9", "e") + "\n")
    assert peak < 32
