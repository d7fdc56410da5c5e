"""The Python module, as pip gets it. A build takes minutes, so there are only two."""

import re
from pathlib import Path

from packages import BUILD, ROOT, examples, run

# The one between is the first with the stable ABI.
OLDEST, BETWEEN, NEWEST = (ROOT / "scripts/requirements/pythons").read_text().split()
LEAST = ROOT / "scripts/requirements/least.txt"
PACKAGES = "pytest numpy pandas polars pyarrow"
TESTS = ROOT / "tests/python"


def new_python(version):
    """The interpreter of a fresh environment."""
    run(f"{ROOT}/build/pythons/{version}/bin/python -m venv {version}")
    return Path(version, "bin/python").absolute()


def run_tests(python, arguments):
    run(
        f"OCCUR_TOOL={BUILD}/occur {python} -B -m pytest -q -p no:cacheprovider {arguments}",
        cwd=TESTS,
    )


def run_examples(python):
    for code in examples("python"):
        Path("example.py").write_text(code)
        run(f"{python} example.py")


def test_the_docs_claim_the_versions_that_are_tested():
    assert f'requires-python = ">={OLDEST}"' in (ROOT / "pyproject.toml").read_text()
    for page in ("README.md", "docs/python.md"):
        assert f"Python {OLDEST} to {NEWEST}" in (ROOT / page).read_text()
    pages = (ROOT / "docs/python.md").read_text() + (ROOT / "docs/dask.md").read_text()
    for pin in LEAST.read_text().split():
        assert pin.removesuffix(".0").replace("==", " ") in pages


def test_the_newest_python_builds_from_a_git_url_under_the_address_sanitizer(clone):
    python = new_python(NEWEST)
    run(
        f"{python} -m pip wheel --config-settings=cmake.build-type=Sanitize "
        "--config-settings='cmake.define.CMAKE_CXX_FLAGS=-fsanitize=address -D_GLIBCXX_ASSERTIONS' "
        f"--no-cache-dir git+file://{clone}"
    )
    (wheel,) = Path().glob("*.whl")
    # Python itself is not instrumented, so the runtimes are loaded ahead of it.
    runtimes = "$(c++ -print-file-name=libasan.so):$(c++ -print-file-name=libstdc++.so)"
    sanitized = f"LD_PRELOAD={runtimes} ASAN_OPTIONS=detect_leaks=0:malloc_context_size=0"
    run(f"{python} -m pip install --no-compile {PACKAGES} '{wheel}[dask]'")
    # Watching each Python object is slow, and so is starting a cluster.
    run_tests(
        f"PYTHONMALLOC=malloc {sanitized} {python}",
        "test_module.py test_columns.py test_passages.py",
    )
    run_tests(f"{sanitized} {python}", "test_threads.py test_dask*.py -k 'not (cluster or worker)'")
    run_examples(f"{sanitized} {python}")

    # The same wheel serves an earlier Python, which ends its daemon threads in another way.
    earlier = new_python(BETWEEN)
    run(f"{earlier} -m pip install --no-compile pytest numpy {wheel}")
    run_tests(f"{sanitized} {earlier}", "test_module.py test_threads.py -k 'test_module or daemon'")


def test_the_oldest_python_takes_a_wheel_without_a_compiler_and_the_least_versions():
    python = new_python(OLDEST)
    run(f"PYTHON={python} {ROOT}/scripts/wheel.sh dist")
    (wheel,) = Path("dist").glob("*.whl")
    assert int(re.search(r"manylinux_2_(\d+)", wheel.name)[1]) <= 28
    assert len(list(Path("dist").glob("*.tar.gz"))) == 1
    run(f"PATH= {python} -m pip install --no-index {wheel}")
    assert run(f'PATH= {python} -c \'import occur; print(occur.count(b"aaa", b"aa"))\'') == "2\n"

    run(f"{python} -m pip install --no-compile -c {LEAST} mypy {PACKAGES} '{wheel}[dask]'")
    run_tests(python, ".")
    run_examples(python)
    run(f"{python} -m mypy --strict {TESTS}/typed_use.py")
