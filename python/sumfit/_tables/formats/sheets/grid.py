"""Collects a sheet's cells, and settles those that are not what they seem."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from sumfit._checks.errors import InputError
from sumfit._tables.table import MAX_CELLS, MAX_FILE_BYTES, Note, Table, Unknown, check_size

SHEET_ROWS = 2**20  # as in Excel
UNNAMED_FORMULA = "=(formula)"  # where the file does not spell it out
PASSWORD = "the workbook is password-protected; save a copy without the password"

_SPILT = Unknown(UNNAMED_FORMULA)  # the further cells of an array formula
_RECALCULATE = "recalculate the workbook in a spreadsheet and save it"


class Area(NamedTuple):
    rows: range  # from 0
    columns: range

    @classmethod
    def at(cls, row: int, column: int, height: int = 1, width: int = 1) -> "Area":
        return cls(range(row, row + height), range(column, column + width))


class Grid:
    """Only cells with something in them take room, so formatted blanks count against no limit."""

    def __init__(self) -> None:
        self.rows: list[list[str]] = []
        self.apostrophes: set[int] = set()  # the columns in which a cell starts with one
        self.merged: list[Area] = []
        self.uncalculated: list[tuple[Area, str]] = []
        # Programs that cannot calculate save 0 or "" for each formula. A reader lists such results
        # when the file shows signs of that, and they are believed only beside real results.
        self.doubted: list[tuple[Area, str]] = []
        self.has_results = False
        self._width = 0
        self._most_rows = 0  # that the limits allow at this width
        self._hidden: list[int] = []
        self._visits = 0

    def put(self, row: int, column: int, text: str) -> None:
        if not text:
            return
        if row == len(self.rows) and column < self._width and row < self._most_rows:
            self.rows.append([])
        elif row >= len(self.rows) or column >= self._width:
            self.reserve(row + 1, column + 1)
        if text[0] == "'":
            self.apostrophes.add(column)
        cells = self.rows[row]
        if column == len(cells):
            cells.append(text)
        elif column < len(cells):
            cells[column] = text
        else:
            cells += [""] * (column - len(cells))
            cells.append(text)

    def reserve(self, height: int, width: int) -> None:
        if height > SHEET_ROWS:
            raise InputError(f"the sheet passes the limit of {SHEET_ROWS:,} rows")
        self._width = max(self._width, width)
        check_size(max(height, len(self.rows)), self._width)
        self._most_rows = min(SHEET_ROWS, MAX_CELLS // max(self._width, 1))
        self.rows += [[] for _ in range(height - len(self.rows))]

    def hide(self, row: int) -> None:
        """Records that a value in this row lay under a merged cell."""
        self._hidden.append(row)

    def settle(self, note: Note) -> None:
        unknown = self.uncalculated + ([] if self.has_results else self.doubted)
        for area, formula in unknown:
            self.reserve(area.rows.stop, area.columns.stop)
            for row, column in self._cells_in(area, only_stored=False):
                self.put(row, column, _SPILT)
            self.put(area.rows.start, area.columns.start, Unknown(formula))
        for area in self.merged:
            for row, column in self._cells_in(area, only_stored=True):
                if self.rows[row][column] and (row, column) != (area.rows[0], area.columns[0]):
                    self.rows[row][column] = ""
                    self.hide(row)
        if unknown:
            note(f"formulas in {_named(unknown)} were never calculated; {_RECALCULATE}")
        if self.doubted and self.has_results:
            note(
                f"formulas in {_named(self.doubted)} are saved as 0 or empty, and may never have "
                f"been calculated; to be sure, {_RECALCULATE}"
            )
        if self._hidden:
            rows = Table([]).name_rows(sorted(set(self._hidden)))
            note(f"left out values in {rows}: hidden under merged cells")

    def _cells_in(self, area: Area, only_stored: bool) -> Iterator[tuple[int, int]]:
        """Areas do not overlap in a sound file, so together they cover no cell twice."""
        for row in area.rows[: max(len(self.rows) - area.rows.start, 0)]:
            columns = area.columns
            if only_stored:
                columns = range(columns.start, min(columns.stop, len(self.rows[row])))
            self._visits += len(columns) or 1
            if self._visits > MAX_CELLS:
                raise InputError(f"merged cells or formulas pass the limit of {MAX_CELLS:,} cells")
            for column in columns:
                yield row, column


class Sheet(NamedTuple):
    title: str
    is_visible: bool
    read: Callable[[int], Grid]  # given SHEET_ROWS it reads all; given fewer, it may stop there


def check_text_size(characters: int) -> None:
    """For text that a file stores once and uses many times."""
    if characters > MAX_FILE_BYTES:
        raise InputError(f"unpacked, the workbook passes the limit of {MAX_FILE_BYTES >> 20} MiB")


def _named(formulas: list[tuple[Area, str]]) -> str:
    return Table([]).name_rows(sorted({area.rows.start for area, _ in formulas}))
