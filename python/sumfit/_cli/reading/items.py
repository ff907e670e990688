"""Takes the amounts out of a table, and notes every row that it leaves out."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from sumfit._cli.reading.column import Style, read_numbers
from sumfit._cli.reading.header import (
    is_comment,
    is_subheader,
    is_year,
    names_amounts,
)
from sumfit._cli.reading.hints import Hints
from sumfit._cli.reading.layout import Layout, find_layout
from sumfit._cli.reading.notation import Value, is_amount, is_blank
from sumfit._cli.reading.table import Note, Table, cell_at, filled, quoted
from sumfit._cli.reading.totals import LEFT_OUT, find_totals, is_total_label, is_total_line
from sumfit._errors import InputError

_TOP_ROWS = 50
_DIGITS = frozenset("0123456789")


@dataclass(frozen=True)
class Items:
    table: Table
    layout: Layout
    style: Style
    values: list[Value]
    rows: list[int]  # for each value, its index in the table

    def row_number(self, position: int) -> int:
        return self.table.number(self.rows[position])

    @cached_property
    def labels(self) -> list[str]:
        if (column := self.layout.label) is None:
            return [""] * len(self.rows)
        return [cell_at(self.table.rows[index], column).strip() for index in self.rows]


def read_items(table: Table, hints: Hints, note: Note) -> Items:
    layout = find_layout(table, hints)
    rows = _rows_with_amounts(table, layout, note)
    if not rows:
        raise InputError(f"column {layout.column_name} has no amounts")
    cells = [table.rows[index][layout.column] for index in rows]

    def place(position: int) -> str:
        return f"row {table.number(rows[position])}, column {layout.column_name}"

    suspect = _missed_header(table, rows, cells) if hints.column is None else None
    is_named = names_amounts(layout.names[layout.column])
    if suspect is not None and (suspect > 0 or not is_named):
        raise InputError(
            f"{place(suspect)}: {quoted(cells[suspect])} is not a number; "
            "if it is the column's name, pass it to --column"
            + (", and if it is several cells, pass --separator" if len(layout.names) == 1 else "")
        )
    # Where commas are decimal marks, spreadsheets separate with something else.
    point_is_likely = table.separator == "," or table.keyed
    values, style = read_numbers(cells, place, hints.decimal, point_is_likely, note)
    _note_doubts_on_header(table, layout, hints, cells, note)
    if not hints.keep_totals:
        verdicts = find_totals([table.rows[index] for index in rows], values)
        for verdict in dict.fromkeys(verdicts.values()):
            judged = [rows[position] for position in verdicts if verdicts[position] is verdict]
            note(verdict.value.format(rows=table.name_rows(judged)))
        if totals := {position for position in verdicts if verdicts[position] in LEFT_OUT}:
            values = [value for position, value in enumerate(values) if position not in totals]
            rows = [index for position, index in enumerate(rows) if position not in totals]
    return Items(table, layout, style, values, rows)


def _missed_header(table: Table, rows: list[int], cells: list[str]) -> int | None:
    """The position of a word near the top that follows an empty row, or else stands first."""
    words = [
        position
        for position, cell in enumerate(cells[:_TOP_ROWS])
        if not table.keyed and not is_amount(cell) and re.match(r"[^\W\d]", cell.strip())
    ]
    set_apart = (at for at in words if at and not filled(table.rows[rows[at] - 1]))
    return next(set_apart, 0 if 0 in words else None)


def _rows_with_amounts(table: Table, layout: Layout, note: Note) -> list[int]:
    """Bad cells are among them, to be refused by name. Wholly empty rows need no note."""
    left_out = defaultdict(list)
    for index in range(layout.start):
        if index != layout.header and filled(table.rows[index]):
            left_out["above the table"].append(index)
    rows: list[int] = []
    column = layout.column
    for index, row in enumerate(table.rows[layout.start :], layout.start):
        cell = row[column] if column < len(row) else ""
        # Spares most rows the slower questions.
        if (cell[:1] in _DIGITS or cell[1:2] in _DIGITS) and row[0][:1] not in ("#", "/"):
            rows.append(index)
        elif reason := _why_left_out(table, layout, index, is_first=not rows):
            if table.keyed or filled(row):
                left_out[reason].append(index)
        else:
            rows.append(index)
    for reason, indices in left_out.items():
        note(f"left out {table.name_rows(indices)}: {reason}")
    return rows


def _why_left_out(table: Table, layout: Layout, index: int, is_first: bool) -> str | None:
    row = table.rows[index]
    cell = cell_at(row, layout.column)
    if table.separator is not None and is_comment(row):
        return "a comment"
    if is_blank(cell):
        return f"no amount in column {layout.column_name}"
    if is_amount(cell):
        return None
    if layout.header is not None and not table.keyed:
        if filled(row) == filled(table.rows[layout.header]):
            return "the header again"
        if is_first and is_subheader(row):
            return "part of the header"
    if is_total_line(cell) or (cell.startswith("=") and any(map(is_total_label, row))):
        return "a total"
    return None


def _note_doubts_on_header(
    table: Table, layout: Layout, hints: Hints, cells: list[str], note: Note
) -> None:
    """A lone word on top may be a spoilt amount, and a year on top may be a name."""
    name = layout.names[layout.column]
    if layout.header is None:
        years = list(map(is_year, cells[:3]))
        if years[0] and not all(years) and layout.label is not None:
            year = cells[0].strip()
            note(
                f"read {year} in the first row as an amount; if it is a name, pass --column {year}"
            )
    elif hints.column is None and not table.keyed:
        is_lone_word = len(filled(table.rows[layout.header])) == 1
        if is_lone_word and not names_amounts(name):
            note(f"took {quoted(name)} in row {table.number(layout.header)} for the header")
