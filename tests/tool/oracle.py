"""The promised output, written for clarity."""

import random
import unicodedata


def matches(text, patterns, overlap=True):
    """(start, pattern) of each match, in order."""
    found, start = [], 0
    while start < len(text):
        here = sorted({p for p in patterns if text.startswith(p, start)}, key=len)
        found += [(start, p) for p in (here if overlap else here[-1:])]
        start += len(here[-1]) if here and not overlap else 1
    return found


def apart(found):
    """The leftmost, longest ones among tuples that begin with a start and an end."""
    kept = []
    for match in sorted(found, key=lambda match: (match[0], -match[1])):
        if not kept or match[0] >= kept[-1][1]:
            kept.append(match)
    return kept


def characters(data):
    return data.decode(errors="surrogateescape")


def encoded(character):
    return character.encode(errors="surrogateescape")


def escaped(data):
    def show(character):
        if character in "\n\r\t":
            return {"\n": "\\n", "\r": "\\r", "\t": "\t"}[character]
        if unicodedata.category(character) in ("Cc", "Cs"):
            return "".join(f"\\x{byte:02x}" for byte in encoded(character))
        return character

    return "".join(map(show, characters(data)))


def records(text, patterns, around=80, overlap=True, offsets=False):
    """What `find` prints."""
    borders = {0}
    position = 0
    for character in characters(text):
        position += len(encoded(character))
        borders.add(position)
    out = []
    for start, pattern in matches(text, patterns, overlap):
        end = start + len(pattern)
        line_start = text.rfind(b"\n", 0, start) + 1
        line_end = text.find(b"\n", end - 1)
        if line_end < 0:
            line_end = len(text)
        elif text[line_end - 1 : line_end] == b"\r":
            line_end -= 1
        line_end = max(line_end, end)
        left, right = max(line_start, start - around), min(line_end, end + around)
        while left < start and left not in borders:
            left += 1
        while right > end and right not in borders:
            right -= 1
        line = text.count(b"\n", 0, start) + 1
        place = start if offsets else f"{line}:{start - line_start + 1}"
        shown = "…" * (left > line_start) + escaped(text[left:right]) + "…" * (right < line_end)
        out.append(f"{place}:{shown}\n")
    return "".join(out)


def random_text(random, size):
    """Short and long lines, with wide characters, control bytes and bytes that are not UTF-8."""
    pieces = (
        [b"a"] * 9 + [b"b"] * 5 + [b" ", b"\r", b"\t", b"\0", b"\x1b", b"\x7f", b"\xff", b"\x80"]
    )
    pieces += [c.encode() for c in "é€😀\x9b"] + [b"\n", b"\r\n"] * random.choice([0, 1, 3])
    return b"a" + b"".join(random.choices(pieces, k=size))


def as_escapes(pattern):
    return "".join(f"\\x{byte:02x}" for byte in pattern)


def character_edges(text):
    return [len(text[:at].encode()) for at in range(len(text) + 1)]


def shared_passages(texts, corpus, length):
    """Each passage as (row, start, end, count, source, offset) in bytes, and the sources."""
    passages, sources = [], set()
    documents = [document.encode() for document in corpus]
    for row, text in enumerate(texts):
        edges, furthest = character_edges(text), 0
        for first in range(len(text)):
            last = first
            while last < len(text) and any(text[first : last + 1] in one for one in corpus):
                last += 1
                if edges[last] - edges[first] >= length:
                    sources.update(n for n, one in enumerate(corpus) if text[first:last] in one)
            if edges[last] - edges[first] < length or last <= furthest:
                continue
            furthest, key = last, text[first:last].encode()
            places = [
                (number, at)
                for number, document in enumerate(documents)
                for at in range(len(document))
                if document.startswith(key, at)
            ]
            passages.append((row, edges[first], edges[last], len(places), *places[0]))
    return passages, sorted(sources)


def deduplicated(corpus, length):
    """Each repeated range as (document, start, end) in bytes, and the texts without them."""
    seen, ranges, kept = set(), [], []
    for number, text in enumerate(corpus):
        data, edges = text.encode(), character_edges(text)
        is_repeated = [False] * len(data)
        for start in range(len(data) - length + 1):
            if data[start : start + length] in seen:
                is_repeated[start : start + length] = [True] * length
            seen.add(data[start : start + length])
        kept.append("")
        for character, start, end in zip(text, edges, edges[1:], strict=False):
            if not all(is_repeated[start:end]):
                kept[-1] += character
            elif ranges and ranges[-1][::2] == (number, start):
                ranges[-1] = (number, ranges[-1][1], end)
            else:
                ranges.append((number, start, end))
    return ranges, kept


def related_texts(seed, count, letters="ab é\n"):
    """Texts that are cut from one stock, so that they share much."""
    rng = random.Random(seed)
    stock = "".join(rng.choices(letters, k=150)) + letters[0] * 60

    def piece():
        start = rng.randrange(len(stock))
        return stock[start : start + rng.randint(1, 90)] + rng.choice(["", letters[1] * 70])

    return ["".join(piece() for _ in range(rng.randint(1, 6))) for _ in range(count)]
