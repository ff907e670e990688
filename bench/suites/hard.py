"""The default method on the hard families, against the baseline."""

from functools import partial

from bench.cells import beside
from bench.optimisers import judged, run_baseline, run_sumfit
from bench.plot import plot_times
from bench.results import Table, Tables, closest_median_and_widest, with_columns
from bench.rows import hard_eps, hard_rows
from bench.session import Session


def run(session: Session) -> Tables:
    table, plotted = {}, {}
    for name, row in session.rows(hard_rows(session.quick)):
        instance = row.instance()
        jobs = {
            "sumfit": partial(run_sumfit, instance, eps=row.eps, threads=session.threads),
            "baseline": partial(run_baseline, instance, row.eps),
        }
        outcomes = {who: session.measure(who, job, session.own_cap) for who, job in jobs.items()}
        plotted[name] = judged(instance, row.eps, outcomes)
        ours, base = plotted[name].values()
        table[name] = (
            {"Items": len(instance.values)}
            | beside(ours, {"baseline": base})
            | {"Engine": "-" if ours.fault else ours.answer.method}
        )
    title = f"Hard input, eps = {hard_eps(session.quick):g}"
    plot_times(session.output / "hard.png", title, plotted)
    return {"rows": table}


def summary(tables: Tables) -> Table:
    columns = ["Items", "sumfit", "MiB", "Peer", "Its time", "Its MiB", "Ratio"]
    return with_columns(closest_median_and_widest(tables["rows"]), columns)
