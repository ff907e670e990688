"""What each engine will cost, and how to run it."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from sumfit import _core
from sumfit._engines.lattice import lattice_work, run_lattice
from sumfit._engines.residues import residues_work, run_residues
from sumfit._engines.state import State
from sumfit._engines.sum_sets import repeats_work, run_repeats, run_wu_chen, wu_chen_work


@dataclass(frozen=True)
class Engine:
    """Work is counted in units of about a nanosecond.

    `work` predicts a whole run, or for an engine that keeps to the effort it is given, its smallest
    useful try; infinity where it does not apply. The engine is run once that is within `patience`
    times the round's effort. Predicting has a cost too, so it waits for `first_effort`.
    """

    name: str
    work: Callable[[State], float]
    run: Callable[[State, float], None]
    patience: float = 1
    first_effort: float = 0
    last_effort: float = math.inf


_SURE = 8  # so early that the tries before it, which may fail, add less than it costs
_LONGEST_SEARCH = 2e10  # past this a search rarely gains what it costs


def _native_work(
    predict: Callable[[_core.Instance, _core.Control], float],
) -> Callable[[State], float]:
    return lambda state: predict(state.instance, state.control)


def _native_run(
    run: Callable[[_core.Instance, _core.Control], None],
) -> Callable[[State, float], None]:
    return lambda state, _: run(state.instance, state.control)


def _native_try(
    run: Callable[[_core.Instance, float, _core.Control], None],
) -> Callable[[State, float], None]:
    return lambda state, effort: run(state.instance, effort, state.control)


def _passes(count: float) -> Callable[[State], float]:
    return lambda state: count * len(state.items)


# A round goes through the stages in order, and through each stage from the cheapest engine.
SEARCH = (
    Engine("search", _passes(0), _native_try(_core.search_cores), last_effort=_LONGEST_SEARCH),
)
_PROOFS = (
    Engine("lattice", lattice_work, run_lattice, patience=4),
    Engine("repeats", repeats_work, run_repeats, patience=_SURE, first_effort=1e5),
    Engine("residues", residues_work, run_residues, patience=_SURE),
    Engine("bitset", _native_work(_core.bitset_work), _native_run(_core.run_bitset), _SURE),
    Engine("mitm", _native_work(_core.mitm_work), _native_run(_core.run_mitm), _SURE),
    Engine("wu-chen", wu_chen_work, run_wu_chen, patience=_SURE, first_effort=1e6),
)
_TRIES = (
    Engine("branch", _passes(30), _native_try(_core.run_branch), 0.5, last_effort=_LONGEST_SEARCH),
    Engine("runs", _passes(60), _native_try(_core.run_run_lists), patience=12),
)
STAGES = (SEARCH, _PROOFS, _TRIES)
ENGINES = {engine.name: engine for stage in STAGES for engine in stage}
