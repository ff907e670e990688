"""Headers of two rows, quotation marks, and the output of tools."""

import csv
import io
import json
import random
from decimal import Decimal

import pytest


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("Artikel;Messung\nName;Gewicht (kg)\na;5\nb;6\n", ""),
        ("Item,Q1,Q1\nname,plan,real\na,1,5\nb,2,6\n", "--column real"),
        ("Date,Memo,Amount,\n,,Out,In\n1 May,a,,5\n2 May,b,,6\n", "--credit In --label Memo"),
        ("Tests,Values\nfile,seconds\na,5\nb,6\n", "--column Values"),
    ],
)
def test_a_header_of_two_rows(read, text, flags):
    assert read(text, *flags.split()).amounts == [5, 6]


def test_a_bad_first_cell_is_no_header(refusal):
    assert 'row 2, column "Values": "slow"' in refusal("Tests,Values\napi,slow\na,5\nb,6\n")


@pytest.mark.parametrize(
    "text",
    [
        'n,v\nBolt,5\n",10\n",20\n',
        'v;n\n5;Bolt\n10;"\n20;"\n',
        'n,kind,v\nBolt,M4,5\n",",10\n"x",",20\n',
        'n\tv\nBolt\t5\n"\t10\nNut\t20\n',
        'n,v\n"Bolt\n",5\n",",10\n"\nNut",20\n',
        'v,n\n5,"\nBolt"\n10,""""\n20,""\n',
    ],
)
def test_ditto_marks_and_their_look_alikes(read, text):
    assert read(text).amounts == [5, 10, 20]


@pytest.mark.parametrize("cell", ['"12"34', '"1",5"0', '"12".5', ' "12"34'])
def test_text_after_a_closing_quote_makes_no_number(refusal, cell):
    assert "row 3" in refusal(f"n,v\nb,5\na,{cell}\nc,6\n")


def test_rows_inside_quotes_get_a_note(read):
    assert "looks like a row" in read('n\tv\n"Heavy\t5\npipe 3"\t6\nnut\t7\n').notes


LISTINGS = [
    "insgesamt 48\n-rw-r--r-- 1 kim kim 12000  3. Mär 10:15 a 1.mkv\n"
    "-rw-r--r-- 1 kim kim  8000 14. Mär 2030  b, c; d.mkv\n",
    "-rw-r--r--@ 1 kim Domain Users 12000 2031-03-03 10:15 a 1.mkv\n"
    "-rw-r--r--. 1 kim staff 8000 2031-03-03 10:15 b, c; d.mkv\n",
    "-rw-r--r-- 1 12000 Mar  3 10:15 a 1.mkv\n-rw-r--r-- 1 8000 Mar 14  2030 b, c; d.mkv\n",
    "12000\ta 1.mkv\n8000\tb, c; d.mkv\n",
]


@pytest.mark.parametrize("text", LISTINGS)
def test_file_names_keep_their_spaces(sumfit, text):
    answer = json.loads(sumfit("partition", "-", "--json", stdin=text).out)
    assert answer["totals"] == [12000, 8000]
    assert answer["labels"] == [["a 1.mkv"], ["b, c; d.mkv"]]


def test_sizes_from_ls_lh(read):
    text = "total 1.5G\n-rw-r--r-- 1 a a 1.5G Mar 3 10:15 x y\n-rw-r--r-- 1 a a 77 Mar 3 10:15 z\n"
    assert read(text).amounts == [3 * 2**29, 77]


def test_counts_from_wc(read):
    assert read("  12 my notes.txt\n 300 a.txt\n 312 total\n").amounts == [12, 300]


@pytest.mark.parametrize("line", ["1 250 rent", "rent - 250"])
def test_spaces_that_may_be_part_of_an_amount(refusal, line):
    around = "5 a\n{}\n6 b\n" if line[0] == "1" else "a 5\n{}\nb 6\n"
    assert "row 2 has 3 cells" in refusal(around.format(line))


def test_a_heading_over_the_currency(refusal, read):
    text = "n;Saldo;\na;€;5\nb;€;6\n"
    assert "--column 3" in refusal(text, "--column", "Saldo")
    assert read(text, "--column", "3") == ([5, 6], "")


@pytest.mark.parametrize(
    "form", ["\u200f{}\xa0ر.س.\u200f", "\u2066{} ₪\u2069", "{} лв.", "ريال {}"]
)
def test_currencies_in_other_scripts(read, form):
    assert read(f"a;{form.format(5)}\nb;{form.format(6)}\n").amounts == [5, 6]


WORDS = [("Debit", "Credit"), ("D", "C"), ("S", "H"), ("Af", "Bij"), ("支出", "收入")]
PAYEES = ["Quay Fuel", "Balance bike", "Total Wine", "Holm, Weide", 'pipe 3"', "Café", "Deposit"]
BALANCES = [
    ("Opening balance", "Closing balance"),
    ("Anfangssaldo", "Endsaldo"),
    ("期初余额", "期末余额"),
]


def written_ledger(rng):
    """Amounts of both signs, the text of a statement that holds them, and the flags it needs."""
    cents = [rng.randrange(1, 10 ** rng.randint(3, 8)) for _ in range(rng.randint(3, 9))]
    values = [Decimal(cent * (-1) ** at).scaleb(-2) for at, cent in enumerate(cents)]
    rng.shuffle(values)
    marks = rng.choice([".", ",", ".,", ",.", ", ", ".'"])
    currency = rng.choice(["{}", "${}", "{} €"])
    out, into = rng.choice(WORDS)
    layout = rng.choice(["minus", "brackets", "column", "suffix", "sides", "signed sides"])

    def cells(value):
        digits = f"{abs(value):,f}".translate({ord("."): marks[0], ord(","): marks[1:]})
        text, word = currency.format(digits), out if value < 0 else into
        return {
            "minus": ["-" * (value < 0) + text],
            "brackets": [f"({text})" if value < 0 else text],
            "column": [text, word],
            "suffix": [f"{text} {word}"],
            "sides": [text, ""] if value < 0 else ["", text],
            "signed sides": [f"-{text}", ""] if value < 0 else ["", text],
        }[layout]

    names = ["Out", "In"] if "sides" in layout else ["Amount", "Type"][: 1 + (layout == "column")]
    rows = [["2031-03-02", rng.choice(PAYEES), *cells(value)] for value in values]
    if rng.random() < 0.5:
        opening, closing = rng.choice(BALANCES)
        start = Decimal(rng.randrange(-(10**6), 10**6)).scaleb(-2)
        rows.insert(0, ["2031-03-01", opening, *cells(start)])
        rows.append(["2031-03-31", closing, *cells(start + sum(values))])
    if rng.random() < 0.3:
        rows.append(["", rng.choice(["Total", "Summe", "合计"]), *cells(sum(values))])
    rows.insert(0, ["Date", "Details", *names])
    rows = rng.choice([[], [["Statement"], []]]) + rows
    rows += rng.choice([[], [["End of statement"] * len(rows[-1])]])
    order = rng.sample(range(2 + len(names)), 2 + len(names))
    rows = [[row[at] for at in order] if len(row) > 1 else row for row in rows]
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(text := io.StringIO(), delimiter=rng.choice(",;\t|"), quoting=quoting).writerows(
        rows
    )
    return values, text.getvalue(), ["--debit", "Out", "--credit", "In"] * ("sides" in layout)


def test_a_ledger_in_any_layout_gives_back_its_amounts(read):
    for seed in range(400):
        values, text, flags = written_ledger(random.Random(seed))
        assert read(text, *flags).amounts == values, text
