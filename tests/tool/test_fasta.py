"""FASTA and FASTQ."""

import json
import random
import subprocess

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


@measures_memory
def test_long_ids_take_fixed_memory():
    out, peak = shell(f"yes $'>{'n' * 4000}\\nA' | head -n 60000 > f; OCCUR count -j2 --fasta A f")
    assert out == "30000\n"
    assert peak <= 32


@pytest.mark.parametrize("seed", range(20))
def test_degenerate_motifs_agree_with_seqkit(seed):
    draw = random.Random(seed)
    sizes = [draw.choice([1, 30, 900]) for _ in range(6)]
    letters = [("".join(draw.choices("ACGTacgtN", [9] * 8 + [1], k=size))) for size in sizes]
    write({"f": "".join(f">r{n}\n{sequence}\n" for n, sequence in enumerate(letters))})

    def motif():
        parts = [draw.choices("ACGTRYSWKMBDHVN", k=draw.randint(1, 4)) for _ in range(2)]
        core = ("N" * draw.choice([0, 0, 4, 30])).join(map("".join, parts[: draw.randint(1, 2)]))
        return "N" * draw.choice([0, 0, 1, 20]) + core + "N" * draw.choice([0, 0, 3])

    write({"p": "".join(f">m{n}\n{text}\n" for n, text in enumerate({motif(), motif(), motif()}))})
    seqkit = subprocess.check_output(
        ["seqkit", "locate", "-di", "--bed", "-t", "dna", "-f", "p", "f"], text=True
    )
    rows = [line.split("\t") for line in seqkit.splitlines()]
    rows.sort(key=lambda row: (row[0], int(row[1]), int(row[2]), row[5], row[3]))
    apart, ends = [], {}
    for row in sorted(rows, key=lambda row: (row[0], int(row[1]), -int(row[2]))):
        if int(row[1]) >= ends.get(row[0], 0):
            apart.append(row)
            ends[row[0]] = int(row[2])
    output("index build --fasta -o i f")
    flags = "--fasta --degenerate --both-strands -f p"
    for (block, threads), source in zip([*SPLITS, (None, 1)], [*"ffff", "--index i"], strict=True):
        for mode, expected in (("", rows), ("--no-overlap", apart)):
            found = output(f"find {flags} {mode} -j{threads} {source}", block=block)
            assert [line.split("\t") for line in found.splitlines()] == expected
        counts = output(f"count {flags} --by-pattern {source}", block=block).split()
        assert [int(n) for n in counts[::2]] == [
            [row[3] for row in rows].count(m) for m in counts[1::2]
        ]


@pytest.mark.parametrize("source", ["f", "--index i"])
@pytest.mark.parametrize("text", [">a\nAAUGCAA\n", ">a\nAATGCAA\n", ">a\nAAUGCAA\n>b\nTT"])
def test_t_and_u_are_equal_in_nucleotides(text, source):
    write({"f": text})
    output("index build --fasta -o i f")
    assert output(f"count --fasta --both-strands GCA {source}") == "2\n"
    assert output(f"count --fasta --degenerate AUG {source}") == "1\n"


def test_gaps_of_any_usual_length():
    for gap in (9, 11, 3000):
        text = f">a\nCCA{'ACT' * gap:.{gap}}TGG\n>b\nCCA{'N' * gap}TGG\n"
        assert output(f"count --fasta --degenerate --both-strands CCA{'N' * gap}TGG", text) == "2\n"
    assert "limit of 4096" in refusal(f"count --fasta --degenerate A{'N' * 4200}A", text)
    assert "'E' is no nucleotide code" in refusal("count --fasta --degenerate AEA", text)


def test_long_motifs_with_a_few_codes():
    genome = "".join(random.Random(1).choices("ACGT", k=30_000))
    for sequence, motif in {
        genome: "N".join(genome[at : at + 999] for at in range(0, len(genome), 1000)),
        "A" * 10_006: "A" * 5000 + "N" * 6 + "A" * 5000,
    }.items():
        assert output(f"count --fasta --degenerate {motif}", f">s\n{sequence}\n") == "1\n"


def test_whole_words_and_gaps_of_an_alignment():
    text = ">a\nACG-ACGT-AAG\n>b\nA-G\n"
    assert output("count --fasta --degenerate -w NNG", text) == "2\n"
    assert output("count --fasta --degenerate -- -NNNN-", text) == "1\n"


