"""What `find` and `count` print."""

import json
import random

import oracle
import pytest
from tool import SPLITS, occur, on_terminal, output, refusal, write

FILES = {"a": "ok ok\n", "b": "no\n", "c": "\nok\n"}


@pytest.mark.parametrize(
    ("command", "text", "expected"),
    [
        ("find -ob ana", "banana", "1:ana\n3:ana\n"),
        ("find -ob --no-overlap ana", "banana", "1:ana\n"),
        ("find -o b", "a\nab", "2:2:b\n"),
        ("find -b b", "a\nabc\r\n", "3:abc\n"),
        ("find --around 2 x", "12x34\r\n", "1:3:12x34\n"),
        ("find --around 1 x", "12x34", "1:3:…2x3…\n"),
        ("find --around 0 x", "x", "1:1:x\n"),
        (r"find --escapes 'a\n'", "a\nb\n", "1:1:a\\n\n"),
        (r"find -o --escapes '\t\0\\\xFf'", b"\t\0\\\xff", "1:1:\t\\x00\\\\xff\n"),
        (r"find -o 'a\n'", "a\\n", "1:1:a\\n\n"),
        ("find --hex '0xC3 0Xa9'", "café", "3:c3a9\n"),
        ("find -m2 -ob a", "aaa", "0:a\n1:a\n"),
        ("find -m0 a", "aaa", ""),
        ("find -H a", "a", "(standard input):1:1:a\n"),
        ("count aa", "aaaa", "3\n"),
        ("count --no-overlap aa", "aaaaa", "2\n"),
        ("count -m 2 a", "aaaa", "2\n"),
        ("count a", "", "0\n"),
    ],
)
def test_output(command, text, expected):
    assert output(command, text) == expected


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("find -o ok c b a", "c:2:1:ok\na:1:1:ok\na:1:4:ok\n"),
        ("find -oh ok a c", "1:1:ok\n1:4:ok\n2:1:ok\n"),
        ("find -o -m1 ok a c", "a:1:1:ok\nc:2:1:ok\n"),
        ("find -l ok a b c", "a\nc\n"),
        ("find -lZ ok a b c", "a\0c\0"),
        ("find -Z ok b c", "c\0002:1:ok\n"),
        ("count ok a b c", "a:2\nc:1\n"),
        ("count -H ok b", "b:0\n"),
        ("count -l ok a b", "a\n"),
        ("count ok a b c --total", "3\n"),
        ("count ok c - a", "c:1\n(standard input):3\na:2\n"),
    ],
)
def test_several_inputs(command, expected):
    write(FILES)
    assert output(command, "okokok") == expected


@pytest.mark.parametrize(
    ("command", "status"),
    [
        ("find ok a", 0),
        ("find ok b", 1),
        ("count ok b", 1),
        ("find ok gone a", 2),
        ("find -q ok gone a", 0),
        ("find -q ok gone b", 2),
        ("count -q ok b", 1),
    ],
)
def test_exit_status(command, status):
    write(FILES)
    result = occur(command)
    assert result.status == status
    assert "-q" not in command or result.out == b""


@pytest.mark.parametrize("seed", range(40))
def test_records_are_the_same_for_every_split(seed):
    draw = random.Random(seed)
    text = oracle.random_text(draw, 1500)
    start = draw.randrange(len(text) - 9)
    pattern = text[start : start + draw.choice([1, 2, 3, 9])]
    around, overlap, offsets = draw.choice([0, 1, 5, 80]), seed % 2 == 0, seed % 3 == 0
    flags = f"--escapes '{oracle.as_escapes(pattern)}' {'' if overlap else '--no-overlap'}"
    expected = oracle.records(text, [pattern], around, overlap, offsets)
    write({"f": text})
    for block, threads in SPLITS:
        find = f"find -j{threads} --around {around} {'-b' * offsets} {flags}"
        assert output(f"{find} f", block=block) == expected
        assert output(find, text, block=block) == expected
        assert int(output(f"count -j{threads} {flags} f", block=block)) == expected.count("\n")
    assert output(f"{find} -m 7 f", block=1).split("\n")[:-1] == expected.split("\n")[:-1][:7]


@pytest.mark.parametrize("length", [2, 3, 7, 1000])
def test_a_run_without_overlaps_depends_on_every_block_before(length):
    write({"f": "a" * 3_000_001})
    for threads in (1, 4):
        assert (
            int(output(f"count --no-overlap -j{threads} {'a' * length} f")) == 3_000_001 // length
        )


