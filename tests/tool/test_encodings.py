"""Text as Windows and older systems save it."""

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


@pytest.mark.parametrize("encoding", WIDE)
@pytest.mark.parametrize("text", ["plain words\r\n", "простые слова words\r\n"])
def test_wide_text_without_a_mark_is_no_silent_miss(encoding, text):
    write({"f": text.encode(encoding), "g": text.encode(encoding)})
    result = occur("find words f g")
    name = encoding.upper().replace("-L", "L").replace("-B", "B")
    assert (result.err, result.status) == (
        f"occur: f: looks like {name}; try --encoding {name}\n",
        1,
    )


@pytest.mark.parametrize("command", ["find", "count", "lines"])
@pytest.mark.parametrize(
    "text", ["café", "ascii\n" * 200_000 + "café\n"], ids=["at the end", "far in"]
)
def test_a_code_page_is_no_silent_miss(command, text):
    write({"f": text.encode("cp1252")})
    result = occur(f"{command} café f")
    assert result.status == 1
    assert result.err.count("--encoding") == 1


def test_no_hint_where_the_encoding_is_not_the_cause():
    write(
        {
            "latin": "café au lait".encode("cp1252"),
            "clean": "é€😀" * 99,
            "binary": b"\0\1\2\xff" * 9,
        }
    )
    output("find tea latin")
    output("find é latin clean")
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
