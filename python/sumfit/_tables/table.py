"""The grid of text that every file format is read into, and the limits on its size."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from operator import itemgetter
from typing import Any
from unicodedata import normalize

from sumfit._checks.errors import InputError
from sumfit._tables.hints import Hints

MAX_FILE_BYTES = 256 * 2**20  # also for a workbook once unpacked
MAX_ROWS = 10_000_000
MAX_COLUMNS = 16_384
MAX_CELLS = 50_000_000

Row = Sequence[str]
Note = Callable[[str], None]

_SHOWN_CHARACTERS = 40
_SHOWN_ITEMS = 8


class Number(str):
    """A cell that its format stores as a number, so that its point is a decimal point."""

    __slots__ = ()


class Moment(str):
    """A workbook's date, in ISO form."""

    __slots__ = ()


class Duration(str):
    """A workbook's length of time as hours:minutes:seconds, such as 26:03:04 or -0:00:01.5."""

    __slots__ = ()


class TimeOfDay(Duration):
    """A duration under 24 hours that its workbook shows as a clock would."""

    __slots__ = ()


class Boolean(str):
    """True or false, in the case that its format spells them."""

    __slots__ = ()


class JsonText(str):
    """A JSON array, object, NaN or infinity, as JSON."""

    __slots__ = ()


class EmptyText(str):
    """JSON's "", where a plain empty cell stands for null."""

    __slots__ = ()


class Unknown(str):
    """A workbook's error, such as #N/A, or a formula that was never calculated, from its "="."""

    __slots__ = ()


@dataclass
class Table:
    """Every row of a file, empty ones included, so that rows keep the numbers people see."""

    rows: list[Row]
    separator: str | None = None  # None unless the rows were cut out of lines of text
    keyed: bool = False  # the first row holds names, such as JSON keys, and is no row of the file
    bom: bool = True  # whether a copy in UTF-8 needs a byte-order mark to open as this file did
    separator_line: bool = False  # whether a line such as sep=; came before the rows
    records: list[dict[str, Any]] | None = None  # the JSON objects that rows[1:] were made of
    implied: Hints = field(default_factory=Hints)  # what the format settles, as flags would
    unit: str = ""  # of the implied column

    def completed(self, hints: Hints) -> Hints:
        """The user's flags, and what the format implies where they are silent."""
        return replace(
            hints,
            column=self.implied.column if hints.amounts is None else hints.column,
            label=self.implied.label if hints.label is None else hints.label,
            keep_totals=hints.keep_totals or self.implied.keep_totals,
        )

    def cells(self, indices: Sequence[int], column: int) -> list[str]:
        try:
            return list(map(itemgetter(column), map(self.rows.__getitem__, indices)))
        except IndexError:
            return [cell_at(self.rows[index], column) for index in indices]

    def number(self, index: int) -> int:
        return index if self.keyed else index + 1

    def name_rows(self, indices: Sequence[int]) -> str:
        numbers = [str(self.number(index)) for index in indices[:_SHOWN_ITEMS]]
        return ("row " if len(indices) == 1 else "rows ") + listed(numbers, len(indices))


def check_size(rows: int, columns: int) -> None:
    for count, limit, things in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise InputError(f"the file passes the limit of {limit:,} {things}")


def cell_at(row: Row, column: int) -> str:
    return row[column] if column < len(row) else ""


def filled(row: Row) -> list[str]:
    return [cell for cell in row if cell.strip()]


def extent(row: Row) -> int:
    """The row's length without the empty cells at its end."""
    return next((end for end in range(len(row), 0, -1) if row[end - 1].strip()), 0)


def folded(name: str) -> str:
    """A name without regard to case, spaces, hyphens and underscores."""
    return re.sub(r"[\s_-]+", "", normalize("NFKC", name).casefold())


def quoted(text: str) -> str:
    text = text.strip()
    return f'"{text}"' if len(text) <= _SHOWN_CHARACTERS else f'"{text[:_SHOWN_CHARACTERS]}..."'


def listed(items: Sequence[str], count: int | None = None) -> str:
    """The first few of `count` things, as part of a sentence."""
    shown = list(items[:_SHOWN_ITEMS])
    if more := (len(items) if count is None else count) - len(shown):
        shown.append(f"{more:,} more")
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))
