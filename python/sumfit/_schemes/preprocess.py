"""Reduces Subset-Sum to few, large, nearly distinct items (Lemmas 1 and 10), and backtracks."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sumfit._checks.errors import ResourceError
from sumfit._integers.arrays import Integers, exact_sum
from sumfit._integers.sorting import within
from sumfit._run.run import charge_while_alive
from sumfit._schemes.bundles import Bundles, bundle
from sumfit._schemes.parts import Amounts, Context, Error, Positions, plus, width
from sumfit._schemes.root import Found

# The target is shifted to this many bits: NumPy can then hold every item, and integer scales are
# fine enough for smooth rounding.
_TARGET_BITS = 61
_BUNDLING_SHARE = 6  # at most this part of the budget
_WORK_BYTES = 128  # NumPy's arrays at their peak, for each item

Solver = Callable[[Amounts, int, int, Context], Found]


@dataclass(frozen=True)
class Shift:
    """Multiplies by 2^bits, rounding down."""

    bits: int

    @classmethod
    def for_target(cls, target: int) -> "Shift":
        return cls(_TARGET_BITS - target.bit_length())

    def number(self, value: int) -> int:
        return value << self.bits if self.bits >= 0 else value >> -self.bits

    def array(self, values: Integers) -> Amounts:
        if self.bits < 0:
            bits = -self.bits if values.dtype == object else min(-self.bits, 63)
            return (values >> bits).astype(np.int64)
        return values.astype(np.int64, copy=False) << self.bits

    def undo(self, value: int) -> int:
        return Shift(-self.bits).number(value)

    def error(self, fitting: int, budget: int) -> Error:
        """Each of the items that fit may lose under one unit, and so may the target."""
        lost = 2 * fitting + 2 if self.bits < 0 else 0
        if 2 * lost > budget:
            raise ResourceError("eps is too small for sum sets of these amounts; use method='auto'")
        return 0, lost


@dataclass
class Reduced:
    """Bundles in shifted units, whose sums are within `error` of those of the items."""

    bundles: Bundles
    shift: Shift
    error: Error
    target: int
    budget: int


def reduce_items(values: Integers, target: int, budget: int, context: Context) -> Reduced:
    """`values` are within the target, and large enough to survive the shift."""
    charge_while_alive(context, _WORK_BYTES * len(values), context.control)
    shift = Shift.for_target(target)
    context.budget = budget = shift.number(budget)
    scaling = shift.error(min(len(values), 2 * target // int(values[0])), budget)
    target = shift.number(target)
    bundles = bundle(shift.array(values), target, budget // _BUNDLING_SHARE, context.control)
    context.control.poll(10 * len(values))
    context.counts["bundles"] = int(np.count_nonzero(bundles.sizes > 1))
    context.spent.update(scaling=width(scaling), bundling=width(bundles.error))
    error = plus(scaling, bundles.error)
    return Reduced(bundles, shift, error, target - error[0], budget - width(error))


def solve_reduced(
    solver: Solver, values: Integers, target: int, budget: int, context: Context
) -> Found:
    """Runs `solver` on the reduced problem. Picks are masks over `values`, all within the target.

    Items within the budget are set aside and filled in at the end, which loses nothing: either they
    all fit, or the pick comes within one of them of the target.
    """
    split = context.counts["small_items"] = len(within(values, budget))
    small, large = values[:split], values[split:]
    large_total = exact_sum(large)
    if large_total <= target:
        found = Found(large_total, iter([np.ones(len(large), np.bool_)]))
    else:
        reduced = reduce_items(large, target, budget, context)
        found = solver(reduced.bundles.values, reduced.target, reduced.budget, context)

        def unpack(chosen: Positions) -> NDArray[np.bool_]:
            return reduced.bundles.unpack(chosen, len(large))

        found = found.traced(reduced.shift.undo(found.bound + reduced.error[1]), unpack)

    def fill(taken: NDArray[np.bool_]) -> NDArray[np.bool_]:
        mask = np.zeros(len(values), np.bool_)
        mask[split:] = taken
        mask[: _prefix_within(small, target - exact_sum(large[taken]))] = True
        return mask

    return found.traced(min(target, found.bound + exact_sum(small)), fill)


def _prefix_within(values: Integers, room: int) -> int:
    """How many of the first values fit the room, by bisection on exact sums."""
    low, high = 0, len(values)
    while low < high:
        middle = (low + high + 1) // 2
        if (more := exact_sum(values[low:middle])) <= room:
            low, room = middle, room - more
        else:
            high = middle - 1
    return low
