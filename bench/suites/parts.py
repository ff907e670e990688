"""Splits into several parts, against the differencing of prtpy and of numberpartitioning."""

import csv
import itertools
import random
from collections.abc import Callable
from functools import partial

import sumfit
from bench.measure import Outcome
from bench.report import cell, table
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


def run(session: Session) -> str:
    rows = itertools.product(_lists(session).items(), [4] if session.quick else [4, 8, 16])
    lines = []
    for name, (values, parts) in session.rows(
        (f"{name}, {parts} parts", (values, parts)) for (name, values), parts in rows
    ):
        job = partial(_sumfit, values, parts, session.threads)
        outcomes = [session.measure("sumfit", job, session.own_cap)]
        for peer, split in PEERS.items():
            outcomes.append(
                session.measure(peer, partial(split, values, parts), session.peer_cap, peer)
            )
        lines.append([name, *itertools.chain(*(_cells(values, parts, each) for each in outcomes))])
    header = [(solver, "Excess", "Spread") for solver in ["sumfit", *PEERS]]
    return table(["Row", *itertools.chain(*header)], lines)


def _cells(values: list[int], parts: int, outcome: Outcome) -> list[str]:
    """The time, how far the largest part is above what no split can beat, and above the least."""
    if outcome.fault:
        return [cell(outcome), "-", "-"]
    used = sorted(itertools.chain(*outcome.answer))
    if len(outcome.answer) != parts or used != list(range(len(values))):
        return ["invalid", "-", "-"]
    totals = [sum(values[index] for index in part) for part in outcome.answer]
    floor = max(*values, -(-sum(values) // parts))
    return [cell(outcome), f"{max(totals) - floor:,}", f"{max(totals) - min(totals):,}"]
