"""xlsx and xlsm, through openpyxl's parser.

Its worksheets show a formula or its saved value but never both, know no merged cells when they
stream, and drop rows that are stored out of order. The parser beneath them has no such faults.
"""

import datetime
import io
import re
import zipfile
from functools import cache, partial
from typing import Any

from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.reader.excel import ExcelReader
from openpyxl.utils.cell import range_boundaries
from openpyxl.utils.datetime import to_excel
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser
from openpyxl.xml.constants import REL_NS, SHARED_STRINGS, SHEET_MAIN_NS
from openpyxl.xml.functions import fromstring, iterparse

from sumfit._tables.formats.sheets.grid import SHEET_ROWS, UNNAMED_FORMULA, Area, Grid, Sheet
from sumfit._tables.formats.sheets.serials import Shown, serial_cell, shown_as
from sumfit._tables.formats.sheets.values import moment
from sumfit._tables.table import Boolean, Unknown, quoted

_STRICT_NAMES = {  # Strict OOXML differs in these, and in ISO dates, which openpyxl reads
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": SHEET_MAIN_NS.encode(),
    b"http://purl.oclc.org/ooxml/officeDocument/relationships": REL_NS.encode(),
}
_MAIN = f"{{{SHEET_MAIN_NS}}}"
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_NEVER_CALCULATES = "124519"  # the calcId that XlsxWriter, its ports and openpyxl write


def xlsx_sheets(data: bytes) -> list[Sheet]:
    reader = _Reader(_transitional(data), read_only=True, data_only=True, keep_links=False)
    reader.read()
    parts = {sheet.name: link.target for sheet, link in reader.parser.find_sheets()}
    for title, part in parts.items():  # openpyxl passes over these, and another would be read
        if part.endswith(".xml") and part not in reader.valid_files:
            raise ValueError(f"it lacks its sheet {quoted(title)}")
    workbook = fromstring(reader.archive.read(reader.parser.workbook_part_name))
    settings = {
        key: value for found in workbook.iter(f"{_MAIN}calcPr") for key, value in found.items()
    }
    return [
        Sheet(
            sheet.title,
            sheet.sheet_state == "visible",
            partial(_read, reader, sheet, parts[sheet.title], settings),
        )
        for sheet in reader.wb.worksheets
    ]


def _transitional(data: bytes) -> io.BytesIO:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = dict.fromkeys(archive.namelist())
        outline = (archive.read(name) for name in names if name.endswith((".rels", "workbook.xml")))
        if not any(strict in part for part in outline for strict in _STRICT_NAMES):
            return io.BytesIO(data)
        with zipfile.ZipFile(renamed := io.BytesIO(), "w") as copy:
            for name in names:
                part = archive.read(name)
                for strict, usual in _STRICT_NAMES.items():
                    part = part.replace(strict, usual)
                copy.writestr(name, part)
    return renamed


class _Reader(ExcelReader):
    def read_strings(self) -> None:
        """Leaves escapes whole. openpyxl undoes some, after which the rest cannot be told."""
        package: Any = self.package
        if (part := package.find(SHARED_STRINGS)) is None:
            return
        with self.archive.open(part.PartName[1:]) as source:
            for _, item in iterparse(source):
                if item.tag == f"{_MAIN}si":
                    runs = [item, *item.findall(f"{_MAIN}r")]
                    self.shared_strings.append(
                        "".join(run.findtext(f"{_MAIN}t", "") for run in runs)
                    )
                    item.clear()


class _Parser(WorkSheetParser):
    def parse_cell(self, element: Any) -> Any:
        cell: Any = super().parse_cell(element)
        if (formula := element.find(FORMULA_TAG)) is not None:
            cell["formula"] = formula
            if cell["value"] is None and element.get("t") == "str":
                cell["value"] = element.findtext(VALUE_TAG)  # "" is a result, and None is not
        return cell


def _read(reader: Any, sheet: Any, part: str, settings: dict[str, str], rows: int) -> Grid:
    @cache
    def shown(style: int) -> Shown:
        try:
            return shown_as(ReadOnlyCell(sheet, 1, 1, None, "n", style or 0).number_format)
        except IndexError:  # a style that the workbook does not define
            return Shown.NUMBER

    grid, epoch = Grid(), reader.wb.epoch
    is_stale = _awaits_calculation(settings)
    with reader.archive.open(part) as source:
        parser = _Parser(source, reader.shared_strings, data_only=True)
        for number, cells in parser.parse():
            if number > rows and rows < SHEET_ROWS:
                break
            if number < 1:
                raise ValueError(f"it has a row {number}")
            for cell in cells:
                row, column, value = number - 1, cell["column"] - 1, cell["value"]
                if "formula" in cell:
                    _judge(grid, Area.at(row, column), cell["formula"], value, is_stale)
                if cell["data_type"] == "e":
                    grid.put(row, column, Unknown(value or "#VALUE!"))
                elif type(value) is str:
                    grid.put(row, column, _unescaped(value) if "_x" in value else value)
                elif value is not None:
                    grid.put(row, column, _text(value, shown(cell["style_id"]), epoch))
    if settings.get("calcId") == _NEVER_CALCULATES:  # any results were typed in, one by one
        grid.has_results = False
    if parser.merged_cells is not None:
        grid.merged = [_area(merged.coord) for merged in parser.merged_cells.mergeCell]
    return grid


def _awaits_calculation(settings: dict[str, str]) -> bool:
    """Read from the XML, since openpyxl's default for fullCalcOnLoad is not the format's."""
    is_unfinished = {settings.get("calcOnSave"), settings.get("calcCompleted")} & {"0", "false"}
    return settings.get("fullCalcOnLoad") in ("1", "true") or bool(is_unfinished)


def _judge(grid: Grid, area: Area, formula: Any, value: object, is_stale: bool) -> None:
    if value is not None and not (is_stale and value == 0 and value is not False):
        grid.has_results = True
        return
    if formula.get("t") in ("array", "dataTable") and formula.get("ref"):
        area = _area(formula.get("ref"))  # only its first cell holds the formula
    text = f"={formula.text}" if formula.text else UNNAMED_FORMULA
    (grid.uncalculated if value is None else grid.doubted).append((area, text))


def _area(reference: str) -> Area:
    left, top, right, bottom = (bound or 1 for bound in range_boundaries(reference))
    return Area(range(top - 1, bottom), range(left - 1, right))


def _text(value: Any, shown: Shown, epoch: datetime.datetime) -> str:
    if type(value) is float or type(value) is int:
        return serial_cell(value, shown, epoch)
    if type(value) is bool:
        return Boolean(value)
    if isinstance(value, datetime.date) and shown not in (Shown.CLOCK, Shown.ELAPSED):
        return moment(value)
    days = to_excel(value, epoch)  # type: ignore[no-untyped-call]
    is_elapsed = shown is Shown.ELAPSED or isinstance(value, datetime.timedelta)
    return serial_cell(days, Shown.ELAPSED if is_elapsed else Shown.CLOCK, epoch)


def _unescaped(text: str) -> str:
    """_x000D_ is a carriage return. Two such escapes may be the halves of one character."""
    text = _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
