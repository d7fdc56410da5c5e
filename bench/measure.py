"""Runs the measurements. A result maps table, cell and contestant to a value."""

import hashlib
import os
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO

from bench import data

Row = dict[str, float]
Results = dict[str, dict[str, Row]]
Words = Sequence[str | Path]
Query = Callable[[BinaryIO], object]  # runs in this process, and writes its answer to the file
Digest = Callable[[bytes], object]


def new_results() -> Results:
    return defaultdict(lambda: defaultdict(dict))


def checksum(output: bytes) -> object:
    return hashlib.sha256(output).hexdigest()


@dataclass
class Entry:
    """A contestant's ways to do the job. Its fastest one counts."""

    commands: Sequence[Words | Query]
    digest: Digest | None = checksum  # its answer in comparable form; None if it has none


@dataclass
class Bench:
    build: Path
    seed: int
    best: Results = field(default_factory=new_results)
    avx2: Results = field(default_factory=new_results)

    @property
    def tool(self) -> Path:
        return self.build / "occur"

    def instruction_set(self) -> str:
        return subprocess.check_output([self.tool, "--version"], text=True).split()[-1].strip("()")

    def runs(self, with_avx2: bool) -> list[tuple[Results, dict[str, str]]]:
        """Where to put the results of each instruction set, and the environment that selects it."""
        runs = [(self.best, {**os.environ, "LC_ALL": "C"})]
        if with_avx2 and self.instruction_set() == "avx512":
            runs.append((self.avx2, {**runs[0][1], "OCCUR_ISA": "avx2"}))
        return runs

    def library(self, part: str, with_avx2: bool = True, texts: Path = data.TEXTS) -> None:
        command: Words = [self.build / "bench/occur_bench", texts, str(self.seed), part]
        self.collect(command, with_avx2)

    def python(self, module: str, *arguments: str, with_avx2: bool) -> None:
        """Installs occur's module, and runs one of the benchmarks that import it."""
        root = Path(__file__).resolve().parents[1]
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
        subprocess.run([*pip, root], check=True)
        program = [sys.executable, "-B", "-m", module, str(self.seed), *arguments]
        self.collect(["env", "POLARS_MAX_THREADS=1", *program], with_avx2)

    def collect(self, command: Words, with_avx2: bool) -> None:
        for results, env in self.runs(with_avx2):
            for line in subprocess.check_output(command, env=env, text=True).splitlines():
                table, cell, contestant, value = line.split("\t")
                results[table][cell][contestant] = float(value)

    def race(
        self,
        table: str,
        cell: str,
        entries: Mapping[str, Entry],
        rounds: int = 5,
        before_each: Callable[[], None] = lambda: None,
    ) -> None:
        """Scores the best time in milliseconds, once the answers agree."""
        runs = self.runs(with_avx2=True)
        answers = {
            (name, str(command)): entry.digest(output_of(command, env))
            for name, entry in entries.items()
            for command in entry.commands
            for _, env in (runs if name == "occur" else runs[:1])
            if entry.digest
        }
        if len(set(answers.values())) != 1:
            raise SystemExit(f"{table}, {cell}: the answers differ: {answers}")
        row = self.best[table][cell]
        for done in range(rounds):
            for name, entry in entries.items():
                if done > 0 and row[name] > max(2000, 5 * row["occur"]):
                    continue  # too far behind to gain by another round
                for results, env in runs if name == "occur" else runs[:1]:
                    before_each()
                    times = [milliseconds_of(command, env) for command in entry.commands]
                    own = results[table][cell]
                    own[name] = min(*times, own.get(name, float("inf")))
        for results, _ in runs[1:]:
            results[table][cell] = {**row, **results[table][cell]}


def output_of(command: Words | Query, env: Mapping[str, str]) -> bytes:
    if callable(command):
        with tempfile.TemporaryFile() as out:
            command(out)
            out.seek(0)
            return out.read()
    result = subprocess.run(command, env=env, stdout=subprocess.PIPE, check=False)
    if result.returncode > 1:
        raise SystemExit(f"{command} failed")
    return result.stdout


def milliseconds_of(command: Words | Query, env: Mapping[str, str]) -> float:
    """Output goes to /dev/zero, which drops it. Given /dev/null, grep and ugrep stop early."""
    with Path("/dev/zero").open("wb") as sink:
        start = time.perf_counter()
        if callable(command):
            command(sink)
        else:
            subprocess.run(command, env=env, stdout=sink, stderr=sink, check=False)
        return 1000 * (time.perf_counter() - start)


def peak_mebibytes(script: str, tool: Path) -> float:
    """The peak memory of the command that the shell script calls OCCUR."""
    timed = script.replace("OCCUR", f"/usr/bin/time -q -f %M {tool}")
    result = subprocess.run(["bash", "-c", timed], capture_output=True, text=True, check=False)
    return int(result.stderr.split()[-1]) / 1024
