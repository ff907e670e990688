"""method="wu-chen": against the baseline, with each idea off, and as the input grows."""

import random
from functools import partial

import numpy as np

from bench import families
from bench.cells import beside, cell, figure
from bench.families import Instance
from bench.measure import Job, Outcome
from bench.optimisers import judged, run_baseline, run_sumfit
from bench.results import Table, Tables, closest_median_and_widest, with_columns
from bench.rows import hard_eps, hard_rows
from bench.session import Session
from sumfit.schemes import WuChen

_MEMORY_LIMIT = 4 * 2**30
# At the finest eps the baseline would run for hours, so it is cut off at this ratio.
_RATIO_TO_SHOW = 100


def scheme_job(
    session: Session,
    instance: Instance,
    eps: float,
    method: object = "wu-chen",
    threads: int | None = None,
) -> Job:
    weak = {} if instance.problem == "partition" else {"overshoot": True}
    limits = {"threads": threads or session.threads, "memory_limit": _MEMORY_LIMIT}
    return partial(run_sumfit, instance, eps=eps, method=method, **weak, **limits)


def run(session: Session) -> Tables:
    return {
        "baseline": _against_baseline(session),
        "ideas": _ideas(session),
        "growth": _growth(session),
    }


def summary(tables: Tables) -> Table:
    coarse = {name: row for name, row in tables["baseline"].items() if name.endswith("1e-06")}
    rows = closest_median_and_widest(coarse) | tables["ideas"]
    return with_columns(rows, ["sumfit", "MiB", "Peer", "Its time", "Ratio"])


def _against_baseline(session: Session) -> Table:
    eps = hard_eps(session.quick)
    rows = [(name, (row.family, eps)) for name, row in hard_rows(session.quick)]
    if not session.quick:
        rows += [(family.__name__, (family, eps / 10)) for family in families.HARD]
    table = Table()
    for name, (family, row_eps) in session.rows(rows):
        instance = family(row_eps)
        ours = session.measure(
            "wu-chen", scheme_job(session, instance, row_eps), 4 * session.own_cap
        )
        cap = session.own_cap
        if row_eps < eps and not ours.fault:
            cap = min(cap, _RATIO_TO_SHOW * ours.seconds)
        base = session.measure("baseline", partial(run_baseline, instance, row_eps), cap)
        ours, base = judged(instance, row_eps, {"ours": ours, "base": base}, ["ours"]).values()
        table[f"{name} at {row_eps:.0e}"] = beside(ours, {"baseline": base})
    return table


def _octave(count: int) -> Instance:
    rng = random.Random(0)
    return families.halves([rng.randrange(2**39, 2**40) for _ in range(count)])


def _ideas(session: Session) -> Table:
    eps = hard_eps(session.quick)
    rows = [
        (
            "smooth rounding alone, 1,000 items",
            (1000, WuChen(dense=False), WuChen(dense=False, smooth=False)),
        ),
        ("dense step, 20,000 items", (20_000, WuChen(), WuChen(dense=False))),
    ]
    table = Table()
    for name, (count, *settings) in session.rows(rows):
        instance = _octave(count)
        outcomes = {
            label: session.measure(
                label, scheme_job(session, instance, eps, method), session.own_cap
            )
            for label, method in zip(("on", "off", "fft"), (*settings, "fft"), strict=True)
        }
        on, off, tree = judged(instance, eps, outcomes).values()
        table[f"{name}, against none"] = beside(on, {"the idea off": off})
        table[f"{name}, against the tree"] = beside(on, {"fft": tree})
    return table


def _growth(session: Session) -> Table:
    """Partition sets all these items aside as small, and the other two problems set none aside."""
    small = 10**5 if session.quick else 10**6
    problems = ["partition", "subset_sum", "unbounded"]
    table = Table()
    for name, problem in session.rows(zip(problems, problems, strict=True)):
        times: list[Outcome] = []
        for count in small, 10 * small:
            values = np.random.default_rng(0).integers(2**39, 2**40, count)
            target = int(values.sum()) // 2 if problem == "partition" else 5 * 2**40
            instance = Instance(problem, values, target)
            job = scheme_job(session, instance, 1e-4)
            # Both sizes are repeated, or a warm call would be compared with a cold one.
            outcome = session.measure(f"{count:,}", job, session.own_cap, repeat_under=5)
            times += judged(instance, 1e-4, {"ours": outcome}, ["ours"]).values()
        ratio = (
            "-" if times[0].fault or times[1].fault else figure(times[1].seconds / times[0].seconds)
        )
        table[f"{name} at 1e-04"] = {
            f"{small:,} items": cell(times[0]),
            f"{10 * small:,} items": cell(times[1]),
            "Growth": ratio,
        }
    return table
