"""The promised output, written for clarity."""

import unicodedata


def matches(text, patterns, overlap=True):
    """(start, pattern) of each match, in order."""
    found, start = [], 0
    while start < len(text):
        here = sorted({p for p in patterns if text.startswith(p, start)}, key=len)
        found += [(start, p) for p in (here if overlap else here[-1:])]
        start += len(here[-1]) if here and not overlap else 1
    return found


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
