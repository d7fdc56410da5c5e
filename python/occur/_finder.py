"""Searching."""

import sys
from collections.abc import Callable, Iterable, Iterator

from . import _core
from ._results import Match, MatchList, Numbers
from ._texts import REFUSALS, Mode, Pickled, Text, frozen, frozen_list, options_of, searchable

OnMatch = Callable[[Match], object] | None


class Finder:
    """Patterns prepared for searching. Immutable, safe to share between threads, and picklable.

    Patterns and texts are all `str`, with offsets that slice the `str`, or all buffers, with byte
    offsets. A search takes linear time on any input, and releases the GIL.
    """

    def __init__(
        self,
        pattern: Text,
        *,
        mode: Mode = "all",
        ignore_case: bool = False,
        whole_words: bool = False,
    ) -> None:
        self.__setstate__((*frozen_list([pattern]), mode, ignore_case, whole_words))

    @classmethod
    def any_of(
        cls,
        patterns: Iterable[Text],
        *,
        mode: Mode = "all",
        ignore_case: bool = False,
        whole_words: bool = False,
    ) -> "Finder":
        """Many patterns, numbered in their order."""
        finder = cls.__new__(cls)
        finder.__setstate__((*frozen_list(patterns), mode, ignore_case, whole_words))
        return finder

    def __getstate__(self) -> Pickled:
        return self._state

    def __setstate__(self, state: Pickled) -> None:
        self._state = state
        patterns, self._of_str, mode, ignore_case, whole_words = state
        self._core = _core.Finder(
            patterns, options_of(mode, ignore_case, whole_words), bool(self._of_str)
        )

    def _cursor(self, text: Text) -> _core.Cursor:
        return _core.Cursor(self._core, searchable(text, self._of_str), 0, sys.maxsize)

    def find(self, text: Text) -> Match | None:
        """The first match."""
        return next(iter(MatchList(*self._cursor(text).next(1))), None)

    def find_all(self, text: Text) -> MatchList:
        """All matches, in order."""
        return MatchList(*self._cursor(text).next(sys.maxsize))

    def matches(self, text: Text) -> Iterator[Match]:
        """The matches, found as they are asked for."""
        cursor = self._cursor(text)
        return (match for batch in iter(lambda: MatchList(*cursor.next(1)), []) for match in batch)

    def count(self, text: Text) -> int:
        """How many matches there are."""
        return self._core.count(searchable(text, self._of_str), 0, sys.maxsize)

    def count_each(self, text: Text) -> Numbers:
        """One count per pattern."""
        return Numbers("Q", self._core.count_each(searchable(text, self._of_str)))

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

    def _report(self, step: Callable[[], tuple[bytes, ...]], on_match: OnMatch) -> MatchList:
        matches = None
        try:
            matches = MatchList(*step())
            if on_match is not None:
                for match in matches:
                    on_match(match)
        except BaseException as error:
            if matches is not None or not isinstance(error, REFUSALS):
                self._core = _core.Stream(self._finder._core)
            raise
        return matches

    def feed(self, chunk: Text, on_match: OnMatch = None) -> MatchList:
        """Adds text. Matches may lag by twice the longest pattern, and 8 bytes."""
        ready = searchable(chunk, self._finder._of_str)
        return self._report(lambda: self._core.feed(ready), on_match)

    def flush(self, on_match: OnMatch = None) -> MatchList:
        """Reports every match that is certain by now."""
        return self._report(self._core.flush, on_match)

    def finish(self, on_match: OnMatch = None) -> MatchList:
        """Ends the text and reports the rest. The stream is then ready for a new text."""
        return self._report(self._core.finish, on_match)


def find(
    text: Text, pattern: Text, *, ignore_case: bool = False, whole_words: bool = False
) -> int | None:
    """The start of the first occurrence, or None."""
    match = Finder(pattern, ignore_case=ignore_case, whole_words=whole_words).find(text)
    return None if match is None else match.start


def rfind(text: Text, pattern: Text) -> int | None:
    """The start of the last occurrence, or None."""
    ready = searchable(text, isinstance(pattern, str))
    return _core.rfind(ready, frozen(pattern, None), ready is not text)


def find_all(
    text: Text,
    pattern: Text,
    *,
    mode: Mode = "all",
    ignore_case: bool = False,
    whole_words: bool = False,
) -> Numbers:
    """The start of every occurrence, overlapping ones too unless the mode says otherwise."""
    return (
        Finder(pattern, mode=mode, ignore_case=ignore_case, whole_words=whole_words)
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
) -> int:
    """How many occurrences there are. Unlike `bytes.count`, it counts overlapping ones."""
    return Finder(pattern, mode=mode, ignore_case=ignore_case, whole_words=whole_words).count(text)
