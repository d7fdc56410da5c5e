"""The arguments of a call, checked on the client and then sent to the workers."""

import hashlib
import os
import threading
from collections.abc import Iterable
from importlib import import_module

from .._core import folded
from .._finder import Finder
from .._texts import Mode, Text, frozen, frozen_list, options_of, several

_MOST_PREPARED = 4
_preparing = threading.Lock()
_prepared: dict[str, Finder] = {}


def _renew_lock() -> None:
    """After a fork, the lock may be held by a thread that the child lacks. So it gets a new one."""
    global _preparing
    _preparing = threading.Lock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)


class Request:
    """What every call says about reading its files. A bad argument raises here, before any task."""

    # Equal tokens mean equal requests. The keys of the tasks are made from it.
    token: str

    def __init__(self, raw: bool, field: str | None) -> None:
        if not isinstance(field, str | None):
            raise TypeError(f"field must be one name, a str, not {type(field).__name__}")
        if field is not None and raw:
            raise ValueError("field= decodes records, so it cannot be combined with raw=True")
        if field is not None:
            _require_pyarrow()
        self.raw, self.field = bool(raw), field


def _require_pyarrow() -> None:
    """Only `field` needs pyarrow, so the code that uses it imports it late."""
    try:
        import_module("pyarrow")
    except ModuleNotFoundError as error:
        advice = "field= needs pyarrow: pip install pyarrow"
        raise ModuleNotFoundError(advice, name="pyarrow") from error


class SearchRequest(Request):
    """The patterns and options of `count`, `count_each` or `find`."""

    def __init__(
        self,
        patterns: Text | Iterable[Text],
        mode: Mode,
        ignore_case: bool,
        whole_words: bool,
        fold: str | None,
        raw: bool,
        field: str | None,
        *,
        drops_repeats: bool = False,
    ) -> None:
        options = options_of(mode, ignore_case, whole_words, fold)
        super().__init__(raw, field)
        # Each is encoded by itself, since str and bytes may be mixed here.
        self.patterns, _ = frozen_list(
            frozen(text, None, f"pattern {number}") for number, text in enumerate(several(patterns))
        )
        keys = self.patterns
        if fold or (ignore_case and drops_repeats):
            keys = [folded(pattern, options) for pattern in keys]
        if b"" in keys:
            raise ValueError(f"pattern {keys.index(b'')} folds to nothing")
        if drops_repeats:
            self.patterns = list(dict(zip(keys, self.patterns, strict=True)).values())
        self.mode, self.ignore_case, self.whole_words = mode, bool(ignore_case), bool(whole_words)
        self.fold = fold
        self.token = hashlib.sha256(repr(vars(self)).encode()).hexdigest()

    def finder(self) -> Finder:
        """Each process prepares the patterns once, and keeps those of its last few requests."""
        with _preparing:
            finder = _prepared.pop(self.token, None) or Finder.any_of(
                self.patterns,
                mode=self.mode,
                ignore_case=self.ignore_case,
                whole_words=self.whole_words,
                fold=self.fold,
            )
            _prepared[self.token] = finder
            if len(_prepared) > _MOST_PREPARED:
                del _prepared[next(iter(_prepared))]
        return finder
