"""The default method against each of sumfit's engines run alone."""

from functools import partial

from bench.optimisers import judged, run_sumfit
from bench.report import cell, fastest, speedup, table
from bench.rows import hard_rows, ordinary_rows
from bench.session import Session

ENGINES = ["runs", "bitset", "mitm", "fft", "wu-chen"]
_WEAK = {"fft", "wu-chen"}  # these need overshoot=True, except for a partition
_MARGIN = 0.05  # seconds; a first call runs on cold caches


def run(session: Session) -> str:
    lines = []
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
        lines.append(
            [name, cell(auto), *map(cell, outcomes.values()), speedup(auto, fastest(outcomes)[1])]
        )
    return table(["Row", "auto", *ENGINES, "Best engine / auto"], lines)
