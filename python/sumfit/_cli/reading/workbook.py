"""Reads one sheet of an xlsx workbook into a table."""

import datetime
import io
import math
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from importlib.util import find_spec
from itertools import islice
from typing import Any

from sumfit._cli.reading.hints import Hints
from sumfit._cli.reading.notation import has_amount
from sumfit._cli.reading.table import (
    MAX_FILE_BYTES,
    Moment,
    Note,
    Number,
    Row,
    Table,
    check_size,
    folded,
    listed,
    quoted,
)
from sumfit._errors import InputError

SHEET_ROWS = 2**20  # as in Excel
SHEET_DIGITS = 15  # what lies beyond them is never shown, and is a formula's binary rounding
_SAMPLE_ROWS = 1000


def require_openpyxl() -> None:
    if find_spec("openpyxl") is None:
        raise InputError("xlsx files need sumfit's xlsx extra: pip install openpyxl defusedxml")


def read_workbook(data: bytes, hints: Hints, note: Note) -> Table:
    require_openpyxl()
    try:
        _check_archive(data)
        with warnings.catch_warnings(action="ignore"):  # about styles and other unread parts
            return Table(_read_rows(data, hints, note))
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl meets damage with errors of every kind
        raise InputError(f"the file is not a readable xlsx workbook: {error}") from None


def _check_archive(data: bytes) -> None:
    """zipfile unpacks no more of a deflated member than its declared size."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
    if not any(member.filename == "[Content_Types].xml" for member in members):
        raise InputError("the file is a zip archive but no xlsx workbook; save it as .xlsx or CSV")
    if any(member.compress_type > zipfile.ZIP_DEFLATED for member in members):
        raise InputError("the workbook is compressed in a way that xlsx does not allow")
    if sum(member.file_size for member in members) > MAX_FILE_BYTES:
        raise InputError(f"unpacked, the workbook passes the limit of {MAX_FILE_BYTES >> 20} MiB")


def _open(data: bytes, saved_values: bool) -> Any:
    from openpyxl import load_workbook

    return closing(
        load_workbook(io.BytesIO(data), read_only=True, data_only=saved_values, keep_links=False)
    )


def _read_rows(data: bytes, hints: Hints, note: Note) -> list[Row]:
    """A formula stands for its saved value. Without one it stays text, and so is no amount."""
    with _open(data, saved_values=True) as book:
        sheet = _choose_sheet(book.worksheets, hints, note)
        rows: list[list[str]] = []
        unsaved: dict[int, list[int]] = {}
        for index, cells in enumerate(_cells(sheet)):
            rows.append([_text(cell.value) for cell in cells])
            if columns := [at for at, cell in enumerate(cells) if _may_be_unsaved_formula(cell)]:
                unsaved[index] = columns
    if unsaved:
        with _open(data, saved_values=False) as book:
            for index, cells in enumerate(_cells(book[sheet.title])):
                for column in unsaved.get(index, ()):
                    rows[index][column] = _text(cells[column].value)
    return list(rows)


def _may_be_unsaved_formula(cell: Any) -> bool:
    """Such a cell is in the file, unlike a gap, and has no text for a result."""
    return cell.value is None and cell.data_type == "n" and hasattr(cell, "row")


def _cells(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # some programs declare a wrong size, which would hide rows
    widest = 0
    for count, cells in enumerate(sheet.iter_rows(), 1):
        if count > SHEET_ROWS:
            raise InputError(f"the sheet passes the limit of {SHEET_ROWS:,} rows")
        if cells:
            widest = max(widest, len(cells))
            check_size(count, widest)
        yield cells


def _choose_sheet(sheets: list[Any], hints: Hints, note: Note) -> Any:
    names = listed([quoted(sheet.title) for sheet in sheets])
    if hints.sheet is not None:
        named = [sheet for sheet in sheets if sheet.title == hints.sheet]
        named += [sheet for sheet in sheets if folded(sheet.title) == folded(hints.sheet)]
        named += [sheet for number, sheet in enumerate(sheets, 1) if str(number) == hints.sheet]
        if not named:
            raise InputError(f"--sheet {quoted(hints.sheet)} is not among the sheets: {names}")
        return named[0]
    if len(sheets) == 1:
        return sheets[0]
    numeric = [sheet for sheet in sheets if sheet.sheet_state == "visible" and _has_amounts(sheet)]
    if len(numeric) != 1:
        raise InputError(f"the workbook has the sheets {names}; pick one with --sheet")
    note(f"read the sheet {quoted(numeric[0].title)}; --sheet picks another")
    return numeric[0]


def _has_amounts(sheet: Any) -> bool:
    rows = islice(_cells(sheet), _SAMPLE_ROWS)
    return any(has_amount([_text(cell.value) for cell in cells]) for cells in rows)


def _text(value: Any) -> str:
    if value is None:
        return ""
    if type(value) is int:
        return Number(value)
    if type(value) is float and math.isfinite(value):
        is_whole = value.is_integer() and abs(value) <= 2**53
        return Number(int(value) if is_whole else f"{value:.{SHEET_DIGITS}g}")
    if isinstance(value, datetime.datetime):
        return Moment(value.isoformat(" ").removesuffix(" 00:00:00"))
    return str(value)
