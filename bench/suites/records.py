"""JSON Lines"""

import json
import os
import random
import re
import shlex
import tempfile
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from importlib.metadata import version
from itertools import combinations
from pathlib import Path
from typing import BinaryIO

os.environ["POLARS_MAX_THREADS"] = "1"  # polars reads it when it is imported

import duckdb
import polars

from bench import data, versions
from bench.measure import Bench, Entry, Query, Words, checksum
from bench.report import Table

TABLES = [
    Table(
        "corpus",
        "A corpus",
        "Milliseconds on one thread for the field `text` in 100 MB of documents, each of 300 to "
        "5,000 characters. One in ten is German, Spanish or Russian, and `json.dumps` escaped "
        "all that is not ASCII. occur and the pipe are timed as whole commands. polars and DuckDB "
        "are timed within a running Python, and are given the schema. Each peer searches the "
        "decoded field, since a search of the raw lines would miss a word with an escape in it. "
        "The records that are kept are compared by their ids, and the masked ones once parsed. "
        "No two occurrences of the 1,000 words overlap: occur would give them one mask, and "
        "polars would leave part of one.",
        "Task",
        lower_wins=True,
    ),
    Table(
        "log",
        "A log",
        "The same for the field `message` in 100 MB of records of about 200 bytes.",
        "Task",
        lower_wins=True,
    ),
]


def ids(output: bytes) -> object:
    return checksum(b" ".join(b"%d" % json.loads(line)["id"] for line in output.splitlines()))


def parsed(output: bytes) -> object:
    """occur keeps each record's spelling, and polars writes its own."""
    return checksum("\n".join(repr(json.loads(line)) for line in output.splitlines()).encode())


def overlapping(words: set[str], vocabulary: Iterable[str]) -> set[str]:
    """The words that share a letter with another occurrence, within some run of letters."""
    lengths = {len(word) for word in words}
    found = set()
    for letters in vocabulary:
        spans = [
            (start, start + length)
            for start in range(len(letters))
            for length in lengths
            if start + length <= len(letters) and letters[start : start + length] in words
        ]
        for (start, end), (later_start, later_end) in combinations(spans, 2):
            if later_start < end:
                found |= {letters[start:end], letters[later_start:later_end]}
    return found


def draw_words(path: Path, field: str, seed: int) -> tuple[str, str, list[str]]:
    """A frequent word, a rare one, and 1,000 that together are in about half of the records."""
    draw = random.Random(seed)
    values = [json.loads(line)[field] for line in path.read_bytes().splitlines()]
    text = "\n".join(values)
    vocabulary = Counter(re.findall(r"[^\W\d_]{5,}", text))
    ranked = [word for word, _ in vocabulary.most_common() if word.islower()]
    frequent = draw.choice(ranked[:5])
    draw.shuffle(ranked)
    rare = next(word for word in ranked if 10 <= vocabulary[word] <= text.count(word) <= 30)
    middling = [word for word in ranked if 1000 <= len(values) / vocabulary[word] <= 8000][:1500]
    unfit = overlapping(set(middling), vocabulary)
    # Sorted words suit DuckDB, whose regular expressions merge the prefixes of neighbours.
    return frequent, rare, sorted([word for word in middling if word not in unfit][:1000])


