import shutil

import pytest
from packages import BUILD, ROOT, run


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Each test runs outside the checkout."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def clone(tmp_path_factory):
    """A repository of the working tree as it is now."""
    path = tmp_path_factory.mktemp("clone")
    for name in run("git ls-files --cached --others --exclude-standard", cwd=ROOT).splitlines():
        if (ROOT / name).exists():
            (path / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, path / name)
    run(
        "git init -qb main && git add -A && "
        "git -c user.name=test -c user.email=test@localhost commit -qm all",
        cwd=path,
    )
    return path


@pytest.fixture(scope="session")
def prefix(tmp_path_factory):
    """The test build, installed and then moved."""
    path = tmp_path_factory.mktemp("prefix")
    run(f"cmake --install {BUILD} --prefix {path}/first")
    return (path / "first").rename(path / "moved")
