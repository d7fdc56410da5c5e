"""What `replace` writes."""

import gzip
import os
import random
import subprocess
from pathlib import Path

import oracle
import pytest
from tool import (
    SPLITS,
    Live,
    marked,
    measures_memory,
    occur,
    on_terminal,
    output,
    refusal,
    shell,
    write,
)


@pytest.mark.parametrize(
    ("command", "text", "expected"),
    [
        ("aab '#'", "aaab", "a#"),
        ("aa b", "aaaaa", "bba"),
        ("x y", "", ""),
        ("a ''", "banana", "bnn"),
        (r"a '&\1$0'", "a", r"&\1$0"),
        (r"--escapes '\r\n' '\n'", "a\r\nb\r\n", "a\nb\n"),
        ("--hex 00 ''", "a\0b", "ab"),
        ("--ignore-case É e", "éÉ", "ee"),
        ("-w cat dog", "cat cats", "dog cats"),
        ("--dry-run a b", "aa", "(standard input):2\n"),
        ("-- -a -b", "-a", "-b"),
    ],
)
def test_output(command, text, expected):
    result = occur(f"replace {command}", text)
    assert (result.text, result.err, result.status) == (expected, "", 0)


@pytest.mark.parametrize("seed", range(10))
def test_random_pairs_in_any_blocks(seed):
    draw = random.Random(seed)
    text = oracle.random_text(draw, 500)
    starts = draw.choices(range(len(text)), k=draw.choice([1, 4, 30]))
    pairs = {
        text[start : start + draw.randint(1, 6)]: b"aX" * draw.randint(0, 3) for start in starts
    }
    write(
        {
            "f": text,
            "p": "".join(f"{oracle.as_escapes(o)}\t{n.decode()}\n" for o, n in pairs.items()),
        }
    )
    expected, done = b"", 0
    for start, old in oracle.matches(text, pairs, overlap=False):
        expected += text[done:start] + pairs[old]
        done = start + len(old)
    for block, threads in SPLITS:
        assert (
            occur(f"replace --escapes --pairs p -j{threads} f", block=block).out
            == expected + text[done:]
        )


def test_pairs_as_a_spreadsheet_saves_them():
    write({"p": marked("é\tb\r\n\t\r\nb\té\r\né\tb\r\ngone\t\r\n", "utf-16-le")})
    assert output("replace --pairs p", "é b gone") == "b é "


@pytest.mark.parametrize(
    ("flags", "pairs", "cause"),
    [
        ("--pairs p", "a\tb\nc,d\n", "p: line 2: no tab"),
        ("--pairs p", "a\tb\tnote\n", "p: line 1: more than one tab"),
        ("--pairs p", "\tb\n", "p: line 1: a pattern is empty"),
        ("--pairs p", "a\tb\n\na\tc\n", "p: line 3: 'a' has two replacements"),
        ("--pairs p --ignore-case", "a\tb\nA\tc\n", "line 2"),
        ("--pairs -", "", "cannot hold both"),
        ("-i a b", "", "--ignore-case or --in-place"),
        ("a", "", "NEW is missing"),
        ("--in-place a b", "", "needs a PATH"),
        ("--in-place a b -", "", "needs a regular file"),
        ("--in-place --pairs p p", "a\tb\n", "is also the list of pairs"),
        ("--pairs p", "a\tb\n  \t \n", "line 2: only spaces and tabs"),
    ],
)
def test_mistakes_are_named(flags, pairs, cause):
    write({"p": pairs})
    assert cause in refusal(f"replace {flags}")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_the_encoding_and_its_mark_stay(encoding):
    for block, threads in SPLITS:
        result = occur(
            f"replace -j{threads} old né😀", marked("old 😀é\r\nold", encoding), block=block
        )
        assert result.out == marked("né😀 😀é\r\nné😀", encoding)
    assert occur("replace a b", marked("", encoding)).out == marked("", encoding)


