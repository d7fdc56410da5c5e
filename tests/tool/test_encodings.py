"""Text as Windows and older systems save it."""

import gzip
import random
from pathlib import Path

import pytest
from tool import SPLITS, Live, marked, occur, output, refusal, write

TEXT = "café,😀\r\nné: un café\r\n"
FOUND = "1:1:café,😀\n2:9:né: un café\n"
WIDE = ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]


@pytest.mark.parametrize("encoding", ["utf-8", *WIDE])
def test_a_marked_file_is_its_clean_twin(encoding):
    write({"f": marked(TEXT, encoding)})
    for block, threads in SPLITS:
        assert output(f"find -j{threads} café f", block=block) == FOUND
    assert output("find --encoding cp1252 café f") == FOUND  # the mark wins
    with Live("find café") as live:
        live.trickle(marked(TEXT, encoding))
        live.expect(FOUND)


def test_only_a_utf8_mark_counts_in_offsets():
    assert output("find -ob a", marked("a", "utf-8")) == "3:a\n"
    assert output("find -b a", marked("a", "utf-8")) == "3:a\n"
    assert output("find -ob a", marked("éa", "utf-16-le")) == "2:a\n"
    assert output("find --raw -ob a", marked("éa", "utf-16-le")) == "4:a\n"
    assert output("lines -xb a", marked("a", "utf-8")) == "3:a\n"


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1252", "5 €"),
        ("koi8-r", "мир"),
        ("shift_jis", "表示"),
        ("cp1258", "ca"),
        ("utf-16be", "né"),
        ("utf8", "é"),
    ],
)
def test_a_named_encoding(encoding, text):
    assert (
        output(["find", "--encoding", encoding, text], f"x\n{text}".encode(encoding))
        == f"2:1:{text}\n"
    )


def test_bad_bytes_are_reported_and_the_rest_is_searched():
    result = occur("find ok", marked("ok", "utf-16-le") + b"\0\xd8" + "\nok".encode("utf-16-le"))
    assert (result.text, result.status) == ("1:1:ok\ufffd\n2:1:ok\n", 2)
    assert "is not valid UTF-16LE at byte 6" in result.err


@pytest.mark.parametrize("encoding", WIDE[:2])
def test_utf16_agrees_with_python(encoding):
    draw = random.Random(encoding)
    text = "".join(
        draw.choice(["a" * draw.randrange(99), "é", "漢", "😀", "\n"]) for _ in range(9999)
    )
    assert output("lines -v zzz", marked(text + "\n", encoding)) == text + "\n"


@pytest.mark.parametrize(
    "name",
    [
        "latin-1",
        "latin_1",
        "iso8859_15",
        "utf_16_be",
        "utf-8-sig",
        "mac_roman",
        "euc_jis_2004",
        "cp850",
    ],
)
def test_pythons_names(name):
    assert output(f"count --encoding {name} é", "un café".encode(name)) == "1\n"


@pytest.mark.parametrize("before", ["", "ascii\n" * 50_000], ids=["at once", "far in"])
@pytest.mark.parametrize(
    ("flag", "word", "encoding"),
    [("auto", "Müller", "utf-8"), ("auto", "Müller", "cp1252"), ("auto:koi8-r", "мир", "koi8-r")],
)
def test_auto_decides_by_the_bytes_beyond_ascii(flag, word, encoding, before):
    content = (before + word).encode(encoding)
    write({"f": content, "f.gz": gzip.compress(content)})
    assert (
        output(["count", "--total", "--encoding", flag, word, "f", "f.gz", "-"], content) == "3\n"
    )
    for path in ("f", "-"):
        result = occur(["replace", "--encoding", flag, word, word * 2, path], content)
        assert (result.out, result.err) == ((before + word * 2).encode(encoding), "")


CREAM = "crème brûlée\n"
MIXED = {
    "a stray first": (b"\xa7\n" + CREAM.encode() * 20, 20),
    "a stray last": (CREAM.encode() * 500 + b"\xa7", 500),
    "a stray far in": (CREAM.encode() * 200_000 + b"\xa7\n" + CREAM.encode() * 999, 200_999),
    "a cut character": (CREAM.encode() * 3 + b"\xc3", 3),
    "UTF-8 first": (CREAM.encode() + CREAM.encode("cp1252") * 200, 200),
    "UTF-8 appended": (CREAM.encode("cp1252") * 500 + CREAM.encode(), 500),
}


