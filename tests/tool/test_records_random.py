"""Random records against Python's json."""

import json
import re
from random import Random

import pytest
from records import Bare, occurrences, random_json, random_text, values
from tool import SPLITS, occur, output, write

# Past the first 64 KiB, only the lines with a clue are parsed.
FILLER = '{"a":{"b":null},"b":null,"é":null,"id":null}' + " " * 66_000


class Search:
    def __init__(self, seed):
        self.random = random = Random(seed)
        self.lines = [random_json(random) for _ in range(60)]
        self.block, threads = SPLITS[seed % len(SPLITS)]
        if self.block != 1:
            self.lines.insert(0, FILLER)
        count = random.choice([1, 1, 3, 80])
        self.patterns = list({random_text(random, 3) or "1": 0 for _ in range(count)})
        self.fields = random.choice([[], [], ["a"], ["a.b"], ["b", "é"]])
        self.whole_words = random.random() < 0.3
        self.flags = ["-s", "--jsonl", f"-j{threads}", *(f"--field={name}" for name in self.fields)]
        self.flags += ["-w"] * self.whole_words
        write({"f": "".join(line + "\n" for line in self.lines)})
        write({"list": "".join(self.listed(pattern) + "\n" for pattern in self.patterns)})

    @staticmethod
    def listed(text):
        return "".join(f"\\x{byte:02x}" for byte in text.encode())

    def run(self, *words):
        return output([*words, *self.flags, "--escapes", "f"], block=self.block)

    def matches_in(self, text, overlap=True):
        return occurrences(text, self.patterns, overlap, self.whole_words)


@pytest.mark.parametrize("seed", range(40))
def test_the_matches_are_those_of_the_decoded_values(seed):
    search = Search(seed)
    overlap = seed % 3 > 0
    mode = ["-f", "list"] + ["--no-overlap"] * (not overlap)
    wanted = [
        {
            "path": "f",
            "line": number,
            "id": None,
            "field": value.field,
            **({"key": True} if value.is_key else {}),
            "start": len(value.text[:start].encode()),
            "end": len(value.text[:end].encode()),
            "pattern": pattern,
            "match": pattern,
        }
        for number, line in enumerate(search.lines, 1)
        for value in values(line, search.fields)
        for start, end, pattern in search.matches_in(value.text, overlap)
    ]
    found = search.run("find", "--json", *mode).split("\n")[:-1]
    assert list(map(json.loads, found)) == wanted
    assert search.run("count", *mode) == f"{len(wanted)}\n"
    counts = re.findall(r"(?m)^(\d+)\t", search.run("count", "--by-pattern", *mode))
    assert list(map(int, counts)) == [
        sum(match["pattern"] == pattern for match in wanted) for pattern in search.patterns
    ]


@pytest.mark.parametrize("seed", range(100, 124))
def test_lines_prints_the_records_that_match(seed):
    search = Search(seed)

    def records(holds):
        return "".join(
            line + "\n"
            for line in search.lines
            if holds([value.text for value in values(line, search.fields)])
        )

    def has_match(texts):
        return any(map(search.matches_in, texts))

    assert search.run("lines", "-f", "list") == records(has_match)
    assert search.run("lines", "-vf", "list") == records(lambda texts: not has_match(texts))
    assert search.run("lines", "-xf", "list") == records(set(search.patterns).intersection)
    coloured = search.run("lines", "--color=always", "-f", "list")
    assert re.sub("\x1b.*?m", "", coloured) == records(has_match)


TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|[-+.\w]+')
CHARACTER = re.compile(r"(?i)\\ud[89ab]..\\ud[c-f]..|\\u....|\\.|.")


def replaced(search, line, spans_in):
    """The line with the spelling of each span replaced, and the texts that it then holds."""
    remaining, texts = iter(values(line)), []

    def replace(token):
        if token[0] == "null":
            return token[0]
        value = next(remaining)
        is_chosen = not value.is_key and any(map(value.is_within, search.fields))
        spans = spans_in(value.text) if is_chosen or not search.fields else []
        spelled = CHARACTER.findall(token[0] if isinstance(value.text, Bare) else token[0][1:-1])
        text = list(value.text)
        for start, end, new in reversed(spans):
            spelled[start:end] = [json.dumps(new, ensure_ascii=False)[1:-1]]
            text[start:end] = [new]
        texts.append("".join(text))
        is_bare = re.fullmatch(r"true|false|-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?", texts[-1])
        if isinstance(value.text, Bare) and (is_bare or texts[-1] == value.text):
            return texts[-1]
        return '"' + "".join(spelled) + '"'

    return TOKEN.sub(replace, line), texts


@pytest.mark.parametrize("seed", range(200, 240))
def test_replace_changes_only_the_bytes_of_a_match(seed):
    search = Search(seed)
    news = {old: search.random.choice(["", "7", '"', "é\n\\", "***"]) for old in search.patterns}
    write({"pairs": "".join(f"{search.listed(o)}\t{search.listed(n)}\n" for o, n in news.items())})

    def pairs(text):
        return [(start, end, news[old]) for start, end, old in search.matches_in(text, False)]

    def masks(text):
        runs = []
        for start, end, _ in search.matches_in(text):
            if runs and start < runs[-1][1]:
                runs[-1][1] = max(runs[-1][1], end)
            else:
                runs.append([start, end, "***"])
        return runs

    for flag, spans_in in (("--pairs=pairs", pairs), ("--mask=list", masks)):
        result = search.run("replace", flag).split("\n")[:-1]
        for before, after in zip(search.lines, result, strict=True):
            line, texts = replaced(search, before, spans_in)
            assert after == line
            assert [value.text for value in values(after)] == texts


@pytest.mark.parametrize("seed", range(4))
def test_a_line_is_a_record_just_if_python_reads_it(seed):
    random = Random(seed)

    def damaged(line):
        at = random.randint(0, len(line))
        inserted = random.choice(["", *'{}[]":,\\ 0-.eux\t\x0c', "null", '"a"', '"a":', "{}"])
        return line[:at] + inserted + line[at + random.choice([0, 1, 1, 5000]) :]

    def is_json(line):
        try:
            json.loads(line)
        except ValueError:
            return False
        return True

    sound = (random_json(random) for _ in range(9000))
    lines = [damaged(line) for line in sound if len(line) < 120]
    lines = [line for line in lines if line.strip(" \t\r")]
    write({"f": "".join(line + "\n" for line in lines)})
    # No record has this field, so only the other lines are searched, for any of their characters.
    patterns = [f"-e{character}" for character in set("".join(lines))]
    result = occur(["lines", "-n", "--field=none", *patterns, "f"])
    strays = [int(row.partition(":")[0]) for row in result.text.split("\n")[:-1]]
    assert strays == [number for number, line in enumerate(lines, 1) if not is_json(line)]
    assert 100 < len(strays) < len(lines) - 100
