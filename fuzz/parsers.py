"""Fuzzes the file and amount parsers with atheris (pip install atheris).

    python fuzz/parsers.py CORPUS_FOLDER -max_total_time=600

An input's first byte picks a check from CHECKS. A fault is any error but InputError and
ResourceError, or an answer that an independent reading contradicts. Put it in tests/ once found.
"""

import csv
import io
import json
import re
import sys
import tempfile
import zipfile
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import atheris
import numpy as np
import openpyxl

with atheris.instrument_imports(include=["sumfit"]):
    from sumfit import InputError, ResourceError
    from sumfit._amounts import read_amounts
    from sumfit._run.run import Run
    from sumfit._tables import Hints, read_items, read_table
    from sumfit._tables.figures.dates import DateColumn
    from sumfit._tables.figures.measures import MEASURES
    from sumfit._tables.figures.option import read_option
    from sumfit._tables.figures.style import Style
    from sumfit._tables.hints import Condition
    from sumfit._tables.writing.copy import write_copy

HINTS = [
    Hints(),
    *(Hints(column=name) for name in ("1", "2", "amount", "2024")),
    *(Hints(decimal=mark) for mark in ".,"),
    *(Hints(separator=separator) for separator in ",; \t\0"),
    *(Hints(encoding=name) for name in ("utf-16", "cp932", "utf-7")),
    Hints(label="1", keep_totals=True),
    Hints(debit="2", credit="3"),
    Hints(sign="3", column="2"),
    Hints(negative=("x",)),
    Hints(counts="3"),
    Hints(where=(Condition("1", "a", False),), skip_rows=(range(2, 4),)),
]
DTYPES = ["i1", "u1", ">i4", "i8", "u8", "f2", "f4", "f8", ">f8"]
SHEET = "xl/worksheets/sheet1.xml"
SCRATCH = tempfile.TemporaryDirectory()


def read(data, hints, notes):
    return read_items(read_table(data, "-", hints, notes.append), hints, notes.append)


