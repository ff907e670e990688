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


# An engine that is sure to finish starts early, so that tries which may fail add a third at most.
_SURE = 12
_LONGEST_SEARCH = 2e10  # past this a search rarely gains what it costs


def _passes(count: float) -> Callable[[State], float]:
    return lambda state: count * len(state.items)


ENGINES = (
    Engine(
        "search",
        _passes(0),
        lambda state, effort: _core.search_cores(state.instance, effort, state.control),
        last_effort=_LONGEST_SEARCH,
    ),
    Engine(
        "branch",
        _passes(30),
        lambda state, effort: _core.run_branch(state.instance, effort, state.control),
        patience=0.25,
        last_effort=_LONGEST_SEARCH,
    ),
    Engine("lattice", lattice_work, run_lattice, patience=4),
    Engine("repeats", repeats_work, run_repeats, patience=_SURE, first_effort=1e5),
    Engine("residues", residues_work, run_residues, patience=_SURE),
    Engine(
        "bitset",
        lambda state: _core.bitset_work(state.instance, state.control),
        lambda state, _: _core.run_bitset(state.instance, state.control),
        patience=_SURE,
    ),
    Engine(
        "mitm",
        lambda state: _core.mitm_work(state.instance),
        lambda state, _: _core.run_mitm(state.instance, state.control),
        patience=_SURE,
    ),
    Engine("wu-chen", wu_chen_work, run_wu_chen, patience=_SURE, first_effort=2e6),
    Engine(
        "runs",
        _passes(100),
        lambda state, effort: _core.run_run_lists(state.instance, effort, state.control),
        patience=_SURE,
    ),
)
