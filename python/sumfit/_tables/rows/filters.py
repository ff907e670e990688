"""--skip-rows and --where."""

from collections import defaultdict
from dataclasses import replace
from unicodedata import normalize

from sumfit._checks.errors import InputError
from sumfit._tables.columns.layout import Layout
from sumfit._tables.hints import Condition
from sumfit._tables.table import Note, Table, listed, quoted


def without_skipped(table: Table, skipped: tuple[range, ...], note: Note) -> Table:
    """Skipped rows are emptied, so that the others keep their numbers."""
    if not skipped:
        return table
    last = table.number(len(table.rows) - 1)
    if beyond := [numbers[0] for numbers in skipped if numbers[0] > last]:
        raise InputError(f"--skip-rows names row {beyond[0]}, but the file ends at row {last}")
    shift = table.number(0)
    indices = {
        n - shift for numbers in skipped for n in range(numbers[0], min(numbers[-1], last) + 1)
    }
    note(f"left out {table.name_rows(sorted(indices))}, as --skip-rows asks")
    rows = [() if index in indices else row for index, row in enumerate(table.rows)]
    return replace(table, rows=rows)


def meeting(
    conditions: tuple[Condition, ...], table: Table, layout: Layout, rows: list[int], note: Note
) -> list[int]:
    """A row must meet every condition, but any one of those that a column equal some text."""
    texts: defaultdict[tuple[int, bool], set[str]] = defaultdict(set)
    for condition in conditions:
        texts[layout.find("--where", condition.column), condition.equal].add(
            cell_key(condition.text)
        )
    kept = rows
    for (column, equal), wanted in texts.items():
        cells = table.cells(kept, column)
        passes = {cell: (cell_key(cell) in wanted) == equal for cell in dict.fromkeys(cells)}
        kept = [index for index, cell in zip(kept, cells, strict=True) if passes[cell]]
        if cells and not kept:
            found = listed([quoted(cell) for cell in passes])
            raise InputError(f"--where leaves no row; column {layout.name(column)} has {found}")
    if len(kept) < len(rows):
        note(f"left out {table.name_rows(sorted(set(rows) - set(kept)))}, as --where asks")
    return kept


def cell_key(text: str) -> str:
    return normalize("NFKC", text).strip().casefold()
