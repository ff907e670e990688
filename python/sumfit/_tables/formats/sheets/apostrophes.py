"""Exporters put an apostrophe before a figure to keep it text, and it stays in the cell."""

from collections import defaultdict

from sumfit._tables.figures.notation import is_amount
from sumfit._tables.table import folded
from sumfit._tables.words import names_amounts

_HEADER_ROWS = 50


def drop_apostrophes(rows: list[list[str]], columns: set[int], wanted: str | None) -> None:
    """A column of codes such as '00123 keeps them, so that it stays a label beside the amounts."""
    marked = defaultdict(list)
    with_amounts = set()
    for row in rows:
        for column, cell in enumerate(row):
            if column in columns and cell.startswith("'") and is_amount(cell[1:]):
                marked[column].append(row)
            elif cell and column not in with_amounts and is_amount(cell):
                with_amounts.add(column)
    with_amounts |= {
        column
        for column in marked
        if not all(row[column][1:].lstrip("+").isdigit() for row in marked[column])
    }
    for column in marked:
        if column in with_amounts or not with_amounts or _is_asked_for(rows, column, wanted):
            for row in marked[column]:
                row[column] = row[column][1:]


def _is_asked_for(rows: list[list[str]], column: int, wanted: str | None) -> bool:
    names = [row[column] for row in rows[:_HEADER_ROWS] if column < len(row)]
    if wanted is None:
        return any(map(names_amounts, names))
    return wanted == str(column + 1) or folded(wanted) in map(folded, names)
