"""The subset sums of integers of any sign, by way of those of their magnitudes."""

import math
from fractions import Fraction

import numpy as np

from sumfit import _core
from sumfit._integers.arrays import Indices, Integers, boxed_bytes, exact_sum, least_sum, narrowed
from sumfit._integers.sorting import sort_stably, up_to
from sumfit._reduce.offsets import moved
from sumfit._solve.members import build_members

_ITEM_BYTES = 64  # the signs, the magnitudes, their order, and the passes that make them
_MOST_CELLS = 2**60  # past any memory, and within a float


class SignedSums:
    """Taking a negative amount is leaving out its magnitude, once all of them are counted."""

    def __init__(
        self, integers: Integers, cap: int | None, eps: float, control: _core.Control
    ) -> None:
        """`cap` is not below the least sum."""
        control.charge(_ITEM_BYTES * len(integers) + 2 * boxed_bytes(integers))
        self._negative = integers < 0
        self.least = least_sum(integers)
        magnitudes = np.abs(integers)
        order = sort_stably(magnitudes)[1][np.count_nonzero(magnitudes == 0) :]
        room = exact_sum(magnitudes) if cap is None else cap - self.least
        items = narrowed(up_to(magnitudes[order], room))
        total = exact_sum(items)
        room = min(room, total)
        budget = math.floor(Fraction(eps) * room * (1 - Fraction(1, 2**40)))
        self._order, self._room = order[: len(items)], room
        control.check()
        control.begin_stage("adding", _expected_work(len(items), total, room, budget), math.inf)
        self._members = build_members(items, room, budget, control)
        self.error = self._members.error

    def count(self, control: _core.Control) -> int:
        return self._members.count(control)

    def all(self, control: _core.Control) -> Integers:
        largest = max(-self.least, self.least + self._room)
        return moved(self._members.all(control), self.least, largest, control)

    def at_most(self, limit: int) -> int:
        """`limit` is not below the least sum."""
        return self._members.at_most(limit - self.least) + self.least

    def witness(self, member: int, control: _core.Control) -> Indices:
        taken = self._negative.copy()
        taken[self._order[self._members.witness(member - self.least, control)]] ^= True
        return np.flatnonzero(taken)


def _expected_work(count: int, total: int, room: int, budget: int) -> float:
    """For the progress bar only: that of exact sums on a grid that rounding could afford.

    Sums that fill up take far less, so the stage may end early.
    """
    grid = max(1, budget // (math.isqrt(count) + 1))
    return _core.exact_work(count, min(total // grid, _MOST_CELLS), min(room // grid, _MOST_CELLS))
