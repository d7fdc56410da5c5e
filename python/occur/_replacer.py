"""Replacing."""

import codecs
from collections.abc import Callable, Iterable, Mapping
from typing import AnyStr, Generic, cast

from . import _core
from ._texts import ERRORS, REFUSALS, Buffer, Mode, Pickled, frozen_list, options_of, searchable


class Replacer(Generic[AnyStr]):
    """Replaces each old text by its new one, in one pass. Immutable and picklable."""

    def __init__(
        self,
        pairs: Mapping[AnyStr, AnyStr] | Iterable[tuple[AnyStr, AnyStr]],
        *,
        mode: Mode = "leftmost_longest",
        ignore_case: bool = False,
        whole_words: bool = False,
    ) -> None:
        if mode == "all":
            raise ValueError("replacements cannot overlap, so the mode must be a leftmost one")
        listed = pairs.items() if isinstance(pairs, Mapping) else pairs
        texts, of_str = frozen_list([text for old, new in listed for text in (old, new)])
        self.__setstate__((texts, of_str, mode, ignore_case, whole_words))

    def __getstate__(self) -> Pickled:
        return self._state

    def __setstate__(self, state: Pickled) -> None:
        self._state = state
        texts, self._of_str, mode, ignore_case, whole_words = state
        self._core = _core.Replacer(
            texts[::2], texts[1::2], options_of(mode, ignore_case, whole_words)
        )

    def replace(self, text: AnyStr | Buffer) -> AnyStr:
        """The text with every match replaced."""
        result = self._core.replace(searchable(text, self._of_str))
        return cast(AnyStr, result.decode(errors=ERRORS) if isinstance(text, str) else result)

    def stream(self) -> "ReplaceStream[AnyStr]":
        """For a text that arrives in chunks."""
        return ReplaceStream(self)


class ReplaceStream(Generic[AnyStr]):
    """Each call returns the next piece of the result. After Ctrl-C, the stream starts over."""

    def __init__(self, replacer: Replacer[AnyStr]) -> None:
        self._replacer = replacer._core
        self._of_str = replacer._of_str
        self._start_over()

    def _start_over(self) -> None:
        self._core = _core.ReplaceStream(self._replacer)
        self._decoder = codecs.getincrementaldecoder("utf-8")(ERRORS)

    def _piece(self, step: Callable[[], bytes]) -> AnyStr:
        try:
            piece = step()
        except REFUSALS:
            raise
        except BaseException:
            self._start_over()
            raise
        return cast(AnyStr, self._decoder.decode(piece) if self._of_str else piece)

    def feed(self, chunk: AnyStr | Buffer) -> AnyStr:
        """Adds text. It may hold back twice the longest old text, and 8 bytes."""
        ready = searchable(chunk, self._of_str)
        self._of_str = isinstance(chunk, str)
        return self._piece(lambda: self._core.feed(ready))

    def flush(self) -> AnyStr:
        """All that no further text can change."""
        return self._piece(self._core.flush)

    def finish(self) -> AnyStr:
        """The rest. The stream is then ready for a new text."""
        return self._piece(self._core.finish)
