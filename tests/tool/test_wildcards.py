"""Hex as it is pasted, and its open positions."""

import gzip
import json
import random
import re
import subprocess
from pathlib import Path

import pytest
from oracle import apart
from tool import SPLITS, Live, measures_memory, occur, output, refusal, shell, write


def expression(digits):
    members = [
        [byte for byte in range(256) if re.fullmatch(pair.replace("?", "."), f"{byte:02x}")]
        for pair in re.findall("..", digits)
    ]
    return re.compile(b"".join(b"[" + re.escape(bytes(one)) + b"]" for one in members))


def is_word(text, start, end):
    neighbours = (
        text[:start].decode(errors="replace")[-1:] + text[end:].decode(errors="replace")[:1]
    )
    return not re.search(r"\w", neighbours)


def matches(text, patterns):
    return sorted(
        (start, found.end(), number)
        for number, compiled in enumerate(map(expression, patterns))
        for start in range(len(text))
        if (found := compiled.match(text, start))
    )


def replaced(text, found, new_texts):
    out, done = b"", 0
    for start, end, number in found:
        if start >= done:
            out += text[done:start] + new_texts[number]
        done = max(done, end)
    return out + text[done:]


@pytest.mark.parametrize("seed", range(24))
def test_wildcards_agree_with_a_regular_expression(seed):
    draw = random.Random(seed)
    letters = draw.choice([b"\0\xe8", b"\0\1\x10\xe8\n", b"ab \xc3\xa9\n"])
    text = bytes(draw.choices(letters, k=900))

    def pattern():
        pairs = [f"{byte:02x}" for byte in draw.choices(letters, k=draw.choice([1, 2, 4, 11, 30]))]
        for at in range(len(pairs)):
            forms = [pairs[at], "??", pairs[at][0] + "?", "?" + pairs[at][1]]
            [pairs[at]] = draw.choices(forms, [3, len(pairs) / 2, 1, 1])
        pairs[draw.randrange(len(pairs))] = f"{draw.choice(letters):02x}"
        return "".join(pairs)

    patterns = list({pattern(): 0 for _ in range(draw.choice([1, 4]))})
    news = [b"<%d>" % number for number in range(len(patterns))]
    pairs = "".join(f"{old}\t{new.hex()}\n" for old, new in zip(patterns, news, strict=True))
    write({"f": text, "p": "\n".join(patterns + patterns[:1]), "pairs": pairs})
    found = matches(text, patterns)
    words = [match for match in found if is_word(text, *match[:2])]
    modes = {"": found, "--no-overlap": apart(found), "-w": words, "-w --no-overlap": apart(words)}
    output("index build --raw -o i f")
    for (block, threads), source in zip([*SPLITS, (None, 1)], [*"ffff", "--index i"], strict=True):
        flags = f"--hex -j{threads}"
        for mode, expected in modes.items():
            assert output(f"find {flags} {mode} -f p {source}", block=block) == "".join(
                f"{start}:{text[start:end].hex()}\n" for start, end, _ in expected
            )
        assert output(f"count {flags} -m3 -f p {source}", block=block) == f"{len(found[:3])}\n"
        assert output(f"count {flags} --by-pattern -f p {source}", block=block) == "".join(
            f"{[match[2] for match in found].count(n)}\t{p}\n" for n, p in enumerate(patterns)
        )
        result = occur(f"replace {flags} --pairs pairs f", block=block)
        assert result.out == replaced(text, apart(found), news)
        diff = occur(f"replace {flags} --diff --pairs pairs f", block=block).out
        write({"patched": text})
        subprocess.run(["patch", "--binary", "-s", "patched"], input=diff, check=True)
        assert Path("patched").read_bytes() == result.out
        result = occur(f"replace {flags} --mask p f", block=block)
        assert result.out == replaced(text, found, [b"***"] * len(patterns))
    if any("0a" in re.findall("..", one) for one in patterns):
        assert "newline" in refusal("lines --hex -f p f")
        return
    lines = text.removesuffix(b"\n").split(b"\n")
    for flags, is_wanted in {
        "": lambda line: matches(line, patterns),
        "-x": lambda line: any(expression(one).fullmatch(line) for one in patterns),
    }.items():
        selected = b"".join(line + b"\n" for line in lines if is_wanted(line))
        assert occur(f"lines --hex {flags} -f p f", block=61).out == selected


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(
    "command", ["find -f", "find -w -f", "find --no-overlap -f", "replace --mask"]
)
def test_a_pause_after_every_byte_changes_nothing(command, seed):
    text = bytes(random.Random(seed).choices(b"\0\1\xe8\0\1\xe8\xb0a", k=40))
    write({"p": "?? ?? e8\ne8 ?? 0? ?? 01\n01 00\n"})
    with Live(f"{command} p --hex") as live:
        live.trickle(text)
        assert live.rest() == occur(f"{command} p --hex", text).out


