"""What takes the place of a pool when time is up before its amounts are sorted."""

import math

import numpy as np

from sumfit._checks.numbers import Exact
from sumfit._integers.arrays import (
    Indices,
    Integers,
    exact_sum,
    integer_array,
    narrowed,
    product,
    running_sums,
)
from sumfit._solve.problem import Answer

_BLOCK = 2**14


class HastyPool:
    """Takes whole stocks in the caller's order. As in any pool, negative amounts start out taken.

    Its `values` are the sums of blocks of stocks. They are for adding up, and not for an engine.
    """

    def __init__(self, integers: Integers, counts: Integers) -> None:
        self._integers, self._counts = integers, counts
        sums, self.offset = [], 0
        for start in range(0, len(integers), _BLOCK):
            stocks = self._stocks(start)
            sums.append(exact_sum(abs(stocks)))
            self.offset += (sums[-1] - exact_sum(stocks)) // 2
        self.values = integer_array(sums)

    def answer(self, target: Exact, side: str, method: str) -> Answer:
        """A pick within one amount of `target`, which has a sum on that `side`."""
        rounding = {"below": math.floor, "above": math.ceil}.get(side, round)
        bound = min(max(rounding(target), 0), exact_sum(self.values))
        block, missing = _crossing(self.values, bound)
        place, missing = _crossing(abs(self._stocks(block * _BLOCK)), missing)
        place += block * _BLOCK
        copies = self._counts.copy()
        copies[place:] = 0
        if missing:
            size = abs(int(self._integers[place]))
            copies[place] = count = -(-missing // size) if side == "above" else missing // size
            missing -= count * size
        return Answer(copies, bound - missing, bound, method, {}, True)

    def restore(self, copies: Integers) -> tuple[Indices, Integers]:
        copies = np.where(self._integers < 0, self._counts - copies, copies)
        indices = np.flatnonzero((copies != 0) & (self._integers != 0))
        return indices, narrowed(copies[indices])

    def _stocks(self, start: int) -> Integers:
        block = slice(start, start + _BLOCK)
        return product(self._integers[block], self._counts[block])


def _crossing(sizes: Integers, wanted: int) -> tuple[int, int]:
    """How many of the leading `sizes` fall short of `wanted`, and what is missing after them."""
    sums = running_sums(sizes)
    count = int(sums.searchsorted(wanted))
    return count, wanted - (int(sums[count - 1]) if count else 0)
