"""The input's table with the answer's columns, as every writer takes it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import count, islice

from sumfit._tables.figures.notation import Value
from sumfit._tables.table import Number, Table, extent, folded
from sumfit._tables.writing.exact_json import to_json


@dataclass(frozen=True)
class Marked:
    table: Table
    header: int | None
    start: int  # the first row of data
    names: list[str]
    decimal_mark: str | None
    numbers: dict[int, dict[int, Value]]  # by column, then by row
    marks: dict[str, dict[int, int | str]]  # by the name wished for a new column, then by row

    @cached_property
    def new_names(self) -> list[str]:
        inner = {key for record in self.table.records or () for key in record}
        return [unused(name, set(map(folded, [*self.names, *inner]))) for name in self.marks]

    def is_item(self, index: int) -> bool:
        return index in next(iter(self.marks.values()))

    def added(self, index: int) -> list[str]:
        marks = (column.get(index, "") for column in self.marks.values())
        return [Number(to_json(mark)) if isinstance(mark, int) else mark for mark in marks]

    def numbers_in(self, index: int) -> Iterator[tuple[int, Number]]:
        """For formats that store numbers. A sign that another cell gives is left to that cell."""
        if self.is_item(index):
            for column, numbers in self.numbers.items():
                if index in numbers:
                    yield column, Number(to_json(numbers[index]))

    @cached_property
    def width(self) -> int:
        """Where the new columns begin. A row that was skipped may be longer than the header."""
        named = len(self.names)
        rows = islice(self.table.rows, self.start, None)
        return max([named, *(extent(row) for row in rows if len(row) > named)])

    def rows(self) -> Iterator[list[str]]:
        for index, row in enumerate(self.table.rows):
            is_header = index == self.header
            if is_header or self.is_item(index) or (index >= self.start and extent(row)):
                added = self.new_names if is_header else self.added(index)
                yield [*row[: self.width], *[""] * (self.width - len(row)), *added]
            else:
                yield list(row)


def unused(name: str, taken: set[str]) -> str:
    candidates = (name if number == 1 else f"{name} {number}" for number in count(1))
    return next(candidate for candidate in candidates if folded(candidate) not in taken)
