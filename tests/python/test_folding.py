"""fold= in each call. The library's tests cover what is equal."""

import pickle
import random
import re

import occur
import pytest

# Each is one cluster, and all of a row are equal under every fold.
SPELLINGS = {"e": ["e", "É", "e\u0301", "𝐞"], "a": ["a", "ạ\u0301"], " ": [" ", "\r\n\u3000"]}
PATTERNS = ["é", "ea", "E A E", "ae"]


def noise(size):
    """A text, and all matches of the patterns in it."""
    draw = random.Random(size)
    folded = re.sub(" +", " ", "".join(draw.choices("eea ", k=size)))
    clusters = [draw.choice(SPELLINGS[letter]) for letter in folded]
    offsets = [0]
    for cluster in clusters:
        offsets.append(offsets[-1] + len(cluster))
    matches = [
        (offsets[found.start(1)], offsets[found.end(1)], number)
        for number, key in enumerate(["e", "ea", "e a e", "ae"])
        for found in re.finditer(f"(?=({key}))", folded)
    ]
    return "".join(clusters), sorted(matches)


@pytest.mark.parametrize("size", [50, 30_000])
def test_offsets_slice_the_str_in_every_call(size):
    text, expected = noise(size)
    finder = occur.Finder.any_of(PATTERNS, fold="all")
    assert finder.find_all(text) == expected
    assert list(finder.matches(text)) == expected
    assert finder.count(text) == sum(finder.count_each(text)) == len(expected)
    assert finder.find_rows([None, text]) == [(1, *match) for match in expected]
    for start in range(0, len(text) - 20, len(text) // 20):
        assert finder.find(text, start) == next(match for match in expected if match[0] >= start)
    for step in (1, 7, 9000):
        stream, found = finder.stream(), []
        for at in range(0, len(text), step):
            stream.feed(text[at : at + step], found.append)
            if at % 3 == 0:
                stream.flush(found.append)
        stream.finish(found.append)
        assert found == expected


def test_one_call():
    assert occur.find("é STRASSE", "Straße", fold="case") == 2
    assert occur.find_all("é JOSÉ".encode(), b"jose", fold="accents", ignore_case=True) == [3]
    assert occur.count("ß", "s", fold="case") == 0
    assert occur.count("\ud800É", "\ud800e", fold="all") == 1
    assert occur.count("É", "e", fold=None) == occur.count("É", "e", fold="") == 0


def test_replacing():
    replacer = occur.Replacer({"new york": "NYC"}, fold="case,space")
    assert replacer.replace("é New\n York") == "é NYC"
    assert replacer.replace_rows(["New ", "York", None, "NEW YORK"]) == [
        "New ",
        "York",
        None,
        "NYC",
    ]
    stream = occur.Replacer.masking(["jose"], fold="all").stream()
    assert (
        stream.feed("a JOSE") + stream.flush() + stream.feed("\u0301") + stream.finish() == "a ***"
    )
    assert occur.Finder("ss", fold="case").sub(lambda match: "_", "Maße") == "Ma_e"


def test_pickles_keep_the_fold():
    finder = occur.Finder("jose", fold="all")
    replacer = occur.Replacer({"jose": "x"}, fold="all")
    for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
        copies = pickle.loads(pickle.dumps((finder, replacer), protocol))
        assert (copies[0].count("JOSÉ"), copies[1].replace("JOSÉ")) == (1, "x")


def test_wrong_arguments():
    with pytest.raises(ValueError, match="accents"):
        occur.Finder("a", fold="accent")
    with pytest.raises(TypeError, match="'case,accents'"):
        occur.find("a", "a", fold=True)
    with pytest.raises(ValueError, match="pattern 1 folds to nothing"):
        occur.Finder.any_of(["a", "\u00ad"], fold="forms")
