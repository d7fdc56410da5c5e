"""Checks texts and options, and converts them for the library, which knows only bytes."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal, TypeAlias, TypeGuard, cast

from . import _core

if TYPE_CHECKING:
    from typing_extensions import Buffer as Buffer
else:
    Buffer = bytes | bytearray | memoryview

Text: TypeAlias = str | Buffer
Mode: TypeAlias = Literal["all", "leftmost_longest", "leftmost_first"]
# The pickled state of a Finder or Replacer: its texts, whether they are str, and its options. The
# second form is that of earlier releases, whose pickles must keep loading.
Pickled: TypeAlias = tuple[list[bytes], bool | None, Mode, bool, bool, str | None]
PickledWithoutFold: TypeAlias = tuple[list[bytes], bool | None, Mode, bool, bool]

# A stream raises these errors before it reads any of a chunk, so it need not start over after them.
REFUSALS = (TypeError, BufferError, RuntimeError)

# A str may hold lone surrogates. This error handler encodes them like any other character.
KEEP_SURROGATES = "surrogatepass"


def is_arrow(value: object) -> bool:
    return hasattr(value, "__arrow_c_array__") or hasattr(value, "__arrow_c_stream__")


def is_text(value: object) -> TypeGuard[Text]:
    if isinstance(value, str | bytes):
        return True
    try:
        with memoryview(value) as view:  # type: ignore[arg-type]
            return not view.format.endswith(("s", "w", "O"))  # NumPy's arrays of strings
    except (TypeError, ValueError):
        return False


def kind_of(of_str: bool | None) -> _core.Kind:
    """`of_str` is None if either kind will do."""
    return _core.Kind.either if of_str is None else _core.Kind.str if of_str else _core.Kind.bytes


def refusal(
    value: object, wanted: _core.Kind, argument: str, cause: BaseException | None = None
) -> BaseException:
    """The error for an argument that is no text of the wanted kind. core/view.cpp calls it too."""
    kind = "str or bytes" if wanted is _core.Kind.either else wanted.name
    given = "None" if value is None else type(value).__name__
    advice = ""
    if is_text(value):
        if cause is not None:  # such as a buffer that is not contiguous
            return cause
        advice = ": str and bytes cannot be mixed"
    elif argument == "pattern" and isinstance(value, Iterable):
        advice = "; for several patterns, use Finder.any_of"
    elif argument == "text" and (isinstance(value, Iterable) or is_arrow(value)):
        advice = "; for a column, use contains_rows, count_rows, find_rows or replace_rows"
    elif given in ("None", "NAType") or (isinstance(value, float) and value != value):
        given = {"None": "None", "NAType": "NA"}.get(given, "NaN (a float)")
        advice = (
            "; contains_rows and the other calls for a column keep missing values"
            if argument == "text"
            else "; drop the missing values first"
        )
    return TypeError(f"{argument} must be {kind}, not {given}{advice}")


def plain(value: object) -> object:
    """The Python value of one of Arrow's scalars; anything else as it is."""
    return value.as_py() if hasattr(value, "as_py") else value


def several(texts: Text | Iterable[Text]) -> Iterable[Text]:
    """Wraps a single text in a list, and leaves an iterable of texts as it is."""
    text = plain(texts)
    return cast(Iterable[Text], [text] if is_text(text) or not isinstance(text, Iterable) else text)


def frozen(text: object, of_str: bool | None, argument: str = "text") -> bytes:
    """The text as immutable bytes. `of_str` says which kind it must be; None allows either."""
    if type(text) not in (str, bytes):
        text = plain(text)
    if not is_text(text) or of_str not in (None, isinstance(text, str)):
        raise refusal(text, kind_of(of_str), argument)
    if isinstance(text, str):
        return text.encode(errors=KEEP_SURROGATES)
    return text if type(text) is bytes else bytes(memoryview(text))


def frozen_list(texts: Iterable[object], noun: str = "pattern") -> tuple[list[bytes], bool | None]:
    """The texts as bytes, and whether they were str. An error names the first bad one."""
    if isinstance(texts, str | bytes | bytearray):
        raise TypeError(f"expected several {noun}s, not one string; put it in a list")
    if not isinstance(texts, Iterable) and not hasattr(texts, "__getitem__"):
        given = "None" if texts is None else type(texts).__name__
        raise TypeError(f"expected a list of {noun}s, not {given}")
    listed = list(texts)
    of_str = isinstance(plain(listed[0]), str) if listed and is_text(plain(listed[0])) else None
    encoded = [frozen(text, of_str, f"{noun} {number}") for number, text in enumerate(listed)]
    if b"" in encoded:
        raise ValueError(f"{noun} {encoded.index(b'')} is empty")
    return encoded, of_str


def with_fold(state: Pickled | PickledWithoutFold) -> Pickled:
    return (*state, None) if len(state) == 5 else state


def options_of(mode: Mode, ignore_case: bool, whole_words: bool, fold: str | None) -> _core.Options:
    if mode not in _core.Mode.__members__:
        raise ValueError(f"mode must be one of {', '.join(_core.Mode.__members__)}, not {mode!r}")
    return _core.Options(_core.Mode[mode], bool(ignore_case), bool(whole_words), fold)
