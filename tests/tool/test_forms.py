"""--also: a pattern as UTF-16, JSON, URLs and base64 write it."""

import base64
import gzip
import json
import random
import re
from pathlib import Path
from urllib.parse import quote, quote_plus

import pytest
from oracle import apart, as_escapes
from tool import SPLITS, Live, marked, occur, output, refusal, write

ALL = "--also utf-16,json,url,base64"
SECRET = 'pä"ss/w0rd <&>+😀'


def other_case(pattern, text, change):
    return re.sub(pattern, lambda found: found[1] + change(found[2]), text)


def in_json(text):
    for ensure_ascii in (False, True):
        plain = json.dumps(text, ensure_ascii=ensure_ascii)[1:-1]
        for slashed in (plain, plain.replace("/", "\\/")):
            for signed in (slashed, re.sub("[<>&]", lambda s: f"\\u{ord(s[0]):04x}", slashed)):
                for spelled in (signed, other_case(r"(\\u)(....)", signed, str.upper)):
                    assert json.loads(f'"{spelled}"') == text
                    yield spelled.encode()


def in_url(text):
    for write_url in (quote, quote_plus):
        for safe in ("", "/", "&", "&/", "%&", "%&/", "?&", "?&/"):
            spelled = write_url(text, safe=safe)
            yield spelled.encode()
            yield other_case("(%)(..)", spelled, str.lower).encode()


def in_base64(text):
    """The characters that stay the same whatever comes before and after."""
    for encode in (base64.b64encode, base64.urlsafe_b64encode):
        for before in range(3 if len(text.encode()) >= 6 else 0):
            one, other = (
                encode(pad * before + text.encode() + pad * 3) for pad in (b"\0", b"\xff")
            )
            yield bytes(a for a, b in zip(one, other, strict=True) if a == b != ord("="))


def spellings_of(text, forms):
    found = {text.encode(): "plain"}
    for form, spellings in {
        "le": [text.encode("utf-16-le")],
        "be": [text.encode("utf-16-be")],
        "json": in_json(text),
        "url": in_url(text),
        "base64": in_base64(text),
    }.items():
        for spelled in spellings if (form if len(form) > 2 else "utf-16") in forms else []:
            found.setdefault(spelled, form)
    return found


def results(text, patterns, forms):
    """(start, end, number, form) of each result, in order."""
    kept = []
    for number, pattern in enumerate(patterns):
        found = {
            (start, start + len(spelled), form)
            for spelled, form in spellings_of(pattern, forms).items()
            for start in range(len(text))
            if text.startswith(spelled, start)
        }
        found -= {(s + by, e + by, "be") for s, e, form in found if form == "le" for by in (-1, 1)}
        kept += [
            (start, end, number, form)
            for start, end, form in found
            if not any(s <= start and end <= e and (s, e) != (start, end) for s, e, _ in found)
        ]
    return sorted(kept)


def masked(text, found):
    out, done = b"", 0
    for start, end, _, form in found:
        if start >= done:
            out += text[done:start] + "***".encode(f"utf-16-{form}" if len(form) == 2 else "ascii")
        done = max(done, end)
    return out + text[done:]


def listed(result, patterns):
    assert result.status in (0, 1)
    rows = []
    for row in map(json.loads, result.out.splitlines()):
        match = row["match"].encode() if "match" in row else bytes.fromhex(row["match_hex"])
        end = row["offset"] + len(match)
        rows.append((row["offset"], end, patterns.index(row["pattern"]), row["form"]))
    return rows


