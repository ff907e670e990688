"""--output writes the input back with one more column, and harms nothing."""

import contextlib
import csv
import datetime
import io
import json
import os
import sys
from pathlib import Path

import openpyxl
import pytest

from sumfit._tables import Hints, read_table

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


@pytest.mark.parametrize("name", ["out.csv", "out.jsonl", "out.xlsx"])
def test_a_skipped_row_that_is_too_long_stays_clear_of_the_added_column(sumfit, name):
    words = "match", "-", "--target", 5, "--skip-rows", 3, "--output", name
    assert sumfit(*words, stdin="n,v\na,5\nb,6,1\nc,7\n").status == 0
    if name == "out.xlsx":
        rows = list(openpyxl.load_workbook(name).active.values)[1:]
    elif name == "out.csv":
        rows = [line.split(",") for line in Path(name).read_text().splitlines()[1:]]
    else:
        rows = [json.loads(line).values() for line in Path(name).read_text().splitlines()]
    cells = [[str(cell or "") for cell in row] for row in rows]
    assert cells == [["a", "5", "", "1"], ["b", "6", "1", ""], ["c", "7", "", ""]]


@pytest.mark.parametrize("link", [None, os.link, os.symlink])
def test_the_input_is_never_overwritten(sumfit, link):
    if link:
        with contextlib.suppress(OSError):
            link("in.csv", "link.csv")
        if not os.path.lexists("link.csv"):
            pytest.skip("this system makes no such link")
    ran = sumfit(*MATCH, "--output", "link.csv" if link else "./in.csv")
    assert ran.status == 2
    assert "is the input" in ran.err
    assert Path("in.csv").read_text() == LEDGER


@pytest.mark.skipif(sys.platform != "win32", reason="other systems replace such a file")
def test_a_locked_destination_is_refused_before_the_work(sumfit):
    import _winapi

    Path("out.csv").write_text("old")
    unshared = _winapi.CreateFile(
        "out.csv", _winapi.GENERIC_READ, 0, 0, _winapi.OPEN_EXISTING, 0, 0
    )
    ran = sumfit(*MATCH, "--output", "out.csv")
    _winapi.CloseHandle(unshared)
    assert (ran.status, ran.out) == (2, "")
    assert "read-only, or open in another program" in ran.err
    assert sorted(os.listdir()) == ["in.csv", "out.csv"]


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


@pytest.mark.skipif(sys.platform == "win32", reason="no POSIX permissions")
def test_a_private_file_stays_private(sumfit):
    Path("out.csv").touch(0o600)
    sumfit(*MATCH, "--output", "out.csv")
    assert Path("out.csv").stat().st_mode & 0o777 == 0o600


def copy_of(sumfit, source, data, suffix, *flags):
    Path(source).write_bytes(data.encode() if isinstance(data, str) else data)
    ran = sumfit("subset-sum", source, "--target", 5, "--output", f"out{suffix}", *flags)
    assert ran.status == 0, ran.err
    return Path(f"out{suffix}")


@pytest.mark.parametrize(
    ("words", "stdin"),
    [
        ("match --target 105 --all", "\n".join(map(str, range(1, 21)))),
        ("match --target 5", f"name,v\n{'x' * 32_768},5\n"),
        ("match --target 5", f"name,v\n{chr(0x1F600) * 16_384},5\n"),
        ("match --target 5", f"name,v\nx{chr(1) * 5000},5\n"),
    ],
    ids=["marks", "text", "pairs", "escapes"],
)
def test_xlsx_cuts_no_cell(sumfit, words, stdin):
    ran = sumfit(*words.split(), "-", "--output", "out.xlsx", stdin=stdin)
    assert ran.status == 2
    assert "a longer cell" in ran.err
    assert os.listdir() == ["in.csv"]


def test_xlsx_holds_its_longest_cell(sumfit):
    copy = copy_of(sumfit, "in.csv", f"name,v\n{'x' * 32_767},5\n", ".xlsx")
    assert openpyxl.load_workbook(copy).active["A2"].value == "x" * 32_767


@pytest.mark.parametrize(
    ("text", "suffix", "written"),
    [
        ("sep=;\nn;v\nx,=1+1,;5\n", ".csv", "sep=;\nn;v;chosen\nx,=1+1,;5;1\n"),
        ("\ufeffsep=!\nn!v\né!5\n", ".csv", "\ufeffsep=!\nn!v!chosen\né!5!1\n"),
        ("sep=\t\nn\tv\na\t5\n", ".csv", "sep=\t\nn\tv\tchosen\na\t5\t1\n"),
        ("sep=;\nn;v\na;5\n", ".tsv", "n\tv\tchosen\na\t5\t1\n"),
        ("n;v\nx,=1+1,;5\n", ".csv", "n;v;chosen\nx,'=1+1,;5;1\n"),
        ("n,v\nx;@SUM(1),5\n", ".csv", "n,v,chosen\nx;'@SUM(1),5,1\n"),
        ("n;v\na,-b,@c, =d,-1;5\n", ".csv", "n;v;chosen\na,-b,@c, =d,-1;5;1\n"),
        ('n,v\n"x,=1",5\n', ".csv", 'n,v,chosen\n"x,=1",5,1\n'),
    ],
)
def test_no_other_separator_uncovers_a_formula(sumfit, text, suffix, written):
    assert copy_of(sumfit, "in.csv", text, suffix).read_text("utf-8") == written


