"""Reads the amounts of some rows, with their signs, from one column or from two."""

import re
from decimal import localcontext
from typing import Any, NamedTuple

from sumfit._checks.errors import InputError
from sumfit._tables.columns.layout import Layout, is_numeric
from sumfit._tables.columns.signs import Body, as_outgoings, with_signs
from sumfit._tables.figures.column import read_column
from sumfit._tables.figures.lookalikes import is_figure
from sumfit._tables.figures.notation import EXACTLY, Value, is_blank, is_unit
from sumfit._tables.figures.plain_numbers import Source, read_numbers
from sumfit._tables.figures.sign_words import sign_key
from sumfit._tables.figures.style import Style
from sumfit._tables.hints import Hints
from sumfit._tables.remarks import Remarks
from sumfit._tables.table import Note, Table, cell_at, filled, quoted
from sumfit._tables.words import names_amounts

Written = tuple[int, list[int], list[Value]]  # a column, some rows, and their numbers there

_TOP_ROWS = 50


class Read(NamedTuple):
    values: list[Value]
    style: Style
    written: list[Written]


def read_amounts(body: Body, hints: Hints, remarks: Remarks) -> Read:
    if hints.debit is not None or hints.credit is not None:
        return _from_sides(body, hints, remarks)
    table, layout, rows = body.table, body.layout, body.rows
    column = layout.column
    cells = table.cells(rows, column)
    source = _source(table, layout, rows, [column] * len(rows), hints, remarks.note)
    _check_for_units_alone(layout, cells[0])
    if hints.column is None:
        _check_for_missed_header(body, cells, source)
    signs = set(map(sign_key, hints.negative)) if hints.sign is None else set()
    heading = f"({table.unit})" if table.unit else layout.names[column]
    values, style, suffixes = read_column(cells, heading, source, signs)
    is_just_numbers = suffixes is None and style.measure is None
    written = [(column, rows, values)] * is_just_numbers
    return Read(with_signs(values, suffixes, body, hints, remarks), style, written)


def _source(
    table: Table, layout: Layout, rows: list[int], columns: list[int], hints: Hints, note: Note
) -> Source:
    def place(position: int) -> str:
        return f"row {table.number(rows[position])}, column {layout.name(columns[position])}"

    # Where commas are decimal marks, spreadsheets separate with something else.
    return Source(place, hints.decimal, table.separator == "," or table.keyed, note)


def _from_sides(body: Body, hints: Hints, remarks: Remarks) -> Read:
    """Both columns are read as one, so that they share a decimal mark and a currency."""
    table, layout = body.table, body.layout
    rows_of = {
        column: [index for index in body.rows if not is_blank(cell_at(table.rows[index], column))]
        for column in layout.columns
    }
    rows = [index for column in rows_of for index in rows_of[column]]
    columns = [column for column in rows_of for _ in rows_of[column]]
    cells = [table.rows[index][column] for index, column in zip(rows, columns, strict=True)]
    source = _source(table, layout, rows, columns, hints, remarks.note)
    values, style, suffixes = read_column(cells, "", source)
    net: dict[int, Any] = {}
    written, start = [], 0
    for column, own_rows in rows_of.items():
        own, start = values[start : start + len(own_rows)], start + len(own_rows)
        written.append((column, own_rows, own))
        if column == layout.debit:
            own = as_outgoings(own, f"column {layout.name(column)}", remarks)
        with localcontext(EXACTLY):
            for index, value in zip(own_rows, own, strict=True):
                net[index] = net[index] + value if index in net else value
    is_just_numbers = suffixes is None and style.measure is None
    return Read([net[index] for index in body.rows], style, written * is_just_numbers)


def read_counts(
    table: Table, layout: Layout, rows: list[int], hints: Hints, note: Note
) -> list[int]:
    column = layout.find("--counts", hints.counts or "")
    if column in layout.columns:
        raise InputError(f"--counts names {layout.amounts_name}, which holds the amounts")
    cells = table.cells(rows, column)
    source = _source(table, layout, rows, [column] * len(rows), hints, note)
    counts = read_numbers(cells, source)[0]
    for position, count in enumerate(counts):
        if count < 0 or count != int(count):
            raise InputError(
                f"{source.place(position)}: {quoted(cells[position])} is no count; "
                "it must be a whole number, 0 or more"
            )
    return list(map(int, counts))


def _check_for_units_alone(layout: Layout, first: str) -> None:
    """A heading may stand over the currency, with the amounts in an unnamed column beside it."""
    column = layout.column
    if is_unit(first.strip()) and all(is_unit(cell.strip()) for cell in layout.samples[column]):
        for beside in column + 1, column - 1:
            if beside in layout.other_columns and is_numeric(layout.samples[beside]):
                raise InputError(
                    f"{layout.amounts_name} holds only {quoted(first)} and the like; "
                    f"the amounts are in column {beside + 1}, so pass --column {beside + 1}"
                )


def _check_for_missed_header(body: Body, cells: list[str], source: Source) -> None:
    """A word near the top that follows an empty row, or else stands first."""
    table, layout = body.table, body.layout
    words = [
        position
        for position, cell in enumerate(cells[:_TOP_ROWS])
        if not table.keyed and not is_figure(cell) and re.match(r"[^\W\d]", cell.strip())
    ]
    set_apart = (at for at in words if at and not filled(table.rows[body.rows[at] - 1]))
    suspect = next(set_apart, 0 if 0 in words else None)
    if suspect is not None and (suspect > 0 or not names_amounts(layout.names[layout.column])):
        raise InputError(
            f"{source.place(suspect)}: {quoted(cells[suspect])} is not a number; "
            "if it is the column's name, pass it to --column"
            + (", and if it is several cells, pass --separator" if len(layout.names) == 1 else "")
        )
