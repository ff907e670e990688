"""Lays chosen rows out in columns, with their total."""

import sys
from collections.abc import Iterator
from typing import Any

from numpy.typing import NDArray

from sumfit._amounts import Amount
from sumfit._cli.reading import Items
from sumfit._cli.sentences import figure
from sumfit._cli.terminal import printable

_TERMINAL_ROWS = 50  # a pipe or a file gets them all
_WIDEST_PADDING = 60


class Listing:
    def __init__(self, items: Items) -> None:
        self._items = items
        self._most = _TERMINAL_ROWS if sys.stdout is not None and sys.stdout.isatty() else None
        names, label = items.layout.names, items.layout.label
        self._amount_name = printable(names[items.layout.column]) or "Amount"
        self._label_name = "" if label is None else printable(names[label])

    def lines(
        self, positions: NDArray[Any], total: Amount, counts: NDArray[Any] | None = None
    ) -> Iterator[str]:
        """Labels stand last, so that their width on the screen need not be known."""
        items, shown = self._items, positions[: self._most].tolist()
        amounts = [figure(items.values[position]) for position in shown]
        total_text = figure(total)
        columns = [
            ["Row", *(str(items.row_number(position)) for position in shown), "Total"],
            [self._amount_name, *_aligned([*amounts, total_text])],
        ]
        if counts is not None and (counts != 1).any():
            columns.insert(1, ["Copies", *map(figure, counts[: self._most].tolist()), ""])
        labels = [self._label_name, *(printable(items.label(at)) for at in shown), ""]
        widths = [min(max(map(len, column)), _WIDEST_PADDING) for column in columns]
        *rows, last = (
            "  ".join([*map(str.rjust, cells, widths), label]).rstrip()
            for *cells, label in zip(*columns, labels, strict=True)
        )
        yield from rows
        if hidden := len(positions) - len(shown):
            yield f"  ... and {hidden:,} more; --output, --json or a pipe gets them all"
        yield last
        yield ""


def _aligned(figures: list[str]) -> list[str]:
    """Pads with spaces so that, set flush right, the decimal points line up."""
    tails = [len(text) - text.index(".") if "." in text else 0 for text in figures]
    longest = min(max(tails), _WIDEST_PADDING)
    return [text + " " * (longest - tail) for text, tail in zip(figures, tails, strict=True)]
