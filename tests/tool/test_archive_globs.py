"""A glob matches a member by its own name, or by that of an archive around it."""

import pytest
from packing import zipped
from tool import occur, output, write


@pytest.fixture(autouse=True)
def archives():
    inner = zipped({"1.class": "hit", "2.log": "hit"})
    write({"d/a.zip": zipped({"lib/in.jar": inner, "3.log": "hit"}), "d/4.log": "hit"})
    write({"d/b.jar": zipped({"5.class": "hit"})})


@pytest.mark.parametrize(
    ("flags", "kept"),
    [
        ("--include '*.log'", "234"),
        ("--include '*.jar'", "125"),
        ("--include '*.zip'", "123"),
        ("--exclude '*.zip'", "45"),
        ("--exclude '*.jar'", "34"),
        ("--include '*.jar' --exclude '*.class'", "2"),
        ("--include '*.log' --exclude '*.jar'", "34"),
        ("--exclude '*.jar' --include '*.log'", "234"),
        ("--exclude-dir lib", "345"),
    ],
)
@pytest.mark.parametrize("paths", ["d", "d/a.zip d/b.jar d/4.log"])
def test_the_last_glob_that_matches_decides(flags, kept, paths):
    found = output(f"find -l --archives {flags} hit {paths}").split()
    assert "".join(sorted(path.rpartition("/")[2][0] for path in found)) == kept


def test_an_excluded_archive_is_not_opened():
    write({"d/broken.zip": b"PK\3\4 and no more"})
    assert output("count --total --archives --exclude '*.zip' hit d") == "2\n"


def test_no_member_is_left():
    assert "no file was searched" in occur("find --archives --include '*.c' hit d/a.zip").err