def check_file(data):
    """Each amount has its cell's digits, and a written copy holds the same amounts."""
    items = read(data[1:], HINTS[data[0] % len(HINTS)], [])
    for column, rows, values in items.written:
        for cell, value in zip(items.table.cells(rows, column), values, strict=True):
            if cell.isascii() and "e" not in cell.lower():
                digits = re.sub("[^0-9]", "", f"{Decimal(value):f}")
                assert re.sub("[^0-9]", "", cell).lstrip("0") == digits.lstrip("0"), cell
    assert items.style.show(items.total)
    if data[0] >= 128:
        path = Path(
            SCRATCH.name,
            "copy" + (".xlsx" if data[0] >= 250 else [".csv", ".json"][data[0] // 16 % 2]),
        )
        write_copy(str(path), items, "part", [1] * len(items.values))
        check_copy(path, items)


def check_copy(path, items):
    if path.suffix == ".json":
        json.loads(path.read_text(), parse_float=str, parse_int=str)
        if items.table.records or [each[2] for each in items.written] != [items.values]:
            return
        records = json.loads(path.read_text(), parse_float=str, parse_int=str)
        rows = [list(row.values()) if isinstance(row, dict) else row for row in records]
        assert [Decimal(row[items.layout.column]) for row in rows if row[-1]] == items.values
    elif path.suffix == ".xlsx":
        cells = [cell for row in openpyxl.load_workbook(path).active for cell in row]
        assert all(cell.data_type != "f" for cell in cells)
    else:
        assert not path.read_text("utf-8-sig").startswith(("=", "@"))


def empty_workbook():
    openpyxl.Workbook().save(stream := io.BytesIO())
    with zipfile.ZipFile(stream) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


WORKBOOK = empty_workbook()


def check_sheet(data):
    """The input is a sheet's rows, since few changes to a whole archive pass its checksums."""
    sheet = re.sub(rb"<sheetData.*(</sheetData>|<sheetData ?/>)", b"@", WORKBOOK[SHEET])
    parts = WORKBOOK | {SHEET: sheet.replace(b"@", b"<sheetData>" + data + b"</sheetData>")}
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    check_file(b"\x90" + stream.getvalue())


def check_dates(data):
    """A date that is read is read the same from its own ISO form."""
    column = DateColumn(data.decode(errors="replace").split("\n"), str)
    dates = column.dates(column.settled_order() or "day")
    assert DateColumn([date.isoformat() for date in dates], str).dates("month") == dates


def check_notation(data):
    """Known amounts, saved in some notation, come back unchanged or with word of a flag."""
    source = atheris.FuzzedDataProvider(data)
    marks = source.PickValueInList([".", ",", ".,", ",.", ", ", ".'"])
    negative = source.PickValueInList(["-{}", "({})", "{}-"])
    currency = source.PickValueInList(["{}", "${}", "{} €", "EUR {}"])
    separator = source.PickValueInList([",", ";", "\t", "|"])
    labels = source.PickValueInList([[], ["x"], ["a, b"], ["a; b", "2024-01-02"]])
    rows = source.PickValueInList([[], [["Items, May"], []]])
    rows += source.PickValueInList([[], [["name"] * len(labels) + ["paid"]]])
    values = []
    for _ in range(source.ConsumeIntInRange(2, 6)):
        units = source.ConsumeInt(source.ConsumeIntInRange(1, 4))
        values.append(Decimal(units).scaleb(-source.ConsumeIntInRange(0, 4)))
        digits = f"{abs(values[-1]):,f}".translate({ord("."): marks[0], ord(","): marks[1:]})
        rows.append([*labels, (negative if units < 0 else "{}").format(currency.format(digits))])
    csv.writer(text := io.StringIO(), delimiter=separator).writerows(rows)
    notes = []
    try:
        found = read(text.getvalue().encode(), Hints(), notes).values
    except InputError as error:
        found, notes = None, [str(error)]
    assert found == values or re.search("--(decimal|separator)", str(notes)), text.getvalue()


def check_option(data):
    """Where Python reads the same text as a number, the two agree."""
    text = data.decode(errors="replace")
    value = read_option("--target", text, Style(".", ""), None, lambda _: None)
    if re.fullmatch(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?", text):
        assert value == Decimal(text)


def check_measure(data):
    """A duration, a length or a size reads back from the way that it is printed."""
    text = data[1:].decode(errors="replace")
    style = Style(".", "", MEASURES[data[0] % len(MEASURES)]).following(text)
    value = read_option("--target", text, style, ".", id)
    printed = style.show(value).rpartition("(")[2].rstrip(")")
    if len(printed) < 20 and "," not in printed:
        assert read_option("--target", printed, style, ".", id) == value, printed


def check_amounts(data):
    """The library's integers, on their scale, are exactly the amounts that it was given."""
    source = atheris.FuzzedDataProvider(data)
    makers = [
        lambda: source.ConsumeInt(source.ConsumeIntInRange(1, 20)),
        source.ConsumeFloat,
        lambda: source.ConsumeInt(3) / 100,
        lambda: Decimal(f"{source.ConsumeInt(9)}e{source.ConsumeInt(1)}"),
        lambda: Decimal(f"{source.ConsumeInt(1)}e{source.ConsumeInt(4)}"),
        lambda: Fraction(source.ConsumeInt(4), source.ConsumeUInt(2) + 1),
        lambda: np.int64(source.ConsumeInt(8)),
        lambda: source.PickValueInList([None, "5", 1j, [1], Decimal("sNaN")]),
    ]
    dtype = source.PickValueInList([None] * len(DTYPES) + DTYPES)
    count = source.ConsumeIntInRange(0, 6)
    if dtype is None:
        values = [source.PickValueInList(makers)() for _ in range(count)]
    else:
        values = np.frombuffer(source.ConsumeBytes(8 * count).ljust(8 * count), dtype)
    amounts = read_amounts(values, Run().control)
    for value, units in zip(values, amounts.integers.tolist(), strict=True):
        meant = Fraction(str(value) if isinstance(value, float | np.number) else value)
        assert Fraction(units, amounts.scale.denominator) == meant, value


CHECKS = [check_file, check_sheet, check_notation, check_option, check_amounts, check_measure]
CHECKS += [check_file, check_notation, check_file, check_option, check_amounts] * 5
CHECKS += [check_dates] * 2


def test_one_input(data):
    if len(data) > 1:
        with suppress(InputError, ResourceError):
            CHECKS[data[0] % len(CHECKS)](data[1:])


def seed(corpus):
    corpus.mkdir(parents=True, exist_ok=True)
    texts = [path.read_bytes() for path in Path(__file__).parents[1].glob("examples/*.*")]
    texts += [
        b"Title\n\nname;amount\n;EUR\na;1.250,40-\n# note\nb;(3,5)\nTotal;1\n",
        b'sep=|\n"a\nb"|CHF 1\'250.-\n',
        b"1, 2, 3, 4\n5, 6e2\n",
        b'{"rows": [{"a": {"b": 1.5}, "c": "=x"}, {"a": {"b": null}}], "n": 2}',
        b'{"a": {"0": 1, "1": 2}, "b": {"0": "x", "1": [1]}}',
        b"Date,Text,Amount,D/C\n1/2/31,Opening balance,5.00,C\n,a,1.50,D\n,Total,1.50,D\n",
        b"a,1:30\nb,2m5s\n",
        b"x 31 1/2\ny z 8'6\"\n",
        b"total 4\n-rw-r--r-- 1 a a 1.5K Mar 3 10:15 x y\n",
        b'<testsuite name="a"><testcase name="b" time="1.5"/></testsuite>',
        "a\t1\nb\t2\n".encode("utf-16"),
    ]
    seeds = [bytes([0, flags]) + text for text in texts for flags in (0, 128, 144)]
    seeds += [b'\1<row r="1"><c r="A1"><v>1.5</v></c><c t="inlineStr"><is><t>a</t></is></c></row>']
    seeds += [
        b'\1<row><c><v>2</v></c></row><row><c><f>A1</f><v/></c><c t="d"><v>2024-01-02</v></c></row>'
    ]
    seeds += [b"\3-$1,250.40", b"\2" + bytes(range(60)), b"\4" + bytes(range(60))]
    for number, content in enumerate(seeds):
        (corpus / f"seed-{number}").write_bytes(content)


if __name__ == "__main__":
    if len(sys.argv) > 1 and not sys.argv[1].startswith("-") and not Path(sys.argv[1]).is_file():
        seed(Path(sys.argv[1]))
    atheris.Setup(sys.argv, test_one_input)
    atheris.Fuzz()
