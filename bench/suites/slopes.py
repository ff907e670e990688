"""How the time of each scheme grows with 1/eps, on the families that are worst for it."""

import importlib.util
import math
from collections.abc import Callable
from functools import partial
from pathlib import Path

from bench.cells import Figure, at_least, beside, cell, memory, value_of
from bench.families import HARD, Instance
from bench.measure import Outcome
from bench.optimisers import judged, run_baseline
from bench.results import Table, Tables
from bench.session import Session
from bench.suites.schemes import scheme_job
from bench.worst import FOUND, WORST

Family = Callable[[float], Instance]
Curve = dict[float, Outcome]  # by eps

_FAMILIES: dict[str, Family] = {family.__name__: family for family in HARD + WORST} | FOUND
_SCHEMES = {
    "partition": ("Partition", 1.25),
    "subset_sum": ("Subset-Sum", 1.5),
    "unbounded": ("Unbounded", 1.0),
}
_ENVELOPE = "the slowest at each eps"


def run(session: Session) -> Tables:
    ladder = [1e-4, 1e-5] if session.quick else [1e-5, 1e-6, 1e-7]
    curves: dict[str, dict[str, Curve]] = {problem: {} for problem in _SCHEMES}
    for name, family in session.rows(_FAMILIES.items()):
        curve = {eps: _ours(session, family, eps) for eps in ladder}
        curves[family(ladder[0]).problem][name] = curve
    tables, panels = Tables(), {}
    for problem, own in curves.items():
        if not own:
            continue
        envelope = {eps: max((each[eps] for each in own.values()), key=_cost) for eps in ladder}
        tables[problem] = {
            name: {f"{eps:.0e}": cell(each) for eps, each in curve.items()}
            | {"MiB": memory(curve[ladder[-1]]), "Slope": slope(curve)}
            for name, curve in ({_ENVELOPE: envelope} | own).items()
        }
        name = next(name for name in own if own[name][ladder[-1]] is envelope[ladder[-1]])
        panels[problem] = name, own[name], _baseline(session, _FAMILIES[name], ladder[0])
    tables["beside the baseline"] = {
        f"{name} at {eps:.0e}": beside(ours[eps], {"baseline": theirs})
        for name, ours, baseline in panels.values()
        for eps in ladder
        for its_eps, theirs in baseline.items()
        if math.isclose(eps, its_eps)
    }
    _plot(session.output / "slopes.png", panels)
    return tables


def summary(tables: Tables) -> Table:
    """Each scheme's slowest times, and the families that grow faster than the paper's slope."""
    return {
        f"{scheme}: {name}": row | {"The paper's": f"{exponent:.2f}"}
        for problem, (scheme, exponent) in _SCHEMES.items()
        for name, row in tables[problem].items()
        if name == _ENVELOPE or not value_of(row["Slope"]) <= exponent
    }


def _cost(outcome: Outcome) -> float:
    return math.inf if outcome.fault else outcome.seconds


def _ours(session: Session, family: Family, eps: float) -> Outcome:
    instance = family(eps)
    job = scheme_job(session, instance, eps, threads=1)
    outcome = session.measure(f"wu-chen {eps:.0e}", job, 2 * session.own_cap)
    return judged(instance, eps, {"ours": outcome}, ["ours"])["ours"]


def _baseline(session: Session, family: Family, usual_eps: float) -> Curve:
    """From a coarser eps, for as long as its next run should finish."""
    curve, eps = {}, 10 * usual_eps
    while len(curve) < 5:
        job = partial(run_baseline, family(eps), eps)
        curve[eps] = session.measure(f"baseline {eps:.0e}", job, session.own_cap)
        if curve[eps].fault or curve[eps].seconds > session.own_cap / 20:
            break
        eps /= math.sqrt(10)
    return curve


def _points(curve: Curve) -> list[tuple[float, float]]:
    """A run that was cut off stands at its cap."""
    return [(1 / eps, run.seconds) for eps, run in curve.items() if run.is_timed]


def slope(curve: Curve) -> str:
    """Between the first run and the last, which gives a lower bound if it was cut off."""
    (eps, first), (last_eps, last) = max(curve.items()), min(curve.items())
    if eps == last_eps or first.fault or not last.is_timed:
        return "-"
    exponent = math.log(last.seconds / first.seconds, eps / last_eps)
    return at_least(Figure(f"{exponent:.2f}", exponent), bool(last.fault))


def _plot(path: Path, panels: dict[str, tuple[str, Curve, Curve]]) -> None:
    if not panels or importlib.util.find_spec("matplotlib") is None:
        return
    import matplotlib.figure

    figure = matplotlib.figure.Figure(figsize=(3.6 * len(panels), 3.6), layout="constrained")
    row = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
    for axes, (problem, (name, ours, baseline)) in zip(row, panels.items(), strict=True):
        scheme, exponent = _SCHEMES[problem]
        for label, curve, style in ("wu-chen", ours, "oC0-"), ("classical FPTAS", baseline, "sC1-"):
            if points := _points(curve):
                legend = f"{label}: {slope(curve)}"
                axes.loglog(*zip(*points, strict=True), style, ms=4, label=legend)
        if points := _points(ours):
            paper = [(x, points[0][1] * (x / points[0][0]) ** exponent) for x, _ in points]
            axes.loglog(*zip(*paper, strict=True), "k:", label=f"the paper's slope: {exponent}")
        axes.set(title=f"{scheme}: {name}", xlabel="1/eps")
        axes.title.set_fontsize(10)
        axes.grid(color="0.9")
        axes.legend(frameon=False, fontsize=8, loc="lower right")
    row[0].set_ylabel("seconds")
    figure.savefig(path, dpi=100)
