"""Lays chosen rows out in columns, with their total."""

import sys
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import repeat
from typing import Any

from numpy.typing import NDArray

from sumfit._amounts import Amount
from sumfit._cli.reading import Items
from sumfit._cli.reading.records import KEY_COLUMN
from sumfit._cli.sentences import figure
from sumfit._cli.terminal import printable

_TERMINAL_ROWS = 50  # a pipe or a file gets them all
_WIDEST_PADDING = 60
_REMEMBERED_ROWS = 2**16


class Listing:
    """Remembers each row's texts, since a row may stand in very many matches."""

    def __init__(self, items: Items) -> None:
        self._most = _TERMINAL_ROWS if sys.stdout is not None and sys.stdout.isatty() else None
        names, label = items.layout.names, items.layout.label
        self._amount_name = printable(names[items.layout.column]) or "Amount"
        is_named = label is not None and names[label] != KEY_COLUMN
        self._label_name = printable(names[label or 0]) if is_named else ""

        @lru_cache(_REMEMBERED_ROWS)
        def texts(at: int) -> tuple[str, str, str]:
            return str(items.row_number(at)), figure(items.values[at]), printable(items.label(at))

        self._texts = texts

    def lines(
        self, positions: NDArray[Any], total: Amount, counts: NDArray[Any] | None = None
    ) -> list[str]:
        """Labels stand last, so that their width on the screen need not be known."""
        rows = [*map(self._texts, positions[: self._most].tolist()), ("Total", figure(total), "")]
        numbers, amounts, labels = zip(*rows, strict=True)
        columns = [["Row", *numbers], [self._amount_name, *_aligned(amounts)]]
        if counts is not None and counts.max(initial=1) > 1:
            columns.insert(1, ["Copies", *map(figure, counts[: self._most].tolist()), ""])
        padded = zip(*map(_flush_right, columns), [self._label_name, *labels], strict=True)
        lines = [*map(str.rstrip, map("  ".join, padded)), ""]
        if hidden := len(positions) + 1 - len(rows):
            lines.insert(-2, f"  ... and {hidden:,} more; --output, --json or a pipe gets them all")
        return lines


def _flush_right(column: list[str]) -> Iterator[str]:
    return map(str.rjust, column, repeat(min(max(map(len, column)), _WIDEST_PADDING)))


def _aligned(figures: Sequence[str]) -> Sequence[str]:
    """Pads with spaces so that, set flush right, the decimal points line up."""
    if "." not in figures[-1]:  # the total has as many places as any amount
        return figures
    tails = [len(text) - text.index(".") if "." in text else 0 for text in figures]
    longest = min(max(tails), _WIDEST_PADDING)
    return [text + " " * (longest - tail) for text, tail in zip(figures, tails, strict=True)]
