"""Draws the kinds of patterns that people search for, and the texts that they search."""

import random
import re
import string
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import product
from pathlib import Path

from bench import data

TEXT_SIZE = 1 << 20
# The table, the cell, the text's name and the patterns.
Workload = tuple[str, str, str, list[str]]


def texts(draw: random.Random, seed: int) -> dict[str, str]:
    def part_of(path: Path) -> str:
        whole = path.read_bytes()[: 64 << 20]
        start = draw.randrange(max(1, len(whole) - TEXT_SIZE))
        return whole[start : start + TEXT_SIZE].decode(errors="ignore")

    return {
        "english": part_of(data.english()),
        "source": part_of(data.source()),
        "russian": part_of(data.russian()),
        "chinese": part_of(data.chinese()),
        "log": data.web_log(seed, TEXT_SIZE // 200),
        "letters": "".join(draw.choices(string.ascii_lowercase, k=TEXT_SIZE)),
        "run": "a" * TEXT_SIZE,
        "repeats": "CAG" * (TEXT_SIZE // 3),
    }


def by_frequency(pattern: str, text: str) -> list[str]:
    return [word for word, _ in Counter(re.findall(pattern, text)).most_common()]


def by_rank(ranked: list[str]) -> dict[str, list[str]]:
    return {"top 5": ranked[:5], "top 100": ranked[5:100], "rare": ranked[1000:]}


def spellings(words: Iterable[str]) -> list[str]:
    cases = (product(*({letter.lower(), letter.upper()} for letter in word)) for word in words)
    return sorted({"".join(letters) for word in cases for letters in word})


def lists(draw: random.Random, text: dict[str, str]) -> Iterator[tuple[str, str, list[str]]]:
    def some(pattern: str, name: str, count: int) -> list[str]:
        return draw.sample(by_frequency(pattern, text[name]), count)

    def made_up(count: int, letters: str, shortest: int, longest: int) -> list[str]:
        found: dict[str, None] = {}
        while len(found) < count:
            found["".join(draw.choices(letters, k=draw.randint(shortest, longest)))] = None
        return list(found)

    for count in (2, 5, 8):
        yield f"{count} names", "english", some(r"\b[A-Z][a-z]{4,}\b", "english", count)
    yield "5 Russian phrases in English", "english", some(r"[а-я]{4,} [а-я]{4,}", "russian", 5)
    yield "4 runs of punctuation", "english", [mark * 4 for mark in draw.sample("#$%@!?~|", 4)]

    counts = Counter(text["english"])
    rare = sorted(
        (chr(code) for code in range(1, 128) if code not in (9, 10)), key=counts.__getitem__
    )
    for count in (2, 3, 8, 32):
        yield f"{count} rare bytes", "english", draw.sample(rare[:45], count)
    yield "the 5 bytes that HTML escapes", "source", list("<>&\"'")
    for count in (4, 16, 64):
        yield f"{count} of 2 to 4 bytes", "english", made_up(count, string.ascii_letters, 2, 4)
    for count in (1, 3):
        words = some(r"\b[a-z]{5,7}\b", "english", count)
        yield f"every case of {count} word{'s' * (count > 1)}", "english", spellings(words)
    for count in (100, 1000, 5000):
        words = some(r"\b[a-z]{3,8}\b", "english", count)
        yield f"{count:,} short words in random letters", "letters", words

    # A list of addresses to block mostly names visitors that this log has not seen.
    for count in (10, 1000, 10_000):
        seen = some(r"(?m)^[0-9.]+", "log", count // 10)
        others = [".".join(map(str, draw.choices(range(1, 255), k=4))) for _ in range(count)]
        yield f"{count:,} IPv4 addresses", "log", list(dict.fromkeys(seen + others))[:count]
        seen = some(r'https://[^"]+', "log", count // 10)
        others = [
            f"{draw.choice(seen).rsplit('/', 2)[0]}/{end}/1"
            for end in made_up(count, string.ascii_lowercase, 5, 9)
        ]
        yield f"{count:,} URLs", "log", (seen + others)[:count]
    for count in (10, 100, 1000):
        yield f"{count:,} C identifiers", "source", some(r"\b[a-z]+_\w+", "source", count)
    for count in (5, 100, 1000):
        yield f"{count:,} Russian words", "russian", some(r"[а-я]{4,}", "russian", count)
        yield f"{count:,} Chinese words", "chinese", some(r"[一-鿿]{2,3}", "chinese", count)

    yield "2 names with rare capitals", "english", some(r"\b[JKQUXYZ][a-z]{3,}", "english", 2)
    yield "2 names with one capital", "english", some(r"\bJ[a-z]{3,}", "english", 2)
    yield "4 words that share a `z`", "english", some(r"\b[a-y]{1,6}z[a-y]+", "english", 4)
    yield "4 words that share a `q`", "log", some(r"\b[a-p]{1,6}q[a-z]+", "english", 4)
    names = some(r"\b[a-z]{3,9}\b", "english", 3)
    yield "3 addresses that share an `@`", "english", [f"{name}@example.org" for name in names]


def listings(draw: random.Random, text: dict[str, str]) -> Iterator[Workload]:
    for name, size in product(("english", "source"), (2, 3, 4)):
        ranked = by_frequency(f"(?=([a-z ]{{{size}}}))", text[name])
        for rank, pool in {"top 5": ranked[:5], "top 100": ranked[5:100]}.items():
            pattern = draw.choice(pool)
            yield "frequent", f"{name}, {rank}: `{pattern.replace(' ', '␣')}`", name, [pattern]
    for count in (5000, 10_000):
        for kind, name, pattern in (
            ("Chinese words", "chinese", "[一-鿿]{1,2}"),
            ("identifiers", "source", r"[A-Za-z_]\w*"),
            ("strings of random letters", "letters", "[a-f][a-z]{2}|[a-z]{4}"),
        ):
            yield "dense", f"{count:,} {kind}", name, by_frequency(pattern, text[name])[:count]


def words(draw: random.Random, text: dict[str, str]) -> Iterator[Workload]:
    yield "word", "`aa` in a run", "run", ["aa"]
    yield "word", "`aaaaaaaaaa` in a run", "run", ["a" * 10]
    yield "word", "`CAGCAG` in repeats", "repeats", ["CAGCAG"]
    for name, pattern in {
        "English": r"[a-z]{3,}",
        "Russian": r"[а-я]{3,}",
        "Chinese": r"[一-鿿]{2}",
    }.items():
        ranked = by_frequency(pattern, text[name.lower()])
        for rank, pool in by_rank(ranked).items():
            word = draw.choice(pool)
            yield "word", f"{name}, {rank}: {word}", name.lower(), [word]
            if name != "Chinese":
                yield "caseless", f"{name}, {rank}: {word}", name.lower(), [word]
    phrase = draw.choice(by_frequency(r"[а-я]{6,} [а-я]{6,}", text["russian"]))
    yield "caseless", f"Russian phrase: {phrase}", "russian", [phrase]
    five = draw.sample(by_frequency(r"[а-я]{5,}", text["russian"]), 5)
    yield "caseless", "5 Russian words", "russian", five


def write(folder: Path, seed: int) -> None:
    """Writes each text, and the file `workloads` that bench/library/real_work.cpp reads."""
    draw = random.Random(seed)
    text = texts(draw, seed)
    for name, content in text.items():
        (folder / name).write_text(content, "utf-8")
    workloads = [*(("lists", *workload) for workload in lists(draw, text)), *words(draw, text)]
    workloads += listings(draw, text)
    lines = ["\t".join([table, cell, name, *patterns]) for table, cell, name, patterns in workloads]
    (folder / "workloads").write_text("\n".join(lines), "utf-8")
