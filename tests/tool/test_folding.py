"""--fold in each command. The library's tests cover what is equal."""

import gzip
import json
import random
import re
from pathlib import Path

import pytest
from tool import SPLITS, Live, marked, measures_memory, occur, output, refusal, shell, write

# Each is one cluster, and all of a row are equal under every fold.
SPELLINGS = {
    "e": ["e", "É", "e\u0301", "ｅ\ufe0f"],
    "a": ["a", "A", "ạ\u0301", "𝐚"],
    "x": ["x", "X"],
    " ": [" ", "\t\u00a0 ", "\r\n", "\n \u00ad "],
}
PATTERNS = ["ea", "e a", "aea", "e e"]


def noise(seed, size=400):
    """A text, and its folded form with the bytes that spell each letter of that."""
    draw = random.Random(seed)
    folded = re.sub(" +", " ", "".join(draw.choices("eeaax  ", k=size)))
    text, spans = b"", []
    for letter in folded:
        cluster = draw.choice(SPELLINGS[letter]).encode()
        spans.append((len(text), len(text) + len(cluster)))
        text += cluster + "\u00ad".encode() * (draw.random() < 0.1)
    return text, folded, spans


def expected_spans(folded, spans, overlap):
    longest_first = sorted(PATTERNS, key=len, reverse=True)
    if overlap:
        found = [m.span(1) for p in PATTERNS for m in re.finditer(f"(?=({p}))", folded)]
    else:
        found = [m.span() for m in re.finditer("|".join(longest_first), folded)]
    return sorted((spans[start][0], spans[end - 1][1]) for start, end in found)


@pytest.mark.parametrize(("block", "threads"), [*SPLITS, (5000, 2)])
@pytest.mark.parametrize("overlap", [True, False])
def test_find_count_and_replace_for_every_split(block, threads, overlap):
    text, folded, spans = noise(threads, 4000 if block == 1 else 20_000)
    write({"f": text, "list": "\n".join(PATTERNS), "pairs": "\t#\n".join([*PATTERNS, ""])})
    expected = expected_spans(folded, spans, overlap)
    flags = f"--fold all -j{threads}"
    search = f"{flags} -f list f" + " --no-overlap" * (not overlap)
    lines = output(f"find --json {search}", block=block).splitlines()
    found = [(match["offset"], match["match"].encode()) for match in map(json.loads, lines)]
    assert found == [(start, text[start:end]) for start, end in expected]
    assert output(f"count {search}", block=block) == f"{len(expected)}\n"

    result, done = b"", 0
    for start, end in expected:
        result += text[done:start] + b"#" if start >= done else b""
        done = max(done, end)
    how = "--mask list --with '#'" if overlap else "--pairs pairs"
    assert output(f"replace {flags} {how} f", block=block) == (result + text[done:]).decode()


@pytest.mark.parametrize(("block", "threads"), SPLITS)
def test_lines_gives_what_each_line_gives_alone(block, threads):
    text, _, _ = noise(1)
    write({"f": text + b"\n"})
    lines = re.findall(rb"[^\n]*\n", text + b"\n")
    expected = [
        line
        for line in lines
        if output(["count", "--fold=all", "e a"], line.rstrip(b"\r\n")) != "0\n"
    ]
    found = output(f"lines -j{threads} --fold all 'e a' f", block=block)
    assert found.encode() == b"".join(expected)
    assert 0 < len(expected) < int(output("count --fold all 'e a' f"))


@pytest.mark.parametrize(
    ("command", "text", "printed"),
    [
        ("lines --fold space 'a b'", "a\nb\na \t b\n", "a \t b\n"),
        ("lines --fold space 'a '", "a\r\na\na \r\n", "a \r\n"),
        ("lines -o --fold space 'a '", "a a\r\n", "a \n"),
        ("lines -ob --fold all josé", "x JOSE\u0301, Jose\n", "2:JOSE\u0301\n10:Jose\n"),
        ("lines -x --fold all 'a b'", "Ａ  \u00adB\r\na b c\n a b\n", "Ａ  \u00adB\r\n"),
        ("lines -x --fold space 'a '", "a\r\n", ""),
        ("lines -v --fold case ss", "ß\ns\n", "s\n"),
        ("lines -z --fold space 'a b'", "a\nb\0one a\0b two\0", "a\nb\0"),
        (r"lines --escapes --fold space 'a\nb'", "a b\n", "a b\n"),
        ("count -i --fold accents jose", "JOSÉ", "1\n"),
        ("count --fold accents --fold case jose", "JOSÉ", "1\n"),
        ("count --fold all --by-pattern -e José -e JOSE -e x", "jose", "1\tJosé\n0\tx\n"),
        ("count --fold all --encoding auto Łódź", "Jos\xe9 Lodz\n".encode("latin1"), "1\n"),
        ("count -w ก", "กิน", "0\n"),
        ("lines -wx PC", "PCを", ""),
        ("count --fold case --hex c39f", "SS", "1\n"),
        ("count --fold case strasse", gzip.compress(marked("STRAßE", "utf-16-le")), "1\n"),
        ("count --fold accents --encoding latin1 Jose", "José".encode("latin1"), "1\n"),
        ("count --fold all --field t 'a e'", '{"t":"A\\n\\u00c9"}\n{"u":"a e"}\n', "1\n"),
        ("count --fold all --jsonl 'a e'", '["a ","e","\\u0301"]\n', "0\n"),
        ("count --fold case --jsonl e", '["e","\\u0301"]\n', "1\n"),
        ("lines --fold all --field t jose", '{}\n{"t":"JOS\\u00c9"}\n', '{"t":"JOS\\u00c9"}\n'),
        ("replace --fold all --jsonl jose N", '["Jose\\u0301s"]\n', '["Ns"]\n'),
    ],
)
def test_with_other_flags_and_inputs(command, text, printed):
    assert output(command, text) == printed


