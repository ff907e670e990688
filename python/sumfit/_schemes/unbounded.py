"""Weak Unbounded Subset-Sum (Theorem 4)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sumfit import _core
from sumfit._integers.arrays import Integers, common_divisor
from sumfit._integers.sorting import group_starts, sort_stably, within
from sumfit._run.run import charge_while_alive
from sumfit._schemes.parts import Amounts, Context, Error, Parts, Positions, plus, rounded_up, width
from sumfit._schemes.planner import UNLIMITED
from sumfit._schemes.preprocess import Shift
from sumfit._schemes.root import Found, closest

_ROUNDING_SHARE = 0.4  # of the budget when there are levels to merge; squaring gets half the rest
_ALIKE = 8  # items kept of one rounded value, so that further picks have others to try
_WORK_BYTES = 80  # NumPy's arrays at their peak, for each item


@dataclass
class Level:
    """Rounded items of one size. Each is `copies` of the item at `origins`; `terms` of them do."""

    values: Amounts
    origins: Positions
    copies: NDArray[np.int64]
    terms: int


def approximate_unbounded(
    values: Integers, target: int, budget: int, context: Context, most_terms: int = UNLIMITED
) -> Found:
    """Picks are counts, one for each of `values`, which are within the target.

    The bound need not cover sums of more than `most_terms` items.
    """
    context.route = "unbounded"
    if not len(values) or int(values[0]) <= budget:
        return _with_smallest_alone(values, target)
    charge_while_alive(context, _WORK_BYTES * len(values), context.control)
    shift = Shift.for_target(target)
    context.budget = budget = shift.number(budget)
    scaling = shift.error(2 * target // int(values[0]), budget)
    levels, rounding = round_into_levels(
        shift.array(values), shift.number(target), budget - width(scaling)
    )
    context.counts["levels"] = context.counts["groups"] = len(levels)
    context.spent.update(scaling=width(scaling), rounding=width(rounding))

    parts = Parts(rounding=plus(scaling, rounding))
    scope = context.scope(shift.number(target) - parts.rounding[0])
    squaring = 0 if len(levels) == 1 else (budget - parts.spent) // (2 * len(levels))
    start = 0
    for level in levels:
        terms = min(level.terms, most_terms)
        squares = _core.repeated_sums(level.values, terms, scope, squaring, context.control)
        parts.extend(Parts(squares), start + np.arange(len(level.values)), context.control)
        start += len(level.values)
    context.spent["squaring"] = parts.spent - width(parts.rounding)
    found = closest(parts, shift.number(target), budget, context)

    def to_counts(chosen: Positions) -> NDArray[np.int64]:
        counts = np.zeros(len(values), np.int64)
        origins = np.concatenate([level.origins for level in levels])
        np.add.at(
            counts, origins[chosen], np.concatenate([level.copies for level in levels])[chosen]
        )
        return counts

    bound = target if found.bound == shift.number(target) else shift.undo(found.bound)
    return found.traced(bound, to_counts)


def _with_smallest_alone(values: Integers, target: int) -> Found:
    """Lemma 18: copies of an item within the budget come that close to the target."""
    counts: NDArray[Any] = np.zeros(len(values), np.int64 if target < 2**63 else object)
    if not len(values):
        return Found(0, iter([counts]))
    counts[0] = target // int(values[0])
    return Found(target, iter([counts]))


def round_into_levels(values: Amounts, target: int, budget: int) -> tuple[list[Level], Error]:
    """Lemma 20, with the scaled copies of Lemma 23. Level h holds the items from 2^h times the
    smallest; the last holds all the rest, once few enough of them fit.

    By Lemma 19 any sum on a level can be made of about log(item / grid) distinct items. Keep one of
    each that is used an odd number of times; the rest, in pairs, are items of the next level.
    """
    smallest, reach = int(values[0]), target + 2 * budget
    divisor = common_divisor(values)
    support = (4 * target // max(budget, divisor)).bit_length() + 2
    last = (reach // (smallest * support)).bit_length()
    finest = (_ROUNDING_SHARE if last else 0.95) * budget * smallest / (reach + smallest)
    grid = max(int(finest), divisor)

    rounded = np.empty_like(values)
    levels = [Level(values[:0], values[:0], values[:0], 0)]
    start = 0
    for height in range(last + 1):
        if 2 * grid <= finest * 2**height:
            grid *= 2
        end = len(values) if height == last else len(within(values, smallest << (height + 1)))
        rounded[start:end] = (values[start:end] + grid // 2) // grid * grid
        level = _next_level(levels[-1], rounded, start, end)
        if height == last:
            level.terms = reach // int(level.values[0])
        else:
            distinct = len(group_starts(level.values))
            level.terms = min(distinct, (int(level.values[-1]) // grid).bit_length() + 1)
        levels.append(level)
        start = end
    shares = (values - rounded) / rounded
    return levels[1:], (-rounded_up(-shares.min() * reach), rounded_up(shares.max() * reach))


def _next_level(below: Level, rounded: Amounts, start: int, end: int) -> Level:
    """The rounded items from `start` to `end`, and each value of the level below doubled."""
    carried = group_starts(below.values)
    own = rounded[start:end]
    wanted = np.ones(len(own), np.bool_)
    wanted[_ALIKE:] = own[_ALIKE:] != own[:-_ALIKE]
    kept = start + np.flatnonzero(wanted)
    values = np.concatenate([2 * below.values[carried], rounded[kept]])
    origins = np.concatenate([below.origins[carried], kept])
    copies = np.concatenate([2 * below.copies[carried], np.ones(len(kept), np.int64)])
    values, order = sort_stably(values)
    return Level(values, origins[order], copies[order], 0)
