"""How far exact matches reach, by items and bits, beside fpylll."""

import importlib.util
from dataclasses import replace
from functools import partial
from pathlib import Path

from bench import planted
from bench.cells import LOST, cell, speedup
from bench.measure import Outcome
from bench.results import Table, Tables, closest_median_and_widest
from bench.session import Session

SOLVERS = {
    "find_subsets": ("sumfit", planted.run_find_subsets),
    "subset_sum": ("sumfit", planted.run_subset_sum),
    "fpylll": ("fpylll", planted.run_fpylll),
}
_PLOTTED = {"find_subsets": ("#0072b2", "o", 4), "fpylll": ("#d55e00", "s", 8)}

_SIZES = [
    (60, 100),
    (64, 256),
    (70, 140),
    (80, 160),
    (100, 500),
    (128, 1024),
    (200, 64),
    (1000, 100),
]
_TABLE_CAP = 5
_FRONTIER_CAP = 2
# For each number of items, bits from easy to hard: down where matches are rare, and up where many.
_LADDERS = [
    (48, [192, 96, 64, 48]),
    (64, [256, 128, 96, 80, 64]),
    (80, [320, 200, 160, 128, 112, 96]),
    (100, [400, 300, 250, 200, 170]),
    (128, [512, 400, 320, 270]),
    (160, [800, 640, 520, 440]),
    (200, [1400, 1000, 800]),
    (64, [24, 32, 40, 48, 56]),
    (100, [24, 32, 40, 48, 56, 64]),
    (200, [32, 48, 64, 72, 80, 88]),
    (400, [48, 64, 80, 90, 100]),
    (1000, [64, 80, 100, 110, 120]),
    (4000, [80, 100, 120, 130, 140]),
]
_MOST_PEER_ITEMS = 1000  # building its matrix alone takes longer than the cap beyond this

Points = dict[tuple[int, int], bool]  # whether a match was found, by items and bits


def run(session: Session) -> Tables:
    table = Table()
    for name, size in session.rows((f"{items} x {bits}", (items, bits)) for items, bits in _SIZES):
        times = {solver: _measure(session, solver, *size, _TABLE_CAP) for solver in SOLVERS}
        peer = times.pop("fpylll")
        for solver, ours in times.items():
            table[f"{name}, {solver}"] = {
                "sumfit": cell(ours),
                "fpylll": cell(peer),
                "Ratio to fpylll": speedup(ours, peer),
            }

    points: dict[str, Points] = {solver: {} for solver in _PLOTTED}
    ladders = [] if session.quick else _LADDERS
    for _, (items, ladder) in session.rows((f"{each[0]} items", each) for each in ladders):
        for solver, found in points.items():
            if solver != "fpylll" or items <= _MOST_PEER_ITEMS:
                found |= _climb(session, solver, items, ladder)
    _plot(session.output / "frontier.png", points)
    climbed = Table()
    for solver, found in points.items():
        for (items, bits), is_found in found.items():
            climbed.setdefault(f"{items} x {bits}", {})[solver] = "found" if is_found else "failed"
    for row in climbed.values():
        if (row.get("find_subsets"), row.get("fpylll")) == ("failed", "found"):
            row |= {"sumfit": "failed", "Ratio to fpylll": LOST}
    return {"rows": table, "plot": climbed}


def summary(tables: Tables) -> Table:
    rows = {
        name.removesuffix(", find_subsets"): row
        for name, row in tables["rows"].items()
        if name.endswith(", find_subsets")
    }
    return closest_median_and_widest(rows, "Ratio to fpylll")


def _measure(session: Session, solver: str, items: int, bits: int, cap: float) -> Outcome:
    package, solve = SOLVERS[solver]
    instance = planted.planted_half(items, bits)
    cap = min(
        cap, session.own_cap if package == "sumfit" or not session.quick else session.peer_cap
    )
    label = f"{solver}, {bits} bits"
    outcome = session.measure(label, partial(solve, instance), cap, package, repeat_under=0.1)
    if outcome.fault or sum(instance.values[i] for i in set(outcome.answer)) == instance.target:
        return outcome
    return replace(outcome, fault="invalid" if outcome.answer else "none found")


def _climb(session: Session, solver: str, items: int, ladder: list[int]) -> Points:
    """Up to the first failure. Where bits descend the first may fail for its width alone."""
    points: Points = {}
    for bits in ladder:
        fault = _measure(session, solver, items, bits, _FRONTIER_CAP).fault
        if fault == "not installed":
            break
        points[items, bits] = not fault
        if fault and not (bits == ladder[0] > ladder[1]):
            break
    return points


def _plot(path: Path, points: dict[str, Points]) -> None:
    if not any(points.values()) or importlib.util.find_spec("matplotlib") is None:
        return
    from matplotlib.figure import Figure

    title = f"Planted matches found within {_FRONTIER_CAP} s"
    figure = Figure(figsize=(7.5, 5.5), layout="constrained")
    axes = figure.subplots()
    axes.loglog([40, 1600], [40, 1600], ":", color="0.5", label="as many bits as items")
    for solver, (colour, marker, size) in _PLOTTED.items():
        found = [point for point, success in points[solver].items() if success]
        failed = [point for point, success in points[solver].items() if not success]
        fill = "none" if solver == "fpylll" else colour
        if found:
            style = {"color": colour, "mfc": fill, "ms": size, "label": solver}
            axes.plot(*zip(*found, strict=True), marker, **style)
        if failed:
            cross, label = "+" if solver == "fpylll" else "x", f"{solver} fails"
            axes.plot(*zip(*failed, strict=True), cross, color=colour, ms=size + 2, label=label)
        for edge in _edges(found):
            axes.plot(list(edge), list(edge.values()), color=colour, lw=1)
    axes.set(xlabel="items", ylabel="bits", title=title)
    axes.minorticks_off()
    items, bits = sorted({items for items, _ in _LADDERS}), [2**power for power in range(5, 11)]
    axes.set_xticks(items, map(str, items))
    axes.set_yticks(bits, map(str, bits))
    axes.grid(color="0.9")
    axes.legend(frameon=False, loc="upper right")
    figure.savefig(path, dpi=110)


def _edges(found: list[tuple[int, int]]) -> tuple[dict[int, int], dict[int, int]]:
    """By items: the fewest bits that were solved above the diagonal, and the most below it."""
    above = {items: bits for items, bits in sorted(found, reverse=True) if bits >= items}
    below = {items: bits for items, bits in sorted(found) if bits < items}
    return above, below
