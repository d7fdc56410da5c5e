"""Many patterns, their lists, case and words."""

import json
import random
import resource
from pathlib import Path

import oracle
import pytest
from tool import (
    SPLITS,
    Live,
    limited,
    marked,
    measures_memory,
    occur,
    output,
    refusal,
    shell,
    write,
)


@pytest.mark.parametrize(
    ("command", "text", "expected"),
    [
        ("find -ob -e hers -e she -e he", "ushers", "1:she\n2:he\n2:hers\n"),
        ("find -ob --no-overlap -e he -e hers -e rs", "hers", "0:hers\n"),
        ("find -ob -e -x -e --", "-x--", "0:-x\n2:--\n"),
        ("find -obi σοφός", "ΣΟΦΌΣ σοφόσ", "0:ΣΟΦΌΣ\n11:σοφόσ\n"),
        ("count -i straße", "STRASSE", "0\n"),
        ("find -obw cat", "cats écat cat_ cat", "16:cat\n"),
        ("find -obw --no-overlap -e 'a b' -e bc", "a bc", "2:bc\n"),
        ("count -e a -e a", "a", "1\n"),
        ("count --by-pattern -i -e Éa -e x -e éA", "éa ÉA", "2\tÉa\n0\tx\n"),
        ("count --by-pattern -m3 -e a -e b", "abbba", "1\ta\n2\tb\n"),
        (r"count --by-pattern --escapes -e '\n\x1b'", "", "0\t\\n\\x1b\n"),
        ("count --by-pattern --hex -e 0A -e ff", "\n", "1\t0a\n0\tff\n"),
        ("count -f /dev/null", "a", "0\n"),
    ],
)
def test_output(command, text, expected):
    assert output(command, text) == expected


def test_json_names_the_first_spelling():
    record = json.loads(output("find --json -i -e x -e Ant -e ant", "ANT"))
    assert (record["pattern"], record["match"]) == ("Ant", "ANT")


def test_lists_and_patterns_keep_their_order_over_all_inputs():
    write({"p": "b\nc\n", "1": "abc", "2": "cd"})
    assert output("count --by-pattern -e d -f p -e a 1 2") == "1\td\n1\tb\n2\tc\n1\ta\n"


@pytest.mark.parametrize("seed", range(12))
def test_random_lists_in_any_blocks(seed):
    draw = random.Random(seed)
    text = oracle.random_text(draw, 400)
    starts = draw.choices(range(len(text)), k=draw.choice([2, 9, 70]))
    patterns = list(dict.fromkeys(text[start : start + draw.randint(1, 7)] for start in starts))
    write({"text": text, "p": "\n".join(map(oracle.as_escapes, patterns))})
    overlap = seed % 2 == 0
    found = [pattern for _, pattern in oracle.matches(text, patterns, overlap)]
    counts = "".join(f"{found.count(p)}\t{oracle.escaped(p)}\n" for p in patterns)
    for block, threads in SPLITS:
        flags = f"--escapes -f p -j{threads} {'' if overlap else '--no-overlap'} text"
        assert output(f"find {flags}", block=block) == oracle.records(
            text, patterns, overlap=overlap
        )
        assert output(f"count --by-pattern {flags}", block=block) == counts


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", [None, "utf-8", "utf-16-le", "utf-16-be", "utf-32-le"])
def test_a_list_as_people_save_it(encoding, line_end):
    text = line_end.join(["ant", "", " \t", "bée", r"C:\new"])
    write({"p": marked(text, encoding) if encoding else text})
    assert output("count --by-pattern -f p", r"bée C:\new") == "0\tant\n1\tbée\n1\tC:\\new\n"


def test_each_kind_of_slip_gets_one_warning():
    write({"p": b"a\r\n\r\nb \r\n c\r\n\xe9\r\n\xff"})
    result = occur("count -f p", b"b b c\xe9")
    assert (result.text, result.status) == ("4\n", 0)
    spaces, encoding = result.err.splitlines()
    assert spaces.startswith("occur: p: line 3: warning: spaces")
    assert encoding.startswith("occur: p: line 5: warning: bytes that are not UTF-8")


@pytest.mark.parametrize(
    ("flags", "content", "causes"),
    [
        ("", "ant\n".encode("utf-16-le"), ["p: ", "UTF-16", "--escapes"]),
        ("", marked("ant", "utf-16-le")[:-1], ["p: ", "not valid UTF-16LE"]),
        ("--hex", "ff\n\nfg\n", ["p: line 3: 'fg' is not hex"]),
        ("--escapes", "a\r\nb\\q", ["p: line 2: bad escape"]),
        ("-f gone", "a", ["gone: No such file"]),
        ("-f .", "a", [".: Is a directory"]),
        ("-f -", "a", ["standard input cannot hold both"]),
        ("-e ''", "a", ["empty"]),
        ("--total --by-pattern", "a", ["exclude each other"]),
    ],
)
def test_a_bad_list_is_named(flags, content, causes):
    write({"p": content})
    message = refusal(f"count -f p {flags}")
    assert all(cause in message for cause in causes)


def test_a_list_may_come_from_standard_input():
    write({"f": "abc"})
    assert output("count -f - f", "a\nc\n") == "2\n"


@measures_memory
def test_a_list_past_the_limit_is_refused_unread():
    with Path("p").open("wb") as file:
        file.truncate(2**30 + 1)
    cap = limited(resource.RLIMIT_AS, 200 << 20)
    assert "limit of 1024 MiB" in refusal("count -f p", preexec_fn=cap)
    assert "NUL" in refusal("count -f /dev/zero", preexec_fn=cap)


@measures_memory
def test_an_endless_list_is_refused():
    out, _ = shell("ulimit -v 2000000; yes | OCCUR count -f - /dev/null 2>&1")
    assert "limit of 1024 MiB" in out


def test_a_live_pipe_is_answered_beside_a_very_long_pattern():
    word = "x" * 1_200_000
    write({"list": f"the\n{word}\n"})
    with Live("find -obw -f list") as live:
        live.send("the " + word[3:])
        live.expect("0:the\n")
        live.trickle(b"xx the.")
        live.expect("1200004:the\n")


def test_a_live_pipe_waits_only_for_what_may_change_a_match():
    with Live("find -obw --no-overlap -e net -e 'net work'") as live:
        live.send("net ")
        live.expect_nothing()
        live.send("x net")
        live.expect("0:net\n")
        live.send(".")
        live.expect("6:net\n")


def test_joined_lists_lose_their_marks():
    write({"p": marked("a\n", "utf-8") + marked("b\n", "utf-8")})
    assert output("count -f p", "ab") == "2\n"
