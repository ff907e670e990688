"""Lines in which spaces both separate the cells and belong to them, as in file names."""

import re

from sumfit._tables.figures.lookalikes import is_figure, spelling_of
from sumfit._tables.figures.notation import is_amount
from sumfit._tables.formats.cells import SPACE
from sumfit._tables.hints import Hints
from sumfit._tables.table import Row, Table

_MODE = re.compile(r"[-dlbcps][-rwxsStT]{9}[.+@]? +[0-9]+ ")
_MONTH = r"(?:[0-9]{1,2})?[^\W\d]\S*"
_TIME = r"[0-9]{1,2}:[0-9]{2}(?::[0-9.]+)?"
_DATE = (
    rf"[0-9]{{4}}-[0-9]{{2}}-[0-9]{{2}}(?: +{_TIME}(?: [-+][0-9]{{4}})?)?"
    rf"|(?:{_MONTH} +[0-9]{{1,2}}\S?|[0-9]{{1,2}}\.? +{_MONTH}) +(?:{_TIME}|[0-9]{{4}})"
)
_SIZE_DATE_NAME = re.compile(rf"([0-9][0-9.,]*[A-Za-z]{{0,2}}) +({_DATE}) (.*)")
_FIELDS_BEFORE_SIZE = (4, 3, 2, 5, 6)  # owner and group may be left off, or have spaces
_USUAL_FIELDS = 4
_SAMPLE_ROWS = 200


def _ls_row(line: str) -> tuple[list[str], int] | None:
    """The cells of a line of ls -l, and the column of its size."""
    if _MODE.match(line):
        for count in _FIELDS_BEFORE_SIZE:
            *before, rest = line.split(None, count)
            if found := _SIZE_DATE_NAME.fullmatch(rest):
                before[_USUAL_FIELDS - 1 :] = filter(None, [" ".join(before[_USUAL_FIELDS - 1 :])])
                return [*before, found[1], *found[2].split(), found[3].strip()], len(before)
    return None


def read_ls(text: str, sample: list[str]) -> Table | None:
    """The output of ls -l, if that is what it is. A heading stays one cell."""
    found = [entry for entry in map(_ls_row, sample) if entry]
    if not found or not all(_MODE.match(line) or _is_ls_heading(line) for line in sample):
        return None
    size, width = found[0][1], len(found[0][0])
    rows: list[Row] = []
    for line in text.removesuffix("\n").split("\n"):
        entry = _ls_row(line)
        if entry and entry[1] == size and len(entry[0]) == width:
            rows.append(entry[0])
        else:
            rows.append([line] if _is_ls_heading(line) else line.split())
    implied = Hints(column=str(size + 1), label=str(width), keep_totals=True)
    return Table(rows, SPACE, implied=implied)


def _is_ls_heading(line: str) -> bool:
    """The count of blocks, in any language, or the name of a folder."""
    return line.endswith(":") or len(line.split()) <= 2


def rejoined(rows: list[Row]) -> list[Row]:
    """Rows that were cut at every space, with their lengths and their names in one piece again."""
    if any(_joined_measures(row) is not row for row in rows[:_SAMPLE_ROWS]):
        rows = list(map(_joined_measures, rows))
    if len(set(map(len, rows)) - {0}) < 2:
        return rows
    lines = [row for row in rows[:_SAMPLE_ROWS] + rows[-_SAMPLE_ROWS:] if any(map(is_figure, row))]
    if all(map(_opens_with_amount, lines)) and 2 * sum(is_figure(row[-1]) for row in lines) < len(
        lines
    ):
        return [
            (row[0], " ".join(row[1:])) if len(row) > 2 and _opens_with_amount(row) else row
            for row in rows
        ]
    if all(map(_ends_with_amount, lines)):
        return [
            (" ".join(row[:-1]), row[-1]) if len(row) > 2 and _ends_with_amount(row) else row
            for row in rows
        ]
    return rows


def _joined_measures(row: Row) -> Row:
    """rail, 31, 1/2 is rail, 31 1/2."""
    for size in 3, 2:
        for start in range(len(row) - size + 1):
            if row[start][:1].isdigit() and row[start + size - 1][:1].isdigit():
                text = " ".join(row[start : start + size])
                if not is_amount(text) and spelling_of(text):
                    return (*row[:start], text, *row[start + size :])
    return row


def _opens_with_amount(row: Row) -> bool:
    """In "1 250 rent" and "5 kg flour" the amount may go on."""
    return (
        len(row) > 1
        and is_figure(row[0])
        and (len(row) == 2 or not is_figure(f"{row[0]} {row[1]}"))
    )


def _ends_with_amount(row: Row) -> bool:
    """In "rent 1 250" and "rent - 250" it may start earlier."""
    if len(row) < 2 or not is_figure(row[-1]):
        return False
    return not is_figure(row[-2]) and not is_figure(f"{row[-2]} {row[-1]}")
