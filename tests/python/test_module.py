"""The installed module."""

import copy
import mmap
import pickle
import random
import re
import tracemalloc
from array import array
from itertools import pairwise, takewhile
from operator import eq
from pathlib import Path

import numpy
import occur
import pytest

DATA = Path(__file__).parents[1] / "data"
MODES = ["all", "leftmost_longest", "leftmost_first"]
NUMPY_STRINGS = "T" if numpy.lib.NumpyVersion(numpy.__version__) >= "2.0.0" else "U"


def naive(text, patterns, mode):
    found, start = [], 0
    while start < len(text):
        here = [
            (start, start + len(p), n) for n, p in enumerate(patterns) if text.startswith(p, start)
        ]
        if mode != "all" and here:
            here = [max(here, key=lambda m: m[1]) if mode == "leftmost_longest" else here[0]]
        found += sorted(here)
        start = here[0][1] if mode != "all" and here else start + 1
    return found


def random_case(seed):
    draw = random.Random(seed)
    text = "a" + "".join(draw.choices("aab" if seed % 3 == 0 else "aaabé€😀\ud800", k=300))
    if seed % 2:
        text = text.encode(errors="surrogatepass")
    starts = draw.choices(range(len(text)), k=draw.choice([1, 6]))
    cuts = sorted(draw.choices(range(len(text)), k=draw.choice([1, 150])))
    chunks = [text[a:b] for a, b in zip([0, *cuts], [*cuts, None], strict=True)]
    return text, [text[start : start + draw.randint(1, 4)] for start in starts], chunks


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("seed", range(24))
def test_every_way_to_search_agrees_with_the_oracle(seed, mode):
    text, patterns, chunks = random_case(seed)
    expected = naive(text, patterns, mode)
    finder = pickle.loads(pickle.dumps(occur.Finder.any_of(iter(patterns), mode=mode)))
    assert finder.find_all(text) == list(finder.matches(text)) == expected
    assert (finder.find(text), finder.count(text)) == (expected[0], len(expected))
    assert finder.count_each(text) == [
        sum(m[2] == n for m in expected) for n in range(len(patterns))
    ]
    assert finder.contains(text)
    assert finder.patterns == tuple(patterns)
    for start in range(-5, len(text) + 2, 7):
        rest = [
            (a + start % len(text), b + start % len(text), n)
            for a, b, n in naive(text[start:], patterns, mode)
        ]
        assert finder.find(text, start) == (rest[0] if rest else None)
    stream = finder.stream()
    for _ in range(2):
        found = []
        for number, chunk in enumerate(chunks):
            stream.feed(chunk, found.append)
            if number % 7 == 0:
                found += stream.flush()
        assert [*found, *stream.finish()] == expected

    pattern = patterns[0]
    assert occur.find_all(text, pattern, mode=mode) == [m[0] for m in naive(text, [pattern], mode)]
    assert (occur.find(text, pattern), occur.rfind(text, pattern)) == (
        text.find(pattern),
        text.rfind(pattern),
    )


@pytest.mark.parametrize("seed", range(12))
def test_replacing_agrees_with_re(seed):
    text, olds, chunks = random_case(seed)
    pairs = {old: old[1:] * 2 for old in olds}
    either = ("|" if isinstance(text, str) else b"|").join(
        map(re.escape, sorted(pairs, key=len, reverse=True))
    )
    expected = re.sub(either, lambda match: pairs[match[0]], text)
    replacer = pickle.loads(pickle.dumps(occur.Replacer(pairs)))
    assert replacer.replace(text) == expected
    finder = occur.Finder.any_of(pairs)
    assert finder.sub(lambda match: pairs[finder.patterns[match.pattern]], text) == expected
    stream = replacer.stream()
    assert text[:0].join([*map(stream.feed, chunks), stream.flush(), stream.finish()]) == expected


@pytest.mark.parametrize("seed", range(6))
def test_suffix_arrays(seed):
    text = random_case(seed)[0]
    order = sorted(range(len(text)), key=lambda start: text[start:])
    assert occur.suffix_array(text) == order
    shared = [sum(takewhile(bool, map(eq, text[a:], text[b:]))) for a, b in pairwise(order)]
    assert occur.lcp_array(text, order) == [0, *shared]


def test_long_texts_are_searched_in_slices():
    text = "é" + "ab€" * 900_000
    assert occur.find_all(text, "€a")[-1] == occur.rfind(text, "€a") == len(text) - 4
    assert occur.rfind(text, "éa") == 0
    assert occur.count(text, "b€ab", mode="leftmost_longest") == text.count("b€ab")
    assert occur.Replacer([("€ab", "x")]).replace(text) == text.replace("€ab", "x")
    stream = occur.Finder("€a").stream()
    assert (stream.feed(text).starts + stream.finish().starts).tolist() == occur.find_all(
        text, "€a"
    )


def test_options_and_borders():
    assert occur.find_all("ΣΑΣ σας σασί", "σας", ignore_case=True, whole_words=True) == [0, 4]
    assert occur.find("text", "none") is occur.rfind("", "none") is None
    assert occur.Finder.any_of([]).find_all("é") == []
    assert occur.prefix_function("яня") == [0, 0, 1]
    assert (occur.borders(b"ababab"), occur.period([1, 2, 1]), occur.overlap("xyzab", "abc")) == (
        [4, 2],
        2,
        2,
    )