@pytest.mark.parametrize("seed", range(6))
def test_the_matched_letters(seed):
    draw = random.Random(seed)
    records = {
        f"r{n}": "".join(draw.choices("ACGTacgtNu", k=draw.choice([3, 90]))) for n in range(9)
    }
    write({"f": "".join(f">{name}\n{letters}\n" for name, letters in records.items())})
    output("index build --fasta -o i f")
    around, flags = draw.choice([0, 1, 25]), "--fasta --degenerate --both-strands -e NGG -e ARNNT"
    expected = []
    for line in output(f"find {flags} f").splitlines():
        name, start, end, _, _, strand = line.split("\t")
        start, end, sequence = int(start), int(end), records[name].lower().replace("u", "t")
        letters = sequence[:start][::-1][:around][::-1] + sequence[start:end].upper()
        letters += sequence[end:][:around]
        if strand == "-":
            letters = letters[::-1].translate(str.maketrans("ACGTacgt", "TGCAtgca"))
        expected.append((line, letters))
    assert expected
    for (block, threads), source in zip([*SPLITS, (None, 1)], [*"ffff", "--index i"], strict=True):
        command = f"find {flags} --letters --around {around} -j{threads} {source}"
        assert output(command, block=block).splitlines() == list(map("\t".join, expected))
        rows = map(json.loads, output(f"{command} --json", block=block).splitlines())
        assert [row["match"] for row in rows] == [letters for _, letters in expected]


def test_letters_wait_for_a_live_input():
    with Live("find --fasta --letters --around 2 CG") as live:
        live.send(">s\nACGU")
        live.expect_nothing()
        live.send("UA")
        live.expect("s\t1\t3\tCG\t0\t+\taCGuu\n")


def test_letters_are_asked_for_by_name():
    for flag in ("-o", "--around 1"):
        result = occur(f"find --fasta {flag} CG", ">s\nACGT\n")
        assert result.text == "s\t1\t3\tCG\t0\t+\n"
        assert "--letters" in result.err
    assert output("find --fasta --letters -o CG", ">s\nACGT\n").endswith("\tCG\n")
    assert output("find --fasta --letters -so --around 1 CG", ">s\nACGT\n").endswith("\tCG\n")
    assert "--letters needs --fasta" in refusal("find --letters CG", "ACGT")


def test_codes_without_the_flag_get_a_hint_in_nucleotides_only():
    assert "--degenerate" in occur("count --fasta GANTC", ">s\nTTGACTCAAGAATC\n").err
    assert output("count --fasta MKV", ">p\nMKVLEEFPQIW\n") == "1\n"
    assert output("count --fasta NNN", ">s\nACGTNNNACGT\n") == "1\n"


def test_digits_are_skipped_and_odd_motifs_refused():
    assert output("find --fasta CGT", ">s\n  1 aac\n 61 gtt\n") == "s\t2\t5\tCGT\t0\t+\n"
    assert "'[AT]G' is no motif" in refusal("count --fasta '[AT]G'", ">s\nAG\n")


def test_blocks_that_long_ids_keep_short_are_tallied_once():
    write({"f": "".join(f">{n:04000}\nAC\n" for n in range(1500)), "p": f"A\n{'G' * 9000}\n"})
    for _ in range(10):
        assert output("count --fasta --by-pattern -j4 -f p f").startswith("1500\tA\n")


@pytest.mark.parametrize("seed", range(4))
def test_an_index_of_both_t_and_u_answers_as_a_scan(seed):
    draw = random.Random(seed)
    long = "ACG" + "T" * 24 + "GCA"

    def sequence():
        parts = draw.choices([long, "A" * 300, "C", "G", "TT", "GAT"], k=200)
        return "".join("U" if x == "T" and draw.random() < 0.02 else x for x in "".join(parts))

    write({"f": "".join(f">r{n}\n{sequence()}\n" for n in range(4))})
    output("index build --fasta -o i f")
    motifs = f"--fasta --both-strands --degenerate -e {long} -e NNGAUN -e TTK"
    for command in ("find", "find --no-overlap", "count", "count --by-pattern"):
        assert output(f"{command} {motifs} --index i") == output(f"{command} {motifs} f") != ""


@pytest.mark.parametrize("source", ["f", "--index i"])
def test_each_id_of_one_sequence_gets_its_count(source):
    write({"f": ">s\nACGACG\n", "p": ">a\nACG\n>b\nGA\n>c\nacg\n>a\nACG\n>d\nTT\n>e\nGA\n"})
    output("index build --fasta -o i f")
    assert output(f"count --fasta --by-pattern -f p {source}") == "2\ta\n1\tb\n2\tc\n0\td\n1\te\n"
    assert output(f"count --fasta -f p {source}") == "3\n"
    assert "'c' is listed as 'a'" in occur(f"find --fasta -f p {source}").err
