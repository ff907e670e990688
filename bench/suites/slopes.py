"""How the time and the counted work of each scheme grow with 1/eps."""

import importlib.util
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import numpy as np

from bench import families
from bench.optimisers import judged, run_baseline
from bench.report import table
from bench.session import Session
from bench.suites.schemes import scheme_job


def _random_octave(eps: float) -> families.Instance:
    """As many items as lattice_sparse has, with no structure for the scale search to find."""
    values = np.random.default_rng(0).integers(2**39, 2**40, int(eps**-0.5))
    return families.halves(values.tolist())


_SCHEMES = {
    "Partition": (families.lattice_sparse, "5/4"),
    "Partition, no lattice": (_random_octave, "5/4"),
    "Subset-Sum": (families.lattice_big, "3/2"),
    "Unbounded": (families.lattice_coins, "1"),
}
_FITTED_POINTS = 4  # the finest; coarser runs are mostly fixed costs


@dataclass
class Curve:
    inverse_eps: list[float] = field(default_factory=list)
    seconds: list[float] = field(default_factory=list)

    def add(self, eps: float, seconds: float) -> None:
        self.inverse_eps.append(1 / eps)
        self.seconds.append(seconds)

    def slope(self) -> str:
        if len(self.seconds) < 2:
            return "-"
        points = np.log([self.inverse_eps, self.seconds])[:, -_FITTED_POINTS:]
        return f"{np.polyfit(*points, 1)[0]:.2f}"


def run(session: Session) -> str:
    ladder = 10.0 ** -np.arange(3.5, 5.1 if session.quick else 7.1, 0.5)
    curves = {}
    for name, (family, _) in session.rows(_SCHEMES.items()):
        time, work, baseline = Curve(), Curve(), Curve()
        cut_off = False
        for eps in ladder.tolist():
            instance = family(eps)
            job = scheme_job(session, instance, eps)
            outcomes = {"ours": session.measure(f"wu-chen {eps:.0e}", job, 4 * session.own_cap)}
            if not cut_off:
                base_job = partial(run_baseline, instance, eps)
                outcomes["base"] = session.measure("baseline", base_job, session.own_cap)
            outcomes = judged(instance, eps, outcomes, ["ours"])
            if not (ours := outcomes["ours"]).fault:
                time.add(eps, ours.seconds)
                work.add(eps, ours.answer.work / 1e9)
            if not cut_off and not outcomes["base"].fault:
                baseline.add(eps, outcomes["base"].seconds)
            # The baseline's next run takes ten times as long.
            cut_off = cut_off or not outcomes["base"].seconds < session.own_cap / 10
        curves[name] = {"time": time, "counted work": work, "baseline": baseline}
    lines = [
        [name, _SCHEMES[name][1], *(curve.slope() for curve in three.values())]
        for name, three in curves.items()
    ]
    header = ["Scheme", "Paper", "Time", "Counted work", "Baseline's time"]
    return f"{_plot(session.output / 'slopes.png', curves)}\n\n{table(header, lines)}"


def _plot(path: Path, curves: dict[str, dict[str, Curve]]) -> str:
    if not curves or importlib.util.find_spec("matplotlib") is None:
        return ""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(3 * len(curves), 3.6), layout="constrained")
    panels = figure.subplots(1, len(curves), sharey=True, squeeze=False)[0]
    styles = [("#0072b2", "o-"), ("#009e73", "D:"), ("#d55e00", "s-")]
    for axes, (name, three) in zip(panels, curves.items(), strict=True):
        for (label, curve), (colour, style) in zip(three.items(), styles, strict=True):
            legend = f"{label}: {curve.slope()}"
            axes.loglog(curve.inverse_eps, curve.seconds, style, color=colour, ms=4, label=legend)
        axes.set(title=f"{name} (paper: {_SCHEMES[name][1]})", xlabel="1/eps")
        axes.title.set_fontsize(10)
        axes.grid(color="0.9")
        axes.legend(frameon=False, fontsize=8, loc="upper left")
    panels[0].set_ylabel("seconds, or $10^9$ units of work")
    figure.savefig(path, dpi=100)
    return f"![Time and counted work against 1/eps]({path.name})"