def test_the_tree_and_the_index(tmp_path):
    tree = occur.SuffixTree(b"banana")
    node = tree.descend(b"an")
    assert (tree.depth(node), tree.label(node), tree.leaves(node)) == (3, b"na", [3, 1])
    assert tree.descend(b"b") in set(tree.children(tree.root()))
    index = occur.Index.build(tmp_path / "i", [b"banana", bytearray(b"ananas")], memory=30)
    index.verify()
    assert (len(index), index.count(b"ana"), index.read(1, 3, 2), index.name(0)) == (
        2,
        4,
        b"na",
        "",
    )
    assert index.find_all([b"nas", b"aa"]) == [[(1, 3)], []]
    with pytest.raises(FileNotFoundError):
        occur.Index.open(tmp_path / "gone")
    with pytest.raises(occur.IndexFileError, match="not an index"):
        occur.Index.open(__file__)


@pytest.mark.parametrize(
    ("error", "call"),
    [
        (TypeError, lambda: occur.find("a", b"a")),
        (TypeError, lambda: occur.rfind(b"a", "a")),
        (TypeError, lambda: occur.count(5, b"a")),
        (TypeError, lambda: occur.overlap("a", b"a")),
        (TypeError, lambda: occur.Finder(5)),
        (TypeError, lambda: occur.Finder.any_of(["a", b"a"])),
        (TypeError, lambda: occur.Finder.any_of("abc")),
        (TypeError, lambda: occur.Finder("a").stream().feed(b"a")),
        (TypeError, lambda: occur.Replacer({"a": b"b"})),
        (ValueError, lambda: occur.Finder("")),
        (ValueError, lambda: occur.Replacer({}, mode="all")),
        (ValueError, lambda: occur.rfind("a", "")),
        (ValueError, lambda: occur.Finder("a", mode="longest")),
        (ValueError, lambda: occur.lcp_array(b"ab", [0, 7])),
    ],
)
def test_mistakes(error, call):
    with pytest.raises(error):
        call()


def test_buffers_are_not_copied_and_matches_are_no_objects():
    with mmap.mmap(-1, 20_000_000) as text:
        text[:100_000] = b"a" * 100_000
        tracemalloc.start()
        matches = occur.Finder(b"a").find_all(text)
        peak, blocks = tracemalloc.get_traced_memory()[1], len(tracemalloc.take_snapshot().traces)
        tracemalloc.stop()
    assert (len(matches), memoryview(matches.ends)[-1]) == (100_000, 100_000)
    assert peak < 10_000_000
    assert blocks < 100
    assert occur.count(array("H", [0x6161]), memoryview(b"a")) == 2


def test_a_lazy_search_holds_its_buffer():
    text = bytearray(b"aaa")
    matches = occur.Finder(b"a").matches(text)
    with pytest.raises(BufferError):
        text.clear()
    assert len(list(matches)) == 3


def test_an_exception_in_a_callback_reaches_the_caller():
    stream = occur.Finder("a").stream()
    with pytest.raises(ZeroDivisionError):
        stream.feed("a" * 99, lambda _: 1 / 0)
    assert [*stream.feed("ba"), *stream.finish()] == [(1, 2, 0)]


def test_a_refused_chunk_loses_nothing():
    search, rewrite = occur.Finder(b"ab").stream(), occur.Replacer({b"ab": b"x"}).stream()
    for stream in (search, rewrite):
        stream.feed(b"1a")
        with pytest.raises(TypeError):
            stream.feed(5)
        stream.feed(b"b")
    assert (search.finish(), rewrite.finish()) == ([(1, 3, 0)], b"1x")


def test_numpy_arrays(tmp_path):
    index = occur.Index.build(tmp_path / "i", numpy.frombuffer(b"banana", numpy.uint8))
    assert numpy.asarray(index.count(numpy.array([b"an", b"ban"]))).tolist() == [2, 1]


@pytest.mark.parametrize("filler", ["x", "é", b"x"])
def test_walking_a_long_text(filler):
    word = b" ab " if isinstance(filler, bytes) else " ab "
    text = filler[:0].join(filler * gap + word for gap in [*range(245, 262), 9000, 2_000_000, 0])
    finder, found = occur.Finder(word.strip(), whole_words=True), []
    while match := finder.find(text, found[-1].end if found else 0):
        found.append(match)
    assert len(found) == 20
    assert finder.find_all(text) == found
    assert occur.Finder(word[2:3], whole_words=True).find(text, found[0].start + 1) is None


