"""Writes xlsx, in which each cell keeps its type and text stays text."""

import datetime
import io
import re
import zipfile
from decimal import Decimal
from typing import Any, BinaryIO

from sumfit._checks.errors import InputError
from sumfit._tables.formats.sheets.grid import SHEET_ROWS
from sumfit._tables.formats.sheets.values import SHEET_DIGITS
from sumfit._tables.table import MAX_COLUMNS, Boolean, Duration, Moment, Number, TimeOfDay, Unknown
from sumfit._tables.writing.marked import Marked

_SHEET_CHARACTERS = 32_767  # in one cell, as in Excel, which counts in UTF-16
_LONGEST_ESCAPE = len("_x000D_")
_NEEDS_ESCAPE = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}[_\x00-\x1f])")
_SURROGATE = re.compile("[\ud800-\udfff]")
_LONGEST_HOURS = 10**7  # a double then still holds the milliseconds


def write_workbook(stream: BinaryIO, sheets: dict[str, Marked]) -> None:
    from openpyxl import Workbook

    has_returns = sum(map(_check, sheets.values())) > 0
    book = Workbook(write_only=True)
    for title, marked in sheets.items():
        sheet = book.create_sheet(title)
        for index, row in enumerate(marked.rows()):
            for column, number in marked.numbers_in(index):
                row[column] = number
            sheet.append([_stored(sheet, cell) if cell else None for cell in row])
    if has_returns:
        book.save(draft := io.BytesIO())
        _copy_with_returns(draft, stream)
    else:
        book.save(stream)


def _check(marked: Marked) -> bool:
    """Whether any cell has a carriage return. openpyxl would cut a long cell without a word."""
    is_too_large = len(marked.table.rows) > SHEET_ROWS
    has_returns = False
    for row in marked.rows():
        text = "".join(row)
        has_returns = has_returns or "\r" in text
        if len(text) * _LONGEST_ESCAPE > _SHEET_CHARACTERS:
            longest = max(len(_escaped(cell).encode("utf-16-le")) // 2 for cell in row)
            is_too_large = is_too_large or longest > _SHEET_CHARACTERS
        if len(row) > MAX_COLUMNS:
            raise InputError("the table has more columns than xlsx holds; write CSV")
    if is_too_large:
        raise InputError("the table has more rows, or a longer cell, than xlsx holds; write CSV")
    return has_returns


def _stored(sheet: Any, text: str) -> Any:
    from openpyxl.cell import WriteOnlyCell

    kind = type(text)
    if kind is Number and _fits_a_sheet(text):
        return Decimal(text)
    if kind is Moment:
        return (datetime.datetime if " " in text else datetime.date).fromisoformat(text)
    if kind is Boolean:
        return text.lower() == "true"
    if kind is TimeOfDay or kind is Duration:
        hours, minutes, seconds = map(float, text.lstrip("-").split(":"))
        if hours < _LONGEST_HOURS:
            length = datetime.timedelta(hours=hours, minutes=minutes, seconds=seconds)
            cell = WriteOnlyCell(sheet)
            cell.value = -length if text.startswith("-") else length
            cell.number_format = "h:mm:ss" if kind is TimeOfDay else "[h]:mm:ss"
            cell.number_format += ".000" if "." in text else ""
            return cell
    cell = WriteOnlyCell(sheet, _escaped(text))
    if kind is not Unknown or cell.data_type != "e":
        cell.data_type = "s"  # openpyxl would store "=1+1" as a formula, and "#N/A" as an error
    return cell


def _escaped(text: str) -> str:
    """What XML cannot hold is written as _x0001_, as is the "_" of text that looks so."""
    text = _NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
    return text if text.isascii() else _SURROGATE.sub("\ufffd", text)


def _copy_with_returns(draft: BinaryIO, stream: BinaryIO) -> None:
    """Every reader understands &#13;, and some show _x000D_ as it is. openpyxl cannot write it."""
    with (
        zipfile.ZipFile(draft) as source,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as copy,
    ):
        for name in source.namelist():
            escapes = re.split(rb"(_x[0-9A-F]{4}_)", source.read(name))
            copy.writestr(name, b"".join(b"&#13;" if e == b"_x000D_" else e for e in escapes))


def _fits_a_sheet(number: str) -> bool:
    """Others are stored as text, which loses no digit."""
    if re.search("[eE][-+]?[0-9]{3}", number):
        return False
    return Decimal(f"{float(number):.{SHEET_DIGITS}g}") == Decimal(number)