@pytest.mark.parametrize("seed", range(40))
def test_forms_agree_with_python(seed):
    draw = random.Random(seed)
    forms = ["utf-16,json,url,base64", "utf-16", "url,base64", "json"][seed % 4]
    letters = draw.choice(["a", "ab", "a/\\", 'a "/\n', "a %<&ä😀\x01", "аб ?>"])
    patterns = list({"".join(draw.choices(letters, k=draw.choice([1, 2, 3, 7]))): 0 for _ in "123"})
    pieces = [spelled for pattern in patterns for spelled in spellings_of(pattern, forms)]
    pieces += [b"\0", b"\\", b"\4", b"a", b"\n"] * (1 + len(pieces) // 5)
    text = b"." + b"".join(draw.choice(pieces)[draw.choice([0, 0, 1]) :] for _ in range(250))
    write({"f": text, "p": "\n".join(as_escapes(pattern.encode()) for pattern in patterns)})
    found = results(text, patterns, forms)
    output("index build --raw -o i f")
    for (block, threads), source in zip([*SPLITS, (None, 1)], [*"ffff", "--index i"], strict=True):
        flags = f"--also {forms} --raw --escapes -j{threads}"
        for mode, expected in (("", found), ("--no-overlap", apart(found))):
            result = occur(f"find --json {flags} {mode} -f p {source}", block=block)
            named = [(*row[:3], "utf-16" if len(row[3]) == 2 else row[3]) for row in expected]
            assert listed(result, patterns) == named
        counts = occur(f"count --by-pattern {flags} -f p {source}", block=block).text.splitlines()
        assert [int(line.split("\t")[0]) for line in counts] == [
            [row[2] for row in found].count(number) for number in range(len(patterns))
        ]
        assert occur(f"replace {flags} --mask p f", block=block).out == masked(text, found)
    if "\n" not in letters:
        lines = [line + b"\n" for line in text.removesuffix(b"\n").split(b"\n")]
        selected = b"".join(line for line in lines if results(line[:-1], patterns, forms))
        assert occur(f"lines --also {forms} --raw --escapes -f p f", block=7).out == selected


@pytest.mark.parametrize("seed", range(4))
def test_a_secret_is_found_inside_any_base64(seed):
    draw = random.Random(seed)
    secret = draw.randbytes(draw.randint(6, 12))
    lines = [
        encode(draw.randbytes(before) + secret + draw.randbytes(after))
        for encode in (base64.b64encode, base64.urlsafe_b64encode)
        for before in range(6)
        for after in range(4)
    ]
    assert output(f"lines -c --hex --also base64 {secret.hex()}", b"\n".join(lines)) == "48\n"


@pytest.mark.parametrize(
    ("form", "pattern", "spelled"),
    [
        ("json", "a='b", r"a\u003d\u0027b"),  # Gson
        ("json", 'a+"ä', r"a\u002B\u0022\u00E4"),  # .NET
        ("url", "a!*( ~'", "a!*(%20~'"),  # encodeURIComponent
        ("url", "a!*( ~'", "a%21*%28+%7E%27"),  # URLSearchParams
        ("url", "a!*( ~'", "a%21%2A%28+%7E%27"),  # PHP
        ("url", "a!*( ~'", "a!*(+%7e%27"),  # .NET
        ("json", "ë\u2028<", r"ë\u2028\u003c"),  # Go
        ("url", "p@ss=w0rd+1!", "p%40ss%3Dw0rd+1!"),  # a password in JavaScript's URL
        ("url", "p@ss=w0rd+1!", "p%40ss=w0rd+1%21"),  # a password in Go
        ("url", "ä$ ,;@+", "%C3%A4$%20%2C%3B@+"),  # Go's PathEscape
        ("url", "a@b/c d", "a@b/c%20d"),  # encodeURI
    ],
)
def test_other_writers(form, pattern, spelled):
    assert output(["find", "-ob", "--also", form, pattern], f"={spelled};") == f"1:{spelled}\n"


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_wide_text_in_any_case(encoding):
    text = b"\1" + "Evil devil EVIL.exe éevil evilя 𝐞evil evil𝐞 😀evil😀 evil".encode(encoding)
    for block, threads in SPLITS:
        counts = [
            output(f"count --raw -j{threads} --also utf-16 {flags} evil", text, block=block)
            for flags in ("", "-i")
        ]
        assert counts == ["7\n", "9\n"]


def test_case_in_json_and_urls():
    text = r"A\nB A\NB a%0Ab A%0ab \u003C \U003C"
    assert output(r"count -i --escapes --also json,url -e 'a\nb' -e '<'", text) == "4\n"
    assert "limit of 4096" in refusal(["count", "-i", "--also", "json", "\n" * 5000], text)


def test_a_wide_mask_keeps_the_text_readable():
    write({"s": "hunter2\n"})
    for encoding in ("utf-16-le", "utf-16-be"):
        for text in ("a hunter2 b", "hunter2"):
            result = occur(
                "replace --mask s --with '[…]' --raw --also utf-16", text.encode(encoding)
            )
            # Amid other text, big-endian also reads as little-endian, and so gets that mask.
            if encoding == "utf-16-le" or text == "hunter2":
                assert result.out.decode(encoding) == text.replace("hunter2", "[…]")
            result = occur("replace --mask s --also utf-16", text.encode(encoding))
            assert (result.out.decode(encoding), result.err) == (text.replace("hunter2", "***"), "")


def test_forms_within_records():
    record = {"url": f"/?p={quote(SECRET)}", "log": json.dumps({"p": SECRET}), "n": 1}
    stray = f"at 9: {json.dumps(SECRET)}\n"
    write({"f": f"{json.dumps(record)}\n{stray}", "s": SECRET})
    flags = "-s --jsonl --also json,url"
    output("index build -s --jsonl -o i f")
    for source in ("f", "--index i"):
        rows = map(json.loads, output(f"find --json {flags} -f s {source}").splitlines())
        assert [(row["field"], row["form"]) for row in rows] == [
            ("url", "url"),
            ("log", "json"),
            (None, "json"),
        ]
    assert output(f"lines -c {flags} -f s f") == "2\n"
    first, second = output(f"replace {flags} --mask s f").splitlines()
    assert json.loads(first) == {"url": "/?p=***", "log": '{"p": "***"}', "n": 1}
    assert second == 'at 9: "***"'


def test_whole_lines_and_values():
    assert output("lines -x --also url 'a b'", "a+b\r\nxa+b\na%20b\na+bx\n") == "a+b\r\na%20b\n"
    assert output("lines -xo --jsonl --also url 'a b'", '["a+b","a+b."]\n["a+b."]\n') == "a+b\n"
    assert output("lines -vc --also url 'a b'", "a+b\n\nab") == "2\n"


def test_a_live_log_is_answered_at_once():
    write({"s": SECRET})
    with Live(f"replace {ALL} --mask s") as live:
        live.send(f"a={quote(SECRET)}\n")
        live.expect("a=***\n")
        live.send(f"b={quote(SECRET)[:9]}")
        live.expect("b")
        live.send(f"{quote(SECRET)[9:]}\n")
        assert live.rest() in (b"=***\n", b"***\n")
    with Live(f"find {ALL} -f s") as live:
        live.send(f"a={quote(SECRET)}\n")
        live.expect(f"1:3:a={quote(SECRET)}\n")


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("command", ["find -ob", "find --no-overlap", "replace --mask p"])
def test_a_pause_after_every_byte_changes_nothing(command, seed):
    draw = random.Random(seed)
    text = b"." + b"".join(draw.choices([b"a", b"\0", b"a\0", b"/", b"\\/", b" ", b"\n"], k=40))
    write({"p": "a\naa\n/a\n"})
    flags = ["--also utf-16", "--also utf-16,json", "--also url"][seed % 3]
    command = f"{command} -s --raw {flags}" + " -f p" * command.startswith("find")
    with Live(command) as live:
        live.trickle(text)
        assert live.rest() == occur(command, text).out


def test_a_skipped_file_is_searched_for_the_forms_too():
    write(
        {
            "s": SECRET,
            "d/a.gz": gzip.compress(quote(SECRET).encode()),
            "d/b": b"\0" + quote(SECRET).encode(),
        }
    )
    assert occur("replace --in-place --mask s d").status == 0
    assert refusal("replace --in-place --also url --mask s d").count("holds a secret") == 2


def test_a_marked_file_is_masked_once():
    write({"s": "evil", "f": marked("an evil day", "utf-16-le")})
    output("replace --in-place --also utf-16 --mask s f")
    assert Path("f").read_bytes() == marked("an *** day", "utf-16-le")


def test_patterns_that_lack_a_form_get_a_warning():
    result = occur("count --also base64 -e abc -e abcdef", "abc YWJj YWJjZGVm")
    assert (result.text, result.status) == ("2\n", 0)
    assert "base64 leaves out 1 pattern, since it needs six bytes" in result.err
    assert "abc" not in result.err
    assert "utf-16 leaves out 1 pattern" in occur("count --hex --also utf-16 ff", b"\xff").err


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("count --also hex a", "utf-16 json url base64"),
        ("count --also= a", "utf-16 json url base64"),
        ("count --also url, a", "utf-16 json url base64"),
        ("count --also base64 -i abcdef", "--also base64 does not go with -i"),
        ("count --also utf-16 -i é", "--also utf-16 does not go with -i"),
        ("count --also json -i é", "--also json does not go with -i"),
        ("count --also url -i é", "--also url does not go with -i"),
        ("count --also utf-16 -w a", "--also utf-16 does not go with -w"),
        ("count --also json -w a", "--also json does not go with -w"),
        ("count --also url -w a", "--also url does not go with -w"),
        ("count --also base64 -w a", "--also base64 does not go with -w"),
        ("count --also url --fold case a", "--fold"),
        ("count --also url --normalize a", "--normalize"),
        ("count --also url --fasta a", "--fasta"),
        ("count --also utf-16 --jsonl a", "--jsonl"),
        ("count --also utf-16 --encoding auto é", "--encoding"),
        ("count --also url --hex '61 ??'", "--also"),
        ("lines --also utf-16 上", "newline's byte in UTF-16"),
        ("lines -z --also utf-16 a", "NUL's byte in UTF-16"),
        ("replace --also url a b", "--mask"),
        ("replace --also utf-16 --hex --mask p --with ff", "UTF-8"),
    ],
)
def test_what_cannot_be_exact_is_refused(command, words):
    write({"p": "61\n"})
    assert words in refusal(command, "a")
