"""subset_sum with max_items."""

import math
from typing import Any

import numpy as np

from sumfit._amounts import Amounts
from sumfit._checks.errors import InputError
from sumfit._checks.numbers import Exact, show
from sumfit._integers.arrays import Integers, integer_array, weighted_sum
from sumfit._reduce.match.few_items import ClosestSum, extreme_pick
from sumfit._reduce.match.request import Request
from sumfit._reduce.match.ties import Ties
from sumfit._results.build import build_selection
from sumfit._results.selection import Selection
from sumfit._run.run import Run
from sumfit._solve.guarantee import (
    DEFAULT_EPS,
    distance,
    safe_rounding,
    standing,
    unproven,
    verify,
    within,
)

# Counted work: for the optimum with no eps, for 1e-6 after that, and for an eps with no time limit.
EFFORTS = 1e9, 3e9, 2e10

_TIE_BYTES = 64


def closest_of_few(
    amounts: Amounts,
    stock: Integers | None,
    target: Any,
    side: str,
    most: int,
    eps: float | None,
    run: Run,
) -> Selection:
    control, units = run.control, amounts.scale.units(target, "target")
    control.charge(_TIE_BYTES * len(amounts.integers))
    ties = Ties(amounts.integers, stock, False)
    request = Request(ties.values, ties.stock, 0, 0, 0, most)
    _check_side(request, amounts, target, units, side)
    best = ClosestSum(request, units, side, control)

    def improve() -> None:
        control.begin_stage("match", math.inf, math.inf)
        if eps is None:
            best.improve(0, EFFORTS[0])
            best.improve(DEFAULT_EPS, EFFORTS[1])
        else:
            best.improve(eps, math.inf if run.time_limit < math.inf else EFFORTS[2])

    stopped, failure = run.attempt(improve)
    pick = {index: copies for index, copies in best.pick.items() if ties.values[index]}
    held = sorted(ties.earliest(_without_opposites(pick, ties.values)).items())
    held = [(position, copies) for position, copies in held if copies]
    indices, counts = (
        np.array([at for at, _ in held], np.int64),
        integer_array([n for _, n in held]),
    )
    total, bound = weighted_sum(amounts.integers[indices], counts), best.bound
    verify(total == best.total and sum(counts.tolist()) <= most, "the pick is not what was found")
    verify(
        side == "nearest" or (total <= units if side == "below" else total >= units),
        "the total lies on the wrong side",
    )
    excess = distance(total, units) - distance(bound, units)
    is_unproven = eps is not None and not stopped and not within(excess, best.base, eps)
    proved = standing(
        excess,
        best.base,
        eps,
        stopped or is_unproven,
        may_miss=eps is None,
        is_bound=total == bound,
    )
    towards = safe_rounding(bound, units, side)
    stats, labels = {"work": int(control.work)}, amounts.labels(indices)
    result = build_selection(
        indices, counts, total, bound, proved, "match", stats, amounts.scale, labels, towards
    )
    failure = (
        unproven("a pick of so few items", result.gap, run.time_limit) if is_unproven else failure
    )
    if failure is not None and not result.optimal:
        failure.best = result
        raise failure
    return result


def _check_side(request: Request, amounts: Amounts, target: Any, units: Exact, side: str) -> None:
    sign, relation, extreme = (
        (1, "reaches", "largest") if side == "above" else (-1, "is as low as", "smallest")
    )
    closest = request.total(extreme_pick(request, sign))
    if side != "nearest" and sign * closest < sign * units:
        raise InputError(
            f"no sum within max_items {relation} the target {show(target)}: the {extreme} is "
            f'{show(amounts.scale.amount(closest))}; side="nearest" would return that'
        )


def _without_opposites(pick: dict[int, int], values: Integers) -> dict[int, int]:
    """An amount is never picked together with its negative."""
    copies = {int(values[index]): count for index, count in pick.items()}
    left = {index: count - copies.get(-int(values[index]), 0) for index, count in pick.items()}
    return {index: count for index, count in left.items() if count > 0}
