"""Exact string search: every occurrence, overlapping ones too, in linear time on any input."""

from ._borders import borders, overlap, period, prefix_function
from ._core import IndexFileError, instruction_set
from ._core import version as _version
from ._finder import Finder, Stream, count, find, find_all, rfind
from ._index import Index
from ._replacer import Replacer, ReplaceStream
from ._results import Match, Matches, Numbers, Place, Places
from ._suffixes import Repeat, SuffixTree, lcp_array, suffix_array

__version__ = _version()
__all__ = [
    "Finder",
    "Index",
    "IndexFileError",
    "Match",
    "Matches",
    "Numbers",
    "Place",
    "Places",
    "Repeat",
    "ReplaceStream",
    "Replacer",
    "Stream",
    "SuffixTree",
    "borders",
    "count",
    "find",
    "find_all",
    "instruction_set",
    "lcp_array",
    "overlap",
    "period",
    "prefix_function",
    "rfind",
    "suffix_array",
]
