"""Reads one sheet of an xlsx, xls or ods workbook into a table."""

import io
import warnings
import zipfile
from importlib.util import find_spec

from sumfit._checks.errors import InputError
from sumfit._tables.figures.notation import has_amount
from sumfit._tables.formats.sheets.apostrophes import drop_apostrophes
from sumfit._tables.formats.sheets.grid import SHEET_ROWS, Sheet
from sumfit._tables.formats.sheets.ods import ods_sheets
from sumfit._tables.hints import Hints
from sumfit._tables.table import MAX_FILE_BYTES, Note, Table, folded, listed, quoted

_ZIP = b"PK\x03\x04"
_XLS = (  # a compound file, or the first record of a bare stream, which some exporters still write
    b"\xd0\xcf\x11\xe0",
    b"\x09\x00\x04\x00",
    b"\x09\x02\x06\x00",
    b"\x09\x04\x06\x00",
    b"\x09\x08\x08\x00",
    b"\x09\x08\x10\x00",
)
_SAMPLE_ROWS = 1000


def require_openpyxl() -> None:
    if find_spec("openpyxl") is None:
        raise InputError("xlsx files need sumfit's xlsx extra: pip install openpyxl defusedxml")


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, *_XLS))


def read_workbook(data: bytes, hints: Hints, note: Note) -> Table:
    kind = "xlsx" if data.startswith(_ZIP) else "xls"
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and other unread parts
            kind = _kind_of_archive(data) if kind == "xlsx" else kind
            return _table(_choose_sheet(_sheets(data, kind), hints, note), SHEET_ROWS, hints, note)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # the libraries meet damage with errors of every kind
        raise InputError(
            f"the file is not a readable {kind} workbook ({str(error) or type(error).__name__}); "
            "if a spreadsheet opens it, save it as .xlsx or CSV"
        ) from None


def _kind_of_archive(data: bytes) -> str:
    """zipfile unpacks no more of a deflated member than its declared size."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
    names = {member.filename for member in members}
    if "xl/workbook.bin" in names:
        raise InputError("the file is a binary workbook (xlsb); save it as .xlsx or CSV")
    if names.isdisjoint(("[Content_Types].xml", "content.xml", "encrypted-package")):
        raise InputError("the file is a zip archive but no workbook; save it as .xlsx or CSV")
    if any(member.flag_bits & 1 for member in members):
        raise InputError("the archive is password-protected; save a copy without the password")
    if any(member.compress_type > zipfile.ZIP_DEFLATED for member in members):
        raise InputError("the workbook is compressed in a way that its format does not allow")
    if sum(member.file_size for member in members) > MAX_FILE_BYTES:
        raise InputError(f"unpacked, the workbook passes the limit of {MAX_FILE_BYTES >> 20} MiB")
    return "xlsx" if "[Content_Types].xml" in names else "ods"


def _sheets(data: bytes, kind: str) -> list[Sheet]:
    if kind == "ods":
        return ods_sheets(data)
    if kind == "xlsx":
        require_openpyxl()
        from sumfit._tables.formats.sheets.xlsx import xlsx_sheets

        return xlsx_sheets(data)
    if find_spec("xlrd") is None or find_spec("openpyxl") is None:
        raise InputError(
            "the file is an xls or password-protected workbook; save it as .xlsx or CSV, or "
            "install sumfit's xlsx extra, which reads xls: pip install xlrd openpyxl defusedxml"
        )
    from sumfit._tables.formats.sheets.xls import xls_sheets

    return xls_sheets(data)


def _table(sheet: Sheet, rows: int, hints: Hints, note: Note) -> Table:
    grid = sheet.read(rows)
    grid.settle(note)
    if grid.apostrophes:
        drop_apostrophes(grid.rows, grid.apostrophes, hints.column)
    return Table(list(grid.rows))


def _choose_sheet(sheets: list[Sheet], hints: Hints, note: Note) -> Sheet:
    if not sheets:
        raise InputError("the file holds no sheet of cells; save the table as .xlsx or CSV")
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
    numeric = [sheet for sheet in sheets if sheet.is_visible and _has_amounts(sheet)]
    if len(numeric) != 1:
        raise InputError(f"the workbook has the sheets {names}; pick one with --sheet")
    note(f"read the sheet {quoted(numeric[0].title)}; --sheet picks another")
    return numeric[0]


def _has_amounts(sheet: Sheet) -> bool:
    return any(map(has_amount, _table(sheet, _SAMPLE_ROWS, Hints(), lambda _: None).rows))
