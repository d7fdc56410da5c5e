"""The texts and the peer tools. They come from public packages, and stay in a cache folder."""

import gzip
import lzma
import os
import shutil
import subprocess
import tarfile
from collections.abc import Callable
from pathlib import Path

CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "occur-bench"
TEXTS = CACHE / "texts"
SAMPLE_SIZE = 48 << 20


def package(name: str) -> Path:
    """Unpacks a Debian package without installing it."""
    folder = CACHE / "packages" / name
    if not (folder / "usr").exists():
        print(f"Downloading the Debian package {name}", flush=True)
        folder.mkdir(parents=True, exist_ok=True)
        subprocess.run(["apt-get", "download", "-qq", name], cwd=folder, check=True)
        subprocess.run(["dpkg-deb", "-x", next(folder.glob("*.deb")), folder], check=True)
    return folder


def made(make: Callable[[Path], object]) -> Callable[[], Path]:
    """Runs `make` once, and keeps its result under its name."""

    def get() -> Path:
        path = TEXTS / make.__name__
        if not path.exists():
            TEXTS.mkdir(parents=True, exist_ok=True)
            partial = path.with_suffix(".partial")
            make(partial)
            partial.rename(path)
        return path

    return get


@made
def english(path: Path) -> None:
    packed = package("dict-gcide") / "usr/share/dictd/gcide.dict.dz"
    path.write_bytes(gzip.decompress(packed.read_bytes()))


@made
def words(path: Path) -> None:
    shutil.copy(package("wamerican-huge") / "usr/share/dict/american-english-huge", path)


@made
def genomes(path: Path) -> None:
    packed = sorted(package("ragout-examples").glob("**/references/*.fasta.gz"))
    path.write_bytes(b"".join(gzip.decompress(p.read_bytes()).rstrip() + b"\n" for p in packed))


@made
def dna(path: Path) -> None:
    lines = genomes().read_bytes().splitlines()
    path.write_bytes(b"".join(line for line in lines if not line.startswith(b">")))


@made
def large(path: Path) -> None:
    packed = package("linux-source-6.1") / "usr/src/linux-source-6.1.tar.xz"
    with lzma.open(packed) as archive, path.open("wb") as out:
        shutil.copyfileobj(archive, out, 1 << 20)


@made
def source(path: Path) -> None:
    """Every tenth C file of the kernel."""
    with tarfile.open(large()) as archive, path.open("wb") as out:
        for member in [m for m in archive if m.isfile() and m.name.endswith(".c")][::10]:
            if out.tell() < SAMPLE_SIZE and (content := archive.extractfile(member)):
                out.write(content.read())


@made
def tree(path: Path) -> None:
    path.mkdir(exist_ok=True)
    subprocess.run(["tar", "-xf", large(), "-C", path, "--strip-components=1"], check=True)


@made
def gzipped(path: Path) -> None:
    """The start of the large file. The peers go by the name, so a link to it ends in .gz."""
    with large().open("rb") as text:
        path.write_bytes(gzip.compress(text.read(300 << 20), 6))
    (TEXTS / "gzipped.gz").symlink_to("gzipped")


@made
def executable(path: Path) -> None:
    shutil.copy(next(package("libllvm15").glob("usr/lib/*/libLLVM-15.so.1")), path)


@made
def russian(path: Path) -> None:
    """Sayings, repeated."""
    files = sorted(package("fortunes-ru").glob("usr/share/games/fortunes/ru/*.u8"))
    text = b"".join(file.read_bytes() for file in files)
    path.write_bytes(text * ((256 << 20) // len(text)))


def crate_tool(crate: str, command: str) -> str:
    """Installs the newest release of a Rust tool, unless that is there already."""
    root = CACHE / "tools"
    subprocess.run(["cargo", "install", "--quiet", "--locked", "--root", root, crate], check=True)
    return str(root / "bin" / command)