TYPED = [
    True,
    False,
    datetime.time(9, 30),
    datetime.time(0, 0, 1, 500_000),
    datetime.timedelta(hours=26, seconds=184),
    datetime.timedelta(minutes=-90),
    datetime.datetime(2024, 5, 6, 7, 8, 9),
    "#N/A",
    "True",
    "09:30:00",
]


@pytest.mark.parametrize("iso_dates", [False, True])
def test_a_workbook_comes_back_with_its_types(sumfit, iso_dates):
    book = openpyxl.Workbook(iso_dates=iso_dates)
    book.active.append(["v", *"abcdefghij"])
    book.active.append([5, *TYPED])
    book.save(stream := io.BytesIO())
    copy = copy_of(sumfit, "in.xlsx", stream.getvalue(), ".xlsx", "--column", "v")
    cells = openpyxl.load_workbook(copy).active[2][1:-1]
    assert [cell.value for cell in cells] == TYPED
    assert "".join(cell.data_type for cell in cells) == "bbdddddess"
    copy = copy_of(sumfit, "in.xlsx", stream.getvalue(), ".json", "--column", "v")
    assert '"a": true, "b": false, "c": "09:30:00"' in copy.read_text()


@pytest.mark.parametrize("suffix", [".json", ".jsonl"])
def test_json_objects_come_back_as_they_were(sumfit, suffix):
    records = [
        '{"id": "a", "ok": true, "t": [1.10, {"\\u00e9": null}], "note": "", "price": {"net": 5}',
        '{"id": "true", "ok": null, "chosen": {}, "note": "a\\r\\nb", "price": {"net": 7}',
    ]
    copy = copy_of(sumfit, "in.json", "}\n".join(records) + "}", suffix)
    lines = [line.rstrip(",") for line in copy.read_text().strip("[]\n").splitlines()]
    assert lines == [f'{records[0]}, "chosen 2": 1}}', f'{records[1]}, "chosen 2": 0}}']


def test_json_arrays_come_back_as_they_were(sumfit):
    row = ["a", 5, False, "", None, [1, {"é": "2"}], "[1]"]
    copy = copy_of(sumfit, "in.json", json.dumps([row]), ".json")
    assert json.loads(copy.read_text("ascii")) == [[*row, 1]]


def test_a_nested_amount_is_written_as_it_was_read(sumfit):
    copy = copy_of(sumfit, "in.json", '[{"price": {"net": "$5.00", "by": "x"}}]', ".json")
    assert copy.read_text() == '[\n{"price": {"net": 5.00, "by": "x"}, "chosen": 1}\n]\n'


def test_nested_json_stays_json_in_csv(sumfit):
    copy = copy_of(sumfit, "in.json", '[{"v": 5, "tags": [1, 2.50, true]}]', ".csv")
    assert copy.read_text().splitlines()[1] == '5,"[1, 2.50, true]",1'


@pytest.mark.parametrize("text", ["a\rb", "a\r\nb", "a\x01b", "_x000D_", "_x000D\r", " a "])
def test_text_survives_a_workbook(sumfit, text):
    book = copy_of(sumfit, "in.json", json.dumps([{"n": text, "v": 5}]), ".xlsx")
    if "_" not in text and "\x01" not in text:
        assert openpyxl.load_workbook(book).active["A2"].value == text
    copy = copy_of(sumfit, "in.xlsx", book.read_bytes(), ".csv", "--column", "v")
    with copy.open(encoding="utf-8-sig", newline="") as stream:
        assert list(csv.reader(stream))[1][0] == text


@pytest.mark.parametrize("suffix", [".csv", ".json", ".xlsx"])
@pytest.mark.parametrize(
    ("words", "mark"), [("match --repeat", "1 (x{})"), ("unbounded", "{}")], ids=["match", "pick"]
)
def test_a_count_of_thousands_of_digits_is_written(sumfit, words, mark, suffix):
    ran = sumfit(*words.split(), "-", "--target", "1e5000", "--output", f"o{suffix}", stdin="1")
    assert ran.status == 0
    table = read_table(Path(f"o{suffix}").read_bytes(), "-", Hints(column="1"), print)
    assert table.rows[0][1] == mark.format("1" + "0" * 5000)


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
@pytest.mark.parametrize(
    ("text", "flags", "total"),
    [
        ("n,Amount,Type\na,5.50,debit\nb,7.00,credit\n", "--column Amount", 1.5),
        ("n,Amount\na,5.50 DR\nb,7.00 CR\n", "--column Amount", 1.5),
        ("n,Out,In\na,5.50,\nb,,7.00\n", "--debit Out --credit In", 1.5),
        ("n,Time\na,-3:45\nb,1m\n", "--column Time", -165),
        ("n,v\na,1\nb,oops\nc,2\n", "--column v --where n!=b", 3),
    ],
)
def test_a_copy_reads_as_its_original(sumfit, suffix, text, flags, total):
    sumfit("partition", "-", *flags.split(), "--output", f"out.{suffix}", stdin=text)
    ran = sumfit("partition", f"out.{suffix}", *flags.split(), "--json")
    assert json.loads(ran.out)["input"]["total"] == total


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("first", ["", "sep=,\n"])
def test_line_ends_inside_cells_come_back(sumfit, end, first):
    text = first.replace("\n", end) + end.join(["n,v", '"a\rb",1', "", '"c\r\nd\ne",2'])
    Path("in.csv").write_bytes(text.encode())
    sumfit("partition", "in.csv", "--output", "out.csv")
    assert b'"a\rb",1,2\r\n\r\n"c\r\nd\ne",2,1' in Path("out.csv").read_bytes()
