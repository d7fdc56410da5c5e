"""Searching."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, overload

from . import _core
from ._cached import cached
from ._columns import column_of
from ._results import Match, MatchList, Numbers, RowMatchList
from ._texts import (
    ERRORS,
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
    """Patterns prepared for searching. Immutable, safe to share between threads, and picklable.

    Patterns and texts are all `str`, with offsets that slice the `str`, or all buffers, with byte
    offsets. A search takes linear time on any input, and a long one releases the GIL.

    `fold` matches text as people read it: any of "case,accents,forms,space", or "all". Offsets stay
    those of the text as it was given.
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
        """Many patterns, numbered in their order."""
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
        """In their order, so `patterns[match.pattern]` is the pattern of a match."""
        encoded = self._state[0]
        return tuple(text.decode(errors=ERRORS) if self._of_str else text for text in encoded)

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
        """The matches, found as they are asked for."""
        batches = iter(_core.Matches(self._core, text).next, [])
        return (match for batch in batches for match in batch)

    def count_each(self, text: Text) -> Numbers:
        """One count per pattern."""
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
        source, like = column_of(column)
        return like(_core.contains_rows(self._core, source))

    def count_rows(self, column: Any) -> Any:
        """How many matches each row has, as a column of the same kind."""
        source, like = column_of(column)
        return like(_core.count_rows(self._core, source))

    def find_rows(self, column: Any) -> RowMatchList:
        """The matches of all rows, in order. A match's `row` is a position, not a label."""
        return _core.find_rows(self._core, column_of(column).source)

    def stream(self) -> "Stream":
        """A search of a text that arrives in chunks."""
        return Stream(self)


class Stream:
    """Gives the matches of the whole text, however that is cut, in memory that does not grow.

    Each call returns its matches, and passes each to `on_match` if that is given. After an
    exception, from `on_match` or Ctrl-C, the stream starts over.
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
        """Reports every match that is certain by now."""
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
    """The start of every occurrence, overlapping ones too unless the mode says otherwise."""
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
    """How many occurrences there are. Unlike `bytes.count`, it counts overlapping ones."""
    return Finder(
        pattern, mode=mode, ignore_case=ignore_case, whole_words=whole_words, fold=fold
    ).count(text)