@dataclass
class Races:
    """The cells of one file. Each peer has the fastest of the formulations that were tried."""

    bench: Bench
    database: duckdb.DuckDBPyConnection
    table: str
    path: Path
    field: str

    def occur(self, command: str, *rest: str | Path) -> Words:
        return [self.bench.tool, command, "-j1", "--field", self.field, *rest, self.path]

    def whole_records(self) -> polars.LazyFrame:
        """The schema is inferred here, before the clock starts."""
        return polars.scan_ndjson(self.path, schema=polars.scan_ndjson(self.path).collect_schema())

    def count(self, kind: str, word: str, rg: str) -> None:
        def by_polars(literal: bool) -> Query:
            counts = polars.col(self.field).str.count_matches(word, literal=literal)
            frame = polars.scan_ndjson(self.path, schema={self.field: polars.String})
            total = frame.select(counts.sum())
            return lambda out: out.write(b"%d\n" % total.collect(engine="streaming").item())

        def by_duckdb(count: str) -> Query:
            sql = f"""
                SELECT sum({count})
                FROM read_ndjson($path, columns = {{{self.field}: 'VARCHAR'}}) AS records(value)"""
            given = {"path": str(self.path), "word": word}
            return lambda out: out.write(
                b"%d\n" % self.database.execute(sql, given).fetchall()[0][0]
            )

        counts = [
            "(strlen(value) - strlen(replace(value, $word, ''))) // strlen($word)",
            "len(regexp_extract_all(value, $word))",
        ]
        extract = shlex.join(["jq", "-r", f".{self.field}", str(self.path)])
        search = shlex.join([rg, "-aF", "--count-matches", word])
        entries = {
            "occur": Entry([self.occur("count", "--no-overlap", word)]),
            "polars": Entry([by_polars(literal=True), by_polars(literal=False)]),
            "DuckDB": Entry([by_duckdb(count) for count in counts]),
            "jq into ripgrep": Entry([["sh", "-c", f"{extract} | {search}"]]),
        }
        self.bench.race(self.table, f"count a {kind} word, `{word}`", entries, rounds=3)

    def keep(self, words: list[str], listed: Path) -> None:
        kept = self.whole_records().filter(~polars.col(self.field).str.contains_any(words))

        def by_polars_as_lines(out: BinaryIO) -> None:
            """Parses the one field, and copies the line."""
            record = polars.col("line").str.json_decode(polars.Struct({self.field: polars.String}))
            is_listed = record.struct.field(self.field).str.contains_any(words)
            lines = polars.scan_lines(self.path, name="line").filter(~is_listed)
            lines.sink_csv(out, include_header=False, quote_style="never")

        def by_duckdb(out: BinaryIO) -> None:
            sql = f"""
                COPY (
                    SELECT json FROM read_ndjson_objects($path)
                    WHERE NOT regexp_matches(json_extract_string(json, '$.{self.field}'), $words)
                ) TO '/dev/fd/{out.fileno()}'
                (FORMAT csv, HEADER false, QUOTE '', ESCAPE '', USE_TMP_FILE false)"""
            self.database.execute(sql, {"path": str(self.path), "words": "|".join(words)})

        entries = {
            "occur": Entry([self.occur("lines", "-v", "-f", listed)], ids),
            "polars": Entry([kept.sink_ndjson, by_polars_as_lines], ids),
            "DuckDB": Entry([by_duckdb], ids),
        }
        self.bench.race(self.table, "keep the records without 1,000 words", entries, rounds=3)

    def mask(self, words: list[str], listed: Path) -> None:
        masks = polars.col(self.field).str.replace_many(words, ["***"])
        masked = self.whole_records().with_columns(masks)
        ways: list[Query] = [masked.sink_ndjson, lambda out: masked.collect().write_ndjson(out)]
        entries = {
            "occur": Entry([self.occur("replace", "--mask", listed)], parsed),
            "polars": Entry(ways, parsed),
        }
        self.bench.race(self.table, "mask 1,000 words", entries, rounds=3)


def run(bench: Bench, _folder: Path) -> list[str]:
    rg = data.crate_tool("ripgrep", "rg")
    with duckdb.connect() as database, tempfile.TemporaryDirectory() as scratch:
        database.execute("SET threads = 1; SET enable_progress_bar = false")
        for table, path, field in (
            ("corpus", data.corpus_records(), "text"),
            ("log", data.log_records(), "message"),
        ):
            frequent, rare, words = draw_words(path, field, bench.seed)
            listed = Path(scratch) / "words"
            listed.write_text("\n".join(words) + "\n", encoding="utf-8")
            races = Races(bench, database, table, path, field)
            races.count("frequent", frequent, rg)
            races.count("rare", rare, rg)
            races.keep(words, listed)
            races.mask(words, listed)
    return [
        f"polars {version('polars')}",
        f"DuckDB {version('duckdb')}",
        versions.tool("jq", "jq"),
        versions.tool("ripgrep", rg),
    ]
