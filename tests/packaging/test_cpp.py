"""The library, as C and C++ projects get it."""

import json
import re
from pathlib import Path

import pytest
from packages import ROOT, examples, run

APP = """
#include <occur/occur.hpp>
int main() {
  try {
    return occur::Index::open("CMakeLists.txt").count("a") > 0 ? 1 : 2;
  } catch (const occur::IndexFileError&) {
    return occur::Finder::any_of({"TAT", "A"}).count("TATATAT") == 6 ? 0 : 3;
  }
}
"""
STRICT = "-Wall -Wextra -Wpedantic -Werror -Wno-missing-field-initializers"


def build_app(how, flags):
    """`how` picks the lines of docs/installing.md."""
    lines = next(code for code in examples("cmake") if how in code)
    Path("CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.21)\nproject(app CXX)\n"
        f"add_executable(app app.cpp)\n{lines}"
    )
    Path("app.cpp").write_text(APP)
    run(f"cmake -B out -DCMAKE_EXPORT_COMPILE_COMMANDS=ON {flags} && cmake --build out && out/app")


def test_find_package(prefix):
    build_app("find_package", f"-DCMAKE_PREFIX_PATH={prefix}")


def test_fetch_content_builds_only_the_library_and_leaks_no_flag(clone):
    build_app(
        "FetchContent",
        f"-DOCCUR_URL=file://{clone} -DCMAKE_CXX_COMPILER=clang++-19 -DCMAKE_CXX_FLAGS='{STRICT}' "
        "-DOCCUR_SIMD=OFF",
    )
    commands = {
        Path(entry["file"]): entry["command"]
        for entry in json.loads(Path("out/compile_commands.json").read_text())
    }
    own = commands.pop(Path("app.cpp").resolve()).replace(STRICT, "")
    assert set(re.findall(r" (-[DWfmO]\S*)", own)) == set()
    assert all("/occur-src/src/" in str(path) for path in commands)
    assert "fmt_DIR" not in Path("out/CMakeCache.txt").read_text()


def test_a_shared_build_exports_only_what_the_headers_declare(clone):
    flags = "-DBUILD_SHARED_LIBS=ON -DBUILD_TESTING=OFF -DOCCUR_WERROR=ON"
    flags += " -DCMAKE_UNITY_BUILD=ON -DCMAKE_BUILD_TYPE=None"
    run(
        f"cmake -S {clone} -B shared {flags} && cmake --build shared && "
        "cmake --install shared --prefix usr && rm -r shared"
    )
    assert run("echo TATATAT | usr/bin/occur count TAT") == "3\n"
    build_app("find_package", f"-DCMAKE_PREFIX_PATH={Path('usr').resolve()}")
    assert run(f"python3 {ROOT}/examples/ffi.py usr/lib*/liboccur.so") == "6\n"
    declared = set(
        re.findall(r"\w+", "".join(path.read_text() for path in Path("usr/include").rglob("*.h*")))
    )
    for line in run("nm -DC --defined-only usr/lib*/liboccur.so").splitlines():
        name = re.search(
            r" \w (?:typeinfo name for |typeinfo for |vtable for )?(occur(?:::|_)[\w:~]+)", line
        )
        assert name, line
        assert set(re.findall(r"\w+", name[1])) <= declared, line
        assert not re.search("SearcherState|IndexDraft", name[1]), line


@pytest.mark.parametrize("code", examples("cpp"), ids=lambda code: str(len(code)))
def test_the_examples_with_pkg_config(prefix, code):
    Path("app.cpp").write_text(code)
    flags = f"$(PKG_CONFIG_PATH=$(echo {prefix}/lib*/pkgconfig) pkg-config --cflags --libs occur)"
    run(f"c++ -std=c++20 {STRICT} app.cpp {flags} && ./a.out")


@pytest.mark.parametrize("how", ["pkg-config", "CMake"])
def test_the_c_example(prefix, how):
    Path("app.c").write_text(examples("c")[0])
    if how == "CMake":
        lines = next(code for code in examples("cmake") if "find_package" in code)
        Path("CMakeLists.txt").write_text(
            "cmake_minimum_required(VERSION 3.21)\nproject(app C)\n"
            f"add_executable(app app.c)\n{lines}"
        )
        run(f"cmake -B . -DCMAKE_PREFIX_PATH={prefix} && cmake --build .")
    else:
        flags = (
            f"$(PKG_CONFIG_PATH=$(echo {prefix}/lib*/pkgconfig) pkg-config --cflags --libs occur)"
        )
        run(f"cc -std=c99 {STRICT} -Wstrict-prototypes app.c {flags} -o app")
    assert run("./app") == "pattern 1 at 1\npattern 0 at 2\n"
