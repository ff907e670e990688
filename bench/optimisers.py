"""sumfit and the baseline as jobs, and the check that every optimiser's answer goes through."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

import sumfit
from bench import baseline
from bench.families import Instance
from bench.measure import TIMEOUT, Outcome, timed, typical_time

REPEAT_IN_BATCH_UNDER = 0.05  # seconds


@dataclass(frozen=True)
class Claim:
    """An optimiser's answer. Only the baseline, which finds no subset, states a `total`."""

    indices: Any = ()
    copies: Any = None  # None: one of each
    bound: int | None = None
    total: int | None = None
    method: str = ""
    work: int = 0


Reader = Callable[[], Claim]


def run_sumfit(instance: Instance, **options: Any) -> Reader:
    if instance.problem == "partition":
        split = sumfit.partition(instance.values, **options)
        return lambda: _claim(split, split.parts[1], None, sum(split.totals) - split.bound)
    solve = sumfit.subset_sum if instance.problem == "subset_sum" else sumfit.unbounded_subset_sum
    pick = solve(instance.values, instance.target, **options)
    return lambda: _claim(pick, pick.indices, pick.counts, pick.bound)


def sumfit_on_each(
    batch: list[Instance], eps: float, cap: float, threads: int | None
) -> Callable[[], list[Outcome]]:
    """One job that times many calls, since a process for each would take longer than they do."""
    outcomes = [_timed_sumfit(instance, eps, cap, threads) for instance in batch]
    return lambda: outcomes


def _timed_sumfit(instance: Instance, eps: float, cap: float, threads: int | None) -> Outcome:
    """Only the first call has a time limit, which would keep a quick call off the short path."""
    job = partial(run_sumfit, instance, eps=eps, threads=threads)
    try:
        first, read_answer = timed(partial(job, time_limit=cap))
    except sumfit.ResourceError:
        return Outcome(fault="ResourceError")
    if first >= cap:
        return Outcome(cap, fault=TIMEOUT)
    return Outcome(typical_time(job, first, REPEAT_IN_BATCH_UNDER, 0), answer=read_answer())


def _claim(result: Any, indices: Any, copies: Any, bound: int) -> Claim:
    return Claim(indices, copies, bound, method=result.method, work=result.stats.get("work", 0))


def run_baseline(instance: Instance, eps: float) -> Reader:
    low, high = baseline.bracket(instance.problem, instance.values, instance.target, eps, 1e6)
    return lambda: Claim(bound=high, total=low)


def readded(instance: Instance, claim: Claim) -> int | None:
    """The claim's sum, from the instance's own values. None if it is not an allowed pick."""
    if claim.total is not None:
        return claim.total
    indices = np.asarray(claim.indices, np.int64).tolist()
    copies = [1] * len(indices) if claim.copies is None else list(map(int, claim.copies))
    if len(set(indices)) < len(indices) or min(indices + copies, default=0) < 0:
        return None
    if instance.problem != "unbounded" and max(copies, default=0) > 1:
        return None
    return sum(int(instance.values[i]) * each for i, each in zip(indices, copies, strict=True))


def judged(
    instance: Instance,
    eps: float,
    outcomes: Mapping[str, Outcome],
    overshooting: Iterable[str] = (),
) -> dict[str, Outcome]:
    """Marks each answer that passes the target, or is not within eps of the best bound known.

    Raises AssertionError if one solver's sum refutes another's bound.
    """
    claims = {name: outcome.answer for name, outcome in outcomes.items() if not outcome.fault}
    totals = {name: readded(instance, claim) for name, claim in claims.items()}
    bound = min([instance.target] + [c.bound for c in claims.values() if c.bound is not None])
    verdicts = dict(outcomes)
    for name, total in totals.items():
        ceiling = instance.target * (1 + Fraction(eps) * (name in overshooting))
        if total is None:
            fault = "invalid"
        elif bound < total <= instance.target or bound < instance.planted:
            raise AssertionError(f"the bound {bound} is below an attainable sum: {totals}")
        elif total > ceiling:
            fault = "over target"
        else:
            fault = "short" if total < (1 - Fraction(eps)) * bound else ""
        verdicts[name] = replace(outcomes[name], fault=fault)
    return verdicts
