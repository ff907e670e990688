"""For parsers.py: workbooks around a fuzzed part, since few changes to an archive pass its CRCs."""

import datetime
import io
import re
import zipfile
from pathlib import Path

import openpyxl

FOLDER = Path(__file__).parents[1] / "tests" / "tables" / "files"
Parts = dict[str, bytes]


def _unpacked(source: Path | io.BytesIO) -> Parts:
    with zipfile.ZipFile(source) as archive:
        return {member: archive.read(member) for member in archive.namelist()}


def _packed(parts: Parts) -> bytes:
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return stream.getvalue()


def _with_styles() -> Parts:
    """Styles 1 to 3 are a date, a duration and a time of day. The second sheet is empty."""
    book = openpyxl.Workbook()
    book.active.append(["name", "amount"])
    book.active.append(
        ["a", 1.5, datetime.date(2026, 3, 4), datetime.timedelta(hours=30), datetime.time(1, 2)]
    )
    book.create_sheet("empty")
    book.save(stream := io.BytesIO())
    return _unpacked(stream)


_XLSX = _with_styles()
_SHEET = "xl/worksheets/sheet1.xml"
_ODS_NAMES = "".join(
    f' xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for prefix, name in {"o": "office", "s": "style", "t": "table", "x": "text"}.items()
).encode()
PARTS = [
    (parts, name)
    for parts in (_XLSX, _unpacked(FOLDER / "merged_cells.xlsx"), _unpacked(FOLDER / "ledger.ods"))
    for name in parts
    if re.search(r"(xl/styles|workbook|sharedStrings|sheet1|manifest|content|Types\])\.xml", name)
]


def xlsx_of(rows: bytes) -> bytes:
    before, after = re.split(rb"(?s)(?<=<sheetData>).*(?=</sheetData>)", _XLSX[_SHEET], maxsplit=1)
    return _packed(_XLSX | {_SHEET: before + rows + after})


def ods_of(tables: bytes) -> bytes:
    """The namespaces have short prefixes: o for office, s for style, t for table and x for text."""
    return _packed({"content.xml": b"<o:spreadsheet%b>%b</o:spreadsheet>" % (_ODS_NAMES, tables)})


def with_part(data: bytes) -> bytes:
    """The first byte picks one of PARTS, and the rest takes its place."""
    parts, name = PARTS[sum(data[:1]) % len(PARTS)]
    return _packed(parts | {name: data[1:]})
