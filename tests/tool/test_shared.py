"""`occur shared`."""

import gzip
import json
import random
import re
from pathlib import Path

import pytest
from oracle import related_texts, shared_passages
from packing import tarred
from records import jsonl
from tool import SPLITS, marked, measures_memory, occur, on_terminal, output, refusal, shell, write

FOX = "the quick brown fox jumps over the lazy dog, and then over the hedge"


def objects(command, **options):
    return [json.loads(line) for line in output(f"{command} --json", **options).splitlines()]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("form", ["files", "records", "fasta"])
def test_every_form_of_the_output_is_that_of_brute_force_for_any_blocks(form, seed):
    documents = related_texts(seed, 7, "ACGT" if form == "fasta" else "ab é\n")
    flags = {"files": "", "records": "--field t --id id", "fasta": "--fasta"}[form]
    for side, texts in (("q", documents[:2]), ("c", documents[2:])):
        named = {f"{side}/{number}": text for number, text in enumerate(texts)}
        if form == "records":
            named = {side: jsonl(*({"id": name, "t": text} for name, text in named.items()))}
        if form == "fasta":
            wrapped = {
                name: re.sub("(.{7})", r"\1\n", text.lower()) for name, text in named.items()
            }
            named = {side: "".join(f">{name} x\n{text}\n" for name, text in wrapped.items())}
        write(named)
    length = (4, 13, 25, 50)[seed]
    passages, sources = shared_passages(documents[:2], documents[2:], length)
    assert passages
    expected = [
        (
            f"q/{row}",
            start,
            end,
            count,
            f"c/{source}",
            offset,
            documents[row].encode()[start:end].decode(),
        )
        for row, start, end, count, source, offset in passages
    ]
    keys = ["name", "start", "end", "count", "source", "offset", "text"]
    for block, threads in [*SPLITS, (170, 3)]:
        command = f"shared -s -j {threads} --min-length {length} {flags} q c"
        assert [tuple(map(one.get, keys)) for one in objects(command, block=block)] == expected
        assert output(f"{command} -l", block=block).split() == [f"c/{n}" for n in sources]
    covered = [
        len({at for one in passages if one[0] == row for at in range(one[1], one[2])})
        for row in (0, 1)
    ]
    assert output(f"{command} --coverage") == "".join(
        f"q/{row}\t{covered[row]}\t{len(documents[row].encode())}\n" for row in (0, 1)
    )


@pytest.mark.parametrize(("block", "threads"), [*SPLITS, (300, 2)])
def test_a_fold_gives_the_offsets_of_both_originals(block, threads):
    filler = "Nothing in this line is in the essay at all. " * 20
    copy = "ÉTÉ  in der\r\n   STRASSE, ﬁne\u00ad and dandy"
    write(
        {
            "q": "Ein e\u0301te\u0301 in der Straße, fine and dandy!",
            "c": f"{filler}({copy}){filler}" * 2,
        }
    )
    (found,) = objects(f"shared -j {threads} --fold all --min-length 20 q c", block=block)
    assert found["text"] == "e\u0301te\u0301 in der Straße, fine and dandy"
    assert (found["start"], found["count"], found["offset"]) == (4, 2, len(filler) + 1)


def test_it_reads_what_a_search_reads():
    write({"q": marked(FOX, "utf-8"), "c/a.gz": gzip.compress(marked(f"1 {FOX}", "utf-16-le"))})
    write({"c/b.tar": tarred({"m": FOX.encode()}), "c/c": marked(FOX, "utf-8"), "c/d.bak": FOX})
    assert output("shared --archives --exclude '*.bak' q c") == f"q\t3\t71\t3\tc/a.gz\t2\t{FOX}\n"
    assert output("shared -l --archives q c") == "c/a.gz\nc/b.tar!/m\nc/c\nc/d.bak\n"
    assert output("shared --include c q c").split("\t")[4:6] == ["c/c", "3"]
    assert output("shared -l q", FOX) == "(standard input)\n"
    assert output("shared -lZ - c/c c/d.bak", FOX) == "c/c\0c/d.bak\0"


def test_file_is_skipped_in_a_directory_but_read_if_it_is_named():
    write({"d/q": FOX, "d/other": "x"})
    assert occur("shared d/q d").status == 1
    assert output("shared --coverage d/q d/q") == "d/q\t68\t68\n"


def test_each_side_may_have_its_own_field():
    write({"q": jsonl({"question": "Who?"}, {"question": FOX})})
    write({"c": jsonl({"id": 7, "m": [{"text": FOX}, {"text": FOX}]}, {"m": {"text": f"- {FOX}"}})})
    command = "shared --field question --field m.text --id id q c"
    assert objects(command) == [
        {"name": "q:2", "field": "question", "start": 0, "end": 68, "count": 3}
        | {"source": "7", "source_field": "m.0.text", "offset": 0, "text": FOX}
    ]
    assert output(f"{command} -l") == "7\nc:2\n"
    assert objects(f"{command} --coverage")[0] == {
        "name": "q:1",
        "field": "question",
        "covered": 0,
        "size": 4,
    }
    assert "give a --field for each side" in occur("shared --field question q c").err
    assert "no record has the field 'txt'" in occur(f"{command} --field txt").err
    assert "the first of q has question" in refusal("shared --field m.text q c")


