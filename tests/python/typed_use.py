"""A user's program, for mypy to check against the installed package."""

from collections.abc import Iterable

import occur

finder = occur.Finder.any_of(["he", "she"], mode="leftmost_first")
has: bool = finder.contains("ushers")
first: occur.Match | None = finder.find("ushers", 1)
start: int | None = occur.find(b"abc", bytearray(b"b"), ignore_case=True, fold="all")
ends: occur.Numbers = finder.find_all("she").ends[:1]
rows: Iterable[int] = finder.find_rows(["she", None]).rows
shouted: str = finder.sub(lambda match: finder.patterns[match.pattern].upper(), "she")
replaced: str = occur.Replacer({"a": "b"}).replace("a")
masked: bytes = occur.Replacer.masking([b"secret"]).stream().feed(b"a secret")
passage: occur.Passage = occur.shared("text", ["text"], min_length=2)[0]
index = occur.Index.build("i", {"name": "text"})
count: int = index.count("t")
counts: occur.Numbers = index.count(["t", "x"])
place: occur.Place = index.find_all(b"t", limit=1)[0]
