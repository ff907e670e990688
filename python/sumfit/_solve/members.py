"""The subset sums of positive integers, kept as a bitset on a grid or as a sorted list."""

import math
from typing import Protocol

import numpy as np

from sumfit import _core
from sumfit._integers.arrays import INT64_MAX, Indices, Integers, exact_sum, narrowed, object_bytes
from sumfit._integers.sorting import up_to
from sumfit._solve.problem import MAX_TOTAL

_BITS_FOR_A_LISTED_SUM = 512  # a list is as quick as a bitset at about this sparseness
_LEAST_BUDGET = 16  # in divisors; with less, the exact sums cost about as much
_KEPT_BITS = 90
_FINEST_BITS = 44  # no memory holds a finer grid


class Members(Protocol):
    error: int

    def count(self, control: _core.Control) -> int: ...
    def all(self, control: _core.Control) -> Integers: ...
    def at_most(self, limit: int) -> int: ...
    def witness(self, member: int, control: _core.Control) -> Indices: ...


def build_members(values: Integers, cap: int, budget: int, control: _core.Control) -> Members:
    """`values` are ascending and within `cap`, which is within their total."""
    divisor = int(np.gcd.reduce(values)) if len(values) else 1
    exact = budget < max(_LEAST_BUDGET * divisor, cap >> _FINEST_BITS)
    cells = cap // (divisor if exact else budget)
    if _most_sums(values, cap) * (_BITS_FOR_A_LISTED_SUM if exact else 1) < cells:
        return Listed(values, cap, control)
    if not exact:
        return _approximate(values, cap, budget, control)
    steps = narrowed(values // divisor)
    if exact_sum(steps) > MAX_TOTAL:
        return Listed(values, cap, control)
    sums = _core.exact_sums(steps, cells, control)
    return Gridded(sums, divisor * sums.grid, cap, 0)


def _most_sums(values: Integers, cap: int) -> float:
    """By the number of copies of each value, and by the number of values that fit."""
    if not len(values):
        return 1
    copies = np.diff(np.flatnonzero(np.diff(values, prepend=0)), append=len(values))
    fitting = min(cap // int(values[0]), len(values))
    logarithm = min(np.log(copies + 1).sum(), fitting * math.log(len(values) + 1))
    return math.exp(min(logarithm, 700))


def _approximate(values: Integers, cap: int, budget: int, control: _core.Control) -> "Gridded":
    """Wide amounts lose their last bits first, under one unit each."""
    unit = 1 << max(0, cap.bit_length() - _KEPT_BITS)
    first = len(up_to(values, unit - 1))
    items = values if unit == 1 else values[first:].astype(object) // unit
    lost = 0 if unit == 1 else len(values) + 1
    sums = _core.approximate_all_sums(items, cap // unit, budget // unit - lost, control)
    low, high = sums.error
    return Gridded(sums, sums.grid * unit, cap, (high - low + lost) * unit, first)


class Gridded:
    """Cell c is the member c * step. Cells that rounding put past the cap stand for it."""

    def __init__(
        self,
        sums: _core.SumSet,
        step: int,
        cap: int,
        error: int,
        first: int = 0,  # the position that the set calls 0
    ) -> None:
        self.sums, self.step, self.cap, self.error = sums, step, cap, error
        self._first = first
        self._top = sums.cell_at_most(INT64_MAX)

    def count(self, control: _core.Control) -> int:
        """Of the cells at or past the cap, one counts."""
        count, cell = self.sums.count(control), self._top
        while cell and (cell := self.sums.cell_at_most(cell - 1)) * self.step >= self.cap:
            count -= 1
        return count

    def all(self, control: _core.Control) -> Integers:
        cells = self.sums.cells(control)
        if self._top * self.step > INT64_MAX or self.step > INT64_MAX:
            control.require(object_bytes(len(cells), self.cap.bit_length()))
            cells = cells.astype(object)
        if self.step > 1:
            cells *= self.step
        if self._top * self.step > self.cap:
            cells = cells[: len(up_to(cells, self.cap - 1)) + 1]
            cells[-1] = self.cap
        return narrowed(cells)

    def at_most(self, limit: int) -> int:
        return min(self._cell(limit) * self.step, self.cap)

    def witness(self, member: int, control: _core.Control) -> Indices:
        return self._first + self.sums.witness(self._cell(member), control)

    def _cell(self, limit: int) -> int:
        return self._top if limit >= self.cap else self.sums.cell_at_most(limit // self.step)


class Listed:
    """Few sums far apart. Each remembers the item that first reached it."""

    error = 0

    def __init__(self, values: Integers, cap: int, control: _core.Control) -> None:
        self.values = values
        self.sums: Integers = np.zeros(1, object if cap > INT64_MAX else np.int64)
        self.last_items = np.zeros(1, np.int64)
        for position, value in enumerate(values.tolist()):
            control.require(len(self.sums) * (250 if self.sums.dtype == object else 100))
            control.poll(len(self.sums) * (600 if self.sums.dtype == object else 40) + 20_000)
            moved = up_to(self.sums, cap - value) + value
            places = np.searchsorted(self.sums, moved)
            new = self.sums[np.minimum(places, len(self.sums) - 1)] != moved
            self.sums = np.insert(self.sums, places[new], moved[new])
            self.last_items = np.insert(self.last_items, places[new], position)

    def count(self, control: _core.Control) -> int:
        return len(self.sums)

    def all(self, control: _core.Control) -> Integers:
        return narrowed(self.sums.copy())

    def at_most(self, limit: int) -> int:
        return int(up_to(self.sums, limit)[-1])

    def witness(self, member: int, control: _core.Control) -> Indices:
        positions = []
        while member:
            positions.append(int(self.last_items[len(up_to(self.sums, member)) - 1]))
            member -= int(self.values[positions[-1]])
        return np.array(positions, np.int64)
