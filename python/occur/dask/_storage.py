"""Files on fsspec's file systems, as tasks carry and open them."""

import re
import uuid
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import accumulate
from typing import Any, TypeAlias

import fsspec
from dask.base import tokenize
from fsspec.utils import glob_translate

from ._tar import with_own_tar

FileSystem: TypeAlias = Any
# The dict in which fsspec describes a file or a directory: its name, type, size and so on.
Entry: TypeAlias = Mapping[str, Any]

# The keys of an Entry, in lower case, whose values change when the file does.
_STAMPS = (
    *("mtime", "created", "modified", "last-modified", "last_modified", "lastmodified", "updated"),
    *("etag", "generation", "content-md5", "digest", "sha"),
)


def is_http(filesystem: FileSystem) -> bool:
    return "http" in filesystem.protocol


def chooser(glob: str) -> Callable[[str], bool]:
    """Returns a test of whether the glob matches a path, or a directory above that path."""
    matches = re.compile(glob_translate(glob)).match
    return lambda path: any(map(matches, accumulate(path.split("/"), "{}/{}".format)))


def resolve(url: str, options: Mapping[str, Any]) -> tuple[FileSystem, str]:
    url, options = with_own_tar(url, options)
    filesystem, path = fsspec.core.url_to_fs(url, **options)
    if is_http(filesystem):
        filesystem = type(filesystem)(**_for_http(filesystem.storage_options))
    # fsspec caches listings, and one from an earlier call would lack the files made since.
    filesystem.invalidate_cache()
    return filesystem, path


def _for_http(options: Mapping[str, Any]) -> dict[str, Any]:
    """Asks for the bytes as stored, with no limit on the time that a whole file takes."""
    from aiohttp import ClientTimeout

    patience = ClientTimeout(total=None, sock_connect=30, sock_read=300)
    client = {"timeout": patience, "auto_decompress": False, **options.get("client_kwargs", {})}
    headers = {"Accept-Encoding": "identity", **options.get("headers", {})}
    return {**options, "client_kwargs": client, "headers": headers}


def recipe_for(filesystem: FileSystem) -> Callable[[], FileSystem]:
    """Returns a function that makes the file system again, for a task to call.

    Tasks cannot share the object itself, which may hold a position or a connection. Where sharing
    is safe, fsspec returns a cached object anyway.
    """
    make: Callable[..., FileSystem] = type(filesystem)
    return partial(make, *filesystem.storage_args, **filesystem.storage_options)


def token_of(filesystem: FileSystem, entry: Entry) -> str:
    """A string for task keys that changes when the file does.

    If the file system has no time or ETag to show a change, each call gives a new string.
    """
    stamps = {key: value for key, value in entry.items() if key.lower() in _STAMPS and value}
    if not stamps:
        return uuid.uuid4().hex
    place = type(filesystem).__name__, filesystem.storage_args, filesystem.storage_options
    return tokenize(repr((place, entry["name"], entry["size"], sorted(stamps.items()))))


@dataclass(frozen=True)
class File:
    """A file as it was listed. Its size is 0 if the file system does not know it."""

    filesystem: Callable[[], FileSystem]
    path: str
    size: int
    token: str

    def open(self, in_order: bool) -> Any:
        """`in_order` promises that the caller reads from the start, and never seeks."""
        filesystem = self.filesystem()
        if in_order and is_http(filesystem):
            # This is one plain request, which needs neither a length nor ranges.
            return filesystem.open(self.path, "rb", block_size=0)
        return filesystem.open(self.path, "rb")

    def open_uncached(self) -> Any:
        """For scattered reads, where reading ahead would fetch what is not wanted."""
        return self.filesystem().open(self.path, "rb", cache_type="none")

    def has_ranges(self) -> bool:
        """Whether the file can be read from any offset. With HTTP, only trying it tells."""
        if not is_http(self.filesystem()):
            return True
        try:
            with self.open_uncached() as file:
                file.seek(1)
                return len(file.read(1)) == 1
        except ValueError:
            return False
