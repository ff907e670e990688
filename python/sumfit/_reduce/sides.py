"""The smallest sum above a target, and the nearest, by asking for largest sums below.

A Problem here has its usual fields, but the Answer's bound faces the other way: no sum lies
between the target and the bound.
"""

import math
from dataclasses import replace

import numpy as np

from sumfit._checks.numbers import Exact
from sumfit._integers.arrays import exact_sum
from sumfit._integers.sorting import count_up_to
from sumfit._reduce.lots import Lots
from sumfit._reduce.solver import Solver
from sumfit._solve.guarantee import DEFAULT_EPS, distance, promised, rebased, share, within
from sumfit._solve.problem import Answer, Problem, empty_answer, no_copies

# What is left out of a smallest sum is a largest sum, but of a target that grows with the item
# count. Past both of these sizes, a few solves near the target cost less than that one.
_PROBE_FROM_ITEMS = 64
_PROBE_FROM_RATIO = 8
_SHARPER = 64  # how much finer a probe is repeated, when it could not tell
_EXACT_WORK = 1e9  # with eps=None, what probes may spend on being exact


def has_sum_above(problem: Problem) -> bool:
    if problem.kind == "unbounded":
        return problem.target <= 0 or len(problem.values) > 0
    return exact_sum(problem.values) >= problem.target


def nearest(problem: Problem, target: Exact, solver: Solver) -> Answer:
    """`target` may lie between two integers; `problem.target` is it rounded down."""
    upward = replace(problem, target=math.ceil(target))
    if target <= 0:
        return above(upward, solver)
    low = solver.solve(problem)
    if not has_sum_above(upward):
        return low
    as_far = math.ceil(2 * target - low.total)  # no sum from here on beats `low`
    if as_far <= upward.target:
        return low
    slack = 2 * target - low.total - upward.target  # the most that a sum above could gain
    good_enough = within(slack, upward.target, promised(problem.eps))
    if low.stopped or (good_enough and (problem.eps is not None or low.total < low.bound)):
        high = replace(low, bound=upward.target)
    else:
        high = above(upward, solver, as_far)
    best = high if target < high.total < as_far else low
    other = low if best is high else high
    bound = min(best.bound, other.bound, key=lambda bound: distance(bound, target))
    return replace(best, bound=bound, stopped=low.stopped or high.stopped)


def above(problem: Problem, solver: Solver, far_enough: int | None = None) -> Answer:
    """There must be a sum above. The search may end once its bound reaches `far_enough`."""
    best = _plain_pick(problem, solver.check_method(problem.kind, problem.eps))
    if best.total == best.bound:
        return best
    small = problem.values[: count_up_to(problem.values, problem.target - 1)]
    if problem.kind == "unbounded" or (
        len(small) > _PROBE_FROM_ITEMS and exact_sum(small) > _PROBE_FROM_RATIO * problem.target
    ):
        best, settled = _probe(problem, best, solver, far_enough or best.total)
        if settled:
            return best
    if problem.kind == "unbounded":
        lots = Lots(problem.values, None, problem.target, solver.run.control)
        found = _by_complement(replace(problem, kind="subset_sum", values=lots.values), solver)
        found.copies = lots.copies(found.copies)
    else:
        found = _by_complement(problem, solver)
    return _joined(best, found)


