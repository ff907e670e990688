"""Lays chosen rows out in columns, with their total."""

import sys
from functools import lru_cache
from itertools import repeat
from typing import Any

from numpy.typing import NDArray

from sumfit._checks.numbers import Amount
from sumfit._cli.terminal import printable
from sumfit._tables import Items
from sumfit._tables.figures.notation import figure
from sumfit._tables.formats.records import KEY_COLUMN

_TERMINAL_ROWS = 50  # a pipe or a file gets them all
WIDEST_PADDING = 60
_REMEMBERED_LINES = 2**12
_MEASURED_ROWS = 1000


def most_rows() -> int | None:
    return _TERMINAL_ROWS if sys.stdout is not None and sys.stdout.isatty() else None


def and_more(hidden: str) -> str:
    """Stands for what `most_rows` has cut off."""
    return f"... and {hidden}; --output, --json or a pipe gets them all"


class Listing:
    """Widths come from the whole table, so that a row in very many matches is laid out once."""

    def __init__(self, items: Items) -> None:
        self._items = items
        self._most = most_rows()
        names, label = items.layout.names, items.layout.label
        name = names[items.layout.column] if items.layout.debit is None else ""
        self._amount_name = printable(name) or "Amount"
        self._show = items.style.show
        self._tail = _tail if items.style.measure is None else lambda _: 0
        self._label_name = "" if label is None or names[label] == KEY_COLUMN else names[label]
        self._row_width = max(len("Total"), len(str(items.row_number(-1))))
        widest = [min(items.values), max(items.values)]
        if items.style.measure is not None:  # 17 3/4 is wider than 44
            widest += items.values[:_MEASURED_ROWS]
        self._whole_width = max(len(text) - self._tail(text) for text in map(self._show, widest))
        self._row = lru_cache(_REMEMBERED_LINES)(self._laid_out)

    def lines(
        self, positions: NDArray[Any], total: Amount, counts: NDArray[Any] | None = None
    ) -> list[str]:
        """Labels stand last, so that their width on the screen need not be known."""
        shown, total_text = positions[: self._most].tolist(), self._show(total)
        # A total has as many places as any amount.
        tail = min(self._tail(total_text), WIDEST_PADDING)
        widest = max(self._whole_width + tail, len(total_text), len(self._amount_name))
        width = min(widest, WIDEST_PADDING)
        heading, *copies, blank = _copies_column(counts, len(shown))
        lines = [
            self._line("Row", heading, self._amount_name.rjust(width), self._label_name),
            *map(self._row, shown, copies, repeat(width), repeat(tail)),
        ]
        if hidden := len(positions) - len(shown):
            lines.append("  " + and_more(f"{hidden:,} more"))
        return [*lines, self._line("Total", blank, total_text.rjust(width), ""), ""]

    def _laid_out(self, position: int, copies: str, width: int, tail: int) -> str:
        items = self._items
        amount = self._show(items.values[position])
        aligned = (amount + " " * (tail - self._tail(amount))).rjust(width)
        return self._line(str(items.row_number(position)), copies, aligned, items.labels[position])

    def _line(self, row: str, copies: str, amount: str, label: str) -> str:
        return f"{row.rjust(self._row_width)}  {copies}{amount}  {printable(label)}".rstrip()


def _tail(text: str) -> int:
    """The length of the decimal point and what follows it."""
    return len(text) - text.index(".") if "." in text else 0


def _copies_column(counts: NDArray[Any] | None, rows: int) -> list[str]:
    """From the heading to the total's row. It takes no room if there is one of each."""
    copies = [] if counts is None else counts[:rows].tolist()
    if max(copies, default=1) == 1:
        return [""] * (rows + 2)
    cells = ["Copies", *map(figure, copies), ""]
    width = min(max(map(len, cells)), WIDEST_PADDING)
    return [cell.rjust(width) + "  " for cell in cells]
