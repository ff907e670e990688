"""Splits into several parts, against the differencing of prtpy and of numberpartitioning."""

import csv
import itertools
import random
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import sumfit
from bench.cells import LOST, beside, cell, value_of
from bench.measure import Outcome
from bench.results import Cells, Table, Tables, with_columns
from bench.session import Session

Reader = Callable[[], list[list[int]]]  # each part's indices


def _sumfit(values: list[int], parts: int, threads: int | None) -> Reader:
    split = sumfit.partition(values, parts, threads=threads)
    return lambda: [part.tolist() for part in split.parts]


def _prtpy(values: list[int], parts: int) -> Reader:
    import prtpy

    split = prtpy.partition(prtpy.partitioning.karmarkar_karp, parts, dict(enumerate(values)))
    return lambda: split


def _numberpartitioning(values: list[int], parts: int) -> Reader:
    import numberpartitioning

    split = numberpartitioning.karmarkar_karp(values, parts, return_indices=True)
    return lambda: split.partition


PEERS = {"prtpy": _prtpy, "numberpartitioning": _numberpartitioning}


def _lists(session: Session) -> dict[str, list[int]]:
    lists = {}
    for size in [100] if session.quick else [100, 2000]:
        rng = random.Random(0)
        lists[f"durations({size})"] = [int(rng.lognormvariate(14, 0.8)) for _ in range(size)]
    if session.durations:
        with session.durations.open(encoding="utf-8", newline="") as file:
            _, *records = filter(None, csv.reader(file))
        lists[session.durations.name] = [int(record[-1]) for record in records]
    return lists


def run(session: Session) -> Tables:
    rows = itertools.product(_lists(session).items(), [4] if session.quick else [4, 8, 16])
    table = Table()
    for name, (values, parts) in session.rows(
        (f"{name}, {parts} parts", (values, parts)) for (name, values), parts in rows
    ):
        job = partial(_sumfit, values, parts, session.threads)
        outcomes = {"sumfit": session.measure("sumfit", job, session.own_cap)}
        for peer, split in PEERS.items():
            job = partial(split, values, parts)
            outcomes[peer] = session.measure(peer, job, session.peer_cap, peer)
        table[name] = _row(values, parts, outcomes)
    return {"rows": table}


def summary(tables: Tables) -> Table:
    columns = ["sumfit", "Excess", "Peer", "Its time", "Its excess", "Ratio"]
    return with_columns(tables["rows"], columns)


def _row(values: list[int], parts: int, outcomes: dict[str, Outcome]) -> Cells:
    """The excess is how far the largest part is above what no split can beat."""
    floor, details = max(*values, -(-sum(values) // parts)), Cells()
    for solver, outcome in outcomes.items():
        if not outcome.fault:
            used = sorted(itertools.chain(*outcome.answer))
            if len(outcome.answer) != parts or used != list(range(len(values))):
                outcomes[solver] = replace(outcome, fault="invalid")
            else:
                totals = [sum(values[index] for index in part) for part in outcome.answer]
                details[f"{solver}, excess"] = max(totals) - floor
                details[f"{solver}, spread"] = max(totals) - min(totals)
        details[solver] = cell(outcomes[solver])
    row = beside(outcomes.pop("sumfit"), outcomes)
    row["Excess"] = details.pop("sumfit, excess", "-")
    row["Its excess"] = details.get(f"{row['Peer']}, excess", "-")
    if value_of(row["Its excess"]) < value_of(row["Excess"]):
        row["Ratio"] = LOST
    return row | details