def test_json_keeps_text_as_text():
    name = 'q"\n.txt'
    write({name: 'x\n \\"\x1b\x7f\x9bé'})
    line = output(["find", "--json", '\\"\x1b\x7f\x9bé', name])
    assert line[:-1].isprintable()
    wanted = '\\"\x1b\x7f\x9bé'
    assert json.loads(line) == dict(
        path=name, offset=3, line=2, column=2, pattern=wanted, match=wanted
    )


def test_json_gives_other_bytes_in_hex():
    write({"\udcff": b"a\xfe"})
    record = json.loads(output(["find", "--json", "--hex", "FE", "\udcff"]))
    assert record == dict(
        path_hex="ff", offset=1, line=1, column=2, pattern_hex="fe", match_hex="fe"
    )


def test_json_lists_paths_as_json():
    write({'q"\n': "x x", "other": "y"})
    assert json.loads(output(["find", "--json", "-l", "x", 'q"\n', "other"])) == {"path": 'q"\n'}


def test_paths_and_messages_are_escaped():
    write({"a\x1b\n": "x"})
    assert output(["find", "-l", "x", "a\x1b\n"]) == "a\\x1b\\n\n"
    assert output(["find", "-lZ", "x", "a\x1b\n"]) == "a\x1b\n\0"
    assert refusal(["find", "x", "b\x1b"]) == "occur: b\\x1b: No such file or directory\n"


def test_colour():
    write(FILES)
    painted = "\x1b[1;31mok\x1b[0m"
    assert painted in output("find --color always ok c")
    assert painted in on_terminal("find ok c")
    assert on_terminal("find ok c", env={"NO_COLOR": "1"}) == "2:1:ok\n"
    assert on_terminal("find --color=never ok c") == "2:1:ok\n"
    assert "\x1b[1;31mé\x1b[0m" in output(r"find --color=always --escapes '\xa9'", "é")


def test_hex_with_bytes_around():
    for block, threads in SPLITS:
        found = output(
            f"find -j{threads} --hex --around 2 cc", b"\xcc\1\2\3\xcc\4\xcc", block=block
        )
        assert found == "0:cc 0102\n4:0203 cc 04cc\n6:cc04 cc\n"


@pytest.mark.parametrize(
    ("command", "flag", "text"),
    [
        ("find --hex --json 43", "--around 1", "ACGT"),
        ("find --json C", "--around 1", "ACGT"),
        ("find -o C", "--around 1", "ACGT"),
        ("find --hex -o 43", "--around 1", "ACGT"),
        ("find --fasta --letters -o C", "--around 1", ">s\nACGT"),
        ("find --fasta C", "-b", ">s\nACGT"),
        ("find --jsonl --json C", "-b", '{"s": "ACGT"}'),
        ("find --json C", "-h", "ACGT"),
        ("find --json C", "-Z", "ACGT"),
        ("count --total C", "-H", "ACGT"),
        ("count --by-pattern C", "-H", "ACGT"),
    ],
)
def test_a_flag_without_effect_gets_a_hint(command, flag, text):
    result = occur(f"{command} {flag}", text)
    assert (result.text, result.status) == (output(command, text), 0)
    assert result.err.startswith(f"occur: {flag.split()[0]} changes nothing ")
    assert result.err.count("\n") == 1
    assert output(f"{command} {flag} -s", text) == result.text
    assert output(f"{command} {flag} -q", text) == ""


@pytest.mark.parametrize("block", [1, 7, 64])
def test_blocks_that_print_nothing_may_run_ahead_of_those_that_do(block):
    draw = random.Random(block)
    text = "".join("." * draw.choice([0, 5, 3000]) + "aaa\n" for _ in range(60))
    write({"text": text})
    starts = [str(at) for at in range(len(text)) if text.startswith("aa", at)]
    found = output("find -j4 -ob aa text", block=block)
    assert [record.partition(":")[0] for record in found.split()] == starts
    assert output("count -j4 aa text", block=block) == "120\n"
    assert output("count -j4 --by-pattern aa text", block=block) == "120\taa\n"
    assert output("count -j4 --no-overlap aa text", block=block) == "60\n"
    assert output("lines -j4 -c aa text", block=block) == "60\n"
