"""sumfit reconcile: two files, their keys and their dates."""

import datetime
import json
from pathlib import Path

import openpyxl
import pytest

from sumfit._tables.figures.dates import DateColumn

INVOICES = "no,client,issued,amount\nA1,17,2026-03-01,10.00\n=A2,17,2026-03-20,10.00\n"
INVOICES += "A3,18,2026-03-02,7.50\nA4,18,2026-03-03,1.00\n"
STATEMENT = "Kunde;Tag;Betrag\n17;25.03.2026;10,00\n18;05.03.2026;8,50\n19;06.03.2026;3,00\n"
BOTH = "reconcile", "-", "--targets", "bank.csv", "--key", "client=Kunde"
DATED = *BOTH, "--date", "issued=Tag", "--within"


@pytest.fixture
def run(sumfit):
    def with_statement(*words, statement=STATEMENT):
        Path("bank.csv").write_text(statement, encoding="utf-8")
        return sumfit(*words, stdin=INVOICES)

    return with_statement


def test_the_four_lists_have_their_totals(run):
    ran = run(*DATED, 30)
    assert ran.status == 0
    assert [line for line in ran.out.splitlines() if line] == [
        "Certain: 1 match, total 8.50",
        "Match 2: 8.50  05.03.2026  (row 3)",
        "   = 7.50  A3  (row 4)",
        "   + 1.00  A4  (row 5)",
        "Doubtful: 1 match, total 10.00",
        "Match 1: 10.00  25.03.2026  (row 2)",
        "   = 10.00  A1  (row 2)",
        "  or 10.00  =A2  (row 3)",
        "Unmatched targets: 1 row",
        "  Row  Betrag  Tag",
        "    4    3.00  06.03.2026",
        "Total    3.00",
        "Open amounts: 1 row",
        "  Row  amount  no",
        "    3   10.00  =A2",
        "Total   10.00",
        "Matched 2 of 3 targets, 1 for certain; no reconciliation matches more. "
        "Even a certain match's rows may be meant for an unmatched target.",
    ]
    assert 'in --targets, read 3 rows from column "Betrag", total 21.50' in ran.err
    assert "no amount has the key of row 4" in ran.err


def test_with_no_certain_match_there_is_no_caution_about_one(sumfit):
    Path("targets.txt").write_text("-5\n-7\n")
    ran = sumfit("reconcile", "-", "--targets", "targets.txt", stdin="5\n7\n")
    assert "0 for certain; no reconciliation matches more.\n" in ran.out


def test_json_has_both_receipts(run):
    answer = json.loads(run(*DATED, 10, "--json").out)
    assert [match and match["labels"] for match in answer["matches"]] == [
        ["=A2"],
        ["A3", "A4"],
        None,
    ]
    assert (answer["ambiguous"], answer["unused"]) == ([False, False, None], [0])
    assert (answer["input"]["rows"], answer["input"]["targets"]["total"]) == (4, 21.5)


def test_both_tables_are_written(run):
    assert (
        run(*BOTH, "--output", "out.csv").status == run(*BOTH, "--output", "out.xlsx").status == 0
    )
    assert Path("out.csv").read_text("utf-8").splitlines()[1:3] == [
        "A1,17,2026-03-01,10.00,1",
        "'=A2,17,2026-03-20,10.00,",
    ]
    assert Path("out-targets.csv").read_text("utf-8").splitlines() == [
        "Kunde;Tag;Betrag;match;certain",
        "17;25.03.2026;10,00;1;no",
        "18;05.03.2026;8,50;2;yes",
        "19;06.03.2026;3,00;;",
    ]
    book = openpyxl.load_workbook("out.xlsx")
    assert [cell.value for cell in book["Amounts"]["E"]] == ["match", 1, None, 2, 2]
    assert [cell.value for cell in book["Targets"]["D"]] == ["match", 1, 2, None]


def test_dates_that_could_be_swapped_are_pointed_out(run):
    statement = "Kunde,Tag,Betrag\n18,05/03/2026,8.50\n"
    ran = run(*DATED, 10, statement=statement)
    assert "with the month first; pass --day-first" in ran.err
    assert "Matched 0 of 1" in ran.out
    assert "day and month could be swapped" in ran.out.splitlines()[-1]
    ran = run(*DATED, 10, "--day-first", statement=statement)
    assert ran.out.endswith("Matched 1 of 1 target, 1 for certain.\n")
    assert "swapped" not in ran.err


@pytest.mark.parametrize(
    ("words", "statement", "message"),
    [
        (
            (*DATED, 5),
            "Kunde,Tag,Betrag\n1,soon,2\n",
            'in --targets, row 2, column "Tag": "soon" is not a date',
        ),
        ((*DATED, 5), "Kunde,Tag,Betrag\n1,,2\n", "is empty, but a date is needed"),
        (
            (*DATED, 5),
            "Kunde,Tag,Betrag\n1,13/1/26,2\n1,1/13/26,2\n",
            "is no date with the day first",
        ),
        (BOTH, "Kunde,in,out\n1,2,3\n", "--target-column"),
        (BOTH, "Name,Betrag\nx,2\n", 'in --targets, --key "Kunde" is not among'),
        ((*BOTH, "--within", 5), STATEMENT, "--date and --within go together"),
        ((*BOTH, "--output", "bank.csv"), STATEMENT, "is the input file"),
        ((*BOTH, "--tolerance", "-1"), STATEMENT, "--tolerance is -1"),
        (("reconcile", "-", "--targets", "-"), STATEMENT, "only one of the two files"),
    ],
)
def test_bad_input_is_named_with_its_file(run, words, statement, message):
    ran = run(*words, statement=statement)
    assert (ran.status, ran.out) == (2, "")
    assert message in ran.err


def test_the_targets_have_flags_of_their_own(run):
    statement = "Kunde,out,in,state\n18,,8.50,booked\n17,,10.00,pending\n"
    flags = "--target-debit", "out", "--target-credit", "in", "--target-where", "state=booked"
    assert run(*BOTH, *flags, statement=statement).out.endswith(
        "Matched 1 of 1 target, 1 for certain.\n"
    )


@pytest.mark.parametrize(
    "cell",
    [
        *["2026-03-14", "2026/3/14", "20260314", "14032026", "2026-03-14T23:59:00+01:00", "46095"],
        *[
            "14.03.26",
            "3/14/2026 9:05 PM",
            "14-Mar-26",
            "14MAR2026",
            "March 14th, 2026",
            "Sat, 14 Mar 2026",
        ],
        *[
            "14. März 2026",
            "14 mars 2026",
            "14 de marzo de 2026",
            "2026年3月14日",
            "Saturday 14 March 2026",
        ],
    ],
)
def test_dates_as_people_write_them(cell):
    column = DateColumn([cell], str)
    assert column.dates(column.settled_order() or "day") == [datetime.date(2026, 3, 14)]
    assert column.doubtful_cell() is None


def test_few_rows_and_the_closest_first(sumfit):
    ran = sumfit("subset-sum", "-", "--target", 10, "--max-items", 2, stdin="2 3 5 9")
    assert ran.out.endswith("With at most 2 rows: No exact match exists; the closest below is 9.\n")
    flags = "--tolerance", 2, "--order", "closest", "--json"
    ran = sumfit("match", "-", "--target", 10, *flags, stdin="2 3 5 9")
    assert json.loads(ran.out)["matches"][0]["total"] == 10
