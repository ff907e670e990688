"""The input's table with the answer's column, as every writer takes it."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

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
    name: str  # for the new column, if no other has it
    marks: dict[int, int | str]  # by row

    def new_name(self) -> str:
        inner = {key for record in self.table.records or () for key in record}
        return unused(self.name, set(map(folded, [*self.names, *inner])))

    def mark(self, index: int) -> str:
        mark = self.marks.get(index, "")
        return Number(to_json(mark)) if isinstance(mark, int) else mark

    def numbers_in(self, index: int) -> Iterator[tuple[int, Number]]:
        """For formats that store numbers. A sign that another cell gives is left to that cell."""
        if index in self.marks:
            for column, numbers in self.numbers.items():
                if index in numbers:
                    yield column, Number(to_json(numbers[index]))

    def rows(self) -> Iterator[list[str]]:
        for index, row in enumerate(self.table.rows):
            is_header = index == self.header
            if is_header or index in self.marks or (index >= self.start and extent(row)):
                added = self.new_name() if is_header else self.mark(index)
                yield [*row, *[""] * (len(self.names) - len(row)), added]
            else:
                yield list(row)


def unused(name: str, taken: set[str]) -> str:
    candidates = (name if number == 1 else f"{name} {number}" for number in count(1))
    return next(candidate for candidate in candidates if folded(candidate) not in taken)
