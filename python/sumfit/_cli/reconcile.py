"""Words the two files and the flags of `reconcile` as its arguments."""

import datetime
from argparse import Namespace
from typing import Any

from sumfit._cli.labelled import labelled
from sumfit._cli.twins import about_targets, naming_targets
from sumfit._tables import Items
from sumfit._tables.figures.dates import DateColumn, Order
from sumfit._tables.figures.option import read_option
from sumfit._tables.remarks import Remarks
from sumfit._tables.rows.filters import cell_key
from sumfit._tables.table import Note, quoted

Both = tuple[Items, Items]  # the values, and the targets


def question_of(options: Namespace, both: Both, note: Note) -> tuple[dict[str, Any], list[str]]:
    """The arguments of `reconcile` beside the limits, and the doubts about what was read."""
    (items, targets), remarks = both, Remarks(note)
    units = items.style.unit, targets.style.unit
    if all(units) and units[0] != units[1]:
        remarks.doubt(f"the amounts are in {units[0]}, but the targets in {units[1]}")
    if (sum(map(_sign, items.values)) > 0) != (sum(map(_sign, targets.values)) > 0):
        remarks.doubt("most amounts have one sign, but most targets the other")
    question = {
        "values": labelled(items),
        "targets": targets.values,
        "tolerance": read_option(
            "--tolerance", options.tolerance, items.style, options.decimal, note
        ),
        "max_items": options.max_items,
        "keys": options.key and _read_keys(options.key, both, note),
        "dates": options.date and _read_dates(options, both, remarks.doubt),
        "within": options.within,
    }
    return question, [*items.doubts, *map(about_targets, targets.doubts), *remarks.doubts]


def _sign(amount: Any) -> int:
    return int(amount > 0) - int(amount < 0)


def _read_keys(names: tuple[str, str], both: Both, note: Note) -> tuple[list[str], list[str]]:
    """They are compared as --where compares cells: in any case, and without outer spaces."""
    found = []
    for name, items in zip(names, both, strict=True):
        with naming_targets(items is both[1]):
            found.append([cell_key(cell) for cell in items.cells(items.layout.find("--key", name))])
    known = set(found[0])
    if strangers := [both[1].rows[at] for at, key in enumerate(found[1]) if key not in known]:
        note(about_targets(f"no amount has the key of {both[1].table.name_rows(strangers)}"))
    return found[0], found[1]


def _read_dates(
    options: Namespace, both: Both, doubt: Note
) -> tuple[list[datetime.date], list[datetime.date]]:
    """A file whose own dates leave the order open follows the flag, or else the other file."""
    columns = []
    for name, items in zip(options.date, both, strict=True):
        with naming_targets(items is both[1]):
            columns.append(_column(items, name))
    settled = [column.settled_order() for column in columns]
    found = []
    for column, own, other, items in zip(columns, settled, settled[::-1], both, strict=True):
        cell = column.doubtful_cell()
        usual: Order = "month" if cell and "/" in cell and items.style.mark != "," else "day"
        # With the flag, one file may still differ from the other, if its own dates show that.
        order = own or options.first or other or usual
        with naming_targets(items is both[1]):
            found.append(column.dates(order))
        if cell and not options.first:
            flag = "--day-first" if order == "month" else "--month-first"
            message = (
                f"day and month could be swapped in dates such as {quoted(cell)}, which were read "
                f"with the {order} first; pass {flag} if that is wrong"
            )
            doubt(about_targets(message) if items is both[1] else message)
    return found[0], found[1]


def _column(items: Items, name: str) -> DateColumn:
    column = items.layout.find("--date", name)
    return DateColumn(
        items.cells(column),
        lambda at: f"row {items.row_number(at)}, column {items.layout.name(column)}",
    )
