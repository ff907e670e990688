"""Fuzzes the parsers of files, flags and amounts with atheris (pip install atheris).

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
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import cycle
from pathlib import Path

import atheris
import numpy as np
import openpyxl

with atheris.instrument_imports(include=["sumfit"]):
    from commands import check_command, command_seeds
    from samples import DATES, FILES, MEASURED, ODS_TABLES, XLSX_ROWS
    from workbooks import FOLDER, PARTS, ods_of, with_part, xlsx_of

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
    Hints(unsigned=True),
    Hints(sign="type", negative=("out",)),
    Hints(where=(Condition("2", "1", True),)),
    *(Hints(sheet=name) for name in ("1", "Sheet", "2")),
    Hints(where=(Condition("1", "a", False),), skip_rows=(range(2, 4),)),
]
DTYPES = ["i1", "u1", ">i4", "i8", "u8", "f2", "f4", "f8", ">f8"]
COPIES = {1: ".xlsx"} | dict(zip(range(2, 16), cycle([".csv", ".json"])))  # xlsx is slow
SCRATCH = tempfile.TemporaryDirectory()


def read(data, hints, notes):
    return read_items(read_table(data, "-", hints, notes.append), hints, notes.append)


def check_file(data):
    """Each amount has its cell's digits, and a written copy holds the same amounts.

    The first byte picks the hints, and the second the format of the copy.
    """
    items = read(data[2:], HINTS[data[0] % len(HINTS)], [])
    for column, rows, values in items.written:
        for cell, value in zip(items.table.cells(rows, column), values, strict=True):
            if cell.isascii() and "e" not in cell.lower():
                digits = re.sub("[^0-9]", "", f"{Decimal(value):f}")
                assert re.sub("[^0-9]", "", cell).lstrip("0") == digits.lstrip("0"), cell
    assert items.style.show(items.total)
    if suffix := COPIES.get(data[1] % 32):
        path = Path(SCRATCH.name, "copy" + suffix)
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


def check_workbook(wrap: Callable[[bytes], bytes], data: bytes) -> None:
    check_file(data[:2] + wrap(data[2:]))


check_xlsx, check_ods, check_part = (
    partial(check_workbook, wrap) for wrap in (xlsx_of, ods_of, with_part)
)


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


def check_whole_command(data: bytes) -> None:
    check_command(data, Path(SCRATCH.name))


CHECKS = [
    check_file,
    check_xlsx,
    check_ods,
    check_part,
    check_notation,
    check_option,
    check_amounts,
    check_measure,
    check_dates,
    check_whole_command,
]
CHECKS += [check_file, check_notation, check_file, check_option, check_amounts] * 5


def test_one_input(data):
    if len(data) > 2:
        with suppress(InputError, ResourceError):
            CHECKS[data[0] % len(CHECKS)](data[1:])


def seed(corpus):
    corpus.mkdir(parents=True, exist_ok=True)
    examples = Path(__file__).parents[1] / "examples"
    texts = [path.read_bytes() for path in sorted(examples.glob("*.*"))] + FILES
    texts += [(FOLDER / "ledger.xls").read_bytes()]
    copying = [bytes([0, copy]) for copy in (0, 1, 2, 3)]
    inputs = {
        check_file: [first + text for text in texts for first in copying]
        + [bytes([hints, 0]) + FILES[0] for hints in range(len(HINTS))],
        check_xlsx: [first + rows for rows in XLSX_ROWS for first in copying],
        check_ods: [first + tables for tables in ODS_TABLES for first in copying],
        check_part: [bytes([0, 0, at]) + parts[name] for at, (parts, name) in enumerate(PARTS)],
        check_notation: [bytes(range(60))],
        check_option: [b"-$1,250.40"],
        check_amounts: [bytes(range(60))],
        check_measure: [bytes([at]) + text for text in MEASURED for at in range(len(MEASURES))],
        check_dates: DATES,
        check_whole_command: command_seeds(examples),
    }
    seeds = [bytes([CHECKS.index(check)]) + each for check in inputs for each in inputs[check]]
    for number, content in enumerate(seeds):
        (corpus / f"seed-{number}").write_bytes(content)


if __name__ == "__main__":
    if len(sys.argv) > 1 and not sys.argv[1].startswith("-") and not Path(sys.argv[1]).is_file():
        seed(Path(sys.argv[1]))
    atheris.Setup(sys.argv, test_one_input)
    atheris.Fuzz()