def test_a_live_match_is_printed_at_once():
    with Live("find --hex '?? e8 ?? 5?'") as live:
        live.send(b"\0\xe8\1")
        live.expect_nothing()
        live.send(b"\x5d")
        live.expect("0:00e8015d\n")


@pytest.mark.parametrize(
    "written",
    [
        "{ E8 ?? 5? }",
        "e8:??:5?",
        r"\xe8\x??\x5?",
        "{0xe8, 0x??, 0x5?,}",
        " e8??5?\r\n",
        "{e8 ??\n5?}",
    ],
)
def test_hex_as_it_is_pasted(written):
    row = json.loads(output(["find", "--json", "--hex", written], b"\xe8\0\x5d"))
    assert (row["pattern"], row["match_hex"]) == ("e8??5?", "e8005d")


def test_an_open_position_is_not_a_zero():
    assert output("count --by-pattern --hex -e 61?? -e 6100 -e 610?", b"a\0a\1a.") == (
        "3\t61??\n1\t6100\n2\t610?\n"
    )
    assert output("lines -z --hex 61??", b"a\0ab\0") == "ab\0"


def test_a_skipped_file_is_searched_for_the_whole_secret():
    write({"p": "61 ?? ?? 62", "d/a.gz": gzip.compress(b"a.b"), "d/b.gz": gzip.compress(b"a..b")})
    message = refusal("replace --in-place --hex --mask p d")
    assert "b.gz: holds a secret" in message
    assert "a.gz" not in message


def test_the_limit_of_checks():
    zeros = bytes(10_000)
    assert output(["count", "--hex", "00" + "??00" * 2048], zeros) == f"{10_000 - 4096}\n"
    assert "limit of 4096 positions" in refusal(["count", "--hex", "00" + "??00" * 2060], zeros)
    assert "limit of 4096" in refusal(["count", "--hex", "????".join(["00" * 5000] * 2)], zeros)
    # A gap needs no checks, and a stretch that cannot recur often may have more.
    assert output(["count", "--hex", "00" + "??" * 9998 + "00"], zeros) == "1\n"
    assert output(["count", "--hex", "010203" + "??00" * 4000], b"\1\2\3" + zeros) == "1\n"


@measures_memory
def test_dense_matches_take_fixed_memory():
    out, peak = shell("head -c 20M /dev/zero | OCCUR count -j2 --hex -e '?? ?? 00' -e '00 ?? 0?'")
    assert out == f"{2 * ((20 << 20) - 2)}\n"
    assert peak <= 32


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("find --hex '?? 5?'", "needs one whole byte"),
        ("find --hex 'e8 ? 5d'", "each byte takes two"),
        ("find --hex 'e8 { 5d }'", "not hex"),
        ("find --hex '{}'", "empty"),
        ("find --hex '{ e8 [2-4] 5d }'", "occur is exact"),
        ("find --hex 'e8 (5d | 5e)'", "regular expressions"),
        ("find --hex -i '61 ??'", "does not go with -i"),
        ("find --hex --fold case '61 ??'", "does not go with --fold"),
        ("replace --hex 61 '62 ??'", "a new text cannot have ?"),
        ("find --fasta --max-mismatch 1 ACGT", "occur is exact, and allows no mismatches"),
        ("find --fasta --mismatches=1 ACGT", "occur is exact, and allows no mismatches"),
        ("find --fasta 'AC.{3}GT'", "no regular expressions"),
        ("find --regex a", "no regular expressions"),
    ],
)
def test_refusals(command, words):
    assert words in refusal(command, "a")
