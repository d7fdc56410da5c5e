"""The Python module, as pip gets it."""

import sys
from pathlib import Path

import pytest
from packages import ROOT, examples, run

SEARCH = 'venv/bin/python -c \'import occur; print(occur.count("TATATAT", "TAT"))\''


@pytest.mark.parametrize("source", ["{}", "git+file://{}"], ids=["a clone", "a git URL"])
def test_installing_from(clone, source):
    # Without optimisation it builds sooner. The wheel below is built as users' are.
    run(f"{sys.executable} -m venv venv")
    run(f"venv/bin/pip install --config-settings=cmake.build-type=Debug {source.format(clone)}")
    assert run(SEARCH) == "3\n"


def test_a_wheel_passes_the_modules_tests_and_examples(clone):
    run(f"{sys.executable} -m venv venv && venv/bin/pip wheel --no-deps {clone}")
    run('venv/bin/pip install numpy pytest "$(echo occur-*.whl)[dask]"')
    assert {"py.typed", "_core.pyi"} <= {
        path.name for path in Path("venv").glob("lib/*/site-packages/occur/*")
    }
    run(f"venv/bin/python -B -m pytest -q -p no:cacheprovider {ROOT}/tests/python")
    for code in examples("python"):
        Path("example.py").write_text(code)
        run("venv/bin/python example.py")