def _plain_pick(problem: Problem, method: str) -> Answer:
    """The better of one item that reaches the target alone, and a pick of the smaller ones."""
    values, target = problem.values, problem.target
    answer = empty_answer(problem, method)
    if target <= 0:
        return replace(answer, bound=0)
    small = count_up_to(values, target - 1)
    if problem.kind == "unbounded":
        copies = -(-target // int(values[0]))
        answer.copies[0], answer.total = copies, copies * int(values[0])
    else:
        answer.copies[:small], answer.total = True, exact_sum(values[:small])
    only_alone = answer.total < target or small == 0
    if small < len(values) and (only_alone or int(values[small]) < answer.total):
        answer.copies[:] = 0
        answer.copies[small], answer.total = 1, int(values[small])
        if only_alone:
            answer.bound = answer.total
    return answer


def _joined(best: Answer, found: Answer) -> Answer:
    """The lower of two picks, under the higher of their bounds."""
    pick = found if found.total <= best.total else best
    return replace(found, copies=pick.copies, total=pick.total, bound=max(best.bound, found.bound))


def _by_complement(problem: Problem, solver: Solver) -> Answer:
    """Items that reach the target alone are set aside: only the least of them matters."""
    values, target = problem.values, problem.target
    small = count_up_to(values, target - 1)
    whole = exact_sum(values[:small])
    alone = _plain_pick(problem, "")
    if whole < target:
        return replace(alone, method=solver.check_method(problem.kind, problem.eps))
    left_out = Problem("subset_sum", values[:small], whole - target, None)
    needed = rebased(promised(problem.eps), target, max(1, left_out.target))
    answer = solver.solve(left_out if problem.eps is None else replace(left_out, eps=needed))
    met = within(answer.bound - answer.total, whole - answer.bound, promised(problem.eps))
    if not met and not answer.stopped:
        finer = solver.solve(replace(left_out, eps=needed))
        answer = (
            finer
            if finer.total >= answer.total
            else replace(finer, copies=answer.copies, total=answer.total)
        )
    copies = np.zeros(len(values), bool)
    copies[:small] = ~answer.copies
    found = replace(answer, copies=copies, total=whole - answer.total)
    found.bound = min(whole - answer.bound, alone.total)
    return _joined(alone, found)


def _probe(problem: Problem, best: Answer, solver: Solver, far_enough: int) -> tuple[Answer, bool]:
    """Narrows `best` with the largest sums under ceilings between its bound and its total.

    A probe finds a lower pick, or proves that there is none up to its ceiling, or cannot tell:
    its sum is just short of the target and its bound is not. Returns False after two of those.
    """
    target, goal = problem.target, problem.eps or 0.0
    eps = problem.eps and problem.eps / 2
    stride, confirm, sharpened = 0, False, False
    while best.bound < far_enough and not within(best.total - best.bound, best.bound, goal):
        # Were there no sum up to `decisive`, the search would be over.
        decisive = min(best.total - share(goal / 2, best.bound), far_enough) - 1
        reach = decisive - best.bound if confirm else min(stride, (decisive - best.bound) // 2)
        ceiling = best.bound + max(reach, share(goal, best.bound))
        found = solver.solve(replace(problem, target=ceiling, eps=eps))
        proven = found.bound < best.bound
        improved = target <= found.total
        stride = max(4 * stride, target - found.total)
        confirm = improved and not confirm
        exact = found.total == found.bound
        best = _joined(best, _topped_up(problem, found, best, ceiling + 1 if proven else target))
        if best.stopped:
            break
        if eps is None and (not exact or solver.run.control.work > _EXACT_WORK):
            goal, eps = DEFAULT_EPS, DEFAULT_EPS / 2
        elif not (proven or improved):
            if sharpened:
                return best, within(best.total - best.bound, best.bound, goal)
            eps, sharpened = promised(eps) / _SHARPER, True
    return best, True


def _topped_up(problem: Problem, found: Answer, fallback: Answer, bound: int) -> Answer:
    """`found` with the least further item that takes it to the target, if it needs one."""
    missing = problem.target - found.total
    if missing <= 0:
        return replace(found, bound=bound)
    first = count_up_to(problem.values, missing - 1)
    copies = found.copies
    if problem.kind == "unbounded":
        copies = copies + no_copies(len(copies), problem.target)
    elif first < len(copies):
        first += int(copies[first:].argmin())
    if first == len(copies) or (problem.kind != "unbounded" and copies[first]):
        return replace(found, copies=fallback.copies, total=fallback.total, bound=bound)
    copies[first] += True
    return replace(
        found, copies=copies, total=found.total + int(problem.values[first]), bound=bound
    )
