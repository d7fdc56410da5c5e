"""FASTA and FASTQ."""

import json
import random

import pytest
from tool import SPLITS, Live, measures_memory, occur, output, refusal, shell, write


def bed(records, motifs):
    rows = []
    for name, sequence in records:
        spellings = [(m, m, "+") for m in motifs]
        spellings += [(m[::-1].translate(str.maketrans("ACGT", "TGCA")), m, "-") for m in motifs]
        for start in range(len(sequence)):
            here = [s for s in spellings if sequence.upper().startswith(s[0], start)]
            for _, motif, strand in sorted(here, key=lambda s: len(s[0])):
                rows.append(f"{name}\t{start}\t{start + len(motif)}\t{motif}\t0\t{strand}\n")
    return "".join(rows)


@pytest.mark.parametrize("seed", range(12))
def test_random_records_in_any_blocks(seed):
    draw = random.Random(seed)
    records = [
        (f"r{n}", "".join(draw.choices("ACGTacgtN", k=draw.choice([0, 1, 9, 150]))))
        for n in range(12)
    ]
    width, end = draw.choice([1, 7, 60]), draw.choice(["\n", "\r\n", "\r"])

    def wrapped(letters):
        return "".join(letters[at : at + width] + end for at in range(0, len(letters), width))

    text = ""
    for name, sequence in records:
        text += f"{'>@'[seed % 2]}{name} ACGT >x{end}{wrapped(sequence)}"
        if seed % 2:
            text += f"+{end}" + wrapped("".join(draw.choices("@+>ACGT", k=len(sequence))))
    write({"f": text})
    motifs = ["ACG", "AT", "GT", "AC", "T"]
    for block, threads in SPLITS:
        found = output(
            f"find --fasta --both-strands -j{threads} -e {' -e '.join(motifs)} f", block=block
        )
        assert found == bed(records, motifs)


@pytest.mark.parametrize(
    ("command", "text", "expected"),
    [
        ("count GT", ">a\nAC\n", "0\n"),
        ("count --both-strands GT", ">a\nAC\n", "1\n"),
        ("count --both-strands --by-pattern -e AT -e ac", ">a\nATGT", "2\tAT\n1\tac\n"),
        ("count --both-strands RNA", ">a\nTNY TAC\n", "1\n"),
        ("count --both-strands AAU", ">a\nAUU\n", "1\n"),
        ("find cg", "\n;note\n> a b\n\nA C\n\nG\n", "a\t1\t3\tcg\t0\t+\n"),
        ("find -H A", b">\xff\nA", "(standard input):\\xff\t0\t1\tA\t0\t+\n"),
        ("count A", "", "0\n"),
    ],
)
def test_output(command, text, expected):
    assert output(f"{command} --fasta", text) == expected


def test_several_files_give_plain_bed():
    write({"1": ">a\nA", "2": ">b\nA"})
    assert output("find --fasta A 1 2") == "a\t0\t1\tA\t0\t+\nb\t0\t1\tA\t0\t+\n"


def test_json():
    write({"f": ">a\nCGT"})
    record = json.loads(output("find --fasta --both-strands --json AC f"))
    assert record == {
        "path": "f",
        "record": "a",
        "start": 1,
        "end": 3,
        "strand": "-",
        "pattern": "AC",
    }


@pytest.mark.parametrize(
    ("flags", "text", "cause"),
    [
        ("--fasta A", "\nACGT\n", "line 2: this is not FASTA or FASTQ"),
        ("--fasta A", ">a\nAC\0\n", "line 2: this is not FASTA or FASTQ"),
        (
            "--fasta A",
            "@a\nA\n+\nI\n@b\r\nACGT\r\n+\r\nII",
            "line 5: the FASTQ record is cut short",
        ),
        ("--fasta A", "@a\nACGT\n", "line 1: the FASTQ record is cut short"),
        ("--fasta A", "@a\nA\n+\nII\n", "line 4: the FASTQ record's qualities"),
        ("--fasta A", "@a\nA\n@b\n", "line 3: the FASTQ record before has no +"),
        ("--fasta A", "@a\nA\n+\nI\nb\n", "line 5: a FASTQ record must start with @"),
        ("--fasta A", ">" + "x" * 4097, "limit of 4096"),
        ("--fasta A", ">a\nACGT>b\nAC", "line 2: a sequence holds >"),
        ("--fasta A", ">a\nACGT\n\ufeff>b\n", "line 3: a sequence holds >"),
        ("--fasta -e '>motif' -e ACGT", "", "one motif a line"),
        ("--both-strands A", "", "needs --fasta"),
        ("--fasta --both-strands AEC", "", "'E' is no nucleotide code"),
        (r"--fasta --escapes 'A\nC'", "", "newline"),
        ("--fasta --hex 41", "", "--hex"),
    ],
)
def test_mistakes_are_named(flags, text, cause):
    assert cause in refusal(f"count {flags}", text)


def test_fasta_without_the_flag_gets_one_message():
    write({"1": ">a\nACGT\nACGT\n", "2": "@r\nACGT\n+\nIIII\n", "mail": "> hello\nthanks\n"})
    result = occur("count --total GT mail 1 2")
    assert (result.text, result.status) == ("3\n", 0)
    assert result.err.startswith("occur: 1: ")
    assert result.err.count("--fasta") == 1


def test_a_live_pipe_is_answered_at_once():
    with Live("find --fasta CG") as live:
        live.trickle(b">id one\nAC\nG")
        live.expect("id\t1\t3\tCG\t0\t+\n")


@measures_memory
@pytest.mark.parametrize("line", ["A" * 60, r">read\nACCA"], ids=["a chromosome", "many reads"])
def test_memory_is_fixed(line):
    out, peak = shell(
        f"(echo '>s'; yes $'{line}' | head -n 8000000; echo GG) | OCCUR count -j2 --fasta AGG"
    )
    assert out == "1\n"
    assert peak <= 32
