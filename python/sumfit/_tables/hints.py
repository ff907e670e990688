"""What the user has said about a file."""

from dataclasses import dataclass
from typing import NamedTuple


class Condition(NamedTuple):
    """One --where."""

    column: str
    text: str
    equal: bool


@dataclass(frozen=True)
class Hints:
    """What the user has settled with flags. The fields are named after them."""

    column: str | None = None
    earlier_columns: tuple[str, ...] = ()  # of a repeated --column, the last counts
    label: str | None = None
    decimal: str | None = None
    separator: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    keep_totals: bool = False
    debit: str | None = None
    credit: str | None = None
    sign: str | None = None
    negative: tuple[str, ...] = ()
    unsigned: bool = False
    counts: str | None = None
    group_by: str | None = None
    key: str | None = None
    date: str | None = None
    where: tuple[Condition, ...] = ()
    skip_rows: tuple[range, ...] = ()

    @property
    def amounts(self) -> str | None:
        """A column of amounts that the user has named, by any flag."""
        return next((name for name in (self.column, self.credit, self.debit) if name), None)
