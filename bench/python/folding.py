"""Races polars under every fold, and writes the texts and patterns for the library's races."""

import random
import sys
from collections.abc import Iterator
from pathlib import Path

import occur
import polars

from bench import data, workloads
from bench.python.race import race

TEXT_SIZE = 8_000_000
SOURCES = {
    "English": data.english,
    "German": data.german,
    "Spanish": data.spanish,
    "Russian": data.russian,
}
LETTER = r"[^\W\d_]"


def folded(texts: polars.Series) -> polars.Series:
    """The fewest passes that give occur's answers here. Single spaces are left alone."""
    return (
        texts.str.normalize("NFKD")
        .str.to_lowercase()
        .str.replace_many({"ß": "ss", "и\u0306": "й"})
        .str.replace_all("[\u0300-\u036f]", "")
        .str.replace_all(r"\s{2,}|[^\S ]", " ")
    )


def by_frequency(pattern: str, text: str) -> list[str]:
    """The peers would match half of an ß, so nothing begins or ends with an s."""
    found = workloads.by_frequency(rf"\b{pattern}\b", text)
    return [one for one in found if not {one[0], one[-1]} & set("sSß")]


def phrases(draw: random.Random, text: str) -> Iterator[str]:
    """ICU does not fold runs of white space, so none may stand within an occurrence."""
    pool = by_frequency(rf"{LETTER}{{3,}} {LETTER}{{3,}}", text)[:5000]
    for phrase in draw.sample(pool, len(pool)):
        counts = {occur.count(text, phrase, fold=fold) for fold in ("all", "case,accents,forms")}
        if len(counts) == 1:
            yield phrase


def race_phrase(cell: str, text: str, phrase: str) -> None:
    whole, encoded = polars.Series([text]), text.encode()
    key = folded(polars.Series([phrase])).item()
    finder = occur.Finder(phrase.encode(), mode="leftmost_longest", fold="all")
    contestants = {
        "occur": lambda: finder.count(encoded),
        "polars": lambda: folded(whole).str.count_matches(key, literal=True).item(),
    }
    race("phrase", cell, len(encoded), contestants, rounds=3)


def race_names(cell: str, text: str, names: list[str]) -> None:
    rows = [line for line in text.splitlines() if line.strip()]
    column = polars.Series(rows)
    keys = folded(polars.Series(names)).to_list()
    contestants = {
        "occur": lambda: occur.Finder.any_of(names, fold="all").contains_rows(column),
        "polars": lambda: folded(column).str.contains_any(keys),
    }
    size = len("".join(rows).encode())
    race("names", cell, size, contestants, digest=lambda marks: marks.sum())


def main(draw: random.Random, folder: Path) -> None:
    lines = []
    for language, source in SOURCES.items():
        with source().open("rb") as file:
            whole = file.read(TEXT_SIZE)
        text = (whole * (TEXT_SIZE // len(whole) + 1))[:TEXT_SIZE].decode(errors="ignore")
        (folder / language).write_text(text, "utf-8")
        for _, phrase in zip(range(3), phrases(draw, text), strict=False):
            race_phrase(f"{language}: {phrase}", text, phrase)
            lines.append(f"phrase\t{language}: {phrase}\t{language}\t{phrase}")
        words = by_frequency(rf"{LETTER}{{3,}}", text)
        capitalised = [word for word in words if word.istitle() and len(word) >= 5]
        small = set(words)
        names = [word for word in capitalised if word.lower() not in small]
        race_names(f"{language}, names", text, draw.sample(names, 1000))
        race_names(f"{language}, capitalised words", text, draw.sample(capitalised, 1000))
        for rank, pool in workloads.by_rank(words).items():
            word = draw.choice(pool)
            lines.append(f"uncased\t{language}, {rank}: {word}\t{language}\t{word}")
    (folder / "workloads").write_text("\n".join(lines), "utf-8")


main(random.Random(int(sys.argv[1])), Path(sys.argv[2]))
