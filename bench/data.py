"""The texts and the peer tools. They come from public packages, and stay in a cache folder."""

import gzip
import json
import lzma
import os
import random
import re
import shutil
import subprocess
import tarfile
from collections.abc import Callable
from datetime import datetime, timedelta
from pathlib import Path

CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "occur-bench"
TEXTS = CACHE / "texts"
SAMPLE_SIZE = 48 << 20
RECORDS_SIZE = 100_000_000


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
def executable(path: Path) -> None:
    shutil.copy(next(package("libllvm15").glob("usr/lib/*/libLLVM-15.so.1")), path)


@made
def programs(path: Path) -> None:
    """Wine's programs and libraries for Windows, which have wide strings, less their debug data."""
    files = sorted(package("libwine").glob("usr/lib/*/wine/x86_64-windows/*.[de][lx][le]"))
    joined = b""
    for file in files[::2]:
        subprocess.run(["objcopy", "--strip-all", file, path], check=True)
        joined += path.read_bytes()
    path.write_bytes(joined[:SAMPLE_SIZE])


@made
def german(path: Path) -> None:
    path.write_text(sayings("de"), "utf-8")


@made
def spanish(path: Path) -> None:
    path.write_text(sayings("es"), "utf-8")


@made
def russian(path: Path) -> None:
    """Sayings, repeated."""
    files = sorted(package("fortunes-ru").glob("usr/share/games/fortunes/ru/*.u8"))
    text = b"".join(file.read_bytes() for file in files)
    path.write_bytes(text * ((256 << 20) // len(text)))


@made
def chinese(path: Path) -> None:
    """Sayings and poems, without their colour codes."""
    files = sorted(package("fortunes-zh").glob("usr/share/games/fortunes/*.u8"))
    path.write_bytes(re.sub(rb"\x1b\[[0-9;]*m", b"", b"".join(map(Path.read_bytes, files))))


def crate_tool(crate: str, command: str) -> str:
    """Installs the newest release of a Rust tool, unless that is there already."""
    root = CACHE / "tools"
    subprocess.run(["cargo", "install", "--quiet", "--locked", "--root", root, crate], check=True)
    return str(root / "bin" / command)


def with_suffix(path: Path, suffix: str) -> Path:
    """A link to the file. The peers go by the name."""
    link = path.with_suffix(suffix)
    if not link.is_symlink():
        link.symlink_to(path.name)
    return link


def start_of_large(mebibytes: int) -> bytes:
    with large().open("rb") as text:
        return text.read(mebibytes << 20)


def packed_by(path: Path, command: str, content: bytes) -> None:
    path.write_bytes(subprocess.check_output(command.split(), input=content))


@made
def gzipped(path: Path) -> None:
    path.write_bytes(gzip.compress(start_of_large(300), 6))


@made
def bgzipped(path: Path) -> None:
    packed_by(path, "bgzip -@2 -c", start_of_large(300))


@made
def xz_blocks(path: Path) -> None:
    packed_by(path, "xz -T2 -1 --block-size=8MiB -c", start_of_large(200))


SOURCE_FOLDERS = ["fs", "kernel", "net", "mm"]


@made
def tarball(path: Path) -> None:
    subprocess.run(["tar", "-czf", path, *SOURCE_FOLDERS], cwd=tree(), check=True)


@made
def zipped(path: Path) -> None:
    subprocess.run(["zip", "-qry", path, *SOURCE_FOLDERS], cwd=tree(), check=True)


@made
def repository(path: Path) -> None:
    """The tree, without the rule by which Debian's packaging ignores all of it."""
    subprocess.run(["cp", "-al", tree(), path], check=True)
    rules = (path / ".gitignore").read_text().replace("\n/*\n", "\n")
    (path / ".gitignore").unlink()
    (path / ".gitignore").write_text(rules)
    subprocess.run(["git", "init", "-q", path], check=True)


def web_log(seed: int, lines: int) -> str:
    """A web server's log. A few visitors and pages account for most of it."""
    draw = random.Random(seed)
    names = [word for word in words().read_text().split() if word.isascii() and word.isalpha()]
    visitors = [".".join(str(draw.randrange(1, 255)) for _ in range(4)) for _ in range(50_000)]
    folders = ["api/v1/users", "api/v1/orders", "static/images", "blog/2026", "products"]
    pages = [
        f"/{draw.choice(folders)}/{draw.choice(names).lower()}/{draw.randrange(99_999)}"
        for _ in range(50_000)
    ]
    agents = ["Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0", "curl/8.5"]

    def popular(choices: list[str]) -> str:
        return choices[int(len(choices) ** draw.random()) - 1]

    return "".join(
        f"{popular(visitors)} - - [01/Mar/2026:{n // 3600 % 24:02}:{n // 60 % 60:02}:{n % 60:02} "
        f'+0000] "GET {popular(pages)} HTTP/1.1" {draw.choice([200] * 98 + [404, 503])} '
        f'{draw.randrange(90_000)} "https://www.example.com{popular(pages)}" '
        f'"{draw.choice(agents)}"\n'
        for n in range(lines)
    )


def sayings(language: str) -> str:
    folder = package(f"fortunes-{language}") / "usr/share/games/fortunes" / language
    files = sorted(folder.glob("*.u8"))
    return "".join(file.read_text(encoding="utf-8") for file in files).replace("\n%\n", "\n\n")


def write_records(path: Path, record: Callable[[int], object]) -> None:
    """Writes JSON Lines as Python does by default, with all that is not ASCII escaped."""
    with path.open("wb") as out:
        number = 0
        while out.tell() < RECORDS_SIZE:
            number += 1
            out.write(json.dumps(record(number)).encode() + b"\n")


@made
def corpus_records(path: Path) -> None:
    """Documents of 300 to 5,000 characters. One in ten is German, Spanish or Russian."""
    draw = random.Random(0)
    texts = {"en": english().read_text(encoding="utf-8", errors="ignore")}
    texts |= {language: sayings(language) for language in ("de", "es", "ru")}

    def document(number: int) -> object:
        [language] = draw.choices(list(texts), weights=[90, 4, 3, 3])
        start = draw.randrange(len(texts[language]) - 5000)
        return {
            "id": number,
            "url": f"https://{language}.example.org/pages/{draw.getrandbits(48):012x}",
            "text": texts[language][start : start + draw.randint(300, 5000)],
            "meta": {"language": language, "score": round(draw.random(), 3)},
        }

    write_records(path, document)


@made
def log_records(path: Path) -> None:
    """A service's log, in records of about 200 bytes. Each message is a few words of English."""
    draw = random.Random(0)
    text = english().read_text(encoding="utf-8", errors="ignore").split()

    def event(number: int) -> object:
        time = datetime(2026, 3, 1) + timedelta(milliseconds=137 * number)
        start = draw.randrange(len(text) - 14)
        return {
            "id": number,
            "time": time.isoformat(timespec="milliseconds") + "Z",
            "level": draw.choice(["info"] * 8 + ["warning", "error"]),
            "http": {
                "method": draw.choice(["GET", "GET", "POST"]),
                "path": f"/{draw.choice(['users', 'orders'])}/{draw.randrange(99_999)}",
                "status": draw.choice([200] * 98 + [404, 503]),
            },
            "message": " ".join(text[start : start + draw.randint(3, 14)]),
        }

    write_records(path, event)
