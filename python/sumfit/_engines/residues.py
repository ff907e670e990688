"""Exact Unbounded Subset-Sum by residues of the smallest value."""

import math

from sumfit import _core
from sumfit._engines.state import State, UnboundedState
from sumfit._integers.arrays import integer_array

_STEP_WORK = 8  # each value goes twice round the residues


def residues_work(state: State) -> float:
    if not isinstance(state, UnboundedState):
        return math.inf
    return _STEP_WORK * float(state.values[0]) * len(state.values)


def run_residues(state: State, _effort: float) -> None:
    counts = _core.counts_by_residues(state.values, state.target, state.control)
    state.offer(integer_array(counts))
    state.instance.tighten(state.instance.total)
