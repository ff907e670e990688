"""Finds the rows that should hold an amount, and notes why any other is left out."""

import re
from collections import defaultdict
from itertools import compress
from operator import add, itemgetter, or_

from sumfit._tables.captions import is_total_label, opens_footer
from sumfit._tables.columns.header import is_broken_amount, is_comment, is_subheader
from sumfit._tables.columns.layout import Layout
from sumfit._tables.figures.lookalikes import is_figure
from sumfit._tables.figures.notation import is_blank
from sumfit._tables.table import Note, Row, Table, cell_at, filled

_DIGITS = frozenset("0123456789")
_FIRST_TWO = itemgetter(slice(2))
_FOOTER = "a footer"
_SENTENCE_WORDS = 4


def rows_with_amounts(table: Table, layout: Layout, note: Note) -> list[int]:
    """Bad cells are among them, to be refused by name. Wholly empty rows need no note."""
    left_out = defaultdict(list)
    for index in range(layout.start):
        if index != layout.header and filled(table.rows[index]):
            left_out["above the table"].append(index)
    data = range(layout.start, len(table.rows))
    cells = table.cells(data, layout.columns[0])
    if len(layout.columns) > 1:
        cells = list(map(add, cells, table.cells(data, layout.column)))
    # A digit near the start spares most rows the slower questions.
    openings = table.cells(data, 0)
    unusual = {start for start in set(map(_FIRST_TWO, cells)) if _DIGITS.isdisjoint(start)}
    marked = {
        opening for opening in set(map(_FIRST_TWO, openings)) if opening.startswith(("#", "/"))
    }
    is_kept = [True] * len(data)
    if unusual or marked:
        needs_a_look = map(
            or_,
            map(unusual.__contains__, map(_FIRST_TWO, cells)),
            map(marked.__contains__, map(_FIRST_TWO, openings)),
        )
        first = layout.start  # the first row that is not left out
        for index in compress(data, needs_a_look):
            if reason := _why_left_out(table, layout, index, is_first=index == first):
                is_kept[index - layout.start] = False
                first += index == first
                if table.keyed or filled(table.rows[index]):
                    left_out[reason].append(index)
    rows = list(compress(data, is_kept))
    while len(rows) > 1 and not table.keyed and _ends_the_table(table, layout, rows[-1]):
        left_out[_FOOTER].append(rows.pop())
    for reason, indices in left_out.items():
        note(f"left out {table.name_rows(sorted(indices))}: {reason}")
    return rows


def _amount_cell(row: Row, layout: Layout) -> str:
    cells = (cell_at(row, column) for column in layout.columns)
    return next((cell for cell in cells if not is_blank(cell)), "")


def _why_left_out(table: Table, layout: Layout, index: int, is_first: bool) -> str | None:
    row = table.rows[index]
    cell = _amount_cell(row, layout)
    if table.separator is not None and is_comment(row):
        return "a comment"
    if not cell:
        return f"no amount in {layout.amounts_name}"
    if is_figure(cell):
        return None
    if layout.header is not None and not table.keyed:
        if filled(row) == filled(table.rows[layout.header]):
            return "the header again"
        if is_first and is_subheader(row):
            return "part of the header"
    if _is_total_line(cell) or (cell.startswith("=") and any(map(is_total_label, row))):
        return "a total"
    return _FOOTER if not table.keyed and _is_text_across(row, cell) else None


def _is_total_line(cell: str) -> bool:
    """As in a plain list that ends with "Total: 55"."""
    return is_total_label(cell) and any(map(str.isdigit, cell))


def _is_text_across(row: Row, cell: str) -> bool:
    """One text for the whole row, such as "Page 1 of 2". A merged cell may be saved in each."""
    cells = filled(row)
    if len({each.strip() for each in cells}) > 1:
        return False
    return opens_footer(cell) or (len(cells) > 1 and not is_broken_amount(cell))


def _ends_the_table(table: Table, layout: Layout, index: int) -> bool:
    """Below the last amount, words are a footer unless they may be an item with a bad cell."""
    row = table.rows[index]
    cell = _amount_cell(row, layout)
    if is_figure(cell):
        return False
    if _is_text_across(row, cell) or re.fullmatch(r"\s*[*=~_-]{3}.*", cell):
        return True
    if is_broken_amount(cell) and not opens_footer(cell):
        return False
    is_sentence = len(" ".join(row).split()) >= _SENTENCE_WORDS + len(filled(row)) - 1
    is_set_apart = not filled(table.rows[index - 1]) and not any(map(is_figure, row))
    is_lone = len(filled(row)) == 1
    return opens_footer(filled(row)[0]) or (is_sentence and (is_set_apart or is_lone))
