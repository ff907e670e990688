"""The amounts of a file, and where each came from."""

from dataclasses import dataclass, field
from decimal import localcontext
from functools import cached_property
from operator import mul
from typing import Any

from sumfit._tables.columns.amounts import Written
from sumfit._tables.columns.layout import Layout
from sumfit._tables.figures.notation import EXACTLY, Value
from sumfit._tables.figures.style import Style
from sumfit._tables.table import Table


@dataclass(frozen=True)
class Items:
    table: Table
    layout: Layout
    style: Style
    values: list[Value]
    rows: list[int]  # for each value, its index in the table
    counts: list[int] | None = None
    written: list[Written] = field(default_factory=list)  # cells that are just a number
    doubts: list[str] = field(default_factory=list)

    def row_number(self, position: int) -> int:
        return self.table.number(self.rows[position])

    def cells(self, column: int) -> list[str]:
        return self.table.cells(self.rows, column)

    @cached_property
    def labels(self) -> list[str]:
        if self.layout.label is None:
            return [""] * len(self.rows)
        return list(map(str.strip, self.cells(self.layout.label)))

    def keys(self, flag: str, name: str) -> list[str | None]:
        """The cells of a column that tells rows apart or together. An empty one is no key."""
        return [cell.strip() or None for cell in self.cells(self.layout.find(flag, name))]

    @cached_property
    def total(self) -> Any:
        """With every copy counted."""
        with localcontext(EXACTLY):
            return sum(self.values if self.counts is None else map(mul, self.values, self.counts))
