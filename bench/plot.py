"""Draws a suite's times."""

import importlib.util
from collections.abc import Mapping
from pathlib import Path

from bench.measure import TIMEOUT, Outcome

_STYLES = [("#0072b2", "o"), ("#d55e00", "s"), ("#009e73", "D")]


def plot_times(path: Path, title: str, rows: Mapping[str, Mapping[str, Outcome]]) -> None:
    """A line of dots for each row, on a logarithmic axis."""
    if not rows or importlib.util.find_spec("matplotlib") is None:
        return
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7.5, 1.4 + 0.22 * len(rows)), layout="constrained")
    axes = figure.subplots()
    for solver, (colour, marker) in zip(next(iter(rows.values())), _STYLES, strict=False):
        for fault, shape, label in ("", marker, solver), (TIMEOUT, ">", f"{solver}, cut off"):
            points = [
                (row[solver].seconds, line)
                for line, row in enumerate(rows.values())
                if row[solver].fault == fault
            ]
            if points:
                fill = "none" if fault else colour
                axes.plot(*zip(*points, strict=True), shape, color=colour, mfc=fill, label=label)
    axes.set(xscale="log", xlabel="seconds", title=title, ylim=(len(rows) - 0.5, -0.5))
    axes.set_yticks(range(len(rows)), list(rows))
    axes.grid(color="0.9")
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    figure.savefig(path, dpi=110)
