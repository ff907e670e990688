"""Exact splits into k parts, beside CP-SAT."""

import itertools
import math
from collections.abc import Callable
from functools import partial
from typing import Any

from bench import orders, packers
from bench.cells import LOST, at_least, duration, figure
from bench.orders import Jobs
from bench.results import Table, Tables, closest_median_and_widest
from bench.session import Session

_CP_SAT_EVERY = 15  # it takes the whole limit on most
_MANY_WIDE_ITEMS = 42  # from here on, 48-bit instances get a minute

Proof = tuple[bool, float]  # whether the split is proved optimal, and the time taken


def run(session: Session) -> Tables:
    sizes = [20] if session.quick else [30, 40]
    sets = {
        f"generated, {bits} bits": [
            orders.jobs(size, parts, bits, 0) for size in sizes for parts in (3, 6, 12)
        ]
        for bits in (10, 48)
    } | orders.public_jobs(session.data)
    table = Table()
    for name, own in session.rows(sets.items()):
        is_long = name.startswith("48 bits") and len(own[0].values) >= _MANY_WIDE_ITEMS
        limit = 60 if is_long else session.peer_cap
        ours = [_proof(session, packers.our_split, "sumfit", jobs, limit) for jobs in own]
        sample = own[::_CP_SAT_EVERY]
        theirs = [
            _proof(session, packers.cp_sat_split, "ortools", jobs, session.peer_cap)
            for jobs in sample
        ]
        table[name] = {
            "Limit": duration(limit),
            "Proved": f"{sum(is_proved for is_proved, _ in ours)} of {len(own)}",
            "sumfit": duration(sum(each for _, each in ours)),
            "Longest": duration(max(each for _, each in ours)),
            "CP-SAT proves": f"{sum(is_proved for is_proved, _ in theirs)} of {len(sample)}",
            "Ratio to CP-SAT": _ratio(ours[::_CP_SAT_EVERY], theirs),
        }
    return {"rows": table}


def summary(tables: Tables) -> Table:
    """The three by their ratio, and any other set with an optimum left unproved."""
    rows = closest_median_and_widest(tables["rows"], "Ratio to CP-SAT")
    return rows | {
        name: row
        for name, row in tables["rows"].items()
        if len(set(str(row["Proved"]).split(" of "))) > 1 and row not in rows.values()
    }


def _ratio(ours: list[Proof], theirs: list[Proof]) -> str:
    our_proofs, our_seconds = map(sum, zip(*ours, strict=True))
    proofs, seconds = map(sum, zip(*theirs, strict=True))
    if math.isnan(seconds):
        return "-"
    if proofs > our_proofs:
        return LOST
    return at_least(figure(seconds / our_seconds), proofs < len(theirs))


def _proof(
    session: Session, split: Callable[..., Any], package: str, jobs: Jobs, seconds: float
) -> Proof:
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