@pytest.mark.parametrize("start", ["", "\n", "[1] ", "{braces}\n", '"quoted"\n', "12\n"])
def test_a_file_that_starts_with_no_record_is_one_text(start):
    write({"q": start + FOX, "c": jsonl({"text": FOX})})
    assert output("shared --coverage --field text q c") == f"q\t68\t{68 + len(start)}\n"


def test_a_record_with_a_huge_id_keeps_its_line():
    write({"q": FOX, "c": jsonl(*({"id": "x" * size, "text": FOX} for size in (4096, 4097)))})
    assert output("shared -l --field text --id id q c").split() == ["x" * 4096, "c:2"]


def test_a_pretty_printed_file_gets_a_warning():
    write({"q": json.dumps([{"text": FOX}], indent=2), "c": jsonl({"text": FOX})})
    assert (
        "read as one text, since its first line is no record; 'jq -c .[]'"
        in occur("shared --field text q c").err
    )


def test_a_line_that_is_not_json_is_read_both_ways_and_counts_once():
    write({"q": "C:\\new folder | one line\ntwo lines | before all that"})
    Path("c").write_text('{"t": "before all that, C:\\new folder, one line\\ntwo lines')
    found = occur("shared --jsonl --min-length 12 q c")
    assert "not JSON" in found.err
    assert [(line.split("\t")[3], line.split("\t")[6]) for line in found.text.splitlines()] == [
        ("1", "C:\\new folder"),
        ("1", " one line\\ntwo lines"),
        ("1", "before all that"),
    ]


def test_names_and_texts_stay_text():
    write({"q\t\x1b": "é\x07" * 100, "c\n": "é\x07" * 100})
    assert (
        output(["shared", "q\t\x1b", "c\n"])
        == "q\\t\\x1b\t0\t300\t1\tc\\n\t0\t" + "é\\x07" * 53 + "…\n"
    )


def test_a_terminal_gets_colours_and_totals():
    write({"q/1": FOX, "q/2": "short", "c": FOX})
    shown = on_terminal("shared q c")
    assert f"\x1b[1;31m{FOX}\x1b[0m\n" in shown
    assert shown.endswith(
        "occur: 1 passage, with 68 of 73 bytes, in 1 of 2 documents; FILE has 1 document shorter "
        "than --min-length\n"
    )


@pytest.mark.parametrize(
    ("corpus", "hint"),
    [
        (jsonl({"text": FOX + "\n"}), "--jsonl"),
        (FOX.encode("utf-16-le"), "--encoding"),
        (tarred({"m": b"x"}), "--archives"),
        (">s\n" + "ACGT" * 20 + "\n", "--fasta"),
    ],
)
def test_what_could_hide_a_passage_gets_a_hint_on_either_side(corpus, hint):
    write({"plain": FOX, "odd": corpus})
    assert hint in occur("shared plain odd").err
    assert hint in occur("shared odd plain").err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "FILE is missing"),
        ("missing c", "No such file"),
        ("empty c", "no text"),
        ("- -", "standard input"),
        ("q missing", "No such file"),
        ("--min-length 0 q c", "--min-length"),
        ("--coverage -l q c", "exclude each other"),
        ("-Z q c", "needs -l"),
        ("--fold all --fasta q c", "--fasta"),
        ("--fold all --normalize q c", "--normalize"),
    ],
)
def test_refusals(arguments, cause):
    write({"q": FOX, "c": FOX, "empty": ""})
    assert cause in refusal(f"shared {arguments}")


@measures_memory
def test_a_file_past_the_limit_is_refused():
    write({"c": FOX})
    assert "256 MiB" in refusal("shared /dev/zero c")


@measures_memory
def test_memory_does_not_grow_with_the_corpus():
    write({"q": "a" * 1000 + "\n" + FOX})
    out, peak = shell(f"yes '{FOX}' | head -n 5000000 | OCCUR shared q")
    assert out.split("\t")[1:4] == ["1000", "1069", "4999999"]
    assert peak < 32
    out, peak = shell("head -c 30000000 /dev/zero | tr '\\0' a | OCCUR shared -j2 q")
    assert out.split("\t")[1:4] == ["0", "1000", "29999001"]
    assert peak < 256


@measures_memory
@pytest.mark.parametrize(("is_run", "multiple"), [(False, 25), (True, 60)])
def test_memory_is_a_multiple_of_a_file_that_is_its_own_corpus(is_run, multiple):
    size = 8 << 20
    write({"q": b"a" * size if is_run else random.Random(1).randbytes(size)})
    out, peak = shell("cat q q | OCCUR shared -j1 --raw --coverage q")
    assert out == f"q\t{size}\t{size}\n"
    assert peak < 16 + 8 * multiple
