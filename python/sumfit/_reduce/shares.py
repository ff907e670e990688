"""Splits by shares, through even splits in which each part starts with a load of its own.

To ask whether each part can stay within a room, it is loaded until only that room is left below a
common level. The loads are so large that no split which is kept has two of them in one part.
"""

import heapq
import math
from fractions import Fraction
from itertools import count

import numpy as np

from sumfit._integers.arrays import Integers, common_divisor, exact_sum, integer_array, sum_at
from sumfit._reduce.parts import split_into
from sumfit._reduce.solver import Solver
from sumfit._reduce.split import Split
from sumfit._solve.guarantee import gap_of, unproven, verify, within

_USUAL_WORK = 3e9  # with no eps, no further split begins after this


def split_by_shares(
    integers: Integers, shares: list[int], equal_sizes: bool, eps: float | None, solver: Solver
) -> Split:
    """Its bound is on the largest total / share. The amounts are not negative."""
    step = common_divisor(integers)
    integers = integers // step
    bound = _least_quotient(exact_sum(integers), int(integers.max(initial=0)), shares)
    rooms = [math.floor(bound * share) for share in shares]
    found: list[tuple[Fraction, int, Split]] = []  # only the best is kept
    for turn in count():
        split = _split_within(integers, rooms, equal_sizes, eps, solver)
        totals = [sum_at(integers, part) for part in split.parts]
        found = [min([*found, (max(map(Fraction, totals, shares)), turn, split)])]
        reached, _, best = found[0]
        bound = max(bound, min(map(Fraction, [room + split.bound for room in rooms], shares)))
        is_decided = split.bound > 0 or all(map(int.__le__, totals, rooms))
        is_spent = eps is None and (not is_decided or solver.run.control.work > _USUAL_WORK)
        if (is_met := within(reached - bound, bound, eps or 0)) or split.stopped or is_spent:
            break
        # Just below the best ends the search soonest, and halfway keeps the turns few.
        aim = reached / (1 + Fraction(eps or 0) / 2)
        aim = min(aim, (bound + reached) / 2) if turn % 3 == 2 else aim
        rooms = [math.ceil(aim * share) - 1 for share in shares]
    if split.is_unproven:
        gap, limit = gap_of(reached - bound, bound), solver.run.time_limit
        solver.failure = None if is_met else unproven("a split by these shares", gap, limit)
    return Split(
        best.parts, bound * step, 0, best.method, split.stats, split.stopped and not is_met
    )


def _least_quotient(whole: int, largest: int, shares: list[int]) -> Fraction:
    """At which whole totals can hold all the amounts, and the largest share the largest amount."""
    all_shares = sum(shares)
    rooms = [whole * share // all_shares for share in shares]
    quotient = Fraction(whole, all_shares)
    nexts = [(Fraction(room + 1, share), share) for room, share in zip(rooms, shares, strict=True)]
    heapq.heapify(nexts)
    for _ in range(whole - sum(rooms)):
        quotient, share = nexts[0]
        heapq.heapreplace(nexts, (quotient + Fraction(1, share), share))
    return max(quotient, Fraction(largest, max(shares)))


def _split_within(
    integers: Integers, rooms: list[int], equal_sizes: bool, eps: float | None, solver: Solver
) -> Split:
    """The parts follow the rooms. Every split passes some room by the bound or more."""
    size, parts, least = len(integers), len(rooms), min(rooms)
    # The first split deals back and forth, so no part gets more than this beside its load.
    dealt = exact_sum(integers) // parts + int(integers.max(initial=0))
    level = 2 * max(rooms) - least + dealt + 1
    loaded = np.concatenate([integers, integer_array([level - room for room in rooms])])
    split = split_into(loaded, parts, equal_sizes, eps and eps / 4, solver, level - least)
    split.parts.sort(key=lambda part: part.max(initial=0))
    verify(
        all(part[-1] == size + i for i, part in enumerate(split.parts)), "two loads share a part"
    )
    split.parts = [part[:-1] for part in split.parts]
    split.bound -= level
    return split
