"""Replacing and masking, in a text, a column or a stream."""

import codecs
from collections.abc import Callable, Iterable, Iterator
from typing import Any, AnyStr, Generic, Protocol, TypeVar, cast

from . import _core
from ._columns import adapter_for
from ._texts import (
    KEEP_SURROGATES,
    REFUSALS,
    Buffer,
    Mode,
    Pickled,
    PickledWithoutFold,
    frozen,
    frozen_list,
    is_text,
    kind_of,
    options_of,
    with_fold,
)

_Text_co = TypeVar("_Text_co", covariant=True)


class _HasItems(Protocol[_Text_co]):
    def items(self) -> Iterable[tuple[Any, _Text_co]]: ...


def _unpacked(pairs: Any) -> Iterator[tuple[object, object]]:
    wanted = "a mapping, or a list of (old, new)"
    if is_text(pairs) or not (hasattr(pairs, "items") or isinstance(pairs, Iterable)):
        raise TypeError(f"pairs must be {wanted}, not {type(pairs).__name__}")
    for number, pair in enumerate(pairs.items() if hasattr(pairs, "items") else pairs):
        # A string of two letters would unpack too, and so would a set or the keys of a dict.
        if (
            is_text(pair)
            or isinstance(pair, set | frozenset | dict)
            or not isinstance(pair, Iterable)
        ):
            raise TypeError(f"pair {number} is a {type(pair).__name__}; pairs must be {wanted}")
        texts = tuple(pair)
        if len(texts) != 2:
            raise ValueError(f"pair {number} has {len(texts)} items; pairs must be {wanted}")
        yield texts


class Replacer(Generic[AnyStr]):
    """Replaces each old text by its new one, in one pass: what it writes is not searched again.

    `pairs` is a mapping, a pandas Series, or an iterable of (old, new). Replacements cannot
    overlap, so the mode is a leftmost one, and of two equal old texts the first wins. To hide
    secrets, use `masking`: replacing one secret could leave a part of another that overlaps it.

    What `Finder` says of options, texts, columns, threads and pickling holds here too.
    """

    def __init__(
        self,
        pairs: _HasItems[AnyStr] | Iterable[tuple[AnyStr, AnyStr]],
        *,
        mode: Mode = "leftmost_longest",
        ignore_case: bool = False,
        whole_words: bool = False,
        fold: str | None = None,
    ) -> None:
        if mode == "all":
            raise ValueError("replacements cannot overlap, so the mode must be a leftmost one")
        listed = list(_unpacked(pairs))
        olds, of_str = frozen_list([old for old, _ in listed], "old text")
        news = [frozen(new, of_str, f"new text {n}") for n, (_, new) in enumerate(listed)]
        texts = [text for pair in zip(olds, news, strict=True) for text in pair]
        self.__setstate__((texts, of_str, mode, ignore_case, whole_words, fold))

    @classmethod
    def masking(
        cls,
        secrets: Iterable[AnyStr],
        mask: AnyStr | None = None,
        *,
        ignore_case: bool = False,
        whole_words: bool = False,
        fold: str | None = None,
    ) -> "Replacer[AnyStr]":
        """Covers every byte of every occurrence with `mask`, which is `***` by default.

        Each run of overlapping occurrences becomes one mask; ones that only touch stay apart.
        """
        texts, of_str = frozen_list(secrets, "secret")
        texts.append(b"***" if mask is None else frozen(mask, of_str, "mask"))
        replacer = cls.__new__(cls)
        replacer.__setstate__((texts, of_str, "all", ignore_case, whole_words, fold))
        return replacer

    def __getstate__(self) -> Pickled:
        return self._state

    def __setstate__(self, state: Pickled | PickledWithoutFold) -> None:
        """The state's texts alternate between old and new.

        The mode "all" marks a replacer that masks. Its texts are the secrets and then the mask.
        """
        self._state = with_fold(state)
        texts, of_str, mode, ignore_case, whole_words, fold = self._state
        options, kind = options_of(mode, ignore_case, whole_words, fold), kind_of(of_str)
        self._core = (
            _core.Replacer.masking(texts[:-1], texts[-1], options, kind)
            if mode == "all"
            else _core.Replacer.replacing(texts[::2], texts[1::2], options, kind)
        )

    def replace(self, text: AnyStr | Buffer) -> AnyStr:
        """The text with every match replaced."""
        result: AnyStr = self._core.replace(text)
        return result

    def replace_rows(self, column: Any) -> Any:
        """Replaces in each row, and returns a column of the same kind.

        Missing rows stay missing. A categorical column gives plain strings.
        """
        source, convert = adapter_for(column)
        return convert(_core.replace_rows(self._core, source))

    def stream(self) -> "ReplaceStream[AnyStr]":
        """Replaces in a text that arrives in chunks."""
        return ReplaceStream(self)


class ReplaceStream(Generic[AnyStr]):
    """Replaces in a text that arrives in chunks. Each call returns the next piece of the result.

    To show a language model's tokens as early as is safe, use `feed(token) + flush()`. After
    Ctrl-C, the stream starts over with a new text. Only one thread may use it at a time.
    """

    def __init__(self, replacer: Replacer[AnyStr]) -> None:
        self._replacer = replacer._core
        self._start_over()

    def _start_over(self) -> None:
        self._core = _core.ReplaceStream(self._replacer)
        self._decoder = codecs.getincrementaldecoder("utf-8")(KEEP_SURROGATES)

    def _piece(self, step: Callable[[], bytes]) -> AnyStr:
        try:
            piece = step()
        except REFUSALS:
            raise
        except BaseException:
            self._start_over()
            raise
        return cast(AnyStr, self._decoder.decode(piece) if self._core.is_of_str() else piece)

    def feed(self, chunk: AnyStr | Buffer) -> AnyStr:
        """Adds text. It may hold back twice the longest old text and 8 bytes; more if folded."""
        return self._piece(lambda: self._core.feed(chunk))

    def flush(self) -> AnyStr:
        """Returns all that is certain, and holds back only what may still become a match."""
        return self._piece(self._core.flush)

    def finish(self) -> AnyStr:
        """Ends the text and returns the rest. The stream is then ready for a new text."""
        return self._piece(self._core.finish)
