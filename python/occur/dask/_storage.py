"""Files on fsspec's file systems, as tasks carry and open them."""

import uuid
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

import fsspec
from dask.base import tokenize

from ._tar import with_own_tar

FileSystem: TypeAlias = Any
# What fsspec tells of a file or a directory.
Entry: TypeAlias = Mapping[str, Any]

# The fields, in small letters, by which file systems tell one version of a file from another.
_STAMPS = (
    *("mtime", "created", "modified", "last-modified", "last_modified", "lastmodified", "updated"),
    *("etag", "generation", "content-md5", "digest", "sha"),
)


def is_http(filesystem: FileSystem) -> bool:
    return "http" in filesystem.protocol


def resolve(url: str, options: Mapping[str, Any]) -> tuple[FileSystem, str]:
    url, options = with_own_tar(url, options)
    filesystem, path = fsspec.core.url_to_fs(url, **options)
    if is_http(filesystem):
        filesystem = type(filesystem)(**_for_http(filesystem.storage_options))
    # A listing from an earlier call may lack files.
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
    """Each task asks for the file system anew, since some hold a position or a connection.

    fsspec keeps and shares those that can be shared.
    """
    make: Callable[..., FileSystem] = type(filesystem)
    return partial(make, *filesystem.storage_args, **filesystem.storage_options)


def token_of(filesystem: FileSystem, entry: Entry) -> str:
    """Changes with the file. Where nothing would show a change, no two tokens are equal."""
    stamps = {key: value for key, value in entry.items() if key.lower() in _STAMPS and value}
    if not stamps:
        return uuid.uuid4().hex
    place = type(filesystem).__name__, filesystem.storage_args, filesystem.storage_options
    return tokenize(repr((place, entry["name"], entry["size"], sorted(stamps.items()))))


@dataclass(frozen=True)
class File:
    """The size is 0 if it is not known."""

    filesystem: Callable[[], FileSystem]
    path: str
    size: int
    token: str

    def open(self, in_order: bool) -> Any:
        filesystem = self.filesystem()
        if in_order and is_http(filesystem):
            # This is one plain request, which needs neither a length nor ranges.
            return filesystem.open(self.path, "rb", block_size=0)
        return filesystem.open(self.path, "rb")

    def open_uncached(self) -> Any:
        """For scattered reads, where reading ahead would fetch what is not wanted."""
        return self.filesystem().open(self.path, "rb", cache_type="none")

    def has_ranges(self) -> bool:
        """An HTTP server need not tell, so it is asked for one."""
        if not is_http(self.filesystem()):
            return True
        try:
            with self.open_uncached() as file:
                file.seek(1)
                return len(file.read(1)) == 1
        except ValueError:
            return False