def test_records_beyond_the_first_block_are_all_searched():
    text = '{"t":"nothing"}\n' * 20_000 + '{"t":"JOSÉ"}\n'
    assert output("count --fold all --field t jose", text) == "1\n"


def test_a_long_list_of_short_patterns():
    write({"list": "\n".join(["e", *(f"n{number}" for number in range(4000))])})
    assert output("lines --fold case -f list", "e\u0301\nE\n") == "E\n"


def test_masking_in_place_keeps_the_encoding():
    write({"f": marked("to RENÉ\r\nMüller.", "utf-16-le"), "names": "rene muller"})
    output("replace --in-place --fold all --mask names f")
    assert Path("f").read_bytes() == marked("to ***.", "utf-16-le")


def test_a_skipped_file_is_audited_under_the_fold():
    write({"d/f.gz": gzip.compress("JOSÉ".encode()), "names": "jose"})
    assert "holds a secret" in refusal("replace --in-place --fold all --mask names d")


def test_a_live_pipe_is_answered_at_once():
    with Live("find -o --fold all -e err -e error --no-overlap") as live:
        live.trickle("an ERR\u0301\n".encode())
        live.expect("1:4:ERR\u0301\n")
    with Live("replace --fold all 'new york' NYC") as live:
        live.send("in New\n")
        live.expect("in ")
        live.send(" York\n")
        live.expect("NYC\n")


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("count --fold accent x", "accents"),
        ("count --fold= x", "no fold"),
        ("count --fold forms \u00ad", "folds to nothing"),
        ("count --fold case --fasta ACGT", "--fasta"),
        ("count --fold case --normalize x", "--normalize"),
        ("count --fold case --index i x", "--fold"),
        ("replace --fold all --pairs pairs", "two replacements"),
    ],
)
def test_what_is_refused(command, cause):
    write({"pairs": "José\ta\nJOSE\tb\n"})
    output("index build -o i -", "x")
    assert cause in refusal(command, "x")


@pytest.mark.parametrize("command", ["find -w", "count -w", "lines -w", "count -w --jsonl"])
@pytest.mark.parametrize(
    ("pattern", "text"),
    [("iPhone", "买了iPhone"), ("手机", "iPhone手机"), ("ไทย", "ภาษาไทย"), ("PC", "PCを")],
)
def test_the_hint_for_scripts_without_spaces(command, pattern, text):
    line = json.dumps(text, ensure_ascii="jsonl" in command) + "\n"
    result = occur(f"{command} {pattern}", line)
    assert (result.status, result.err.count("\n")) == (1, 1)
    assert "--fold forms" in result.err
    assert occur(f"{command} --fold forms {pattern}", line).status == 0
    assert output(f"{command} --fold forms {pattern}", line)


def test_that_hint_comes_late_in_a_file_and_from_replace():
    assert "--fold" in occur("count -w PC", "漢字 x\n" * 300_000 + "PCを").err
    assert "--fold" in occur("replace -w PC x", "PCを").err


@pytest.mark.parametrize("text", ["中文 PC 中文", "中PCs", "PC。", "éPC 中", "한PC"])
def test_no_such_hint_where_a_fold_would_not_help(text):
    output("count -w PC", text)


def test_under_a_fold_an_ascii_pattern_gets_the_hints_for_letters():
    assert "--encoding" in occur("count --fold accents Jose", "José\n".encode("cp1252")).err
    assert "--jsonl" in occur("count --fold accents Jose", json.dumps({"t": "José"})).err
    assert output("count --fold case café", "cafe\u0301") == "1\n"


@measures_memory
def test_a_line_that_is_too_long_to_match_whole_is_not_folded():
    write({"f": "ﷺ" * 1_000_000})
    printed, peak = shell("OCCUR lines -xc --fold forms a f")
    assert (printed, peak < 32) == ("0\n", True)


@measures_memory
@pytest.mark.parametrize("unit", [" ", "\u0301", "\u00ad", "ﷺ"], ids=ascii)
def test_memory_is_fixed_on_a_gigabyte(unit):
    """A list this long has no landmarks, so every byte is folded."""
    names = [f"New York {number}" for number in range(20)]
    write({"list": "\n".join(names), "run": unit * (1_000_000 // len(unit.encode()))})
    text = "printf New; for _ in {1..1000}; do cat run; done; printf 'York 7, new york 7'"
    printed, peak = shell(f"({text}) | OCCUR count -j2 --fold all -f list")
    assert printed == "1\n"
    assert peak < 32
