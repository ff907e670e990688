"""Bounds the optimum by a step that nearly all items lie close to a multiple of.

The step is only a guess. Both bounds, in surrogate.hpp and counted_steps.hpp, are exact for any.
"""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from sumfit import _core
from sumfit._engines.state import State, UnboundedState
from sumfit._engines.step_search import Floats, Lattice, find_lattices
from sumfit._integers.sorting import within

_ITEM_WORK = 100
_FIXED_WORK = 4e5  # NumPy's overhead on the smallest spectra
_BIN_WORK = 100  # for all the windows together
_ITEM_BYTES = 48  # NumPy's temporary arrays
_MOST_OUTLIERS = 10
_MOST_SUBDIVISIONS = 32


def lattice_work(state: State) -> float:
    return _FIXED_WORK + _ITEM_WORK * len(state.items)


def run_lattice(state: State, effort: float) -> None:
    bins = 1 << int(np.clip(np.log2(effort / (4 * _BIN_WORK)), 12, 19))
    held = _ITEM_BYTES * (len(state.items) + bins)
    state.control.charge(held)
    try:
        _try_one_step(state, bins, effort)
    finally:
        state.control.refund(held)


@dataclass
class _Notes:
    bound_without_steps: int
    searched_bins: int = 0
    useless_steps: list[float] = field(default_factory=list)


def _try_one_step(state: State, bins: int, effort: float) -> None:
    if "lattice" not in state.notes:
        _try_common_divisor(state, effort)
        state.notes["lattice"] = _Notes(state.instance.bound)
    notes: _Notes = state.notes["lattice"]
    if state.done or notes.searched_bins == bins:
        return
    state.control.poll(_BIN_WORK * bins)
    amounts = state.values.astype(np.float64)
    too_small_to_matter = len(within(state.values, state.instance.slack(state.target)))
    relevant = amounts[too_small_to_matter:]
    for lattice in find_lattices(relevant, bins):
        seen = any(math.isclose(lattice.step, step, rel_tol=0.01) for step in notes.useless_steps)
        if not seen and _leaves_gaps(state, lattice, relevant):
            _try_lattice(state, lattice, amounts, effort)
            # A step that lowered the bound is tried again, as its pick may only need more effort.
            if state.instance.bound == notes.bound_without_steps:
                notes.useless_steps.append(lattice.step)
            return
    notes.searched_bins = bins


def _leaves_gaps(state: State, lattice: Lattice, amounts: Floats) -> bool:
    """Whether the step is wider than the slack, and than what a typical pick's items miss by."""
    if lattice.step < state.instance.slack(state.target) + 1.5:
        return False
    count = state.target / float(amounts.mean())
    if not isinstance(state, UnboundedState):
        count = min(count, len(amounts) - count)
    return count * lattice.typical_miss <= lattice.step / 2


def _try_lattice(state: State, lattice: Lattice, amounts: Floats, effort: float) -> None:
    if not isinstance(state, UnboundedState):
        step, origin = round(lattice.step), abs(round(lattice.origin))
        _core.run_counted_steps(state.instance, step, origin, effort / 16, state.control)
    if not state.done and (fine := _step_through_zero(lattice)) is not None:
        _try_weights(state, state.for_items(_weights(amounts, fine)), effort)


def _try_common_divisor(state: State, effort: float) -> None:
    items = state.items
    exceptions = min(_MOST_OUTLIERS, len(items) // 4)
    divisor = _core.almost_common_divisor(state.instance, exceptions, state.control)
    if divisor > 1 and int(items[-1]) // divisor < 2**62:
        weights = np.where(items % divisor == 0, items // divisor, -1)
        _try_weights(state, weights.astype(np.int64), effort)


def _try_weights(state: State, weights: NDArray[np.int64], effort: float) -> None:
    fits = int(weights.max()).bit_length() + int(state.items[-1]).bit_length() <= 126
    if fits and np.count_nonzero(weights < 0) <= _MOST_OUTLIERS:
        _core.run_surrogate(state.instance, weights, effort, state.control)


def _step_through_zero(lattice: Lattice) -> float | None:
    """A lattice that misses zero by a simple fraction of its step is part of a finer one."""
    steps = lattice.origin / lattice.step
    parts = next(
        (k for k in range(1, _MOST_SUBDIVISIONS) if abs(steps * k - round(steps * k)) < 0.1), 1
    )
    multiple = round(steps * parts)
    return lattice.origin / multiple if 0 < multiple < 2**50 else None


def _weights(amounts: Floats, step: float) -> NDArray[np.int64]:
    """The nearest multiples, and -1 for the few items that are much further from theirs."""
    multiples = np.minimum(np.rint(amounts / step), 2.0**61)
    misses = np.abs(amounts - multiples * step)
    usual = np.sort(misses)[max(len(misses) - _MOST_OUTLIERS - 1, len(misses) // 2)]
    outliers = misses > 4 * usual
    return np.where(outliers & (outliers.sum() <= _MOST_OUTLIERS), -1, multiples).astype(np.int64)
