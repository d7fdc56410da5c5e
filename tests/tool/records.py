"""Random JSON Lines in every spelling, and their values as Python's json reads them."""

import json
import re
from dataclasses import dataclass

ALPHABET = 'aaabbnt1 é"\\/\n\t\b\f\r<ж😀\ufffd'
KEYS = ["a", "b", "a.b", "é", "", 'n"', "id"]
BARE = ["1", "11", "-1.10", "1E+11", "0", "1" * 25, "1e999", "true", "false", "NaN", "-Infinity"]
SHORT = dict(zip('"\\/\b\f\n\r\t', '"\\/bfnrt', strict=True))


def spell(random, character):
    units = character.encode("utf-16-be").hex()
    digits = [units[at : at + 4] for at in range(0, len(units), 4)]
    ways = ["".join("\\u" + case(four) for four in digits) for case in (str.lower, str.upper)]
    if character in SHORT:
        ways += ["\\" + SHORT[character]] * 4
    if character >= " " and character not in '"\\':
        ways += [character] * 12
    if character == "\ufffd":
        ways += ["\\udc00"] * 12  # A lone high one could pair with the next.
    return random.choice(ways)


def random_text(random, most):
    return "".join(random.choices(ALPHABET, k=random.randint(0, most)))


def random_json(random, depth=0):
    def spaced(token):
        return random.choice(["", "", " ", "\t", " \r "]) + token + random.choice(["", "", "  "])

    def string(text):
        return spaced('"' + "".join(spell(random, character) for character in text) + '"')

    kind = random.choices(range(5), [4, 1, 1, 0.2, 0] if depth == 0 else [2, 2, 6, 2, 1])[0]
    size = random.randint(0, 4 - min(depth, 4))
    if kind == 0:
        members = (
            string(random.choice(KEYS)) + ":" + random_json(random, depth + 1) for _ in range(size)
        )
        return spaced("{" + ",".join(members) + "}")
    if kind == 1:
        return spaced("[" + ",".join(random_json(random, depth + 1) for _ in range(size)) + "]")
    if kind == 2:
        return string(random_text(random, random.choice([3, 12, 12, 700])))
    return spaced(random.choice(BARE) if kind == 3 else "null")


class Bare(str):
    """A number or a boolean, as it is written."""


class Members(list):
    """An object, with its repeated keys."""


@dataclass
class Value:
    text: str
    steps: tuple
    is_key: bool = False

    @property
    def field(self):
        return ".".join(map(str, self.steps))

    def is_within(self, name):
        keys = "".join(step + "." for step in self.steps if isinstance(step, str))
        return keys.startswith(name + ".")


def values(line, fields=()):
    """Raises ValueError if the line is not JSON."""

    def whole(text):
        return re.sub("[\ud800-\udfff]", "\ufffd", text)

    def walk(node, steps):
        if isinstance(node, Members):
            for key, inner in node:
                yield Value(whole(key), (*steps, whole(key)), is_key=True)
                yield from walk(inner, (*steps, whole(key)))
        elif isinstance(node, list):
            for position, inner in enumerate(node):
                yield from walk(inner, (*steps, position))
        elif isinstance(node, bool):
            yield Value(Bare(str(node).lower()), steps)
        elif node is not None:
            yield Value(node if isinstance(node, Bare) else whole(node), steps)

    tree = json.loads(
        line, object_pairs_hook=Members, parse_int=Bare, parse_float=Bare, parse_constant=Bare
    )
    return [
        value
        for value in walk(tree, ())
        if not fields or (not value.is_key and any(map(value.is_within, fields)))
    ]


def occurrences(text, patterns, overlap=True, whole_words=False):
    """(start, end, pattern) in characters."""

    def is_word(at):
        return 0 <= at < len(text) and (text[at].isalnum() or text[at] == "_")

    found = sorted(
        (hit.start(), hit.start() + len(pattern), pattern)
        for pattern in set(patterns)
        for hit in re.finditer(f"(?={re.escape(pattern)})", text)
        if not (whole_words and (is_word(hit.start() - 1) or is_word(hit.start() + len(pattern))))
    )
    if overlap:
        return found
    kept = []
    for match in sorted(found, key=lambda match: (match[0], -match[1])):
        if not kept or match[0] >= kept[-1][1]:
            kept.append(match)
    return kept


def jsonl(*records, **options):
    return "".join(json.dumps(record, **options) + "\n" for record in records)
