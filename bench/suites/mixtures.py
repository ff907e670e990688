"""The default method's median and tail on random mixtures, and the same beside the pip peers."""

import math
import statistics
from collections.abc import Callable, Sequence
from functools import partial

from bench.cells import beside, duration, fastest, figure
from bench.families import Instance
from bench.held_out import HELD_OUT
from bench.measure import TIMEOUT, Outcome
from bench.mixtures import SHAPES, mixture
from bench.optimisers import judged, run_sumfit, sumfit_on_each
from bench.peers import PEERS
from bench.results import Cells, Table, Tables
from bench.rows import EPS
from bench.session import Session

# The shapes, eps, and how many seeds.
_SETS = {
    "mixtures, 1e-6": (SHAPES, 1e-6, 500),
    "mixtures, 1e-8": (SHAPES, 1e-8, 120),
    "held out, 1e-6": (HELD_OUT, 1e-6, 500),
    "held out, 1e-8": (HELD_OUT, 1e-8, 120),
}
_CAP = 6
_BATCH = 25  # mixtures in one process
_BESIDE_PEERS, _PEER_CAP = 40, 0.5
_STATISTICS: dict[str, Callable[[Sequence[float]], float]] = {
    "Median": statistics.median,
    "99th percentile": lambda times: sorted(times)[math.ceil(0.99 * len(times)) - 1],
    "Worst": max,
    "Total": sum,
}


def run(session: Session) -> Tables:
    tails, each, share = Table(), Table(), 10 if session.quick else 1
    for name, (shapes, eps, count) in session.rows(_SETS.items()):
        instances = [mixture(seed, shapes)[1] for seed in range(count // share)]
        tails[name] = tail(_alone(session, instances, eps))
    for name, _ in session.rows([("beside peers", None)]):
        ours, theirs = [], []
        for seed in range(_BESIDE_PEERS // share):
            own, peers = _beside_peers(session, mixture(seed)[1])
            each[f"seed {seed}"] = beside(own, peers)
            ours.append(_or_cut_off(own, _CAP))
            theirs.append(_or_cut_off(fastest(peers)[1], _PEER_CAP))
        tails[f"{name}: sumfit"] = tail(ours)
        tails[f"{name}: the fastest on each"] = tail(theirs)
        tails[f"{name}: ratio, at least"] = {
            column: figure(of(_times(theirs)) / of(_times(ours)))
            for column, of in _STATISTICS.items()
        }
    return {"tails": tails, "beside peers": each}


def summary(tables: Tables) -> Table:
    return tables["tails"]


def _alone(session: Session, instances: list[Instance], eps: float) -> list[Outcome]:
    outcomes = []
    for start in range(0, len(instances), _BATCH):
        batch = instances[start : start + _BATCH]
        job = partial(sumfit_on_each, batch, eps, _CAP, session.threads or 1)
        whole = session.measure(f"from seed {start}", job, 2 * _BATCH * _CAP, repeat_under=0)
        for instance, each in zip(batch, whole.answer or [whole] * len(batch), strict=True):
            outcomes.append(_or_cut_off(judged(instance, eps, {"": each})[""], _CAP))
    return outcomes


def _beside_peers(session: Session, instance: Instance) -> tuple[Outcome, dict[str, Outcome]]:
    job = partial(run_sumfit, instance, eps=EPS, threads=session.threads or 1)
    outcomes = {"sumfit": session.measure("sumfit", job, _CAP)}
    for name, peer in PEERS.items():
        if peer.applies(instance):
            job = partial(peer.solve, instance, EPS)
            outcomes[name] = session.measure(name, job, _PEER_CAP, peer.package, repeat_under=0.05)
    outcomes = judged(instance, EPS, outcomes)
    return outcomes.pop("sumfit"), outcomes


def _or_cut_off(outcome: Outcome, cap: float) -> Outcome:
    """A call without a good answer counts with the cap, however soon it gave up."""
    return Outcome(cap, fault=TIMEOUT) if outcome.fault else outcome


def _times(outcomes: Sequence[Outcome]) -> list[float]:
    return [each.seconds for each in outcomes]


def tail(outcomes: Sequence[Outcome]) -> Cells:
    times = {column: duration(of(_times(outcomes))) for column, of in _STATISTICS.items()}
    return {"Calls": len(outcomes), **times, "Unanswered": sum(bool(o.fault) for o in outcomes)}
