"""subset_sum and unbounded_subset_sum: from the caller's amounts to a pool, and back to a pick."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from sumfit import _core
from sumfit._amounts import WHOLE, Amounts, Scale, read_amounts, read_counts
from sumfit._amounts.containers import Values
from sumfit._api.few_items import closest_of_few
from sumfit._api.question import Question, Side
from sumfit._checks.errors import InputError
from sumfit._checks.numbers import Amount, Exact, show
from sumfit._checks.options import count_option, flag_option, refuse_option
from sumfit._integers.arrays import Integers, exact_sum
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
    promised,
    read_eps,
    rebased,
    standing,
)
from sumfit._solve.problem import Answer, Kind, Problem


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
            with no eps the run may end as "best_effort". Only with method="auto".
        method: "auto", the name of one engine, or a `schemes.WuChen`.
        time_limit: Seconds, after which the best pick so far is returned as "stopped".
        memory_limit: Bytes. By default, half of what the process may use.
        threads: By default, one for each core that the process may use. It changes no answer.
        progress: True for a bar, or a callable that gets the stage, its fraction done and the gap.

    Raises:
        InputError: An argument cannot be used, or no sum lies on the asked side.
        ResourceError: `eps` could not be proven within the limits. Its `best` is the best pick.
    """
    limits = Limits(time_limit, memory_limit, threads, progress)
    if max_items is None:
        return _select("subset_sum", values, target, counts, eps, side, overshoot, method, limits)
    most, eps = count_option("max_items", max_items, 0), read_eps(eps)
    _check_side(side, overshoot)
    if not isinstance(method, str) or method != "auto":
        raise refuse_option("method", method, '"auto" beside max_items')
    with Run(limits) as run:
        amounts = read_amounts(values, run.control)
        stock = None if counts is None else read_counts(counts, amounts, run.control)
        question = Question(amounts, target, amounts.scale.units(target, "target"), eps, side)
        return closest_of_few(question, stock, most, run)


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
        stock = None if counts is None else read_counts(counts, amounts, run.control)
        pool = _pool_of(amounts, stock, repeat, units, run.control)
        in_vain = short.effort_on(amounts.integers, cap, repeat) if may_be_short else 0
        question, solver = (
            Question(amounts, target, units, eps, side, overshoot),
            Solver(method, run, in_vain),
        )
        result = _checked(question, pool, _solved(question, kind, pool, solver))
        solver.raise_failure(result)
        return result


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


def _pool_of(
    amounts: Amounts, stock: Integers | None, repeat: bool, target: Exact, control: _core.Control
) -> Pool:
    if repeat:
        return FreePool(amounts.integers, control)
    if stock is None:
        return OncePool(amounts.stand_ins, control, amounts.decode)
    try:
        return StockPool(amounts.integers, stock, math.ceil(target), control)
    except _core.TimeUp:
        return HastyPool(amounts.integers, stock)


def _solved(question: Question, kind: Kind, pool: Pool, solver: Solver) -> Answer:
    side, eps, overshoot = question.side, question.eps, question.overshoot
    target = question.target + pool.offset
    problem = Problem(kind, pool.values, math.floor(target), eps, overshoot)
    if side == "above":
        problem.target = math.ceil(target)
        if not sides.has_sum_above(problem):
            raise question.no_sum(exact_sum(problem.values) - pool.offset)
    elif side == "below" and target < 0:
        raise question.no_sum(-pool.offset)

    if isinstance(pool, HastyPool):
        return pool.answer(target, side, solver.check_method(kind, eps, overshoot))
    if side == "nearest":
        return sides.nearest(problem, target, solver)
    if side == "above":
        return sides.above(problem, solver)
    problem.resolution = question.amounts.scale.resolution
    answer = solver.solve(problem)
    if overshoot and not question.allows(answer.total - pool.offset):
        return solver.solve(_with_less_overshoot(question, problem, solver.method))
    return answer


def _with_less_overshoot(question: Question, problem: Problem, method: object) -> Problem:
    """Engines overshoot by a share of their own target, which negative amounts have raised."""
    if question.target >= 1:
        eps = rebased(promised(question.eps), math.floor(question.target), problem.target)
        return replace(problem, eps=eps)
    if method == "auto":
        return replace(problem, overshoot=False)
    if method == "fft":
        return replace(problem, eps=0.0, overshoot=False)
    raise InputError(
        f"target is {show(question.given_target)}, which leaves no room for the overshoot that "
        'this method needs; use method="auto"'
    )


def _checked(question: Question, pool: Pool, answer: Answer) -> Selection:
    total, bound = answer.total - pool.offset, answer.bound - pool.offset
    excess = question.excess(total, bound)
    proved = standing(excess, answer.bound, question.eps, answer.stopped, is_bound=total == bound)
    indices, counts = pool.restore(answer.copies)
    return question.checked(indices, counts, total, bound, proved, answer.method, answer.stats)
