"""--output: the input's table with one more column, in the format that the path's suffix names."""

import csv
import datetime
import io
import os
import re
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from decimal import Decimal
from itertools import count
from pathlib import Path
from typing import Any, BinaryIO

from sumfit._cli.exact_json import to_json
from sumfit._cli.reading import Items
from sumfit._cli.reading.notation import is_amount, is_blank, plain
from sumfit._cli.reading.table import Moment, Number, extent, folded
from sumfit._cli.reading.workbook import SHEET_DIGITS, SHEET_ROWS, require_openpyxl
from sumfit._errors import InputError

_OTHER_SUFFIXES = (".xls", ".xlsm", ".xlsb", ".ods", ".pdf", ".parquet", ".gz", ".zip")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_SHEET_CHARACTERS = 32_767  # in one cell, as in Excel


def check_destination(path: str, source: str) -> None:
    """Called before the work, so that none is lost to a slip in the path."""
    try:
        destination = Path(os.path.realpath(path))
        if path == "-" or (os.path.exists(path) and not destination.is_file()):
            raise InputError(f"--output {path} is not an ordinary file")
        if not os.access(destination.parent, os.W_OK) or not destination.parent.is_dir():
            raise InputError(f"--output {path} is not in a folder that can be written to")
        if destination.exists() and _is_input(destination, source):
            raise InputError(f"--output {path} is the input file; choose another name")
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    if (suffix := Path(path).suffix.lower()) in _OTHER_SUFFIXES:
        raise InputError(f"--output cannot write {suffix}; use .csv, .tsv, .xlsx, .json or .jsonl")
    if suffix == ".xlsx":
        require_openpyxl()


def _is_input(destination: Path, source: str) -> bool:
    with suppress(OSError):  # a missing input gets its own message
        read = os.fstat(sys.stdin.fileno()) if source == "-" and sys.stdin else os.stat(source)
        return os.path.samestat(read, destination.stat())
    return False


def write_copy(path: str, items: Items, name: str, marks: list[int | str]) -> None:
    rows = _marked_rows(items, name, marks)
    suffix = Path(path).suffix.lower()
    try:
        with _replacing(Path(os.path.realpath(path))) as stream:
            if suffix == ".xlsx":
                _write_workbook(stream, rows, items)
            elif suffix in (".json", ".jsonl", ".ndjson"):
                _write_json(stream, rows, items, one_a_line=suffix != ".json")
            else:
                _write_delimited(stream, rows, items, suffix)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


@contextmanager
def _replacing(destination: Path) -> Iterator[BinaryIO]:
    """Whatever happens, the destination is either as it was or complete."""
    draft = destination.with_name(f".sumfit-{secrets.token_hex(8)}.tmp")
    try:
        with open(draft, "xb") as stream:
            if destination.exists():
                shutil.copymode(destination, draft)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(draft, destination)
    finally:
        draft.unlink(missing_ok=True)


def _marked_rows(items: Items, name: str, marks: list[int | str]) -> Iterator[list[str]]:
    layout = items.layout
    added = {
        index: Number(to_json(mark)) if isinstance(mark, int) else mark
        for index, mark in zip(items.rows, marks, strict=True)
    }
    if layout.header is not None:
        added[layout.header] = _unused(name, {folded(taken) for taken in layout.names})
    for index, row in enumerate(items.table.rows):
        if index in added or (index >= layout.start and extent(row)):
            yield [*row, *[""] * (len(layout.names) - len(row)), added.get(index, "")]
        else:
            yield list(row)


def _unused(name: str, taken: set[str]) -> str:
    candidates = (name if number == 1 else f"{name} {number}" for number in count(1))
    return next(candidate for candidate in candidates if folded(candidate) not in taken)


def _write_delimited(
    stream: BinaryIO, rows: Iterator[list[str]], items: Items, suffix: str
) -> None:
    separator = items.table.separator
    if suffix in (".tsv", ".tab"):
        separator = "\t"
    elif separator not in (",", ";", "|", "\t") or (separator, suffix) == ("\t", ".csv"):
        separator = ";" if items.style.mark == "," else ","
    encoding = "utf-8-sig" if items.table.bom else "utf-8"
    text = io.TextIOWrapper(stream, encoding, "backslashreplace", newline="")
    csv.writer(text, delimiter=separator or ",").writerows(map(_defused, row) for row in rows)
    text.detach()


def _defused(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from running text. Negative amounts stay numbers."""
    looks_like_formula = plain(cell).startswith(("=", "+", "-", "@"))
    return f"'{cell}" if looks_like_formula and not is_amount(cell) and not is_blank(cell) else cell


def _with_values(rows: Iterator[list[str]], items: Items) -> Iterator[tuple[int, list[str]]]:
    """For formats that store numbers: the amounts as they were read, not as they were written."""
    values = dict(zip(items.rows, items.values, strict=True))
    for index, row in enumerate(rows):
        if index in values:
            row[items.layout.column] = Number(to_json(values[index]))
        yield index, row


def _write_json(
    stream: BinaryIO, rows: Iterator[list[str]], items: Items, one_a_line: bool
) -> None:
    """Objects under a header, else arrays."""
    keys: list[str] = []
    records = []
    for index, row in _with_values(rows, items):
        if index == items.layout.header:
            taken: set[str] = set()
            for name in row:
                keys.append(_unused(name.strip() or "column", taken))
                taken.add(folded(keys[-1]))
        elif index >= items.layout.start and extent(row):
            cells = [cell or None for cell in row]
            records.append(to_json(dict(zip(keys, cells, strict=True)) if keys else cells))
    text = "\n".join(records) if one_a_line else "[\n" + ",\n".join(records) + "\n]"
    stream.write(f"{text}\n".encode())


def _write_workbook(stream: BinaryIO, rows: Iterator[list[str]], items: Items) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    longest = max(len(cell) for row in items.table.rows for cell in row)
    if len(items.table.rows) > SHEET_ROWS or longest > _SHEET_CHARACTERS:
        raise InputError("the table has more rows, or a longer cell, than xlsx holds; write CSV")
    book = Workbook(write_only=True)
    sheet = book.create_sheet()

    def stored(text: str) -> Any:
        if type(text) is Moment:
            return (datetime.datetime if " " in text else datetime.date).fromisoformat(text)
        if type(text) is Number and _fits_a_sheet(text):
            return Decimal(text)
        cell = WriteOnlyCell(sheet, _NOT_IN_XML.sub("\ufffd", text))
        cell.data_type = "s"  # openpyxl would store "=1+1" as a formula
        return cell

    for _, row in _with_values(rows, items):
        sheet.append([stored(cell) if cell else None for cell in row])
    book.save(stream)


def _fits_a_sheet(number: str) -> bool:
    """Others are stored as text, which loses no digit."""
    if re.search("[eE][-+]?[0-9]{3}", number):
        return False
    return Decimal(f"{float(number):.{SHEET_DIGITS}g}") == Decimal(number)
