"""method="wu-chen": against the baseline, with each idea off, and as the input grows."""

import random
from functools import partial

import numpy as np

from bench import families
from bench.families import Instance
from bench.measure import Job, Outcome
from bench.optimisers import judged, run_baseline, run_sumfit
from bench.report import cell, figure, memory, speedup, table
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


def run(session: Session) -> str:
    return "\n\n".join([_against_baseline(session), _ideas(session), _growth(session)])


def _against_baseline(session: Session) -> str:
    eps = hard_eps(session.quick)
    rows = [(name, (row.family, eps)) for name, row in hard_rows(session.quick)]
    if not session.quick:
        rows += [(family.__name__, (family, eps / 10)) for family in families.HARD]
    lines = []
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
        lines.append(
            [name, f"{row_eps:.0e}", cell(ours), memory(ours), cell(base), speedup(ours, base)]
        )
    return table(["Family", "eps", "wu-chen", "MiB", "Baseline", "Ratio"], lines)


def _octave(count: int) -> Instance:
    rng = random.Random(0)
    return families.halves([rng.randrange(2**39, 2**40) for _ in range(count)])


def _ideas(session: Session) -> str:
    eps = hard_eps(session.quick)
    rows = [
        (
            "Smooth rounding, 1,000 items, dense step off",
            (1000, WuChen(dense=False), WuChen(dense=False, smooth=False)),
        ),
        ("Dense step, 20,000 items", (20_000, WuChen(), WuChen(dense=False))),
    ]
    lines = []
    for name, (count, *settings) in session.rows(rows):
        instance = _octave(count)
        outcomes = {
            label: session.measure(
                label, scheme_job(session, instance, eps, method), session.own_cap
            )
            for label, method in zip(("on", "off", "fft"), (*settings, "fft"), strict=True)
        }
        on, off, tree = judged(instance, eps, outcomes).values()
        lines.append([name, cell(on), cell(off), speedup(on, off), cell(tree)])
    return table(["Idea", "On", "Off", "Gain", '`method="fft"`'], lines)


def _growth(session: Session) -> str:
    """Partition sets all these items aside as small, and the other two problems set none aside."""
    small = 10**5 if session.quick else 10**6
    problems = ["partition", "subset_sum", "unbounded"]
    lines = []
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
        lines.append([f"`{name}`", *map(cell, times), ratio])
    return table(["At eps = 1e-4", f"{small:,} items", f"{10 * small:,} items", "Ratio"], lines)
