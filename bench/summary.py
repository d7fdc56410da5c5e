"""Sums up the published pages: a table and a plot of all, and the README's headlines."""

import re
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean, median

from bench import chart
from bench.report import times


@dataclass
class Kind:
    """A kind of work: the cells of some tables of one page whose names match `cells`."""

    name: str
    page: str
    tables: list[str]
    cells: str = ""
    is_headline: bool = False

    def ratios(self, pages: Path) -> list[float]:
        found = []
        for section in (pages / f"{self.page}.md").read_text().split("\n## ")[1:]:
            lines = section.splitlines()
            if lines[0] not in self.tables:
                continue
            head, _, *rows = [line[2:-2].split(" | ") for line in lines if line.startswith("| ")]
            ratios = [row[head.index("ratio")] for row in rows if re.search(self.cells, row[0])]
            found += [float(ratio.strip("*")) for ratio in ratios if ratio]
        if not found:
            raise SystemExit(f"{self.page}.md has no cell for '{self.name}'")
        return found


NO_DNA = "^(?!dna|.*DNA)"
MANY = ["Counting all occurrences", "Leftmost-longest"]
FOLDED = ["One phrase, every fold", "1,000 names in a column, every fold"]
SHARED = ["Shared passages of a small file", "Shared passages of a large file"]
SIGNATURES = ["Strings, plain and wide", "Signatures with wildcards"]
KINDS = [
    Kind(
        "One pattern in text and binaries, counting", "one", ["Counting"], NO_DNA, is_headline=True
    ),
    Kind(
        "One pattern in text and binaries, listing",
        "one",
        ["Listing positions"],
        NO_DNA,
        is_headline=True,
    ),
    Kind("One pattern in DNA", "one", ["Counting", "Listing positions"], "^dna"),
    Kind("One pattern, hostile inputs", "one", ["Hostile inputs"]),
    Kind("One word of English, Russian or Chinese", "real", ["One pattern"], "^[^`]"),
    Kind("One periodic pattern", "real", ["One pattern"], "^`"),
    Kind("Listing a frequent pattern", "real", ["Listing a frequent pattern"]),
    Kind("Listing dense matches", "real", ["Listing dense matches"]),
    Kind("Words, ignoring case", "real", ["Ignoring case"]),
    Kind("Real lists: names, bytes, addresses, URLs", "real", ["Lists"], is_headline=True),
    Kind("A phrase or a list under every fold", "folding", FOLDED, is_headline=True),
    Kind("One word under full case folding", "folding", ["One word, case alone"]),
    Kind("8 to 100,000 dictionary words", "many", MANY, NO_DNA),
    Kind("8 to 100,000 DNA 24-mers", "many", MANY, "DNA"),
    Kind("Building a list", "many", ["Building"]),
    Kind("Short rows, a call for each", "rows", ["A call for each row"], is_headline=True),
    Kind("Short rows, a column at once", "rows", ["A column at once"]),
    Kind("Short rows, counting", "rows", ["Counting in each row"]),
    Kind("Short rows, leftmost", "rows", ["Counting in a leftmost mode"]),
    Kind("One short text again", "rows", ["One text, again and again"]),
    Kind("A few rare patterns", "rows", ["A few patterns that are rare"]),
    Kind("Short rows, unprepared", "rows", ["One call, unprepared"]),
    Kind("A stream of packets", "rows", ["A stream fed row by row"]),
    Kind("Python, a polars column", "python", ["Columns"], is_headline=True),
    Kind("Python, a call for each row", "python", ["A call for each row"]),
    Kind("Python, a long text", "python", ["One pattern", "Many patterns"]),
    Kind("The tool on 1.37 GB, one thread", "tool", ["Searching"], "one thread", is_headline=True),
    Kind("The tool on 1.37 GB, two threads", "tool", ["Searching"], "two threads"),
    Kind("The tool on the Linux tree", "inputs", ["A source tree"], is_headline=True),
    Kind("The tool on compressed files and archives", "inputs", ["Compressed files", "Archives"]),
    Kind("The tool on JSON Lines, one thread", "records", ["A corpus", "A log"], is_headline=True),
    Kind("Wide strings and signatures, one thread", "signatures", SIGNATURES, "one thread"),
    Kind("The tool with a list", "inputs", ["Filtering by a list"]),
    Kind("The tool on UTF-16", "inputs", ["A UTF-16 log"]),
    Kind("The tool on genomes", "inputs", ["Genomes"]),
    Kind("The tool's start-up", "inputs", ["Start-up"], is_headline=True),
    Kind("Replacing", "replace", ["One word", "Many pairs"]),
    Kind("Masking a gzip log", "replace", ["Masking a gzip log"], is_headline=True),
    Kind("Shared passages", "passages", SHARED, is_headline=True),
    Kind("Repeated passages", "passages", ["Repeated passages"]),
    Kind("Sorting suffixes", "index", ["Sorting suffixes"], is_headline=True),
    Kind("Building an index of records", "index", ["Building from records"]),
    Kind("Passages from an index", "index", ["The passages of short answers"]),
    Kind("Counting in a suffix array", "index", ["Counting in batches"]),
]


def write_table(file: Path, kinds: list[Kind], pages: Path) -> None:
    """Rewrites the marked part of the file."""
    table = ["| Work | Cases | Mean | Median | Worst |", "|---|--:|--:|--:|--:|"]
    for kind in kinds:
        ratios = kind.ratios(pages)
        figures = " | ".join(times(figure(ratios)) for figure in (geometric_mean, median, min))
        link = (pages / f"{kind.page}.md").relative_to(file.parent)
        table.append(f"| [{kind.name}]({link}) | {len(ratios)} | {figures} |")
    marks = r"(?s)(?<=<!-- make bench writes this table -->\n).*?(?=<!-- end -->)"
    file.write_text(re.sub(marks, "\n".join(["", *table, "", ""]), file.read_text()))


def publish(pages: Path, readme: Path) -> None:
    chart.draw_ratios({kind.name: kind.ratios(pages) for kind in KINDS}, pages / "ratios.svg")
    write_table(pages / "summary.md", KINDS, pages)
    write_table(readme, [kind for kind in KINDS if kind.is_headline], pages)