@pytest.mark.parametrize("encoding", ["cp1251", "shift_jis", "iso-2022-jp", "utf-16be"])
def test_a_named_encoding_stays(encoding):
    for block, threads in SPLITS:
        result = occur(
            f"replace -j{threads} --encoding {encoding} да нет",
            "x да я".encode(encoding),
            block=block,
        )
        assert (result.out, result.status) == ("x нет я".encode(encoding), 0)


REFUSED = [
    ("a é", b"a caf\xe9", "is not UTF-8"),
    ("a é", b"a" + b"." * 300_000 + b"\xe2\x82", "is not UTF-8"),
    ("--encoding cp1252 a я", b"a", "cannot hold the new text"),
    ("--encoding cp1252 a b", b"a\x81", "not every byte"),
    ("--encoding cp932 a b", b"a\x87\x90", "not every byte"),  # one of two spellings of a sign
    ("a b", marked("a b c", "utf-16-le") + b"\0\xd8..", "not every byte"),
    ("a b", marked("a", "utf-16-le") + b".", "not every byte"),
    ("a b", gzip.compress(b"a"), "is compressed with gzip"),
]


@pytest.mark.parametrize(("arguments", "content", "cause"), REFUSED, ids=range(len(REFUSED)))
@pytest.mark.parametrize("mode", ["", "--in-place"])
def test_what_cannot_be_kept_is_refused(mode, arguments, content, cause):
    write({"f": content})
    result = occur(f"replace {mode} {arguments} f")
    assert (result.out, result.status) == (b"", 2)
    assert cause in result.err
    assert Path("f").read_bytes() == content


def test_text_of_unknown_encoding():
    assert occur("replace un le", b"un caf\xe9").out == b"le caf\xe9"
    assert occur("replace --raw un é", b"un caf\xe9").out == "é".encode() + b" caf\xe9"
    result = occur("replace café thé", b"un caf\xe9 noir")
    assert (result.out, result.status) == (b"un caf\xe9 noir", 0)
    assert "--encoding" in result.err
    for block, threads in SPLITS:
        assert output(f"replace -j{threads} a é", "😀€a😀é", block=block) == "😀€é😀é"


def test_a_live_pipe_is_answered_at_once():
    with Live("replace abc X") as live:
        live.send("1abc2ab")
        live.expect("1X2")
        live.send("d")
        live.expect("abd")


@measures_memory
def test_a_giant_line_takes_fixed_memory():
    out, peak = shell("(head -c 5G /dev/zero; echo old) | OCCUR replace -j2 old new | tail -c 4")
    assert out == "new\n"
    assert peak <= 32


@measures_memory
def test_a_result_far_larger_than_the_text_takes_fixed_memory():
    write({"f": "a" * 1_000_000})
    out, peak = shell(f"OCCUR replace -j2 a {'b' * 300} f | wc -c")
    assert int(out) == 300_000_000
    assert peak <= 32


def test_slips_in_a_list_of_pairs_are_not_silent():
    write({"quoted": '"a"\t"b"\n', "latin": b"a\t\xe9\n"})
    assert "line 1: warning: quotes" in occur("replace --pairs quoted").err
    assert "a new text is not UTF-8" in refusal("replace --pairs latin", "a")
    assert "--encoding auto" in occur("replace a bc", "a\n".encode("utf-16-le")).err


@pytest.mark.parametrize(
    "pairs",
    [
        'a,1\r\n"b,c","2"""\r\n,\r\n',
        'a;1;;\nb,c;"2""";;\n',
        'sep=;\na;1\nb,c;2"',
        'a\t1\t\t\nb,c\t2"\t\n\t\t\n',
        '\ufeffa,1\r\r"b,c",2"\r',
    ],
)
def test_pairs_as_csv_or_with_empty_cells(pairs):
    write({"p": pairs})
    assert output("replace --pairs p", "a b,c") == '1 2"'


