"""The two ends of the range: very many wide items, and the cost of one small call."""

import random
from functools import partial

import numpy as np

from bench.cells import beside, cell
from bench.families import Instance, halves
from bench.measure import Outcome
from bench.optimisers import judged, run_sumfit
from bench.peers import argsort, differencing, knapsack
from bench.results import Table, Tables, with_columns
from bench.session import Session

_KNAPSACK_SOLVERS = ["MULTIDIMENSION_BRANCH_AND_BOUND", "64ITEMS", "DYNAMIC_PROGRAMMING"]

Comparison = tuple[Outcome, dict[str, Outcome]]


def run(session: Session) -> Tables:
    wide, many = (10**4, 10**6) if session.quick else (10**5, 10**7)
    rows = [
        (f"partition of {wide:,} 62-bit items, eps = 1e-12", partial(_wide_partition, wide)),
        (f"partition of {many:,} 40-bit items", partial(_many_items, many, "partition")),
        (f"subset_sum of {many:,} 40-bit items", partial(_many_items, many, "subset_sum")),
        ("subset_sum of 20 items up to 100, default eps", partial(_small_call, 100)),
        ("subset_sum of 20 items up to 1,000, default eps", partial(_small_call, 1000)),
    ]
    table = Table()
    for name, compare in session.rows(rows):
        ours, peers = compare(session)
        table[name] = beside(ours, peers) | {peer: cell(each) for peer, each in peers.items()}
    return {"rows": table}


def summary(tables: Tables) -> Table:
    return with_columns(tables["rows"], ["sumfit", "MiB", "Peer", "Its time", "Its MiB", "Ratio"])


def _ours(session: Session, instance: Instance, eps: float | None) -> Outcome:
    job = partial(run_sumfit, instance, eps=eps, threads=session.threads)
    return session.measure("sumfit", job, session.own_cap)


def _wide_partition(size: int, session: Session) -> Comparison:
    rng, eps = random.Random(0), 1e-12
    instance = halves([rng.randrange(1, 2**62) for _ in range(size)])
    job = partial(differencing, instance, eps)
    theirs = session.measure("differencing", job, session.own_cap, "numberpartitioning")
    outcomes = judged(instance, eps, {"": _ours(session, instance, eps), "differencing": theirs})
    return outcomes.pop(""), outcomes


def _many_items(size: int, problem: str, session: Session) -> Comparison:
    values = np.random.default_rng(0).integers(1, 2**40, size)
    total = int(values.sum(dtype=np.uint64))  # below 2**64 up to 1.6e7 items
    instance = Instance(problem, values, total // (2 if problem == "partition" else 3))
    ours = judged(instance, 1e-6, {"": _ours(session, instance, 1e-6)})[""]
    theirs = session.measure("numpy.argsort", partial(argsort, values), session.own_cap)
    return ours, {"numpy.argsort": theirs}


def _small_call(largest: int, session: Session) -> Comparison:
    rng = random.Random(0)
    values = [rng.randint(1, largest) for _ in range(20)]
    instance = Instance("subset_sum", values, sum(values) // 2)
    outcomes = {"": _ours(session, instance, None)}
    for kind in _KNAPSACK_SOLVERS:
        name = f"knapsack {kind.removeprefix('MULTIDIMENSION_').replace('_', ' ').lower()}"
        outcomes[name] = session.measure(
            name, partial(knapsack, kind, instance, 0), session.peer_cap, "ortools"
        )
    outcomes = judged(instance, 0, outcomes)
    return outcomes.pop(""), outcomes
