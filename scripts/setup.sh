#!/usr/bin/env bash
# Installs what is missing for the named purposes, which are the keys below.
set -euo pipefail
cd "$(dirname "$0")/.."

# Each package with a command, a header or a path that shows whether it is there.
declare -A needs=(
  [build]="g++:c++ cmake:cmake ninja-build:ninja pkg-config:pkg-config
    libfmt-dev:fmt/core.h libutf8proc-dev:utf8proc.h libisal-dev:isa-l/igzip_lib.h
    libzstd-dev:zstd.h liblzma-dev:lzma.h libbz2-dev:bzlib.h libarchive-dev:archive.h
    liblz4-dev:lz4frame.h libsimdjson-dev:simdjson.h"
  [test]="libgtest-dev:gtest/gtest.h libicu-dev:unicode/uchar.h
    python3:python3 python3-venv:ensurepip.py time:time
    chromium:chromium chromium-driver:chromedriver zstd:zstd git:git seqkit:seqkit tabix:bgzip
    xz-utils:xz zip:zip p7zip-full:7z cpio:cpio lz4:lz4 lzip:lzip ncompress:compress brotli:brotli
    bzip2:bzip2 patch:patch vim:vim fzf:fzf"
  [check]="clang-19:clang++-19 python3-dev:python3-config
    clang-format-19:clang-format-19 clang-tidy-19:clang-tidy-19 shellcheck:shellcheck git:git
    libhyperscan-dev:hs/hs.h libdivsufsort-dev:divsufsort.h"
  [deb]="dpkg-dev:dpkg-shlibdeps file:file"
  [packages]="clang-19:clang++-19 git:git groff-base:groff zsh:zsh fish:fish"
  [emulated]="qemu-user:qemu-aarch64 g++-aarch64-linux-gnu:aarch64-linux-gnu-g++"
  [libcxx]="clang-19:clang++-19 libc++-19-dev:/usr/lib/llvm-19/include/c++/v1/vector
    libc++abi-19-dev:/usr/lib/llvm-19/lib/libc++abi.a"
  [portable]="g++-i686-linux-gnu:i686-linux-gnu-g++"
  [windows]="wine:wine wine64:/usr/lib/wine/wine64
    g++-mingw-w64-x86-64-posix:x86_64-w64-mingw32-g++-posix"
  [wheel]="python3:python3 python3-venv:ensurepip.py python3-dev:python3-config"
  [sanitizers]="clang-19:clang++-19 libclang-rt-19-dev:/usr/lib/llvm-19/lib/clang/19/include/fuzzer"
  [bench]="libhyperscan-dev:hs/hs.h libdivsufsort-dev:divsufsort.h ugrep:ugrep isal:igzip jq:jq"
)

is_there() {
  case $1 in
    *.h | *.hpp) c++ -std=c++20 -E -x c++ - <<<"#if !__has_include(<$1>)"$'\n#error\n#endif' &>/dev/null ;;
    /*) [[ -e $1 ]] ;;
    *.py) python3 -c "import ${1%.py}" &>/dev/null ;;
    *) type -P "$1" >/dev/null ;;
  esac
}

missing=()
for purpose in "$@"; do
  for need in ${needs[$purpose]}; do
    is_there "${need#*:}" || missing+=("${need%%:*}")
  done
done

if ((${#missing[@]} > 0)); then
  if ! type -P apt-get >/dev/null; then
    echo "Please install these packages (Debian's names), then try again: ${missing[*]}" >&2
    exit 1
  fi
  echo "Installing with apt: ${missing[*]}"
  as_root=()
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
fi

for purpose in "$@"; do
  wanted=scripts/requirements/$purpose.txt
  if [[ -f $wanted ]] && ! cmp -s "$wanted" "build/venv/$purpose.txt"; then
    echo "Installing with pip, into build/venv: $(xargs <"$wanted")"
    [[ -x build/venv/bin/pip ]] || python3 -m venv build/venv
    build/venv/bin/pip install --quiet --disable-pip-version-check -r "$wanted"
    cp "$wanted" "build/venv/$purpose.txt"
  fi
done

if [[ " $* " == *" packages "* ]]; then
  while read -r version; do
    [[ ! -x build/pythons/$version/bin/python ]] || continue
    if ! type -P micromamba >/dev/null; then
      echo "Please install micromamba, which fetches Python $version, then try again." >&2
      exit 1
    fi
    echo "Installing with micromamba, into build/pythons: Python $version"
    micromamba create --quiet --yes --prefix "$PWD/build/pythons/$version" \
      --override-channels --channel conda-forge "python=$version" </dev/null >/dev/null
  done <scripts/requirements/pythons
fi

if [[ " $* " == *" bench "* ]] && ! type -P cargo >/dev/null; then
  echo "The peers need a current Rust toolchain: see https://rustup.rs" >&2
  exit 1
fi
