"""The Debian package, with its man page and completions."""

import re
from pathlib import Path

import pytest
from packages import BUILD, run


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    path = tmp_path_factory.mktemp("deb")
    run(f"cpack --config {BUILD}/CPackConfig.cmake -B . && dpkg-deb -x occur_*.deb root", cwd=path)
    return path


@pytest.fixture
def usr(package):
    return package / "root/usr"


def test_it_searches_and_names_its_libraries(package, usr):
    assert run(f"echo TATATAT | gzip | {usr}/bin/occur count TAT") == "3\n"
    depends = run(f"dpkg-deb -f {package}/occur_*.deb Depends")
    for name in ("libc6", "libstdc++6", "libisal", "libzstd", "liblzma", "libbz2", "libutf8proc"):
        assert name in depends
    for loaded in ("libarchive", "liblz4", "libsimdjson"):
        assert loaded in depends
    assert "Inst occur" in run(f"apt-get install --simulate --reinstall {package}/occur_*.deb")


def test_the_man_page_has_every_flag(usr):
    page = f"{usr}/share/man/man1/occur.1"
    assert run(f"groff -man -ww -z {page} 2>&1") == ""
    text = run(f"groff -man -Tascii -P-cbou {page}")
    for command in ("find", "lines", "replace", "index build", "explain"):
        for flag in re.findall(r"--[a-z-]+", run(f"{usr}/bin/occur {command} --help")):
            assert flag in text
    assert r"'end\nbegin'" in text


ASK = {
    "bash": """source {share}/bash-completion/completions/occur
        read -ra COMP_WORDS <<<'{line}'; COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
        _occur; echo "${{COMPREPLY[@]}}" """,
    "fish": "source {share}/fish/vendor_completions.d/occur.fish; complete -C '{line}' | cut -f1",
    # zsh completes only in its line editor, so this types the line and a tab into one.
    "zsh": r"""zmodload zsh/zpty; zpty z zsh -f
        zpty -w z 'fpath+={share}/zsh/vendor-completions; autoload compinit; compinit -uD'
        zpty -w z 'occur() {{ print "<${{@[-1]%=}}"">" }}'
        zpty -w z $'{line}\t'; zpty -r z out '*<[a-z-]*>*'; print -- ${{${{out##*<}}%%>*}}""",
}


@pytest.mark.parametrize("shell", ASK)
@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("occur ind", "index"),
        ("occur index v", "verify"),
        ("occur index build --mem", "--memory"),
        ("occur find a --color ne", "never"),
    ],
)
def test_completions(usr, shell, line, expected):
    Path("ask").write_text(ASK[shell].format(share=usr / "share", line=line))
    assert run(f"HOME=$PWD PATH={usr}/bin:$PATH timeout 60 {shell} ask").split() == [expected]
