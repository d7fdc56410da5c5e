"""Searching a text, a column or a stream."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, overload

from . import _core
from ._cached import cached
from ._columns import adapter_for
from ._results import Match, MatchList, Numbers, RowMatchList
from ._texts import (
    KEEP_SURROGATES,
    REFUSALS,
    Buffer,
    Mode,
    Pickled,
    PickledWithoutFold,
    Text,
    frozen,
    frozen_list,
    kind_of,
    options_of,
    plain,
    with_fold,
)

OnMatch = Callable[[Match], object] | None


class Finder(_core.FinderBase):
    """Patterns prepared for searching: `Finder(pattern)`, or `Finder.any_of(patterns)`.

    A search takes linear time on any input. An empty pattern is a `ValueError`, and so are patterns
    of more than 1 GiB together.

    Options
    -------
    mode
        "all" gives every occurrence, overlapping ones too: by start, then the shorter first, then
        by pattern number. The other two modes give no overlaps, and the earliest start wins. Among
        equal starts, "leftmost_longest" takes the longest pattern, and "leftmost_first" the first.
        The tool's `--no-overlap` is "leftmost_longest".
    ignore_case
        Unicode's simple case folding, between letters whose UTF-8 is equally long. It is faster
        than `fold="case"`, but does not take "ß" for "ss".
    whole_words
        Neither neighbour of a match is a Unicode letter, mark, decimal digit or "_". Under a fold,
        each character of a script without spaces, such as Chinese or Thai, is a word too.
    fold
        Matches text as people read it. It is "all", or some of these with commas between them:
        "case" (Straße, STRASSE), "accents" (José, Jose), "forms" (ligatures, full-width letters,
        curly quotes) and "space" (any run of white space). Every fold takes composed and decomposed
        characters as equal. Offsets stay those of the text as it was given. A pattern that folds to
        nothing is a `ValueError`.

    Texts
    -----
    Patterns and texts are all `str` or all buffers; mixing the two is a `TypeError`. Offsets into a
    `str` slice it. One beyond ASCII is copied as UTF-8, and keeps that copy if it has at most 8,192
    characters. `bytes`, `mmap` and any other contiguous buffer are searched in place, with byte
    offsets. A NumPy array of strings or objects is a column, not a text.

    Columns
    -------
    `contains_rows`, `count_rows`, `find_rows` and `Replacer.replace_rows` take a whole column, and
    each row gives what it would give alone. Rows are strings or bytes in any of Arrow's layouts,
    chunked, sliced or categorical. `None`, NaN and pandas' NA are missing rows. All but `find_rows`
    answer with a column of the same kind:

        Column                          Answer                              A missing row gives
        a list or tuple                 a list                              None
        a NumPy array of one dimension  an array                            None, and dtype object
        a pandas Series or Index        the same, with its index and name   NA
        a pandas array                  a pandas array                      NA
        a polars Series                 the same, with its name             null
        any array with Arrow's C API    the same                            null

    pandas' answers to a search have the dtype `boolean` or `Int64`. A missing row passes neither a
    filter nor its negation; in pandas, `~found.fillna(False)` keeps it.

    Threads
    -------
    A Finder is immutable, so threads may share it, but each needs its own stream. The GIL is
    released while a column, or a text of more than 8 KiB, is searched. Ctrl-C stops a search within
    moments, even inside one long row; preparing the patterns runs to its end. A Finder can be
    pickled, and is prepared again when it is loaded.
    """

    def __init__(
        self,
        pattern: Text,
        *,
        mode: Mode = "all",
        ignore_case: bool = False,
        whole_words: bool = False,
        fold: str | None = None,
    ) -> None:
        patterns, of_str = [frozen(pattern, None, "pattern")], isinstance(plain(pattern), str)
        self.__setstate__((patterns, of_str, mode, ignore_case, whole_words, fold))

    @classmethod
    def any_of(
        cls,
        patterns: Iterable[Text],
        *,
        mode: Mode = "all",
        ignore_case: bool = False,
        whole_words: bool = False,
        fold: str | None = None,
    ) -> "Finder":
        """Takes a list, a column or any other iterable of patterns, and numbers them in order.

        A repeated pattern keeps each of its numbers, and an empty list matches nothing. See
        `Finder` for the options.
        """
        finder = cls.__new__(cls)
        finder.__setstate__((*frozen_list(patterns), mode, ignore_case, whole_words, fold))
        return finder

    def __getstate__(self) -> Pickled:
        return self._state

    def __setstate__(self, state: Pickled | PickledWithoutFold) -> None:
        self._state = with_fold(state)
        patterns, self._of_str, mode, ignore_case, whole_words, fold = self._state
        self._core = _core.Finder(
            patterns, options_of(mode, ignore_case, whole_words, fold), kind_of(self._of_str)
        )

    @cached
    def patterns(self) -> tuple[Any, ...]:
        """The patterns as they were given, so `patterns[match.pattern]` is that of a match."""
        encoded = self._state[0]
        return tuple(
            text.decode(errors=KEEP_SURROGATES) if self._of_str else text for text in encoded
        )

    @cached
    def _without_overlaps(self) -> "Finder":
        _, _, _, ignore_case, whole_words, fold = self._state
        return Finder.any_of(
            self.patterns,
            mode="leftmost_longest",
            ignore_case=ignore_case,
            whole_words=whole_words,
            fold=fold,
        )

    def matches(self, text: Text) -> Iterator[Match]:
        """The matches of `find_all` as an iterator, which searches only as far as it is read."""
        batches = iter(_core.Matches(self._core, text).next, [])
        return (match for batch in batches for match in batch)

    def count_each(self, text: Text) -> Numbers:
        """How many matches each pattern has, in the order of the patterns."""
        return Numbers("Q", self._core.count_each(text))

    @overload
    def sub(self, function: Callable[[Match], str], text: str) -> str: ...
    @overload
    def sub(self, function: Callable[[Match], bytes], text: Buffer) -> bytes: ...
    def sub(self, function: Callable[[Match], Any], text: Text) -> str | bytes:
        """The text with `function(match)` in place of each match.

        Replacements cannot overlap, so the mode "all" means "leftmost_longest" here.
        """
        if not callable(function):
            raise TypeError(
                f"function must be callable, not {type(function).__name__}; "
                "for a fixed new text, use Replacer"
            )
        matches = (self._without_overlaps if self._state[2] == "all" else self).find_all(text)
        whole: Any = text if isinstance(text, str | bytes) else frozen(text, False)
        pieces: list[Any] = []
        done = 0
        for match in matches:
            new = function(match)
            if not isinstance(new, type(whole[:0])):
                new = frozen(new, isinstance(text, str), "the function's result")
            pieces += (whole[done : match.start], new)
            done = match.end
        result: str | bytes = whole[:0].join([*pieces, whole[done:]])
        return result

    def contains_rows(self, column: Any) -> Any:
        """Whether each row has a match, as a column of the same kind. Missing rows stay missing."""
        source, convert = adapter_for(column)
        return convert(_core.contains_rows(self._core, source))

    def count_rows(self, column: Any) -> Any:
        """How many matches each row has, as a column of the same kind."""
        source, convert = adapter_for(column)
        return convert(_core.count_rows(self._core, source))

    def find_rows(self, column: Any) -> RowMatchList:
        """Every match in a column, as `RowMatch(row, start, end, pattern)`, in the order of rows.

        `row` is a position from 0, not a pandas label, and `pattern` is a position in `patterns`. A
        pattern that a row holds twice gives two matches, and a missing row gives none.
        """
        return _core.find_rows(self._core, adapter_for(column).source)

    def stream(self) -> "Stream":
        """A search of a text that arrives in chunks."""
        return Stream(self)


class Stream:
    """Searches a text that arrives in chunks, in memory that does not grow.

    The matches and their offsets are those of the whole text, however it is cut. Each call returns
    its matches, and passes each to `on_match` if that is given. After an exception from `on_match`
    or Ctrl-C, the stream starts over with a new text. Only one thread may use it at a time.
    """

    def __init__(self, finder: Finder) -> None:
        self._finder = finder
        self._core = _core.Stream(finder._core)

    def _report(self, step: Callable[[], MatchList], on_match: OnMatch) -> MatchList:
        matches = None
        try:
            matches = step()
            if on_match is not None:
                for match in matches:
                    on_match(match)
        except BaseException as error:
            if matches is not None or not isinstance(error, REFUSALS):
                self._core = _core.Stream(self._finder._core)
            raise
        return matches

    def feed(self, chunk: Text, on_match: OnMatch = None) -> MatchList:
        """Adds text. Matches lag by up to twice the longest pattern and 8 bytes; more if folded."""
        return self._report(lambda: self._core.feed(chunk), on_match)

    def flush(self, on_match: OnMatch = None) -> MatchList:
        """Reports every match that no further text can change.

        To end a language model's answer at a stop word, feed and flush each token until a match.
        """
        return self._report(self._core.flush, on_match)

    def finish(self, on_match: OnMatch = None) -> MatchList:
        """Ends the text and reports the rest. The stream is then ready for a new text."""
        return self._report(self._core.finish, on_match)


def find_all(
    text: Text,
    pattern: Text,
    *,
    mode: Mode = "all",
    ignore_case: bool = False,
    whole_words: bool = False,
    fold: str | None = None,
) -> Numbers:
    """The start of every occurrence, by default of overlapping ones too. See `Finder`."""
    return (
        Finder(pattern, mode=mode, ignore_case=ignore_case, whole_words=whole_words, fold=fold)
        .find_all(text)
        .starts
    )


def count(
    text: Text,
    pattern: Text,
    *,
    mode: Mode = "all",
    ignore_case: bool = False,
    whole_words: bool = False,
    fold: str | None = None,
) -> int:
    """How many occurrences there are. Unlike `bytes.count`, it counts overlaps. See `Finder`."""
    return Finder(
        pattern, mode=mode, ignore_case=ignore_case, whole_words=whole_words, fold=fold
    ).count(text)
