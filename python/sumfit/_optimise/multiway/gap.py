"""Closes the gap between a split's largest total and its bound, from both ends."""

from sumfit import _core
from sumfit._optimise import sides
from sumfit._optimise.guarantee import share
from sumfit._optimise.multiway.layout import Layout
from sumfit._optimise.solver import Solver
from sumfit._problem import Problem

_MAX_SEARCHED_ITEMS = 1000  # the search recurses once an item
_FIRST_ALLOWANCE = 1e7  # about 10 ms


def bound_by_sums(layout: Layout) -> None:
    """The largest total is a sum of the values, so it is no less than the next such sum."""
    if layout.is_open():
        positives = layout.values[layout.values > 0]
        problem = Problem("subset_sum", positives, layout.bound, layout.eps and layout.eps / 4)
        own_solver = Solver("auto", layout.solver.run)  # if it fails, its bound is only weaker
        layout.raise_bound(sides.above(problem, own_solver, max(layout.totals)).bound)
        layout.control.check()


def close_gap(layout: Layout, work: float) -> None:
    """Asks whether the items fit parts of some capacity between the bound and the best.

    A lower capacity is sooner refuted and a higher one sooner met, so several are tried before any
    is given more work.
    """
    if len(layout.values) > _MAX_SEARCHED_ITEMS or not layout.is_open():
        return
    control, problem = layout.control, (layout.units, layout.count, layout.equal_sizes)
    work_limit, allowance = control.work + work, _FIRST_ALLOWANCE
    layout.solver.run.begin_stage("searching", work, layout.gap())
    while layout.is_open():
        undecided = False
        for capacity in _capacities(layout):
            if (left := min(allowance, work_limit - control.work)) <= 0:
                return
            layout.stats["searches"] += 1
            complete, owners = _core.multiway_pack(*problem, capacity // layout.unit, left, control)
            if owners is not None and layout.offer(owners):
                break
            if owners is None and complete:
                layout.raise_bound(capacity + 1)
                break
            undecided |= not complete
        else:
            if not undecided:
                return  # rounding hides what is left of the gap
            allowance *= 4


def _capacities(layout: Layout) -> list[int]:
    """Halfway, or the capacity whose refutation would settle the search, come first in turn."""
    decisive = max(layout.totals) - 1 - share(layout.eps or 0.0, layout.bound + layout.base)
    reach = decisive - layout.bound
    eighths = (4, 8, 7, 1) if layout.stats["searches"] % 2 else (8, 4, 7, 1)
    return list(dict.fromkeys(layout.bound + reach * each // 8 for each in eighths))
