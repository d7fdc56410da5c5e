"""Exact string search: every occurrence, overlapping ones too, in linear time on any input."""

from ._borders import borders, overlap, period, prefix_function
from ._core import IndexFileError, Node, find, instruction_set, rfind
from ._core import version as _version
from ._finder import Finder, Stream, count, find_all
from ._index import Index, IndexInfo
from ._passages import dedup, shared
from ._replacer import Replacer, ReplaceStream
from ._results import (
    Match,
    MatchList,
    Numbers,
    Passage,
    PassageList,
    Place,
    PlaceList,
    RowMatch,
    RowMatchList,
)
from ._suffixes import Repeat, SuffixTree, lcp_array, suffix_array

__version__ = _version()
__all__ = [
    "Finder",
    "Index",
    "IndexFileError",
    "IndexInfo",
    "Match",
    "MatchList",
    "Node",
    "Numbers",
    "Passage",
    "PassageList",
    "Place",
    "PlaceList",
    "Repeat",
    "ReplaceStream",
    "Replacer",
    "RowMatch",
    "RowMatchList",
    "Stream",
    "SuffixTree",
    "borders",
    "count",
    "dedup",
    "find",
    "find_all",
    "instruction_set",
    "lcp_array",
    "overlap",
    "period",
    "prefix_function",
    "rfind",
    "shared",
    "suffix_array",
]
