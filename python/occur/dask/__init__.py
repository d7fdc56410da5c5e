"""Searches files that are too large or too many for one machine. Needs `occur[dask]`.

Each call lists its files at once, and reads them at `.compute()`, on whatever scheduler is current.
Dask does all scheduling and retrying. `help(occur.dask.count)` says exactly what is read.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import partial
from itertools import chain, groupby
from operator import itemgetter
from typing import Any, NamedTuple

from dask.bag import Bag
from dask.delayed import Delayed

from .._index import FilePath
from .._passages import merged_passages
from .._results import Numbers
from .._texts import Mode, Text
from ._batches import Batch
from ._graph import Graph
from ._indexing import IndexRequest, add_indexing
from ._listing import Paths, sources_of
from ._requests import SearchRequest
from ._search import Goal, Scan, add_searches
from ._shared import FilePassage, SharedRequest, add_passage_searches

__all__ = [
    "FileMatch",
    "FilePassage",
    "RecordMatch",
    "build_index",
    "count",
    "count_each",
    "find",
    "shared",
]

_BLOCK_SIZE = 256 << 20


class FileMatch(NamedTuple):
    """A match in a file or an archive's member. Offsets count bytes, after any decompressing or
    decoding.
    """

    path: str
    start: int
    end: int
    pattern: int


class RecordMatch(NamedTuple):
    """A match in a value of a record. Offsets count the UTF-8 of the decoded value.

    `path` is the file or the archive's member. `row` counts its rows from 0; in JSON Lines these
    are the lines, blank ones too. `field` has the positions in arrays, as in `messages.1.content`.
    """

    path: str
    row: int
    field: str
    start: int
    end: int
    pattern: int


def count(
    paths: Paths,
    patterns: Text | Iterable[Text],
    *,
    field: str | None = None,
    mode: Mode = "all",
    ignore_case: bool = False,
    whole_words: bool = False,
    fold: str | None = None,
    raw: bool = False,
    block_size: int = _BLOCK_SIZE,
    storage_options: Mapping[str, Any] | None = None,
) -> Delayed:
    """The number of matches in some files, as a `Delayed`.

    `patterns` is one pattern or several, and a `str` means its UTF-8. Patterns that are equal,
    under `ignore_case` and `fold` too, count once. `mode`, `ignore_case`, `whole_words` and `fold`
    are those of `occur.Finder`. `storage_options` goes to fsspec.

    Paths
    -----
    `paths` is an fsspec path, glob or directory, or several.

    - A directory gives its files at any depth, without links, special files, `.git`, `.hg` and
      `.svn`. One that cannot be read is an error.
    - A glob gives what it matches, as if each were named: links are followed, and directories are
      read. Wildcards match a leading dot, but not `.git`, `.hg` or `.svn`. From `**` on, a glob
      chooses among the files that the directory gives, each once, by their paths or those of the
      directories above them. No match is a `FileNotFoundError`.
    - A FIFO or a device that is named or matched is an error, because Dask may run a task twice, or
      on another machine.
    - `http://` and `https://` give the bytes as served. A URL that ends in `/` is a page that lists
      a directory. If the server sends no length and uses no chunks, a broken connection looks like
      the end of a plain file.
    - `tar://GLOB::PATH` and `zip://GLOB::PATH` give the regular members that GLOB matches, in their
      stored order. An archive that is named in any other way, or that is such a member, is searched
      as bytes. A tar file may be compressed, whatever its name. One without its end mark, or with
      other data after that, is an error. Data with hard links is searched once, under the first
      name that GLOB matches.

    A file that has grown since the listing is read to its new end. One that has lost a whole part
    is an error.

    Content
    -------
    A file's first bytes tell its format; its name does not. Without `field`, a file is one text,
    and JSON's escapes are not decoded. `raw=True` searches any file's bytes as stored. Otherwise:

    - gzip, zstd, xz and bzip2 are decompressed. Text with the byte-order mark of UTF-16 or UTF-32
      is decoded to UTF-8. Offsets count the resulting bytes.
    - An `OSError` names the file if a compressed member is cut short or corrupt, needs a window of
      more than 256 MiB, or is followed by data other than zeros; if bgzf lacks its end mark; if xz
      has a check that cannot be verified; or if marked text is not valid in its encoding.
    - ORC, Arrow and Avro raise `ValueError`, and so does Parquet without `field`. Other formats
      that pack their text, such as PDF, are not recognised.
    - No other encoding is decoded, and nothing is normalised. So `é` as one character matches `é`
      as two only under a fold, and never in a Latin-1 file.

    Records
    -------
    With `field`, Parquet is read as such and all else as JSON Lines. That needs pyarrow, and does
    not go with `raw`. Each value at or below the field is a text of its own; keys are not searched.
    A value's field is its keys joined by dots, and arrays add nothing: `messages.content` is in
    `{"messages": [{"content": "hi"}]}`, and `log.level` is in `{"log.level": "warn"}` too.

    A record or a whole file may lack the field, or have null there. If there are records and none
    has it, `.compute()` raises a `ValueError` that lists other fields. Files named `_SUCCESS`,
    `_metadata`, `_common_metadata`, `_started_N`, `_committed_N` or `*.crc` are skipped. Every
    other file is read, so use a glob to leave out a README.

    In JSON Lines, escapes are decoded, and a lone surrogate becomes U+FFFD. Numbers, `NaN`, `true`
    and `false` are searched as written, and a repeated key gives each of its values. Blank lines,
    CRLF, byte-order marks, a missing last newline and types that vary are accepted. An `OSError`
    names the file, line and cause if a line is not JSON (the tool searches such a line as text), is
    longer than 256 MiB, is nested beyond Python's recursion limit, or has a value that is not
    UTF-8. pyarrow parses a plain top-level key that holds strings. Python's `json` parses all other
    fields, which is slower and holds the GIL, so give those workers processes and not threads.

    In Parquet, strings and bytes are searched as they are, booleans as `true` and `false`, and all
    else as `str` writes it. Structs, maps and lists are JSON's objects and arrays. Only the columns
    that can hold the field are read, at most 1,024 rows at a time. A directory such as `lang=en` is
    no field. An HTTP server must give a length and ranges. A damaged file is an `OSError`, and one
    that is compressed as a whole is a `ValueError`.

    Tasks
    -----
    A file has a task for each `block_size` bytes, by default 256 MiB. Those of a text each read a
    margin, so a match across a border is reported once. Those of JSON Lines take the lines that
    start in their bytes, and those of Parquet share out the row groups evenly. One task reads all
    of a compressed or decoded file, an archive, or a file whose HTTP server gives no length or no
    ranges.

    In a leftmost mode, each part of a text guesses where the part before will leave off. If a run
    of overlapping matches across the border makes that guess wrong, the part is searched again.
    In those modes, and with `field` in `find`, `shared` and `build_index`, a file has at most 2,048
    parts, which grow beyond `block_size` if they must.

    Each worker process prepares the patterns once. A task holds a few MiB of text and a
    decompressor's window; with `field`, also its longest line, or Parquet's footer and a page of
    each column. Task keys depend only on the arguments, and on each file's name, size and time or
    ETag. So a cluster shares the work of equal calls, and searches again once a file has changed.
    If a file has neither a time nor an ETag, each call gets new keys.
    """
    request = SearchRequest(
        patterns, mode, ignore_case, whole_words, fold, raw, field, drops_repeats=True
    )
    graph = Graph("count", request, sources_of(paths, storage_options), block_size)
    counts = add_searches(graph, request, Goal(_count, _count_values, sum))
    return graph.delayed(graph.add_merge(sum, counts))


def count_each(
    paths: Paths,
    patterns: Text | Iterable[Text],
    *,
    field: str | None = None,
    mode: Mode = "all",
    ignore_case: bool = False,
    whole_words: bool = False,
    fold: str | None = None,
    raw: bool = False,
    block_size: int = _BLOCK_SIZE,
    storage_options: Mapping[str, Any] | None = None,
) -> Delayed:
    """A `Delayed` with one count per pattern, over all files. See `count` for the arguments.

    Equal patterns each get their count, as in `Finder.count_each`.
    """
    request = SearchRequest(patterns, mode, ignore_case, whole_words, fold, raw, field)
    graph = Graph("count_each", request, sources_of(paths, storage_options), block_size)
    goal = Goal(_tally, _tally_values, partial(_add_tallies, len(request.patterns)))
    return graph.delayed(graph.add_merge(goal.merge, add_searches(graph, request, goal)))


def find(
    paths: Paths,
    patterns: Text | Iterable[Text],
    *,
    field: str | None = None,
    mode: Mode = "all",
    ignore_case: bool = False,
    whole_words: bool = False,
    fold: str | None = None,
    raw: bool = False,
    block_size: int = _BLOCK_SIZE,
    storage_options: Mapping[str, Any] | None = None,
) -> Bag:
    """A `Bag` of `FileMatch`, or with `field` of `RecordMatch`. See `count` for the arguments.

    The matches are in the order of the files, and within a file in that of `Finder.find_all`. Of
    equal patterns, only the first is reported. A task holds all its matches. If no record has the
    field, it is the last partition that raises the `ValueError`.
    """
    request = SearchRequest(patterns, mode, ignore_case, whole_words, fold, raw, field)
    graph = Graph("find", request, sources_of(paths, storage_options), block_size)
    return graph.bag(add_searches(graph, request, Goal(_find, _find_values, _join, _shift_rows)))


def shared(
    texts: Any,
    paths: Paths,
    *,
    field: str | None = None,
    min_length: int = 50,
    fold: str | None = None,
    raw: bool = False,
    block_size: int = _BLOCK_SIZE,
    storage_options: Mapping[str, Any] | None = None,
) -> Delayed:
    """A `Delayed` list of `FilePassage`: the passages of a text or column that the files have too.

    See `occur.shared` for `texts`, `min_length` and `fold`, and `count` for the other arguments.
    Without `field`, each file is one document and one task. Each task prepares the texts anew. With
    `field`, it also holds 32 MiB of values, or as many bytes as the texts have if that is more.
    """
    request = SharedRequest(texts, min_length, fold, raw, field)
    graph = Graph("shared", request, sources_of(paths, storage_options), block_size)
    return graph.delayed(graph.add_merge(merged_passages, add_passage_searches(graph, request)))


def build_index(
    paths: Paths,
    directory: FilePath,
    *,
    field: str | None = None,
    id: str | None = None,
    fold: str | None = None,
    raw: bool = False,
    memory: int = 1 << 30,
    block_size: int = _BLOCK_SIZE,
    storage_options: Mapping[str, Any] | None = None,
) -> Delayed:
    """Writes index files into `directory`. Returns a `Delayed` list of their paths.

    The directory is a local path that all workers share, and `Index.open(directory)` opens its
    files as one index. Each task writes one file, whole or not at all, and sorts in `memory` bytes
    (1 GiB). The inputs are read as in `count`, so a line that is not JSON fails its task.

    Without `field`, each file is one document and one task. With it, each value is a document that
    is named by its record's field `id`, or else `PATH:LINE` with the full path. A file is read once
    more for its ids, and once more to number its lines if it has several parts.

    An input that is already in the directory keeps its file names. So a task that runs twice, or a
    call that is repeated, replaces its own files, and a call with other inputs adds theirs at the
    end. What would spoil the directory is an error: an index of another form, an input that now has
    fewer parts, or one that two calls have both taken as new. No two calls share their tasks.
    """
    request = IndexRequest(directory, field, id, fold, raw, memory)
    graph = Graph("build_index", request, sources_of(paths, storage_options), block_size)
    return graph.delayed(add_indexing(graph, request))


def _count(scan: Scan) -> int:
    return sum(scan.searcher.count(*step) for step in scan)


def _count_values(request: SearchRequest, batches: Iterable[Batch]) -> int:
    finder = request.finder()
    return sum(finder.count_rows(batch.texts).sum().as_py() or 0 for batch in batches)


def _tally(scan: Scan) -> Numbers:
    for step in scan:
        scan.searcher.tally(*step)
    return Numbers("Q", scan.searcher.tallies())


def _tally_values(request: SearchRequest, batches: Iterable[Batch]) -> Numbers:
    finder = request.finder()
    counts = Counter(chain.from_iterable(finder.find_rows(b.texts).patterns for b in batches))
    return Numbers("Q", (counts[pattern] for pattern in range(len(request.patterns))))


def _add_tallies(size: int, tallies: Iterable[Numbers]) -> Numbers:
    rest = iter(tallies)
    total = next(rest, Numbers("Q", [0]) * size)
    for tally in rest:
        total = Numbers("Q", map(int.__add__, total, tally))
    return total


# Only equal patterns can match the same span, and they come in the order of their numbers. So the
# next two functions keep the first match of each span.


def _find(scan: Scan) -> list[FileMatch]:
    path = scan.reader.path
    matches = (match for step in scan for match in scan.searcher.find_all(*step))
    return [FileMatch(path, *next(equal)) for _, equal in groupby(matches, itemgetter(0, 1))]


def _find_values(request: SearchRequest, batches: Iterable[Batch]) -> list[RecordMatch]:
    finder = request.finder()
    return [
        RecordMatch(batch.path, batch.rows[value], batch.places[value], *next(equal)[1:])
        for batch in batches
        for (value, _, _), equal in groupby(finder.find_rows(batch.texts), itemgetter(0, 1, 2))
    ]


def _shift_rows(matches: list[RecordMatch], rows: int) -> list[RecordMatch]:
    return [match._replace(row=match.row + rows) for match in matches]


def _join(lists: Iterable[list[Any]]) -> list[Any]:
    return list(chain.from_iterable(lists))
