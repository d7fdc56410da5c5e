"""Texts and options on their way to the library, which knows only bytes."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal, TypeAlias, TypeGuard, cast

from . import _core

if TYPE_CHECKING:
    from typing_extensions import Buffer as Buffer
else:
    Buffer = bytes | bytearray | memoryview

Text: TypeAlias = str | Buffer
Mode: TypeAlias = Literal["all", "leftmost_longest", "leftmost_first"]
# What users have pickled must keep loading: texts, whether they are str, and the three options.
Pickled: TypeAlias = tuple[list[bytes], bool | None, Mode, bool, bool]

# A stream raises these before it has taken any of a chunk.
REFUSALS = (TypeError, BufferError, RuntimeError)

# Lone surrogates are characters of a str like any other.
ERRORS = "surrogatepass"


def is_text(value: object) -> TypeGuard[Text]:
    if isinstance(value, str | bytes):
        return True
    try:
        with memoryview(value) as view:  # type: ignore[arg-type]
            return not view.format.endswith(("s", "w", "O"))  # NumPy's arrays of strings
    except (TypeError, ValueError):
        return False


def several(texts: Text | Iterable[Text]) -> Iterable[Text]:
    """One text as a batch of one."""
    return cast(Iterable[Text], [texts] if is_text(texts) else texts)


def searchable(text: Text, of_str: bool | None) -> Text:
    """Copies only a str beyond ASCII. `of_str` is None if either kind will do."""
    if of_str is not None and isinstance(text, str) != of_str:
        wanted = "str" if of_str else "bytes"
        raise TypeError(
            f"expected {wanted}, not {type(text).__name__}: str and bytes cannot be mixed"
        )
    return text.encode(errors=ERRORS) if isinstance(text, str) and not text.isascii() else text


def frozen(text: Text, of_str: bool | None) -> bytes:
    """Bytes that cannot change."""
    ready = searchable(text, of_str)
    if isinstance(ready, str):
        return ready.encode()
    return ready if isinstance(ready, bytes) else bytes(memoryview(ready))


def frozen_list(texts: Iterable[Text]) -> tuple[list[bytes], bool | None]:
    """The texts, and whether they are str."""
    if isinstance(texts, str | bytes | bytearray):
        raise TypeError("expected several patterns, not one string")
    listed = list(texts)
    of_str = isinstance(listed[0], str) if listed else None
    return [frozen(text, of_str) for text in listed], of_str


def options_of(mode: Mode, ignore_case: bool, whole_words: bool) -> _core.Options:
    if mode not in _core.Mode.__members__:
        raise ValueError(f"mode must be one of {', '.join(_core.Mode.__members__)}, not {mode!r}")
    return _core.Options(_core.Mode[mode], bool(ignore_case), bool(whole_words))
