"""Exact string search: every occurrence, overlapping ones too, in linear time on any input.

Start with `help(occur.Finder)`, which explains options, texts, columns and threads for all calls.
`Replacer` replaces and masks, `shared` and `dedup` find passages, `Index` answers many questions
about one corpus, and `occur.dask` searches files on a cluster.

A wrong type raises `TypeError`, and a bad value or a passed limit `ValueError`. Python may exit
while a daemon thread is inside this module.
"""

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
