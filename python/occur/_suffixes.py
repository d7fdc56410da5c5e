"""The suffixes of one text in memory."""

from array import array
from collections.abc import Iterable
from itertools import accumulate
from typing import NamedTuple

from . import _core
from ._results import Numbers
from ._texts import Buffer, Text, frozen

_STARTS_CHARACTER = bytes(byte & 0xC0 != 0x80 for byte in range(256))


def _characters_before(utf8: bytes) -> "array[int]":
    return array("I", accumulate(utf8.translate(_STARTS_CHARACTER), initial=0))


def suffix_array(text: Text) -> Numbers:
    """The starts of all suffixes, in order. Linear time, for a text below 2 GiB.

    Ctrl-C takes effect only once the text is sorted.
    """
    data = frozen(text, None)
    suffixes = Numbers("I", _core.suffix_array(data))
    if not isinstance(text, str) or text.isascii():
        return suffixes
    before = _characters_before(data)  # UTF-8 sorts as its characters do
    return Numbers("I", (before[start] for start in suffixes if _STARTS_CHARACTER[data[start]]))


def lcp_array(text: Text, suffixes: Iterable[int]) -> Numbers:
    """How much each suffix shares with the one before it in the order; 0 for the first."""
    order = array("I", suffixes)
    if not isinstance(text, str) or text.isascii():
        return Numbers("I", _core.lcp_array(text, order.tobytes()))
    if order != suffix_array(text):
        raise ValueError("the suffix array is not that of the text")
    data = frozen(text, None)
    starts, before = suffix_array(data), _characters_before(data)
    # Suffixes that start inside a character can simply be left out: they sort together, and share
    # no byte with the others. A shared length in bytes is rounded down to whole characters.
    return Numbers(
        "I",
        (
            before[start + shared + 1] - 1 - before[start]
            if start + shared < len(data)
            else len(text) - before[start]
            for start, shared in zip(starts, lcp_array(data, starts), strict=True)
            if _STARTS_CHARACTER[data[start]]
        ),
    )


class Repeat(NamedTuple):
    """A passage that occurs twice or more, and cannot grow without losing an occurrence."""

    length: int
    count: int  # type: ignore[assignment]
    first_offset: int


class SuffixTree:
    """The suffix tree of bytes, not of a `str`. Every suffix is a leaf, so labels may be empty."""

    def __init__(self, text: Buffer) -> None:
        self._core = _core.SuffixTree(frozen(text, False))

    def root(self) -> _core.Node:
        """The node of the empty string."""
        return self._core.root()

    def children(self, node: _core.Node) -> list[_core.Node]:
        """The node's children in byte order. A leaf has none."""
        return self._core.children(node)

    def depth(self, node: _core.Node) -> int:
        """The length of the string from the root to the node."""
        return self._core.depth(node)

    def label(self, node: _core.Node) -> bytes:
        """The bytes on the edge into the node."""
        return self._core.label(node)

    def leaves(self, node: _core.Node) -> Numbers:
        """Where the node's string occurs, in the order of the suffixes."""
        return Numbers("I", self._core.leaves(node))

    def descend(self, pattern: Buffer) -> _core.Node | None:
        """The highest node whose string starts with the pattern, or None."""
        return self._core.descend(pattern)

    def repeats(self, top: int = 10) -> list[Repeat]:
        """The `top` longest repeats. Those of equal length come by offset."""
        return [Repeat(*repeat) for repeat in self._core.repeats(top)]
