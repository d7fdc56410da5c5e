"""The members of a tar or zip file, as the tool's --archives takes them.

fsspec's view would lose members that share a name, take links for files, and stop without an error
at a damaged header. So this module uses the tarfile and zipfile objects beneath that view.
"""

import posixpath
import stat
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any, BinaryIO

from fsspec.core import OpenFile
from fsspec.implementations.zip import ZipFileSystem

from ._storage import File, FileSystem, chooser, recipe_for, token_of
from ._tar import Tar

Opener = Callable[[], Any]


def is_archive(filesystem: FileSystem) -> bool:
    return isinstance(filesystem, Tar | ZipFileSystem)


@dataclass(frozen=True)
class Archive:
    """The members of an archive that a glob chooses.

    One task reads them all, because opening a tar file takes a pass over the whole of it.
    """

    filesystem: Callable[[], FileSystem]
    glob: str
    token: str
    # Names the input in an index directory, as in "/logs/outer.zip!/inner.tar!/GLOB".
    path: str

    @staticmethod
    def of(filesystem: FileSystem, glob: str, url: str) -> "Archive":
        if not isinstance(getattr(filesystem, "of", None), OpenFile):
            raise TypeError(f"{url}: give the archive as a path, since tasks cannot share a file")
        if not _chosen(filesystem, glob) and not filesystem.isdir(glob):
            raise FileNotFoundError(f"no file matches {url}")
        return Archive(
            recipe_for(filesystem), glob, _token(filesystem) + glob, f"{_path(filesystem)}!/{glob}"
        )

    def members(self) -> Iterator[tuple[str, BinaryIO]]:
        """Yields each member's name and file in the stored order. Taking the next closes a file."""
        filesystem = self.filesystem()
        for name, open_member in _chosen(filesystem, self.glob):
            with open_member() as file:
                yield name, file
        if isinstance(filesystem, Tar):
            filesystem.verify_end()


Source = File | Archive


def _path(archive: FileSystem) -> str:
    outer, path = archive.of.fs, str(archive.of.path)
    return f"{_path(outer)}!/{path}" if is_archive(outer) else path


def _token(archive: FileSystem) -> str:
    outer, path = archive.of.fs, archive.of.path
    return _token(outer) + path if is_archive(outer) else token_of(outer, outer.info(path))


def _chosen(archive: FileSystem, glob: str) -> list[tuple[str, Opener]]:
    """The members that the glob chooses, each under the first of its names that it matches.

    If a member's name equals the glob, as "a[1]" may, the glob is taken as a plain name.
    """
    members, glob = _regular(archive), _plain(glob)

    def named(is_chosen: Callable[[str], bool]) -> list[tuple[str, Opener]]:
        return [
            (chosen[0], open_member)
            for names, open_member in members
            if (chosen := [name for name in names if is_chosen(_plain(name))])
        ]

    return named(glob.__eq__) or named(chooser("*" if glob == "." else glob))


def _regular(archive: FileSystem) -> list[tuple[list[str], Opener]]:
    """Each member that holds data, with its name and then those of the hard links to it."""
    if not isinstance(archive, Tar):
        return [
            ([info.filename], partial(archive.zip.open, info))
            for info in archive.zip.infolist()
            if not info.is_dir() and not stat.S_ISLNK(info.external_attr >> 16)
        ]
    members: list[tuple[list[str], Opener]] = []
    latest: dict[str, list[str]] = {}
    for info in archive.tar:
        if info.isreg():
            names = latest[_plain(info.name)] = [info.name]
            members.append((names, partial(archive.tar.extractfile, info)))
        elif info.islnk():
            latest.get(_plain(info.linkname), []).append(info.name)
    return members


def _plain(name: str) -> str:
    """Archives often store a name with "./" or "/" in front."""
    return posixpath.normpath(name.lstrip("/"))
