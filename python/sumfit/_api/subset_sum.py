"""subset_sum and unbounded_subset_sum."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, Literal

from sumfit import _core
from sumfit._amounts import WHOLE, Amounts, Scale, read_amounts, read_counts
from sumfit._amounts.containers import Values
from sumfit._api.few_items import closest_of_few
from sumfit._checks.errors import InputError
from sumfit._checks.numbers import Amount, Exact, show
from sumfit._checks.options import count_option, flag_option, refuse_option
from sumfit._integers.arrays import exact_sum, sum_at, weighted_sum
from sumfit._reduce import sides
from sumfit._reduce.haste import HastyPool
from sumfit._reduce.pools import FreePool, OncePool, Pool, StockPool
from sumfit._reduce.solver import Solver
from sumfit._results.build import build_selection
from sumfit._results.selection import Selection
from sumfit._run.limits import Limits, Progress
from sumfit._run.run import Run
from sumfit._solve import short
from sumfit._solve.guarantee import (
    distance,
    promised,
    read_eps,
    rebased,
    safe_rounding,
    standing,
    verify,
    within,
)
from sumfit._solve.problem import Answer, Kind, Problem

Side = Literal["below", "above", "nearest"]


def subset_sum(
    values: Values,
    target: Amount,
    *,
    eps: float | None = None,
    side: Side = "below",
    overshoot: bool = False,
    counts: Values | None = None,
    max_items: int | None = None,
    method: Any = "auto",
    time_limit: float | None = None,
    memory_limit: int | None = None,
    threads: int | None = None,
    progress: Progress | bool | None = None,
) -> Selection:
    """Pick from `values` a sum as close to `target` as possible, and prove how close it is.

    >>> subset_sum([15, 79, 99, 6, 69, 82, 32], 150)
    Selection(total=148, bound=148, status='optimal', indices=[1, 4])

    Args:
        values: Ints, floats, Decimals or Fractions, in any iterable, array, dict or Series.
            A float means the decimal that it prints as.
        target: The sum to aim at.
        eps: 0 for the optimum, or the largest gap to accept. None gives the optimum if about a
            second's work gets there, and otherwise a gap of at most 1e-6.
        side: "below" for the largest sum <= target, "above" for the smallest sum >= target,
            "nearest" for the closer of the two (below on a tie).
        overshoot: Accept a total of up to `(1 + eps) * target`. Only with side="below".
        counts: How many copies of each value there are. By default, one.
        max_items: The most items to pick, copies included. The bound is then on such picks, and
            with no eps the run may end as "best_effort".
        method: "auto", the name of one engine, or a `schemes.WuChen`.
        time_limit: Seconds, after which the best pick so far is returned as "stopped".
        memory_limit: Bytes. By default, half of what the process may use.
        threads: By default, one for each core that the process may use. It changes no answer.
        progress: True for a bar, or a callable that gets the stage, its fraction done and the gap.

    Raises:
        InputError: An argument cannot be used, or no sum lies on the asked side.
        ResourceError: The guarantee does not fit the memory limit. Its `best` is the best pick.
    """
    limits = Limits(time_limit, memory_limit, threads, progress)
    if max_items is not None:
        most, eps = count_option("max_items", max_items, 0), read_eps(eps)
        _check_side(side, overshoot)
        if not isinstance(method, str) or method != "auto":
            raise refuse_option("method", method, '"auto" beside max_items')
        with Run(limits) as run:
            amounts = read_amounts(values, run.control)
            stock = None if counts is None else read_counts(counts, amounts, run.control)
            return closest_of_few(amounts, stock, target, side, most, eps, run)
    return _select("subset_sum", values, target, counts, eps, side, overshoot, method, limits)


def unbounded_subset_sum(
    values: Values,
    target: Amount,
    *,
    eps: float | None = None,
    side: Side = "below",
    overshoot: bool = False,
    method: Any = "auto",
    time_limit: float | None = None,
    memory_limit: int | None = None,
    threads: int | None = None,
    progress: Progress | bool | None = None,
) -> Selection:
    """As `subset_sum`, but each value may be used any number of times, and none may be negative.

    >>> change = unbounded_subset_sum([3, 5, 9], 13)
    >>> change.labels, change.counts.tolist()
    ([0, 1], [1, 2])
    """
    limits = Limits(time_limit, memory_limit, threads, progress)
    return _select("unbounded", values, target, None, eps, side, overshoot, method, limits)


def _select(
    kind: Kind,
    values: Values,
    target: Amount,
    counts: Values | None,
    eps: float | None,
    side: Side,
    overshoot: bool,
    method: Any,
    limits: Limits,
) -> Selection:
    eps, overshoot, repeat = read_eps(eps), _check_side(side, overshoot), kind == "unbounded"
    may_be_short = side == "below" and counts is None and method == "auto"
    is_plain = may_be_short and type(target) is int and limits.are_unset()
    plain = short.plain_integers(values) if is_plain else None
    if plain is not None and (found := short.pick(plain, int(target), eps, repeat)):
        return _from_short(found, eps, WHOLE, None)
    with Run(limits) as run:
        may_pack = side == "below" and counts is None and not repeat
        amounts = read_amounts(values, run.control, may_pack=may_pack)
        if repeat:
            amounts.refuse_negatives("a value that may be repeated freely cannot be negative")
        units = amounts.scale.units(target, "target")
        cap, is_untried = math.floor(units), may_be_short and plain is None
        if is_untried and (found := short.pick(amounts.integers, cap, eps, repeat)):
            return _from_short(found, eps, amounts.scale, amounts.labels(found[0]))
        pool: Pool
        if repeat:
            pool = FreePool(amounts.integers, run.control)
        elif counts is None:
            pool = OncePool(amounts.stand_ins, run.control, amounts.decode)
        else:
            stock = read_counts(counts, amounts, run.control)
            try:
                pool = StockPool(amounts.integers, stock, math.ceil(units), run.control)
            except _core.TimeUp:
                pool = HastyPool(amounts.integers, stock)
        question = _Question(kind, amounts, pool, target, units, eps, side, overshoot)
        in_vain = short.effort_on(amounts.integers, cap, repeat) if may_be_short else 0
        return question.answer(Solver(method, run, in_vain))


def _from_short(
    found: short.Pick, eps: float | None, scale: Scale, labels: Iterable[Any] | None
) -> Selection:
    proved = standing(found[3] - found[2], found[3], eps)
    return build_selection(*found, proved, short.METHOD, {}, scale, labels, 1)


def _check_side(side: object, overshoot: object) -> bool:
    if not isinstance(side, str) or side not in ("below", "above", "nearest"):
        raise refuse_option("side", side, '"below", "above" or "nearest"')
    if overshoot is False or not flag_option("overshoot", overshoot):
        return False
    if side != "below":
        raise InputError(f'overshoot=True goes only with side="below", but side is "{side}"')
    return True


@dataclass(slots=True)
class _Question:
    kind: Kind
    amounts: Amounts
    pool: Pool
    given_target: Amount
    target: Exact  # in the amounts' units
    eps: float | None
    side: Side
    overshoot: bool

    def answer(self, solver: Solver) -> Selection:
        result = self._checked(self._solve(solver))
        solver.raise_failure(result)
        return result

    def _solve(self, solver: Solver) -> Answer:
        target = self.target + self.pool.offset
        problem = Problem(self.kind, self.pool.values, math.floor(target), self.eps, self.overshoot)
        if self.side == "above":
            problem.target = math.ceil(target)
            if not sides.has_sum_above(problem):
                raise self._no_sum("reaches", "largest", exact_sum(problem.values))
        elif self.side == "below" and target < 0:
            raise self._no_sum("is as low as", "smallest", 0)
        if isinstance(self.pool, HastyPool):
            return self.pool.answer(
                target, self.side, solver.check_method(self.kind, self.eps, self.overshoot)
            )
        if self.side == "nearest":
            return sides.nearest(problem, target, solver)
        if self.side == "above":
            return sides.above(problem, solver)
        problem.resolution = self.amounts.scale.resolution
        answer = solver.solve(problem)
        if self.overshoot and not self._allowed(answer.total - self.pool.offset):
            return solver.solve(self._with_less_overshoot(problem, solver.method))
        return answer

    def _with_less_overshoot(self, problem: Problem, method: object) -> Problem:
        """Engines overshoot by a share of their own target, which negative amounts have raised."""
        if self.target >= 1:
            eps = rebased(promised(self.eps), math.floor(self.target), problem.target)
            return replace(problem, eps=eps)
        if method == "auto":
            return replace(problem, overshoot=False)
        if method == "fft":
            return replace(problem, eps=0.0, overshoot=False)
        raise InputError(
            f"target is {show(self.given_target)}, which leaves no room for the overshoot that "
            'this method needs; use method="auto"'
        )

    def _no_sum(self, relation: str, extreme: str, shifted: int) -> InputError:
        closest = self.amounts.scale.amount(shifted - self.pool.offset)
        return InputError(
            f"no sum {relation} the target {show(self.given_target)}: the {extreme} is "
            f'{show(closest)}; side="nearest" would return that'
        )

    def _allowed(self, total: int) -> bool:
        if self.side != "below":
            return self.side == "nearest" or total >= self.target
        return total <= self.target or (
            self.overshoot and within(total - self.target, self.target, promised(self.eps))
        )

    def _checked(self, answer: Answer) -> Selection:
        """Adds the pick up again from the caller's own amounts, and holds it to the promises."""
        amounts, target = self.amounts, self.target
        indices, counts = self.pool.restore(answer.copies)
        if counts is None:
            total = sum_at(amounts.integers, indices)
        else:
            total = weighted_sum(amounts.integers[indices], counts)
        bound = answer.bound - self.pool.offset
        verify(total == answer.total - self.pool.offset, "the pick does not add up to its total")
        verify(self._allowed(total), "the total lies on the wrong side of the target")
        overshot = self.overshoot and total > target
        excess = 0 if overshot else distance(total, target) - distance(bound, target)
        proved = standing(excess, answer.bound, self.eps, answer.stopped, is_bound=total == bound)
        towards = safe_rounding(bound, target, self.side)
        return build_selection(
            indices,
            counts,
            total,
            bound,
            proved,
            answer.method,
            answer.stats,
            amounts.scale,
            amounts.labels(indices),
            towards,
        )
