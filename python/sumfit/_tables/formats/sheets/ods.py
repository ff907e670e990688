"""ods, streamed through expat.

No library serves: python-calamine gives errors and uncalculated formulas as empty cells, and odfpy
builds the whole document in memory.
"""

import io
import zipfile
from dataclasses import dataclass, field
from functools import partial

from sumfit._checks.errors import InputError
from sumfit._tables.formats.markup import safe_parser
from sumfit._tables.formats.sheets.grid import (
    PASSWORD,
    SHEET_ROWS,
    Area,
    Grid,
    Sheet,
    check_text_size,
)
from sumfit._tables.formats.sheets.ods_cells import (
    OFFICE,
    STYLE,
    TABLE,
    TEXT,
    cell_text,
    formula_of,
)

_TABLE, _ROW = f"{TABLE}table", f"{TABLE}table-row"
_CELL, _COVERED = f"{TABLE}table-cell", f"{TABLE}covered-table-cell"
_PARAGRAPHS = (f"{TEXT}p", f"{TEXT}h")
_WHITESPACE = {f"{TEXT}s": " ", f"{TEXT}tab": "\t", f"{TEXT}line-break": "\n"}
_DEEPEST = 256

Attributes = dict[str, str]


@dataclass(slots=True)
class _Run:
    """A cell with its repeats. They are spelt out only for the sheet that is read."""

    row: int
    column: int
    height: int
    width: int
    text: str
    is_covered: bool
    is_uncalculated: bool


@dataclass
class _Table:
    title: str
    style: str
    runs: list[_Run] = field(default_factory=list)


def ods_sheets(data: bytes) -> list[Sheet]:
    content = _Content()
    parser = safe_parser(namespaces=True)
    parser.StartElementHandler, parser.EndElementHandler = content.start, content.end
    parser.CharacterDataHandler = content.characters
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        manifest = "META-INF/manifest.xml"
        if manifest in archive.namelist() and b"encryption-data" in archive.read(manifest):
            raise InputError(PASSWORD)
        parser.Parse(archive.read("content.xml"), True)
    return [
        Sheet(table.title, table.style not in content.hidden_styles, partial(_read, table.runs))
        for table in content.tables
    ]


def _read(runs: list[_Run], rows: int) -> Grid:
    grid, characters = Grid(), 0
    for run in runs:
        height = run.height if rows == SHEET_ROWS else min(run.height, rows - run.row)
        if height <= 0:
            break
        if run.is_covered:
            grid.hide(run.row)
            continue
        check_text_size(characters := characters + len(run.text) * height * run.width)
        if run.is_uncalculated:
            grid.uncalculated.append((Area.at(run.row, run.column, height, run.width), run.text))
        elif height == run.width == 1:
            grid.put(run.row, run.column, run.text)
        else:
            grid.reserve(run.row + height, run.column + run.width)
            for row in range(run.row, run.row + height):
                for column in range(run.column, run.column + run.width):
                    grid.put(row, column, run.text)
    return grid


def _count(attributes: Attributes, name: str) -> int:
    count = int(attributes.get(name, 1))
    if count < 1:
        raise ValueError(f"it repeats something {count} times")
    return count


class _Content:
    """Comments and drawings inside a cell have paragraphs too, and links hold cached tables."""

    def __init__(self) -> None:
        self.tables: list[_Table] = []
        self.hidden_styles: set[str] = set()
        self._path = [""]
        self._style = ""
        self._table_depth = self._cell_depth = 0  # 0 while none is open
        self._row = self._column = self._height = self._spaces = 0
        self._cell: Attributes = {}
        self._shown: list[str] | None = None  # None until the cell has a paragraph
        self._in_paragraph = False

    def start(self, tag: str, attributes: Attributes) -> None:
        depth = len(self._path)
        if depth > _DEEPEST:
            raise ValueError("it is nested too deeply")
        if self._cell_depth:
            self._start_in_cell(tag, attributes, depth)
        elif self._table_depth:
            if tag in (_CELL, _COVERED):
                self._cell_depth, self._cell, self._shown = depth, attributes, None
            elif tag == _ROW:
                self._column, self._height = 0, _count(attributes, f"{TABLE}number-rows-repeated")
        elif tag == _TABLE and self._path[-1] == f"{OFFICE}spreadsheet":
            title = attributes.get(f"{TABLE}name", str(len(self.tables) + 1))
            self.tables.append(_Table(title, attributes.get(f"{TABLE}style-name", "")))
            self._table_depth, self._row = depth, 0
        elif tag == f"{STYLE}style":
            self._style = attributes.get(f"{STYLE}name", "")
        elif tag == f"{STYLE}table-properties" and attributes.get(f"{TABLE}display") == "false":
            self.hidden_styles.add(self._style)
        self._path.append(tag)

    def _start_in_cell(self, tag: str, attributes: Attributes, depth: int) -> None:
        if tag in _PARAGRAPHS and depth == self._cell_depth + 1:
            self._in_paragraph = True
            if self._shown is None:
                self._shown = []
            else:
                self._shown.append("\n")
        elif tag in _WHITESPACE:
            count = int(attributes.get(f"{TEXT}c", 1))
            self._spaces += max(count, 0)
            check_text_size(self._spaces)
            self.characters(_WHITESPACE[tag] * count)

    def characters(self, text: str) -> None:
        if self._in_paragraph and self._shown is not None:
            self._shown.append(text)

    def end(self, tag: str) -> None:
        self._path.pop()
        depth = len(self._path)
        if depth == self._cell_depth:
            self._cell_depth = 0
            self._end_cell(is_covered=tag == _COVERED)
        elif self._cell_depth:
            self._in_paragraph &= depth > self._cell_depth + 1
        elif depth == self._table_depth:
            self._table_depth = 0
        elif tag == _ROW:
            self._row += self._height

    def _end_cell(self, is_covered: bool) -> None:
        cell, column = self._cell, self._column
        height, width = self._height, _count(cell, f"{TABLE}number-columns-repeated")
        self._column += width
        text = cell_text(cell, None if self._shown is None else "".join(self._shown))
        if is_uncalculated := text is None:
            text = formula_of(cell)
            height = max(height, _count(cell, f"{TABLE}number-matrix-rows-spanned"))
            width = max(width, _count(cell, f"{TABLE}number-matrix-columns-spanned"))
        if text:
            run = _Run(self._row, column, height, width, text, is_covered, is_uncalculated)
            self.tables[-1].runs.append(run)
