"""Bin packing and cutting stock at eps=0, beside packingsolver, CP-SAT and two greedy packers."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from bench import orders, packers
from bench.measure import Outcome
from bench.orders import Order
from bench.report import cell, duration, memory, speedup, table
from bench.session import Session

_CP_SAT_EVERY = 20  # it takes the whole limit on nearly all


@dataclass(frozen=True)
class Run:
    outcome: Outcome
    cost: float = math.inf
    bound: float = 0

    @property
    def gap(self) -> float:
        return self.cost / self.bound - 1 if self.bound > 0 else math.inf

    @property
    def is_proved(self) -> bool:
        return self.cost < self.bound + 1e-6


Runs = dict[str, list[Run]]  # by solver


def run(session: Session) -> str:
    public = orders.public_orders(session.data, "bin_packing")
    priced = {"generated cut lists": [orders.cut_list(size, 0) for size in (10, 20, 40)]}
    priced |= orders.public_orders(session.data, "stock_lengths")
    return "\n\n".join(
        [_plain_sets(session, public), _priced_sets(session, priced), _large(session)]
    )


def _generated(session: Session) -> dict[str, list[Order]]:
    sizes = [10] if session.quick else [10, 20, 40]
    return {
        f"generated: planted, capacity {capacity:,}": [
            orders.planted(pieces, bins, capacity, is_narrow)
            for pieces in (3, 4)
            for bins in sizes
            for is_narrow in (False, True)
        ]
        for capacity in (1000, 100_000)
    } | {
        "generated: uniform": [
            orders.uniform(10 * size, 0.15, 0.6, 10_000, seed) for size in sizes for seed in (0, 1)
        ]
    }


def _run(
    session: Session, packer: Callable[..., Any], package: str, order: Order, seconds: float
) -> Run:
    outcome = session.measure(package, partial(packer, order, seconds), seconds + 10, package, 0)
    if outcome.fault:
        return Run(outcome)
    cost, bound = packers.cost_of(order, outcome.answer), outcome.answer.bound
    if package == "sumfit" and not bound <= (order.optimum or cost) <= cost < math.inf:
        raise AssertionError(f"sumfit's bound {bound} or cost {cost} is wrong on {order}")
    return Run(outcome, cost, bound)


def _limit(session: Session) -> float:
    return 0.25 if session.quick else 5


def _seconds(runs: list[Run]) -> Outcome:
    faults = [each.outcome for each in runs if not each.outcome.is_timed]
    return (
        faults[0]
        if faults and len(faults) == len(runs)
        else Outcome(sum(each.outcome.seconds for each in runs if each.outcome.is_timed))
    )


def _proved(runs: list[Run]) -> str:
    return _seconds(runs).fault or str(sum(each.is_proved for each in runs))


def _plain_sets(session: Session, public: dict[str, list[Order]]) -> str:
    limit, sets = _limit(session), dict[str, Runs]()
    for name, own in session.rows((_generated(session) | public).items()):
        sets[name] = {
            solver: [_run(session, packer, package, order, seconds) for order in own[::every]]
            for solver, packer, package, seconds, every in (
                ("sumfit", packers.ours, "sumfit", limit, 1),
                ("headers", packers.ours_without_highs, "sumfit", limit / 5, 1),
                ("packingsolver", packers.packingsolver, "packingsolver", limit, 1),
                ("cp-sat", packers.cp_sat, "ortools", limit, _CP_SAT_EVERY),
                ("binpacking", packers.binpacking, "binpacking", limit, 1),
                ("prtpy", packers.prtpy, "prtpy", limit, 1),
            )
        }
    if classic := [sets[name] for name in sets if name in public and name not in orders.HARD_SETS]:
        sets["**the classic sets**"] = {
            solver: [each for runs in classic for each in runs[solver]] for solver in classic[0]
        }
    header = [
        "Set",
        "Instances",
        "sumfit",
        "Time",
        "Longest",
        "Without HiGHS",
        "packingsolver",
        "Time",
        "Ratio",
    ]
    return table(
        [*header, "CP-SAT", "binpacking", "prtpy"],
        [[name, *_cells(runs)] for name, runs in sets.items()],
    )


def _cells(runs: Runs) -> list[object]:
    own, peer = runs["sumfit"], runs["packingsolver"]

    def as_good(solver: str) -> object:
        pairs = zip(runs[solver], own, strict=True)
        return _seconds(runs[solver]).fault or sum(
            theirs.cost <= ours.cost for theirs, ours in pairs
        )

    return [
        len(own),
        _proved(own),
        cell(_seconds(own)),
        duration(max(each.outcome.seconds for each in own)),
        _proved(runs["headers"]),
        _proved(peer),
        cell(_seconds(peer)),
        speedup(_seconds(own), _seconds(peer)),
        f"{_proved(runs['cp-sat'])} of {len(runs['cp-sat'])}",
        as_good("binpacking"),
        as_good("prtpy"),
    ]


def _share(gap: float) -> str:
    return "none" if gap == math.inf else f"{100 * gap:.2g}%" if gap > 1e-12 else "0"


def _priced_sets(session: Session, sets: dict[str, list[Order]]) -> str:
    lines = []
    for name, own in session.rows(sets.items()):
        line: list[object] = [name, len(own)]
        for packer, package in (packers.ours, "sumfit"), (packers.packingsolver, "packingsolver"):
            runs = [_run(session, packer, package, order, _limit(session)) for order in own]
            line += [_proved(runs), _share(max(each.gap for each in runs)), cell(_seconds(runs))]
        lines.append(line)
    return table(
        [
            "Several sizes",
            "Instances",
            "sumfit",
            "Largest gap",
            "Time",
            "packingsolver",
            "Largest gap",
            "Time",
        ],
        lines,
    )


def _large(session: Session) -> str:
    items, counts = (
        10_000 if session.quick else 100_000,
        [4_000_000, 3_000_000, 3_500_000, 2_500_000],
    )
    rows = {
        "13,000,000 pieces of four lengths": (Order([2200, 1520, 1380, 950], [5600], counts), 0.0)
    }
    for low, high in (0, 1), (0.1, 0.7), (0.25, 0.5), (0.2, 0.35):
        rows[f"{items:,} floats from {low} to {high}, eps = 0.001"] = (
            orders.floats(items, low, high),
            1e-3,
        )
    lines = []
    for name, (order, eps) in session.rows(rows.items()):
        own = _run(session, partial(packers.ours, eps=eps), "sumfit", order, 4 * _limit(session))
        peer = _run(session, packers.packingsolver, "packingsolver", order, _limit(session))
        ratio = speedup(own.outcome, peer.outcome) if peer.gap <= eps + 1e-12 else "-"
        lines.append(
            [
                name,
                cell(own.outcome),
                _share(own.gap),
                memory(own.outcome),
                cell(peer.outcome),
                _share(peer.gap),
                ratio,
            ]
        )
    return table(["Large order", "sumfit", "Gap", "MiB", "packingsolver", "Gap", "Ratio"], lines)
