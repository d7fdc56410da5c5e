"""`borders` and `explain` in a terminal and in JSON."""

import itertools
import json
import random
import unicodedata
from pathlib import Path

import pytest
from tool import occur, output, refusal, write


def as_json(*words):
    return json.loads(output([words[0], "--json", *words[1:]]))


def naive_borders(string):
    return [n for n in range(len(string) - 1, 0, -1) if string[:n] == string[-n:]]


def width(line):
    wide = sum(unicodedata.east_asian_width(c) == "W" for c in line)
    return len(line) + wide - sum(map(bool, map(unicodedata.combining, line)))


@pytest.mark.parametrize("seed", range(30))
def test_properties(seed):
    draw = random.Random(seed)
    letters = draw.choice(["ab", "a$", "я😀a", "a◆\n"])
    pattern, text = ("".join(draw.choices(letters, k=draw.randint(1, n))) for n in (4, 60))
    result = as_json("borders", text)
    table = result["prefix_function"]
    assert table == [max(naive_borders(text[: i + 1]), default=0) for i in range(len(text))]
    assert all(after <= before + 1 for before, after in itertools.pairwise(table))
    assert result["borders"] == naive_borders(text)
    assert result["period"] == len(text) - table[-1]

    starts = [i for i in range(len(text)) if text.startswith(pattern, i)]
    plain = as_json("explain", pattern, text)
    joined = as_json("explain", "--concatenate", "--one-based", pattern, text)
    assert plain["matches"] == starts == [start - 1 for start in joined["matches"]]
    assert len(joined["prefix_function"]) == len(pattern) + 1 + len(text)
    search = [step for step in plain["steps"] if step["phase"] == "search"]
    assert len(search) == plain["comparisons"] <= 2 * len(text) == plain["bound"]
    assert all(s["equal"] == (text[s["position"]] == pattern[s["border"]]) for s in search)


@pytest.mark.parametrize(("pattern", "chain"), [("ababaca", [3, 1, 0]), ("abababcaab", [4, 2, 0])])
def test_the_border_falls_at_the_c(pattern, chain):
    steps = [s for s in as_json("explain", pattern)["steps"] if pattern[s["position"]] == "c"]
    assert [s["border"] for s in steps] == chain
    assert [s["next_border"] for s in steps] == [*chain[1:], 0]
    assert [s["action"] for s in steps] == ["fall_back", "fall_back", "stay_empty"]
    assert f"c: border {' → '.join(map(str, chain))}\n" in output(["explain", pattern])


def test_borders_in_words():
    assert output("borders ababab") == (
        "position         0 1 2 3 4 5\n"
        "character        a b a b a b\n"
        "prefix function  0 0 1 2 3 4\n\n"
        "length      6 characters\n"
        "borders     4, 2\n"
        "period      2\n"
        "repetition  yes, 3 times the first 2 characters\n"
    )
    assert "repetition  no" in output("borders ababa")


def test_the_search_is_drawn():
    shown = output("explain aab aaab")
    assert (
        "Pattern at 1\n"
        "  position  0 1 2 3\n"
        "  text      a a a b\n"
        "  pattern     a a b\n"
        "              ~ = =\n"
    ) in shown
    assert shown.endswith(
        "1 occurrence, at 1.\n"
        "The search took 5 comparisons; the bound is 8, twice the text's length.\n"
        "Brute force needs 6.\n"
    )
    assert "an occurrence at 7 - 2×3 = 1" in output("explain --concatenate aab aaab")


def test_a_fallback_names_the_string_whose_border_it_takes():
    assert "from 3 to 1 (longest border of “aba”)\n" in output("explain ababaca")
    assert "from 11 to 10 (longest border of those 11)\n" in output(f"explain {'a' * 12}b")


def test_the_match_goes_on_only_while_there_is_text():
    assert output("explain abra abracadabra").count("the match goes on from 1") == 1


def test_columns_align_and_wrap():
    shown = output(["borders", "漢e\u0301😀 \t\x1b\u200b\udcff" * 9], env={"COLUMNS": "50"})
    tables = [part.split("\n") for part in shown.split("\n\n")[:-1]]
    assert len(tables) > 3
    for rows in tables:
        assert len({width(row) for row in rows}) == 1
        assert width(rows[0]) <= 50
        assert all(row.isprintable() for row in rows)


def test_a_long_text_is_shown_around_the_comparison():
    shown = output(["explain", "ab" * 40 + "c", "ab" * 300], env={"COLUMNS": "80"})
    drawings = [part.split("\n")[1:5] for part in shown.split("\n\n") if part.startswith("Pattern")]
    assert all(max(map(len, rows)) <= 80 and rows[3][-1] in "=x" for rows in drawings)
    assert len(drawings) == 261


def test_bytes():
    assert as_json("borders", "--bytes", "яня")["prefix_function"] == [0, 0, 0, 0, 1, 2]


def test_a_large_file_gets_a_summary():
    write({"f": "abc" * 3_000_000})
    assert output("borders --whole-file f") == (
        "length      9000000 characters\n"
        "borders     8999997 down to 3 in steps of 3\n"
        "period      3\n"
        "repetition  yes, 3000000 times the first 3 characters\n"
    )
    write({"f": "a" * 20_000})
    assert as_json("borders", "--whole-file", "f")["prefix_function"] == list(range(20_000))


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("borders ''", "empty"),
        ("borders", "one string"),
        ("borders --whole-file /dev/null", "empty"),
        ("borders --whole-file gone", "gone: No such file"),
        ("borders --whole-file /dev/zero", "limit of 512 MiB"),
        ("explain ''", "pattern is empty"),
        ("explain a ''", "text is empty"),
        ("explain a b c", "too many"),
        ("explain --concatenate a", "needs a text"),
        ("explain --html /dev/full a", "/dev/full: No space"),
        pytest.param(f"explain a {'é' * 10_000}", "limit is 10000", id="too long"),
    ],
)
def test_refusals(command, cause):
    assert cause in refusal(command)


def test_the_page_overwrites_no_other_kind_of_file():
    write({"notes": "mine"})
    assert "not overwritten" in refusal("explain --html notes ab")
    assert Path("notes").read_text() == "mine"


def test_a_pattern_in_place_of_the_file_is_pointed_out():
    result = occur("explain --html abra abracadabra")
    assert (result.status, result.text) == (0, "")
    assert "to the file 'abra', with 'abracadabra' as the pattern" in result.err
    assert Path("abra").read_text() == output("explain --html - abracadabra")
    assert "--html FILE.html PATTERN TEXT" in refusal("explain --html abra abracadabra")


@pytest.mark.parametrize("words", ["a.html ab", "a.htm ab", "./a ab", "a ab abab", "/dev/null ab"])
def test_a_file_that_is_clearly_meant_gets_no_message(words):
    assert output(f"explain --html {words}") == ""


def test_only_an_earlier_page_is_overwritten_silently():
    write({"index.html": "<title>Mine</title>"})
    result = occur("explain --html index.html ab")
    assert result.status == 0
    assert "index.html: warning: overwrote a file that was not a page" in result.err
    assert output("explain --html index.html abc") == ""
