"""The default method against each of sumfit's engines run alone."""

import math
from functools import partial

from bench.cells import beside, cell, figure, value_of
from bench.optimisers import judged, run_sumfit
from bench.results import Table, Tables
from bench.rows import hard_rows, ordinary_rows
from bench.session import Session

ENGINES = ["runs", "bitset", "mitm", "fft", "wu-chen"]
_WEAK = {"fft", "wu-chen"}  # these need overshoot=True, except for a partition
_MARGIN = 0.05  # seconds; a first call runs on cold caches


def run(session: Session) -> Tables:
    table = {}
    for name, row in session.rows(ordinary_rows(session.quick) + hard_rows(session.quick)):
        instance = row.instance()
        call = partial(run_sumfit, instance, eps=row.eps, threads=session.threads)
        outcomes = {"auto": session.measure("auto", call, session.own_cap)}
        cap = session.own_cap if outcomes["auto"].fault else 2 * outcomes["auto"].seconds + _MARGIN
        weak = set() if instance.problem == "partition" else _WEAK
        for engine in ENGINES:
            options = {"overshoot": True} if engine in weak else {}
            outcomes[engine] = session.measure(engine, partial(call, method=engine, **options), cap)
        outcomes = judged(instance, row.eps, outcomes, weak)
        auto = outcomes.pop("auto")
        table[name] = beside(auto, outcomes) | {own: cell(each) for own, each in outcomes.items()}
    return {"rows": table}


def summary(tables: Tables) -> Table:
    table: Table = {}
    for engine in ENGINES:
        ratios = [
            value_of(row[engine]) / value_of(row["sumfit"])
            for row in tables["rows"].values()
            if math.isfinite(value_of(row[engine])) and not str(row[engine]).startswith(">")
        ]
        table[engine] = {
            "Rows answered": f"{len(ratios)} of {len(tables['rows'])}",
            "Sooner than auto": sum(ratio < 1 for ratio in ratios),
            "Least time over auto's": figure(min(ratios)) if ratios else "-",
        }
    return table
