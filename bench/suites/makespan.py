"""Exact splits into k parts, beside CP-SAT."""

import itertools
import math
from collections.abc import Callable
from functools import partial
from typing import Any

from bench import orders, packers
from bench.measure import Outcome
from bench.orders import Jobs
from bench.report import duration, speedup, table
from bench.session import Session

_CP_SAT_EVERY = 15  # it takes the whole limit on most
_MANY_WIDE_ITEMS = 42  # from here on, 48-bit instances get a minute


def run(session: Session) -> str:
    sizes = [20] if session.quick else [30, 40]
    sets = {
        f"generated, {bits} bits": [
            orders.jobs(size, parts, bits, 0) for size in sizes for parts in (3, 6, 12)
        ]
        for bits in (10, 48)
    } | orders.public_jobs(session.data)
    lines = []
    for name, own in session.rows(sets.items()):
        is_long = name.startswith("48 bits") and len(own[0].values) >= _MANY_WIDE_ITEMS
        limit = 60 if is_long else session.peer_cap
        ours = [_proof(session, packers.our_split, "sumfit", jobs, limit) for jobs in own]
        sample = own[::_CP_SAT_EVERY]
        theirs = [
            _proof(session, packers.cp_sat_split, "ortools", jobs, session.peer_cap)
            for jobs in sample
        ]
        times = [seconds for _, seconds in ours]
        totals = (
            Outcome(sum(seconds for _, seconds in runs)) for runs in (ours[::_CP_SAT_EVERY], theirs)
        )
        proved, peer = (sum(is_proved for is_proved, _ in runs) for runs in (ours, theirs))
        ratio = (
            "> " * (peer < len(sample)) + speedup(*totals) if math.isfinite(theirs[0][1]) else "-"
        )
        line = [name, len(own), duration(limit), proved, duration(sum(times)), duration(max(times))]
        lines.append([*line, f"{peer} of {len(sample)}", ratio])
    return table(
        ["Set", "Instances", "Limit", "Proved", "Time", "Longest", "CP-SAT", "Ratio"], lines
    )


def _proof(
    session: Session, split: Callable[..., Any], package: str, jobs: Jobs, seconds: float
) -> tuple[bool, float]:
    """Whether the split is proved optimal, and the time taken."""
    outcome = session.measure(package, partial(split, jobs, seconds), seconds + 10, package, 0)
    parts, bound = ([], 0) if outcome.fault else outcome.answer
    is_split = len(parts) == jobs.parts and sorted(itertools.chain(*parts)) == list(
        range(len(jobs.values))
    )
    largest = max(sum(jobs.values[i] for i in part) for part in parts) if is_split else math.inf
    if (
        package == "sumfit"
        and not bound <= min(jobs.optimum or largest, largest) <= largest < math.inf
    ):
        raise AssertionError(f"sumfit's bound {bound} or split is wrong on {jobs}")
    return largest <= bound, outcome.seconds
