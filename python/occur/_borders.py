"""Borders of any sequence whose items can be compared."""

from collections.abc import Sequence

from . import _core


def prefix_function(sequence: Sequence[object]) -> list[int]:
    """For each prefix, the length of its longest proper prefix that is also a suffix."""
    return _core.prefix_function(tuple(sequence))


def borders(sequence: Sequence[object]) -> list[int]:
    """The lengths of all proper prefixes that are also suffixes, longest first."""
    return _core.borders(tuple(sequence))


def period(sequence: Sequence[object]) -> int:
    """The smallest shift at which the sequence agrees with itself."""
    return _core.period(tuple(sequence))


def overlap(first: Sequence[object], second: Sequence[object]) -> int:
    """The length of the longest suffix of the first that starts the second."""
    kinds = [
        isinstance(s, str)
        for s in (first, second)
        if isinstance(s, str | bytes | bytearray | memoryview)
    ]
    if len(set(kinds)) > 1:
        raise TypeError("str and bytes cannot be mixed")
    return _core.overlap(tuple(first), tuple(second))
