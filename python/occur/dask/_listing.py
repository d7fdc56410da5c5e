"""The files that paths, globs and directories stand for, by the tool's rules.

fsspec's own `glob` and `find` silently skip a directory that they cannot read, which would lose
matches. So this module walks the directories itself.
"""

from collections.abc import Iterable, Iterator, Mapping
from fnmatch import fnmatchcase
from glob import has_magic
from itertools import takewhile
from os import PathLike, fsencode, fspath
from typing import Any

from ._archives import Archive, Source, is_archive
from ._storage import Entry, File, FileSystem, chooser, is_http, recipe_for, resolve, token_of

Paths = str | PathLike[str] | Iterable[str | PathLike[str]]

_VERSION_CONTROL = {".git", ".hg", ".svn"}


def sources_of(paths: Paths, options: Mapping[str, Any] | None) -> list[Source]:
    sources: list[Source] = []
    for given in [paths] if isinstance(paths, str | PathLike) else paths:
        url = fspath(given)
        filesystem, path = resolve(url, options or {})
        if is_archive(filesystem):
            sources.append(Archive.of(filesystem, path, url))
            continue
        recipe = recipe_for(filesystem)
        sources += (
            File(recipe, entry["name"], entry["size"] or 0, token_of(filesystem, entry))
            for entry in _files(filesystem, path, url)
        )
    return sources


def _files(filesystem: FileSystem, path: str, url: str) -> Iterator[Entry]:
    if has_magic(path) and not filesystem.exists(path):
        steps = path.rstrip("/").split("/")
        root = list(takewhile(lambda step: not has_magic(step), steps))
        # As in a shell, a slash at the end asks for directories.
        steps = steps[len(root) :] + (["**"] if url.endswith("/") else [])
        named = list(_matches(filesystem, "/".join([*root, ""]), steps))
        if not named:
            raise FileNotFoundError(f"no file matches {url}")
    else:
        named = [_examined(filesystem, path)]
    for entry in named:
        if entry["type"] == "directory":
            yield from _walk(filesystem, entry["name"])
        elif entry["type"] == "file":
            yield entry
        else:
            raise OSError(f"{entry['name']}: is no regular file, so a task could not read it again")


def _examined(filesystem: FileSystem, path: str) -> Entry:
    """The entry of a path, or of a link's target. A URL that ends in "/" is a directory's page."""
    if is_http(filesystem) and path.endswith("/"):
        return {"name": path, "type": "directory"}
    return {**filesystem.info(path), "name": path}


def _matches(filesystem: FileSystem, directory: str, steps: list[str]) -> Iterator[Entry]:
    """The entries that the steps of a glob match. From `**` on, the glob filters a `_walk`."""
    step, *rest = steps
    if step == "**":
        is_chosen = chooser("/".join(steps))
        for entry in _walk(filesystem, directory):
            if is_chosen(_below(directory, entry)):
                yield entry
        return
    for entry in _children(filesystem, directory):
        name, path = _below(directory, entry), entry["name"]
        if name != step and (name in _VERSION_CONTROL or not fnmatchcase(name, step)):
            continue
        is_plain = entry["type"] in ("file", "directory")
        if not rest:
            yield entry if is_plain else _examined(filesystem, path)
        elif entry["type"] == "directory" if is_plain else filesystem.isdir(path):
            yield from _matches(filesystem, path, rest)


def _walk(filesystem: FileSystem, directory: str) -> Iterator[Entry]:
    """The regular files at any depth, without links and the directories of version control."""
    # An object store lists all keys below a prefix at once.
    is_flat = filesystem.async_impl and not is_http(filesystem)
    entries = (
        _sorted(filesystem.find(directory, detail=True).values())
        if is_flat
        else _children(filesystem, directory)
    )
    for entry in entries:
        if entry.get("islink") or _VERSION_CONTROL & set(_below(directory, entry).split("/")):
            continue
        if entry["type"] == "file":
            yield entry
        elif entry["type"] == "directory" and not is_flat:
            yield from _walk(filesystem, entry["name"])


def _children(filesystem: FileSystem, directory: str) -> list[Entry]:
    entries = [entry for entry in filesystem.ls(directory, detail=True) if _below(directory, entry)]
    if is_http(filesystem):
        # A directory's page gives no sizes, so each file is asked. Links such as "?C=N" only sort
        # the page, and links with a "/" lead elsewhere.
        entries = [
            _examined(filesystem, entry["name"])
            for entry in entries
            if not {"?", "#", "/"} & set(_below(directory, entry))
        ]
    return _sorted(entries)


def _below(directory: str, entry: Entry) -> str:
    """The entry's path relative to the directory."""
    name: str = entry["name"]
    return name.lstrip("/").removeprefix(directory.strip("/")).strip("/")


def _sorted(entries: Iterable[Entry]) -> list[Entry]:
    return sorted(entries, key=lambda entry: fsencode(entry["name"]).split(b"/"))