@pytest.mark.parametrize("kind", MIXED)
def test_auto_goes_with_the_majority_and_tells_of_a_mixture(kind):
    content, least = MIXED[kind]
    write({"f": content})
    splits = SPLITS if len(content) < 10_000 else [(None, 2)]
    for path in ("f", "-"):
        results = [
            occur(f"count -j{threads} --encoding auto crème {path}", content, block)
            for block, threads in splits
        ]
        assert {result.text for result in results} in ({f"{least}\n"}, {f"{least + 1}\n"})
        assert all("mixes UTF-8" in result.err for result in results)
    assert "mixes UTF-8" in occur("count --encoding auto ascii f").err


@pytest.mark.parametrize("kind", MIXED)
def test_replace_writes_nothing_into_a_mixture(kind):
    content = MIXED[kind][0]
    write({"f": content})
    for words in ("--in-place crème thé", "--in-place me ME", "--in-place absenté x", "me é"):
        result = occur(f"replace --encoding auto {words} f")
        assert (result.out, result.status, "mixes UTF-8" in result.err) == (b"", 2, True)
    assert "mixes UTF-8" in refusal("replace --encoding auto me é", content)
    assert output("replace --encoding auto --in-place absent x f") == ""
    assert Path("f").read_bytes() == content


@pytest.mark.parametrize("kind", ["a stray first", "UTF-8 first"])
def test_auto_reads_a_pipe_alike_however_it_is_cut(kind):
    content = MIXED[kind][0][:1500]
    with Live("lines -v --encoding auto zzz") as live:
        live.trickle(content)
        assert live.rest() == occur("lines -v --encoding auto zzz", content).out


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_auto_does_not_hold_up_a_live_log(encoding):
    with Live("lines --encoding auto crème") as live:
        for _ in range(3):
            live.send(CREAM.encode(encoding))
            live.expect(CREAM)


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1252", "„Der Fuß“ und ÉTÉ\u00a0: déjà vu\n"),
        ("cp1251", "Він сказав, що Ніна поїхала додому.\n"),
        ("koi8-r", "всё это её, а ещё его\n"),
        ("gbk", "今天天气很好，我们去公园散步。联通为什么\n"),
        ("shift_jis", "これはテストです。縺ゅ＞ﾃｽﾄ\n"),
        ("euc-kr", "오늘 날씨가 좋아서 공원에 산책을 갔다\n"),
    ],
)
def test_utf8_by_chance_is_no_mixture(encoding, text):
    content = (text * 200).encode(encoding)
    write({"f": content})
    for path in ("f", "-"):
        assert output(f"lines -v --encoding auto:{encoding} zzz {path}", content) == text * 200


def test_shift_jis_has_a_backslash_and_a_tilde():
    content = "C:\\表\\~x".encode("cp932")
    assert output(["count", "--encoding", "shift_jis", "C:\\表\\~"], content) == "1\n"
    replaced = occur(["replace", "--encoding", "sjis", "\\~", "~\\"], content).out
    assert replaced == "C:\\表~\\x".encode("cp932")


def test_codes_of_two_characters_at_every_place_in_a_block():
    write({"f": b"a" + b"\xa4\xf7" * 30_000 + b"cat"})
    for block in (1, 1025, 1027, 2048, None):
        assert output("count --encoding EUC-JISX0213 -e か゚ -e cat f", block=block) == "30001\n"


@pytest.mark.parametrize("bad", [b"\xa9\xa1", b"\x8f\xa1\xa1", b"\xa4"])
def test_a_bad_sequence_does_not_take_the_next_character(bad):
    after = "x日本" if len(bad) == 1 else "日本"
    result = occur(["count", "--encoding", "euc_jp", after], bad + after.encode("euc_jp"))
    assert (result.text, result.status) == ("1\n", 2)


def test_no_hint_where_the_encoding_is_not_the_cause():
    write(
        {
            "latin": "café au lait".encode("cp1252"),
            "clean": "é€😀" * 99,
            "binary": b"\0\1\2\xff" * 9,
        }
    )
    output("find tea latin")
    output("find é clean")
    output("find ü binary")
    for block, threads in SPLITS:
        output(f"find -j{threads} ü clean", block=block)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--encoding klingon", "'klingon' is not a known encoding"),
        ("--encoding ''", "not an encoding"),
        ("--encoding latin1 --raw", "--raw"),
    ],
)
def test_mistakes_are_named(flags, cause):
    assert cause in refusal(f"find a {flags}")
