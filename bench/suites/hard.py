"""The default method on the hard families, against the baseline."""

from functools import partial

from bench.optimisers import judged, run_baseline, run_sumfit
from bench.plot import plot_times
from bench.report import cell, memory, speedup, table
from bench.rows import hard_eps, hard_rows
from bench.session import Session


def run(session: Session) -> str:
    lines, plotted = [], {}
    for name, row in session.rows(hard_rows(session.quick)):
        instance = row.instance()
        jobs = {
            "sumfit": partial(run_sumfit, instance, eps=row.eps, threads=session.threads),
            "baseline": partial(run_baseline, instance, row.eps),
        }
        outcomes = {who: session.measure(who, job, session.own_cap) for who, job in jobs.items()}
        plotted[name] = judged(instance, row.eps, outcomes)
        ours, base = plotted[name].values()
        engine = "-" if ours.fault else ours.answer.method
        lines.append(
            [
                name,
                f"{len(instance.values):,}",
                cell(ours),
                memory(ours),
                engine,
                cell(base),
                memory(base),
                speedup(ours, base),
            ]
        )
    header = ["Family", "Items", "sumfit", "MiB", "Engine", "Baseline", "MiB", "Ratio"]
    title = f"Hard input, eps = {hard_eps(session.quick):g}"
    return "\n\n".join(
        [plot_times(session.output / "hard.png", title, plotted), table(header, lines)]
    )
