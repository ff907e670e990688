"""Reads the keys and dates of the two files of `reconcile`."""

import datetime
import re
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from sumfit._checks.errors import InputError
from sumfit._tables import Items
from sumfit._tables.figures.dates import DateColumn, Order
from sumfit._tables.rows.filters import cell_key
from sumfit._tables.table import Note, quoted

Both = tuple[Items, Items]  # the values, and the targets

# Of the flags for reading, these have a twin for the file of targets.
TWINNED = (
    "column", "label", "decimal", "separator", "encoding", "sheet", "keep-totals", "where",
    "skip-rows", "debit", "credit", "sign", "negative", "unsigned",
)  # fmt: skip
_TWIN = re.compile(rf"(?<![\w-])--({'|'.join(TWINNED)})\b")


def about_targets(message: str) -> str:
    return "in --targets, " + _TWIN.sub(r"--target-\1", message)


@contextmanager
def naming_targets(is_targets: bool = True) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(about_targets(str(error))) if is_targets else error from None


def read_keys(names: tuple[str, str], both: Both, note: Note) -> tuple[list[str], list[str]]:
    """They are compared as --where compares cells: in any case, and without outer spaces."""
    found = []
    for name, items in zip(names, both, strict=True):
        with naming_targets(items is both[1]):
            found.append([cell_key(cell) for cell in items.cells(items.layout.find("--key", name))])
    known = set(found[0])
    if strangers := [both[1].rows[at] for at, key in enumerate(found[1]) if key not in known]:
        note(about_targets(f"no amount has the key of {both[1].table.name_rows(strangers)}"))
    return found[0], found[1]


def read_dates(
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
