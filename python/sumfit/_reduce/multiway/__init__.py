"""Splits into any number of parts, of free or equal sizes.

Differencing makes a split, the two-part solver evens out pairs of its parts, and an exact search
closes what is left between the largest total and the bound.
"""

import math

import numpy as np

from sumfit import _core
from sumfit._checks.errors import ResourceError
from sumfit._integers.arrays import INT64_MAX, Integers, boxed_bytes, exact_sum
from sumfit._integers.sorting import sort_stably
from sumfit._reduce.multiway.gap import bound_by_sums, close_gap
from sumfit._reduce.multiway.layout import Layout
from sumfit._reduce.multiway.pairs import even_out, solve_the_pair
from sumfit._reduce.picks import Split
from sumfit._reduce.solver import Solver
from sumfit._solve.guarantee import share

# Counted work, at about a nanosecond a unit.
_STAGE_WORK = 4e8  # what each round of evening out or searching may spend
_PROOF_WORK = 1e10  # what is spent on proving an explicit eps, unless there is a time limit

_EARLY_SEARCH_ITEMS = 1000  # more are searched only for an eps that nothing else has proven
_COARSE_EPS = 1e-8  # pairs are solved this well in about a millisecond, before any is exact


def split(
    integers: Integers, parts: int, equal_sizes: bool, eps: float | None, solver: Solver
) -> Split:
    """Negative amounts come only with one part, or with two of equal sizes."""
    name = solver.check_method("partition", eps)
    size = len(integers)
    solver.run.control.charge(64 * size + 400 * parts + 3 * boxed_bytes(integers))
    offset = -exact_sum(integers[integers < 0])
    nothing = np.zeros(0, np.int64)
    if parts == 1 or size == 0:
        everything = [np.arange(size)] + [nothing] * (parts - 1)
        return Split(everything, exact_sum(integers), offset, name, {}, False)

    raised_by = 0
    if parts == 2:
        integers, raised_by = _even_and_non_negative(integers)
    values, order = sort_stably(integers)
    layout = Layout(values, min(parts, len(values)), equal_sizes, eps, offset - raised_by, solver)
    _search(layout)
    positions = [np.sort(order[part]) for part in layout.parts]
    positions = [part[part < size] for part in positions] + [nothing] * (parts - len(positions))
    method = "multiway" if solver.method == "auto" else name
    return Split(positions, layout.bound - raised_by, offset, method, layout.stats, layout.stopped)


def _even_and_non_negative(integers: Integers) -> tuple[Integers, int]:
    """A zero makes the halves exactly as long, so that adding to each item raises both alike."""
    integers = np.append(integers, np.zeros(len(integers) % 2, np.int64))
    lift = max(0, -int(integers.min()))
    is_wide = int(integers.max()) + lift > INT64_MAX
    return (integers.astype(object) if is_wide else integers) + lift, lift * len(integers) // 2


def _search(layout: Layout) -> None:
    try:
        _improve(layout)
    except _core.TimeUp:
        layout.stopped = True
    except ResourceError as error:
        layout.stopped, layout.solver.failure = True, error
    if layout.eps is not None and layout.is_open():
        layout.stopped = True
        is_timed = layout.solver.run.time_limit < math.inf
        layout.solver.failure = ResourceError(
            f"a split into {layout.count:,} parts could be proven only to a gap of "
            f"{layout.gap():.3g}; ask for an eps above that or for eps=None"
            + ("" if is_timed else ", or set a time_limit to search for longer")
        )


def _improve(layout: Layout) -> None:
    eps, solver = layout.eps, layout.solver
    if not layout.is_good_enough():
        layout.try_differencing()
    if layout.count == 2:
        solve_the_pair(layout)
    else:
        if not eps and solver.method == "auto" and share(_COARSE_EPS, layout.bound) > layout.step:
            even_out(layout, _COARSE_EPS, _STAGE_WORK)
        even_out(layout, eps / 4 if eps else None, _STAGE_WORK)
    evened = layout.parts
    if len(layout.values) <= _EARLY_SEARCH_ITEMS:
        close_gap(layout, _STAGE_WORK)
    if layout.count > 2 and solver.method == "auto":
        bound_by_sums(layout)
    if eps is not None:
        work = _PROOF_WORK if solver.run.time_limit == math.inf else math.inf
        if layout.count > 2 and layout.is_open():
            even_out(layout, eps / 4 if eps else None, work)
        close_gap(layout, work)
    if layout.count > 2 and layout.parts is not evened:
        even_out(layout, eps / 4 if eps else None, _STAGE_WORK)