@pytest.mark.parametrize("seed", range(12))
def test_masking_covers_every_occurrence(seed):
    text, secrets, chunks = random_case(seed)
    mask = "#" if isinstance(text, str) else b"#"
    expected, done = text[:0], 0
    for start, end, _ in naive(text, secrets, "all"):
        expected += text[done:start] + mask if start >= done else text[:0]
        done = max(done, end)
    expected += text[done:]
    masking = pickle.loads(pickle.dumps(occur.Replacer.masking(secrets, mask)))
    assert masking.replace(text) == expected
    stream = masking.stream()
    pieces = [stream.feed(chunk) + stream.flush() for chunk in chunks]
    assert text[:0].join([*pieces, stream.finish()]) == expected


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: occur.Finder("a").find(None), "text must be str, not None"),
        (lambda: occur.Finder(b"a").count(float("nan")), "text must be bytes, not NaN"),
        (lambda: occur.Finder("a").contains(["a"]), "not list; .*contains_rows"),
        (lambda: occur.Finder(b"ab").count(numpy.array([b"xa", b"bx"])), "_rows"),
        (lambda: occur.Finder(b"a").find(numpy.array([b"a"], object)), "_rows"),
        (lambda: occur.Finder(b"a").find_all(numpy.array(["a"], NUMPY_STRINGS)), "_rows"),
        (lambda: occur.Replacer({b"a": b""}).replace(numpy.array(["a"])), "_rows"),
        (lambda: occur.Finder("a").stream().feed(None), "chunk must be str, not None"),
        (lambda: occur.Finder(["a", "b"]), "pattern .* not list; .*any_of"),
        (lambda: occur.find("a", ["a"]), "any_of"),
        (lambda: occur.Finder.any_of(["a", None]), "pattern 1 must be str, not None"),
        (lambda: occur.Finder.any_of(None), "list of patterns, not None"),
        (lambda: occur.Finder.any_of(["a", "b", ""]), "pattern 2 is empty"),
        (lambda: occur.Replacer(["NY", "TX"]), "pair 0 is a str"),
        (lambda: occur.Replacer([{"a", "b"}]), "pair 0 is a set"),
        (lambda: occur.Replacer({"a": None}), "new text 0 must be str, not None"),
        (lambda: occur.Replacer.masking("secret"), "several secrets"),
        (lambda: occur.Finder("a").sub("b", "a"), "use Replacer"),
        (lambda: occur.Finder("a").sub(lambda _: None, "a"), "result must be str, not None"),
    ],
)
def test_an_error_names_the_argument_and_the_way_out(call, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        call()


def test_numbers_stay_numbers():
    found = occur.find_all("aaa", "a")
    assert copy.copy(found) == copy.deepcopy(found) == found[:1] + found[1:] == [0, 1, 2]
    assert 2 * found[::2] == [0, 2, 0, 2]
    assert copy.deepcopy(occur.Finder("a").find_all("ba"))[:1].ends == [2]
    assert occur.count("❤\ufe0fParis", "Paris", whole_words=True) == 1


def test_an_index_of_named_strings(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    saved = pickle.dumps(occur.Index.build("i", {"one": "éa", "two": "a" * 500}))
    monkeypatch.chdir("/")
    index = pickle.loads(saved)
    assert (index.name(1), index.count("é"), index.info().text_bytes) == ("two", 1, 503)
    assert index.find_all("a", limit=3) == [(0, 2), (1, 0), (1, 1)]
    assert index.find_all(["é", "aa"], limit=1) == [[(0, 0)], [(1, 0)]]
    assert occur.Index.build(tmp_path / "j", ["x"], names=["first"]).name(0) == "first"
    with pytest.raises(TypeError, match="document must be str or bytes, not None"):
        occur.Index.build(tmp_path / "k", ["x", None])
    assert sorted(path.name for path in tmp_path.iterdir()) == ["i", "j"]


def test_pickles_of_version_1_load_in_every_protocol():
    with (DATA / "version-1.pickles").open("rb") as file:
        for _ in range(6):
            first, word, replacer, matches, *rest = pickle.load(file)
            assert first.find_all("xÉ aB") == [(1, 2, 0), (3, 5, 1)]
            assert word.count(b"ab abc") == 1
            assert replacer.replace("aab") == "é"
            assert (matches, matches.ends) == ([(1, 2, 0), (4, 6, 1)], [2, 6])
            assert rest == [[(1, 3)], [1, 2], (1, 2, 0), (1, 3), (3, 2, 1)]


def test_pickles_of_the_release_with_columns_load_in_every_protocol(monkeypatch):
    monkeypatch.chdir(DATA)
    with Path("version-1-columns.pickles").open("rb") as file:
        for _ in range(6):
            finder, replacer, mask, index, rows, *rest = pickle.load(file)
            assert finder.sub(lambda match: str(match.pattern), "xÉ aB") == "x0 1"
            assert replacer.replace(b"aab") == b"x"
            assert mask.replace("<abcde>") == "<#>"
            assert len(index) == len(occur.Index.open("version-1.idx"))
            assert (rows, rows.rows) == ([(1, 1, 2, 0), (2, 0, 2, 1)], [1, 2])
            assert rest == [[(1, 2, 0)], [1, 2], (1, 2, 3, 0), (1, 2, 3, 4, 5)]


def test_changing_an_empty_answer_changes_no_other():
    finder = occur.Finder("a")
    finder.find_all("b").starts.append(7)
    assert finder.find_all("c").starts == []
