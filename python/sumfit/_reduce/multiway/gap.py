"""Closes the gap between a split's largest total and its bound, from both ends."""

from collections.abc import Callable

from sumfit import _core
from sumfit._integers.arrays import Indices, object_bytes
from sumfit._reduce import sides
from sumfit._reduce.multiway.layout import Layout
from sumfit._reduce.solver import Solver
from sumfit._solve.guarantee import share, verify
from sumfit._solve.problem import Problem

_FIRST_ALLOWANCE = 1e7  # about 10 ms
_INTS_AN_ITEM = 4  # a running sum, a room and two slacks

_Packed = tuple[bool, Indices | None]  # whether the search ended, and each item's part
_Pack = Callable[[Layout, int, float], _Packed]


def bound_by_sums(layout: Layout) -> None:
    """The largest total is a sum of the values, so it is no less than the next such sum."""
    if layout.is_open():
        positives = layout.values[layout.values > 0]
        problem = Problem("subset_sum", positives, layout.bound, layout.eps and layout.eps / 4)
        own_solver = Solver("auto", layout.solver.run)  # if it fails, its bound is only weaker
        layout.raise_bound(sides.above(problem, own_solver, max(layout.totals)).bound)
        layout.control.check()


def close_gap(layout: Layout, work: float) -> None:
    """Searches on the rounded amounts, and then on the true ones if rounding hides the rest."""
    if not layout.is_open():
        return
    work_limit = layout.control.work + work
    layout.solver.run.control.begin_stage("searching", work, layout.gap())
    # A part's true total is less than a unit an item above its rounded one.
    blur = len(layout.values) * (layout.unit - layout.step)
    _bisect(layout, _pack_units, blur, work_limit)
    if blur and layout.is_open() and _decisive(layout) - blur < layout.bound:
        if layout.solver.method == "auto":
            bound_by_sums(layout)  # which settles it, unless sums lie that close together
        _bisect(layout, _pack_exactly, 0, work_limit)


def _bisect(layout: Layout, pack: _Pack, blur: int, work_limit: float) -> None:
    """Asks whether the items fit parts of some capacity between the bound and the best.

    A lower capacity is sooner refuted and a higher one sooner met, so several are tried before any
    is given more work. They stay `blur` below the best, so that any split found is a better one.
    """
    allowance = _FIRST_ALLOWANCE
    while layout.is_open() and (highest := _decisive(layout) - blur) >= layout.bound:
        for capacity in _capacities(layout, highest):
            if (left := min(allowance, work_limit - layout.control.work)) <= 0:
                return
            layout.stats["searches"] += 1
            complete, owners = pack(layout, capacity, left)
            if owners is not None:
                verify(layout.offer(owners), "the search found a split that is no better")
                break
            if complete:
                layout.raise_bound(capacity + 1)
                break
        else:
            allowance *= 4


def _pack_units(layout: Layout, capacity: int, work: float) -> _Packed:
    shape = (layout.count, layout.equal_sizes)
    return _core.multiway_pack(layout.units, *shape, capacity // layout.unit, work, layout.control)


def _pack_exactly(layout: Layout, capacity: int, work: float) -> _Packed:
    values, shape = layout.values.tolist(), (layout.count, layout.equal_sizes)
    layout.control.require(object_bytes(_INTS_AN_ITEM * len(values), capacity.bit_length()))
    return _core.multiway_pack_wide(values, *shape, capacity, work, layout.control)


def _decisive(layout: Layout) -> int:
    """The capacity whose refutation would settle the search."""
    return max(layout.totals) - 1 - share(layout.eps or 0.0, layout.bound + layout.base)


def _capacities(layout: Layout, highest: int) -> list[int]:
    """Halfway, or the highest, come first in turn."""
    reach = highest - layout.bound
    eighths = (4, 8, 7, 1) if layout.stats["searches"] % 2 else (8, 4, 7, 1)
    return list(dict.fromkeys(layout.bound + reach * each // 8 for each in eighths))
