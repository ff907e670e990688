"""xls, through xlrd, which gives a formula's saved value but does not say that it is one."""

import io
import struct
from collections.abc import Iterator
from functools import cache, partial
from typing import Any

import xlrd
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH
from xlrd.biffh import XLRDError
from xlrd.compdoc import SIGNATURE, CompDoc

from sumfit._checks.errors import InputError
from sumfit._tables.formats.sheets.grid import (
    PASSWORD,
    UNNAMED_FORMULA,
    Area,
    Grid,
    Sheet,
    check_text_size,
)
from sumfit._tables.formats.sheets.serials import Shown, serial_cell, shown_as
from sumfit._tables.table import Boolean, Unknown

_BEGIN = (0x0009, 0x0209, 0x0409, 0x0809)  # the codes of records, in each version of the format
_FORMULA = (0x0006, 0x0206, 0x0406)
_END = 0x000A
_UNCALCULATED = 0x005E


def xls_sheets(data: bytes) -> list[Sheet]:
    stream, has_properties = _workbook_stream(data) if data.startswith(SIGNATURE) else (data, False)
    try:
        book: Any = xlrd.book.open_workbook_xls(
            file_contents=stream,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )
    except XLRDError as error:
        if "encrypted" in str(error):
            raise InputError(PASSWORD) from None
        raise
    return [
        Sheet(title, not hidden, partial(_read, book, index, stream, has_properties))
        for index, (title, hidden) in enumerate(
            zip(book.sheet_names(), book._sheet_visibility, strict=True)
        )
    ]


def _workbook_stream(data: bytes) -> tuple[bytes, bool]:
    """Also whether the file has document properties, which spreadsheets save and libraries omit."""
    container: Any = CompDoc(data, logfile=io.StringIO())
    entries = {entry.name.lower(): entry for entry in container.dirlist}
    if "encryptedpackage" in entries:
        raise InputError(PASSWORD)
    entry = entries.get("workbook") or entries.get("book")
    if entry is None:
        raise InputError("the file is an Office document but no workbook; save its table as CSV")
    for short in container.dirlist:
        if (
            short.name.lower() == entry.name.lower()
            and short.tot_size < container.min_size_std_stream
        ):
            _check_chain(container.SSAT, short.first_SID)
    memory, start, length = container.locate_named_stream(entry.name)
    if not length:
        raise ValueError("its cells are missing")
    return memory[start : start + length], "\x05summaryinformation" in entries


def _check_chain(successors: list[int], sector: int) -> None:
    """xlrd would follow a loop of short sectors until memory ran out."""
    seen = set()
    while sector >= 0:
        if sector in seen:
            raise ValueError("its sectors form a loop")
        seen.add(sector)
        sector = successors[sector]


def _read(book: Any, index: int, stream: bytes, has_properties: bool, rows: int) -> Grid:
    @cache
    def shown(style: int, kind: int) -> Shown:
        found = book.format_map.get(book.xf_list[style].format_key)
        if found is not None and found.format_str:
            return shown_as(found.format_str)
        return Shown.DATE if kind == xlrd.XL_CELL_DATE else Shown.NUMBER

    sheet, grid = book.sheet_by_index(index), Grid()
    epoch = MAC_EPOCH if book.datemode else WINDOWS_EPOCH
    for row in range(min(rows, sheet.nrows)):
        cells = zip(sheet.row_types(row), sheet.row_values(row), strict=True)
        for column, (kind, value) in enumerate(cells):
            if kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                value = serial_cell(value, shown(sheet.cell_xf_index(row, column), kind), epoch)
            elif kind == xlrd.XL_CELL_BOOLEAN:
                value = Boolean(bool(value))
            elif kind == xlrd.XL_CELL_ERROR:
                value = Unknown(xlrd.error_text_from_code.get(value, "#VALUE!"))
            grid.put(row, column, value)
    check_text_size(sum(sum(map(len, cells)) for cells in grid.rows))
    grid.merged = [
        Area(range(top, bottom), range(left, right))
        for top, bottom, left, right in sheet.merged_cells
    ]
    is_stale = not has_properties
    at = 7 if book.biff_version < 30 else 6  # where a formula's record has its result
    for code, record in _records(stream, book._sh_abs_posn[index]):
        if code == _UNCALCULATED:
            is_stale = True
        elif code in _FORMULA:
            result = record[at : at + 8]
            is_empty = result[0] == 3 and result.endswith(b"\xff\xff")
            if is_stale and (is_empty or not any(result)):
                grid.doubted.append((Area.at(*struct.unpack_from("<HH", record)), UNNAMED_FORMULA))
            else:
                grid.has_results = True
    if book.on_demand:
        book.unload_sheet(index)
    return grid


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    """Those of the sheet that starts there. A chart inside it has its own beginning and end."""
    depth = 0
    while position + 4 <= len(stream):
        code, length = struct.unpack_from("<HH", stream, position)
        position += 4 + length
        depth += (code in _BEGIN) - (code == _END)
        if depth == 0:
            return
        yield code, stream[position - length : position]
