"""The subset sums of positive integers, kept as a bitset on a grid or as a sorted list."""

import math
from collections.abc import Callable
from typing import Protocol

import numpy as np

from sumfit import _core
from sumfit._integers.arrays import INT64_MAX, Integers, exact_sum, narrowed
from sumfit._integers.sorting import within
from sumfit._schemes.groups import certify, group_parts
from sumfit._schemes.parts import Context, Positions, width
from sumfit._schemes.preprocess import Shift, reduce_items
from sumfit._schemes.subset_sum import capped_groups
from sumfit._solve.problem import MAX_TOTAL

_BITS_FOR_A_LISTED_SUM = 512  # a list is as quick as a bitset at about this sparseness
_LAST_GRID_SHARE = 8
_FINEST_BITS = 44  # no memory holds a finer grid


class Members(Protocol):
    error: int

    def count(self, control: _core.Control) -> int: ...
    def all(self, control: _core.Control) -> Integers: ...
    def at_most(self, limit: int) -> int: ...
    def witness(self, member: int, control: _core.Control) -> Positions: ...


def build_members(values: Integers, cap: int, budget: int, control: _core.Control) -> Members:
    """`values` are ascending and within `cap`, which is within their total."""
    divisor = int(np.gcd.reduce(values)) if len(values) else 1
    exact = budget < max(2 * _LAST_GRID_SHARE * divisor, cap >> _FINEST_BITS)
    cells = cap // (divisor if exact else budget)
    if _most_sums(values, cap) * (_BITS_FOR_A_LISTED_SUM if exact else 1) < cells:
        return Listed(values, cap, control)
    if not exact:
        return _approximate(values, cap, budget, control)
    steps = narrowed(values // divisor)
    if exact_sum(steps) > MAX_TOTAL:
        return Listed(values, cap, control)
    sums = _core.rounded_sums(steps, _core.Scope(cells), 0, control)
    return Gridded(sums, divisor * sums.grid, cap, 0, lambda positions: positions)


def _most_sums(values: Integers, cap: int) -> float:
    """By the number of copies of each value, and by the number of values that fit."""
    if not len(values):
        return 1
    copies = np.diff(np.flatnonzero(np.diff(values, prepend=0)), append=len(values))
    fitting = min(cap // int(values[0]), len(values))
    logarithm = min(np.log(copies + 1).sum(), fitting * math.log(len(values) + 1))
    return math.exp(min(logarithm, 700))


def _approximate(values: Integers, cap: int, budget: int, control: _core.Control) -> "Gridded":
    """Lemma 15, then a move to a grid that is whole in the caller's units."""
    context, shift = Context(control), Shift.for_target(cap)
    dust = within(values, shift.undo(1) - 1)  # what the shift would turn into zeros
    last_grid = shift.undo(shift.number(budget // _LAST_GRID_SHARE))
    values, lost = values[len(dust) :], exact_sum(dust)
    reduced = reduce_items(values, cap, budget - lost - 2 * last_grid, context)
    groups = capped_groups(reduced.bundles.values, reduced.target, reduced.budget, context)
    for group in groups:
        certify(group, reduced.target, context)
    parts = group_parts(groups, reduced.target, exact_trie=False, context=context)
    sums = parts.merged(len(reduced.bundles.values), reduced.target, reduced.budget, context)
    sums = _core.regrid(sums, shift.number(last_grid), control)
    error = shift.undo(width(sums.error) + width(reduced.error)) + 1 + lost

    def unpack(chosen: Positions) -> Positions:
        return len(dust) + np.flatnonzero(reduced.bundles.unpack(chosen, len(values)))

    return Gridded(sums, last_grid, cap, error, unpack)


class Gridded:
    """Cell c is the member c * step. Cells that rounding put past the cap stand for it."""

    def __init__(
        self,
        sums: _core.SumSet,
        step: int,
        cap: int,
        error: int,
        backtrack: Callable[[Positions], Positions],
    ) -> None:
        self.sums, self.step, self.cap, self.error = sums, step, cap, error
        self._backtrack = backtrack
        self._top = sums.cell_at_most(INT64_MAX)

    def count(self, control: _core.Control) -> int:
        return len(self.all(control)) if self.error else self.sums.count(control)

    def all(self, control: _core.Control) -> Integers:
        cells = self.sums.cells(control)
        if self._top * self.step > INT64_MAX or self.step > INT64_MAX:
            cells = cells.astype(object)
        if self.step > 1:
            cells *= self.step
        if self._top * self.step > self.cap:
            cells = cells[: len(within(cells, self.cap - 1)) + 1]
            cells[-1] = self.cap
        return narrowed(cells)

    def at_most(self, limit: int) -> int:
        return min(self._cell(limit) * self.step, self.cap)

    def witness(self, member: int, control: _core.Control) -> Positions:
        return self._backtrack(self.sums.witness(self._cell(member), control))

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
            moved = within(self.sums, cap - value) + value
            places = np.searchsorted(self.sums, moved)
            new = self.sums[np.minimum(places, len(self.sums) - 1)] != moved
            self.sums = np.insert(self.sums, places[new], moved[new])
            self.last_items = np.insert(self.last_items, places[new], position)

    def count(self, control: _core.Control) -> int:
        return len(self.sums)

    def all(self, control: _core.Control) -> Integers:
        return narrowed(self.sums.copy())

    def at_most(self, limit: int) -> int:
        return int(within(self.sums, limit)[-1])

    def witness(self, member: int, control: _core.Control) -> Positions:
        positions = []
        while member:
            positions.append(int(self.last_items[len(within(self.sums, member)) - 1]))
            member -= int(self.values[positions[-1]])
        return np.array(positions, np.int64)
