"""The command line."""

import re
from pathlib import Path

import pytest
from tool import occur, output, refusal, write


@pytest.mark.parametrize(
    "pattern", ["[a,b]", "[]", "{}", "%%", "++", "a=b", "/x", "'a'", '"a"', "@f", " ", "-", "find"]
)
def test_any_operand_is_taken_as_it_is(pattern):
    assert output(["count", pattern], f"<{pattern}>") == "1\n"


@pytest.mark.parametrize("pattern", ["-x", "--", "--help", "-7"])
def test_two_dashes_end_the_flags(pattern):
    write({"-f": f"<{pattern}>"})
    assert output(["count", "--", pattern, "-f"]) == "1\n"


@pytest.mark.parametrize(
    "command", ["find -ob b f", "find b f -o -b", "find -rnFa b -obj2 f", "find -H -h -ob b f"]
)
def test_flags_follow_gnu_habits(command):
    write({"f": "ab"})
    assert output(command) == "1:b\n"


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("'two words' f", "occur find 'two words' f"),
        ("search foo d", "occur find foo d"),
        ("cuont foo d", "occur count foo d"),
        ("find --pattern= x", "empty"),
        ("find --max-count= 3 a", "'' is not a whole number"),
        ("find --json=no a", "--json takes no value"),
        ("replace --in-place=.bak a b f", "no backup"),
        ("replace --in a b f", "unknown option '--in'"),
        ("lines -E 'a|b'", "regular expression"),
        ("lines -g '*.c' a", "--include"),
        ("lines -d walk a", "recurse skip read"),
        ("find --include " + "{a,b}" * 13 + " a", "limit of 4096"),
        ("find", "pattern is missing"),
        ("find ''", "empty"),
        ("find --hex ' '", "empty"),
        ("find --hex abc", "'abc' is not hex"),
        ("find --hex 'a b'", "not hex"),
        ("find --hex 0x", "not hex"),
        ("find --hex +1", "not hex"),
        (r"find --escapes 'a\q'", r"'\q'"),
        (r"find --escapes 'a\x1'", r"'\x1'"),
        ("find --escapes 'a\\'", "bad escape"),
        ("find --hex --escapes 00", "exclude each other"),
        ("find --frob a", "unknown option '--frob'"),
        ("find -v a", "'occur lines' has it"),
        ("find -j1025 a", "limit of 1024"),
        ("--generate pdf", "man, bash, zsh and fish"),
        ("find -j0 a", "--threads: must be at least 1"),
        ("find -m x a", "--max-count: 'x' is not a whole number"),
        ("find -m -1 a", "not a whole number"),
        ("find --around 1000001 a", "limit of 1000000"),
        ("find a --around", "--around"),
        ("find --color=red a", "always, never or auto"),
    ],
)
def test_mistakes_are_named(command, cause):
    assert cause in refusal(command)


def test_color_takes_the_next_word_only_if_that_is_a_choice():
    assert output("lines --color x", "x\n") == "x\n"
    assert (
        output("lines --color always x", "x\n") == output("lines --colour=always x", "x\n") != "x\n"
    )


def test_every_command_has_help_with_examples():
    listing = output("--help").split("Commands:\n")[1].split("\n\n")[0]
    commands = re.findall(r"^  ([a-z]+(?: [a-z]+)?) ", listing, re.MULTILINE)
    assert {"find", "count"} <= set(commands)
    for command in commands:
        text = output(f"{command} --help")
        assert text == output(f"help {command}") == output(f"{command} -h")
        assert text.split("\n\n")[2].startswith(f"Examples:\n  occur {command}")
        assert max(map(len, text.splitlines())) <= 80
    assert output("index -h") == output("index --help")
    assert occur("").status == 2


def test_help_lists_the_common_flags_first_and_those_that_change_nothing_on_one_line():
    text = output("find --help")
    assert text.split("\n\n")[3].startswith("Common options:\n  -i, --ignore-case")
    (line,) = [line for line in text.splitlines() if "--line-buffered" in line]
    assert line.endswith(": -n -U --line-buffered")


def test_h_beside_anything_else_leaves_out_the_path():
    write({"a": "find", "b": "find"})
    assert output("count find a b -h") == "1\n1\n"
    assert output("count find -h", "find") == output("count -e -h", "-h") == "1\n"


def test_version_names_the_instruction_set():
    assert re.fullmatch(
        r"occur \d+\.\d+\.\d+ \(portable\)\n", output("--version", env={"OCCUR_ISA": "portable"})
    )
    assert "OCCUR_ISA" in refusal("--version", env={"OCCUR_ISA": "mmx"})


@pytest.mark.parametrize(
    "command",
    ["index build -o a -o b f", "explain --html a --html b x", "find --id a --id b x f"],
)
def test_a_second_name_does_not_push_out_the_first(command):
    write({"f": "x"})
    assert "was given 'a' and 'b'" in refusal(command)
    assert [path.name for path in Path().iterdir()] == ["f"]


def test_every_list_that_is_given_is_used_and_the_last_setting_wins():
    write({"a": "a\n", "b": "b\n", "1": "a,1\n", "2": "b,2\n"})
    assert output("replace --pairs 1 --pairs 2", "ab") == "12"
    assert output("replace --mask a --mask b --with 1 --with 2", "a b") == "2 2"
    assert output("count -f a -f b --files-from a --files-from b") == "a:1\nb:1\n"
    assert output("count -m1 -m2 a", "aaa") == "2\n"


@pytest.mark.parametrize("command", ["find", "lines", "replace", "index build", "repeats"])
def test_advice_names_only_flags_that_the_command_takes(command):
    def flags_of(name):
        text = output(f"{name} --help")
        terms = re.findall(r"(?m)^ {2,6}(?:-\w, )?--\S+|^As in grep(?s:.*)^The details", text)
        return set(re.findall(r"(?<!\S)--?\w[\w-]*", " ".join(terms)))

    own = flags_of(command)
    foreign = """-E -g --iglob -t --hidden -. --backup --ignore-file -S --smart-case --search-zip
        --follow --maxdepth --multiline --column --passthru -M -N -p --context-separator --files"""
    for flag in foreign.split():
        advice = re.search(r"\((.*)\); see", refusal(f"{command} {flag}"))[1]
        for other, named in re.findall(r"'occur (\w+) (-[\w-]+)", advice):
            assert named in flags_of(other)
        assert set(re.findall(r"(?<!\S)--?\w[\w-]*", re.sub("'.*'", "", advice))) <= own, flag
