"""Bin packing and cutting stock at eps=0, beside packingsolver, CP-SAT and two greedy packers."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

from bench import orders, packers
from bench.cells import LOST, Figure, cell, duration, memory, percentage, speedup
from bench.measure import Outcome
from bench.orders import Order
from bench.results import Cells, Table, Tables, with_columns
from bench.session import Session

# Each with its package, its share of the time limit, and the stride by which it samples a set.
_EVERY_SOLVER = {
    "sumfit": (packers.ours, "sumfit", 1, 1),
    "without HiGHS": (packers.ours_without_highs, "sumfit", 0.2, 1),
    "packingsolver": (packers.packingsolver, "packingsolver", 1, 1),
    "CP-SAT": (packers.cp_sat, "ortools", 1, 20),  # it takes the whole limit on nearly all
    "binpacking": (packers.binpacking, "binpacking", 1, 1),
    "prtpy": (packers.prtpy, "prtpy", 1, 1),
}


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


def run(session: Session) -> Tables:
    public = orders.public_orders(session.data, "bin_packing")
    priced = {"generated cut lists": [orders.cut_list(size, 0) for size in (10, 20, 40)]}
    priced |= orders.public_orders(session.data, "stock_lengths")
    plain = _measured(session, _generated(session) | public, _EVERY_SOLVER)
    priced_runs = _measured(session, priced, ["sumfit", "packingsolver"])
    classes = {
        "generated sets": [runs for name, runs in plain.items() if name not in public],
        "classic sets": [plain[n] for n in plain if n in public and n not in orders.HARD_SETS],
        "hard sets": [runs for name, runs in plain.items() if name in orders.HARD_SETS],
        "several sizes": list(priced_runs.values()),
    }
    return {
        "classes": {name: _cells(_joined(sets)) for name, sets in classes.items() if sets},
        "one size": {name: _cells(runs) for name, runs in plain.items()},
        "several sizes": {name: _cells(runs) for name, runs in priced_runs.items()},
        "large": _large(session),
    }


def summary(tables: Tables) -> Table:
    columns = ["Proved", "Largest gap", "sumfit", "It proves", "Its gap", "Its time", "Ratio"]
    return with_columns(tables["classes"] | tables["large"], columns)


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


def _measured(
    session: Session, sets: dict[str, list[Order]], solvers: Iterable[str]
) -> dict[str, Runs]:
    measured = dict[str, Runs]()
    for name, own in session.rows(sets.items()):
        for solver in solvers:
            packer, package, share, stride = _EVERY_SOLVER[solver]
            measured.setdefault(name, {})[solver] = [
                _run(session, packer, package, order, share * _limit(session))
                for order in own[::stride]
            ]
    return measured


def _joined(sets: list[Runs]) -> Runs:
    return {solver: [each for runs in sets for each in runs[solver]] for solver in sets[0]}


def _proofs(runs: list[Run]) -> int:
    return sum(each.is_proved for each in runs)


def _proved(runs: list[Run]) -> str:
    return _seconds(runs).fault or Figure(f"{_proofs(runs)} of {len(runs)}", _proofs(runs))


def _largest_gap(runs: list[Run]) -> str:
    gap = max(each.gap for each in runs)
    return "no answer" if gap == math.inf else percentage(gap if gap > 1e-12 else 0)


def _cells(runs: Runs) -> Cells:
    own, peer = runs["sumfit"], runs["packingsolver"]
    is_lost = _proofs(peer) > _proofs(own)
    cells: Cells = {
        "Proved": _proved(own),
        "Largest gap": _largest_gap(own),
        "sumfit": cell(_seconds(own)),
        "Longest": duration(max(each.outcome.seconds for each in own)),
        "Peer": "packingsolver",
        "It proves": _proved(peer),
        "Its gap": _largest_gap(peer),
        "Its time": cell(_seconds(peer)),
        "Ratio": LOST if is_lost else speedup(_seconds(own), _seconds(peer)),
    }
    if runs.keys() == _EVERY_SOLVER.keys():
        cells["Proved without HiGHS"] = _proved(runs["without HiGHS"])
        cells["CP-SAT proves"] = _proved(runs["CP-SAT"])
        for solver in "binpacking", "prtpy":
            pairs = zip(runs[solver], own, strict=True)
            as_good = sum(theirs.cost <= ours.cost for theirs, ours in pairs)
            cells[f"{solver} is as good"] = _seconds(runs[solver]).fault or as_good
    return cells


def _large(session: Session) -> Table:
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
    table = Table()
    for name, (order, eps) in session.rows(rows.items()):
        own = _run(session, partial(packers.ours, eps=eps), "sumfit", order, 4 * _limit(session))
        peer = _run(session, packers.packingsolver, "packingsolver", order, _limit(session))
        table[name] = _cells({"sumfit": [own], "packingsolver": [peer]}) | {
            "MiB": memory(own.outcome),
            "Its time": cell(peer.outcome),
            "Ratio": speedup(own.outcome, peer.outcome) if peer.gap <= eps + 1e-12 else "-",
        }
        if eps > 0:  # no optimum was asked for
            table[name] |= {"Proved": "-", "It proves": "-"}
    return table
