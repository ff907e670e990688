"""Refuses rows whose cells have slipped into other columns."""

from collections import Counter
from itertools import pairwise

from sumfit._checks.errors import InputError
from sumfit._tables.captions import is_total_label
from sumfit._tables.columns.header import is_comment
from sumfit._tables.figures.lookalikes import has_figure
from sumfit._tables.figures.notation import is_amount
from sumfit._tables.formats.cells import GAP, SPACE
from sumfit._tables.table import Row, Table, extent


def check_widths(table: Table, header: int | None, start: int) -> None:
    """An unquoted 1,250 is cut in two, and would be read as 1."""
    if table.separator is None:
        return
    lengths = Counter(map(len, table.rows[start:]))
    del lengths[0]
    if not lengths:
        return
    usual = max(lengths, key=lambda length: (lengths[length], -length))
    width = usual if header is None else len(table.rows[header])
    by_spaces = table.separator in (SPACE, GAP)
    if max(lengths) <= width and not (by_spaces and min(lengths) < width):
        return
    end = len(table.rows)
    while end > start and not has_figure(table.rows[end - 1]):  # a footer's prose has commas
        end -= 1
    for index, row in enumerate(table.rows[start:end], start):
        if len(row) == width or is_comment(row):
            continue
        if len(row) < width:  # between spaces, an empty cell leaves no trace
            is_shifted = by_spaces and width > 2 and has_figure(row)
            is_shifted = is_shifted and not is_total_label(row[0])
        else:
            is_shifted = extent(row) > width or (len(row) > usual and _has_cut_number(row))
        if is_shifted:
            raise InputError(
                f"row {table.number(index)} has {len(row)} cells where {width} are expected; put "
                "quotes around a cell that contains the separator, or pass --separator"
            )


def _has_cut_number(row: Row) -> bool:
    return any(is_amount(left) and is_amount(f"{left},{right}") for left, right in pairwise(row))
