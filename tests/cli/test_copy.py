"""--output writes the input back with one more column, and harms nothing."""

import datetime
import json
import os
from pathlib import Path

import openpyxl
import pytest

LEDGER = 'Title\n\nname;amount\n=1+1;1.250,40\n@x;-120,15\n-a;\n" +b";3\nTotal;1.133,25\n'
MATCH = "match", "in.csv", "--target", "1130.25"


@pytest.fixture(autouse=True)
def _ledger(sumfit):
    Path("in.csv").write_text(LEDGER)


def test_csv_keeps_every_row_and_runs_no_formula(sumfit):
    assert sumfit(*MATCH, "--output", "out.csv").status == 0
    assert Path("out.csv").read_text().splitlines() == [
        "Title",
        "",
        "name;amount;match",
        "'=1+1;1.250,40;1",
        "'@x;-120,15;1",
        "'-a;;",
        "' +b;3;",
        "Total;1.133,25;",
    ]


def test_xlsx_stores_amounts_as_numbers_and_text_as_text(sumfit):
    sumfit(*MATCH, "--output", "out.xlsx")
    row = openpyxl.load_workbook("out.xlsx").active[4]
    assert [(cell.value, cell.data_type) for cell in row] == [
        ("=1+1", "s"),
        (1250.4, "n"),
        (1, "n"),
    ]


def test_xlsx_keeps_dates_and_long_numbers(sumfit):
    book = openpyxl.Workbook()
    book.active.append([datetime.datetime(2024, 5, 6), "1234567890123456789"])
    book.save("in.xlsx")
    sumfit("match", "in.xlsx", "--target", "1234567890123456789", "--output", "out.xlsx")
    rows = list(openpyxl.load_workbook("out.xlsx").active.values)
    assert rows == [(datetime.datetime(2024, 5, 6), "1234567890123456789", 1)]


def test_json_holds_records(sumfit):
    sumfit(*MATCH, "--output", "out.json")
    records = json.loads(Path("out.json").read_text())
    assert records[0] == {"name": "=1+1", "amount": 1250.4, "match": 1}


@pytest.mark.parametrize(
    ("words", "stdin", "written"),
    [
        ("partition", "part,v\na,3\nb,4\nc,8\n", "part,v,part 2 a,3,2 b,4,2 c,8,1"),
        ("subset-sum --target 11", "3 4 8", "3,1 4,0 8,1"),
        ("unbounded --target 9", "3 7", "3,3 7,0"),
        ("match --target 9", "3 7", "3, 7,"),
    ],
)
def test_the_added_column(sumfit, words, stdin, written):
    sumfit(*words.split(), "-", "--output", "out.csv", stdin=stdin)
    assert " ".join(Path("out.csv").read_text().splitlines()) == written


@pytest.mark.parametrize("link", [None, os.link, os.symlink])
def test_the_input_is_never_overwritten(sumfit, link):
    if link:
        link("in.csv", "link.csv")
    ran = sumfit(*MATCH, "--output", "link.csv" if link else "./in.csv")
    assert ran.status == 2
    assert "is the input" in ran.err
    assert Path("in.csv").read_text() == LEDGER


@pytest.mark.parametrize("path", [".", "-", "missing/out.csv", "out.xls"])
def test_a_bad_destination_is_refused(sumfit, path):
    assert sumfit(*MATCH, "--output", path).status == 2
    assert os.listdir() == ["in.csv"]


@pytest.mark.parametrize(("fault", "status"), [(OSError(28, "full"), 2), (KeyboardInterrupt, 130)])
def test_a_failed_write_leaves_the_old_file_and_no_other(sumfit, monkeypatch, fault, status):
    def fail(_):
        raise fault

    Path("out.csv").write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    assert sumfit(*MATCH, "--output", "out.csv").status == status
    assert Path("out.csv").read_text() == "old"
    assert sorted(os.listdir()) == ["in.csv", "out.csv"]


def test_a_private_file_stays_private(sumfit):
    Path("out.csv").touch(0o600)
    sumfit(*MATCH, "--output", "out.csv")
    assert Path("out.csv").stat().st_mode & 0o777 == 0o600
