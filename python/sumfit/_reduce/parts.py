"""Splits into any number of parts: sorted amounts go to the core, and positions come back."""

from functools import partial

import numpy as np

from sumfit import _core
from sumfit._integers.arrays import (
    INT64_MAX,
    Integers,
    Mask,
    boxed_bytes,
    exact_sum,
    integer_array,
    least_sum,
)
from sumfit._integers.sorting import sort_stably
from sumfit._reduce.solver import Solver
from sumfit._reduce.split import Split
from sumfit._solve import highs
from sumfit._solve.guarantee import unproven
from sumfit._solve.problem import Problem


def split_into(
    integers: Integers,
    parts: int,
    equal_sizes: bool,
    eps: float | None,
    solver: Solver,
    load: int = 0,
) -> Split:
    """Negative amounts come only with one part, or with two of equal sizes.

    `eps` is a share of what the bound has above `load`.
    """
    name = solver.check_method("partition", eps)
    size, control = len(integers), solver.run.control
    control.charge(40 * size + 300 * parts + 3 * boxed_bytes(integers))
    offset = -least_sum(integers)
    nothing = np.zeros(0, np.int64)
    if parts == 1 or size == 0:
        everything = [np.arange(size)] + [nothing] * (parts - 1)
        return Split(everything, exact_sum(integers), offset, name, {}, False)

    raised_by = 0
    if parts == 2:
        integers, raised_by = _even_and_non_negative(integers)
    values, order = sort_stably(integers)
    count, shift = min(parts, len(values)), offset - raised_by - load
    is_wide = max(exact_sum(values), abs(shift)) > _core.most_native_total(len(values), equal_sizes)
    kind = _core.WideSplit if is_wide else _core.NativeSplit
    best = kind(values, count, equal_sizes, eps, shift, control)
    stopped = _improve(best, solver)
    if is_unproven := eps is not None and not stopped and best.is_open:
        stopped = True
        solver.failure = unproven(f"a split into {count:,} parts", best.gap, solver.run.time_limit)

    positions = [np.sort(order[part]) for part in best.parts()]
    positions = [part[part < size] for part in positions] + [nothing] * (parts - count)
    method = "multiway" if solver.method == "auto" else name
    stats = {"pairs_solved": best.pairs_solved, "searches": best.fits_tried}
    return Split(
        positions, best.bound - raised_by, offset, method, stats, stopped, is_unproven=is_unproven
    )


def _even_and_non_negative(integers: Integers) -> tuple[Integers, int]:
    """A zero makes the halves exactly as long, so that adding to each item raises both alike."""
    integers = np.append(integers, np.zeros(len(integers) % 2, np.int64))
    lift = max(0, -int(integers.min()))
    overflows = int(integers.max()) + lift > INT64_MAX
    return (integers.astype(object) if overflows else integers) + lift, lift * len(integers) // 2


def _improve(best: _core.NativeSplit | _core.WideSplit, solver: Solver) -> bool:
    """Returns whether a limit stopped it."""
    run = solver.run
    effort = _core.SplitEffort(run.time_limit)
    pick, is_auto = partial(_pick, solver), solver.method == "auto"
    with highs.Solvers(run.control) as programs:
        stopped, failure = run.attempt(
            lambda: best.improve(pick, is_auto, programs, effort, run.control)
        )
    solver.failure = failure or solver.failure
    return stopped


def _pick(
    solver: Solver, values: Integers | list[int], target: int, eps: float | None, is_pair: bool
) -> tuple[Mask, int, int, bool]:
    """What the core calls for a named method, and for wide amounts."""
    if isinstance(values, list):
        values = integer_array(values)
    if not is_pair:
        solver = Solver("auto", solver.run)  # if it fails, its bound is only weaker
    answer = solver.solve(Problem("partition" if is_pair else "subset_sum", values, target, eps))
    return answer.copies, answer.total, answer.bound, answer.stopped