@pytest.mark.parametrize(
    ("pairs", "cause"),
    [
        ("1,5;1.5\n", "line 1: both a comma and a semicolon"),
        ("a,b\nc,d,e\n", "line 2: more than two cells"),
        ('"x\ny",b\n"c,d\n', "line 3: a quote is not closed"),
        ('"a", "b"\n', "line 1: a space comes before a quote"),
        ("Title\na,b\n", "line 1: no tab"),
        ("a,b\n,c\n", "line 2: a pattern is empty"),
    ],
)
def test_an_unclear_csv_names_its_line(pairs, cause):
    write({"p": pairs})
    assert cause in refusal("replace --pairs p")


@pytest.mark.parametrize("seed", range(6))
def test_masking_in_any_blocks(seed):
    draw = random.Random(seed)
    text = bytes(draw.choices(b"aab" if seed % 2 else b"abcd", k=600))
    secrets = {text[at : at + draw.randint(3, 7)] for at in draw.choices(range(590), k=5)}
    spans = [(at, at + len(s)) for at in range(600) for s in secrets if text.startswith(s, at)]
    expected, done = b"", 0
    for start, end in spans:
        if start >= done:
            expected += text[done:start] + b"#"
        done = max(done, end)
    write({"secrets": b"\r\n".join(secrets), "text": text})
    for block, threads in SPLITS:
        result = occur(f"replace --mask secrets --with '#' -j{threads} text", block=block)
        assert result.out == expected + text[done:]


def test_masking_a_folder_spares_the_list():
    write({"d/secrets": "tok-81fa\n81fa-ZQ9w\n", "d/log": "x tok-81fa-ZQ9w y"})
    assert occur("replace --in-place --mask d/secrets d").status == 0
    assert Path("d/log").read_text() == "x *** y"
    assert "tok-81fa" in Path("d/secrets").read_text()


@pytest.mark.parametrize(
    ("flags", "cause"), [("--with x a b", "needs --mask"), ("--mask s --pairs s", "together")]
)
def test_masking_flags_that_do_not_fit(flags, cause):
    write({"s": "a\tb\n"})
    assert cause in refusal(f"replace {flags}")


@pytest.mark.parametrize("flag", ["--mask", "--pairs"])
def test_an_empty_list_gets_a_warning(flag):
    write({"list": "\n"})
    result = occur(f"replace {flag} list", "secret")
    assert (result.text, result.status) == ("secret", 0)
    assert "list is empty" in result.err


def test_a_dry_run_of_nothing_is_an_error():
    assert "PATH" in refusal("replace --dry-run a b", subprocess.DEVNULL)
    assert "PATH" in refusal("replace --dry-run a b", None, preexec_fn=lambda: os.close(0))
    assert "PATH" in on_terminal("replace --dry-run a b")
    assert output("replace --dry-run a b", "") == ""
    assert output("replace --dry-run a b -", subprocess.DEVNULL) == ""


@pytest.mark.parametrize(
    "pairs",
    [
        '"a\tb",1\n',
        'c;2\n"a\tb";1\n',
        'sep=\t\n"a\tb"\t1\n',
        '"sep=|"\r\na\tb|1\r\n',
        "SEP=,\na\tb,1\n",
    ],
)
def test_a_tab_in_a_cell_and_a_named_separator(pairs):
    write({"p": pairs})
    assert output("replace --pairs p", "sep= a\tb") == "sep= 1"


def test_quotes_between_tabs_stay_text():
    write({"p": '"\t«\na,b\tc,d\n', "saved": '"a,b"\tc\n', "wide": '"a\tb",1,2\n'})
    assert output("replace --pairs p", '"a,b') == "«c,d"
    assert "line 1: warning: quotes" in occur("replace --pairs saved").err
    assert "line 1: more than two cells" in refusal("replace --pairs wide")


@pytest.mark.parametrize("header", ["old,new", "From;To", "old_name\tnew_name", '"Find","Replace"'])
def test_a_header_gets_a_warning(header):
    separator = next(mark for mark in ",;\t" if mark in header)
    write({"p": f"\n{header}\na{separator}b\n", "only": header})
    result = occur("replace --pairs p", "a")
    assert (result.text, result.status) == ("b", 0)
    assert "p: line 2: warning: this looks like a header" in result.err
    assert "header" not in occur("replace --pairs only").err
