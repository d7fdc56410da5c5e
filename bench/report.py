"""Writes results as Markdown tables."""

import math
import platform
import re
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from statistics import geometric_mean, median

from bench.measure import Bench, Row

NOT_PEERS = {"occur", "plain read"}


@dataclass
class Table:
    key: str
    title: str
    method: str
    heading: str  # of the first column
    lower_wins: bool = False
    rivals: tuple[str, ...] | None = None  # what the ratio is against; by default, every peer

    def ratio(self, row: Row) -> float | None:
        """How many times better occur is than the best rival."""
        names = set(row) - NOT_PEERS if self.rivals is None else set(row) & set(self.rivals)
        if "occur" not in row or not names:
            return None
        values = [row[name] for name in names]
        return min(values) / row["occur"] if self.lower_wins else row["occur"] / max(values)


def figure(value: float | None) -> str:
    if value is None:
        return ""
    return f"{value:,.{max(0, 2 - math.floor(math.log10(value)))}f}" if value > 0 else "0"


def decimals(ratio: float) -> str:
    return f"{ratio:.2f}" if ratio >= 0.1 else f"{ratio:.2g}"


def times(ratio: float | None) -> str:
    if ratio is None:
        return ""
    return f"**{decimals(ratio)}**" if round(ratio, 2) < 1 else decimals(ratio)


def summary(table: Table, rows: dict[str, Row]) -> str:
    ratios = [ratio for row in rows.values() if (ratio := table.ratio(row))]
    behind = sum(round(ratio, 2) < 1 for ratio in ratios)
    return (
        f"{geometric_mean(ratios):.2f}x in the geometric mean, {median(ratios):.2f}x in the "
        f"median, {decimals(min(ratios))}x at worst, {behind} of {len(ratios)} behind"
    )


def section(table: Table, bench: Bench) -> str:
    rows, avx2 = bench.best[table.key], bench.avx2[table.key]
    names = list(dict.fromkeys(name for row in rows.values() for name in row))
    has_ratio = any(table.ratio(row) for row in rows.values())
    has_avx2 = has_ratio and bool(avx2)
    head = [table.heading, *names, *["ratio"] * has_ratio, *["occur, AVX2", "ratio"] * has_avx2]
    lines = [head, ["---"] + ["--:"] * (len(head) - 1)]
    for cell, row in rows.items():
        line = [cell, *(figure(row.get(name)) for name in names)]
        line += [times(table.ratio(row))] * has_ratio
        line += [figure(avx2[cell].get("occur")), times(table.ratio(avx2[cell]))] * has_avx2
        lines.append(line)
    parts = [f"## {table.title}", table.method]
    if has_ratio and len(rows) > 2:
        also = f" With AVX2: {summary(table, avx2)}." if has_avx2 else ""
        parts.append(f"Ratio: {summary(table, rows)}.{also}")
    return "\n\n".join([*parts, "\n".join(f"| {' | '.join(line)} |" for line in lines)])


def processor() -> str:
    facts = dict(re.findall(r"^(.+?)\s*: (.*)$", Path("/proc/cpuinfo").read_text(), re.MULTILINE))
    if "model name" not in facts:
        return platform.machine()
    cores = int(facts["processor"]) + 1
    model = f"family {facts['cpu family']}, model {facts['model']}"
    return f"{facts['model name']} ({model}), {cores} cores"


def page(name: str, title: str, tables: list[Table], peers: list[str], bench: Bench) -> str:
    origin = (
        f"Written by `make bench SUITES={name} SEED={bench.seed}` on {date.today()}: "
        f"{processor()}, {bench.instruction_set()}. Peers: {', '.join(peers) or 'none'}. "
        "The [method](../benchmarks.md) is the same for all pages. A ratio above 1 is a win; "
        "losses are bold."
    )
    return "\n\n".join([f"# {title}", origin, *(section(t, bench) for t in tables)]) + "\n"
