"""Splits the items of two parts anew, with the two-part solver."""

from dataclasses import dataclass

import numpy as np

from sumfit._integers.arrays import INT64_MAX, Integers, Mask, exact_sum
from sumfit._integers.sorting import count_up_to
from sumfit._reduce.solver import Solver
from sumfit._solve.guarantee import rebased
from sumfit._solve.problem import Answer, Problem


@dataclass(slots=True)
class Halves:
    smaller: Mask | None  # None unless the halves are more even than before
    bound: int  # on the larger half
    stopped: bool


def halve(values: Integers, largest: int, allowed: int | None, solver: Solver) -> Halves:
    """`values` are ascending and non-negative, and the larger half so far has the sum `largest`.

    The new larger half is at most `allowed` above the bound. None stands for eps=None.
    """
    zeros, whole = count_up_to(values, 0), exact_sum(values)
    answer = _partition(values[zeros:], allowed, solver)
    smaller = np.concatenate([np.zeros(zeros, bool), answer.copies])
    gains = whole - answer.total < largest
    return Halves(smaller if gains else None, whole - answer.bound, answer.stopped)


def halve_equally(values: Integers, largest: int, allowed: int | None, solver: Solver) -> Halves:
    """As `halve`, with sizes that differ by at most one.

    An odd count gets a zero to make it even. Then a constant is added to every item, so large
    that halves of unequal size are worse than the halves so far.
    """
    padding, whole = len(values) % 2, exact_sum(values)
    padded = np.concatenate([np.zeros(padding, np.int64), values])
    size, least = len(padded) // 2, int(padded[0])
    above_least = padded - least
    unevenness = 2 * largest - whole
    most_for_fewer = exact_sum(above_least[size + 1 :]) - exact_sum(above_least[: size + 1])
    constant = max(1, most_for_fewer + 2 * unevenness + 2)
    is_wide = int(above_least[-1]) + constant > INT64_MAX
    lifted = (above_least.astype(object) if is_wide else above_least) + constant
    answer = _partition(lifted, allowed and min(allowed, unevenness // 2), solver)
    lift = size * (constant - least)
    gains = np.count_nonzero(answer.copies) == size and whole - (answer.total - lift) < largest
    smaller = answer.copies[padding:] if gains else None
    return Halves(smaller, whole - (answer.bound - lift), answer.stopped)


def _partition(values: Integers, allowed: int | None, solver: Solver) -> Answer:
    half = exact_sum(values) // 2
    # An error below one unit is none, and engines that only approximate can still be asked for it.
    eps = None if allowed is None else rebased(0.5, 2 * allowed + 1, max(1, half))
    return solver.solve(Problem("partition", values, half, eps))
