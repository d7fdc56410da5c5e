"""Folds"""

import tempfile
from importlib.metadata import version
from pathlib import Path

from bench import data, versions
from bench.measure import Bench
from bench.report import Table

TABLES = [
    Table(
        "phrase",
        "One phrase, every fold",
        "GB/s, counting in 8 MB on one thread. The English is a dictionary, and the others are "
        "sayings, repeated. polars normalises, lowers and replaces before it searches, and so "
        "loses the offsets. ICU searches at primary strength, and gets its UTF-16 for free. It "
        "does not fold white space, so no phrase is drawn whose count depends on that.",
        "Phrase",
    ),
    Table(
        "names",
        "1,000 names in a column, every fold",
        "GB/s for `contains_rows` on the lines of the same texts, in a polars Series. Preparing "
        "the patterns is part of the time. A name is a capitalised word that the text never has "
        "in small letters. The other lists have any capitalised words, and so match more often.",
        "List",
    ),
    Table(
        "uncased",
        "One word, case alone",
        "GB/s, counting in the same texts. Words are ranked by frequency. The peers would match "
        "half of an ß, so no pattern on this page begins or ends with an s.",
        "Word",
    ),
]


def run(bench: Bench, _folder: Path) -> list[str]:
    for text in (data.english, data.german, data.spanish, data.russian):
        text()
    with tempfile.TemporaryDirectory() as scratch:
        bench.python("bench.python.folding", scratch, with_avx2=True)
        bench.library("real", texts=Path(scratch))
    icu = versions.library("ICU", "icu-i18n")
    return [icu, f"polars {version('polars')}", versions.crate("stringzilla")]
