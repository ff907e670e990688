"""The default method at eps=0, beside figures quoted for the fastest exact codes."""

from functools import partial

from bench import families
from bench.optimisers import judged, run_sumfit
from bench.report import cell, duration, memory, table
from bench.rows import Row, ordinary_rows
from bench.session import Session

# Seconds, from single earlier runs on other seeds. Most of these codes cannot be installed by pip.
# A row that is missing had no exact answer within 10 s.
QUOTED = {
    "pthree(100)": ("decomp", 0.0005),
    "pthree(10000)": ("decomp", 0.0012),
    "psix(100)": ("decomp", 0.0008),
    "psix(10000)": ("decomp", 0.0014),
    "evenodd(100)": ("combo", 0.0006),
    "evenodd(10000)": ("combo", 0.0018),
    "avis(100)": ("combo", 0.0008),
    "avis(10000)": ("combo", 0.004),
    "todd(20)": ("decomp", 0.0006),
    "todd(40)": ("CP-SAT", 0.03),
    "uniform(30)": ("decomp", 0.018),
    "uniform(50)": ("decomp", 0.18),
    "uniform(100)": ("decomp", 0.31),
    "uniform(1000)": ("complete differencing", 0.14),
    "uniform(100000)": ("decomp", 0.12),
    "small_target(50)": ("decomp", 0.07),
    "small_target(100)": ("decomp", 0.81),
    "small_target(1000)": ("decomp", 0.08),
    "narrow(101)": ("CP-SAT", 0.007),
    "narrow(1001)": ("CP-SAT", 0.023),
    "few_big(1000)": ("CP-SAT", 0.4),
    "money(50)": ("decomp", 0.0009),
    "money(500)": ("decomp", 0.0009),
    "money(5000)": ("decomp", 0.0009),
    "coins(5)": ("MTU2", 0.06),
    "big_coins(5)": ("MTU2", 0.0005),
    "big_coins(50)": ("MTU2", 0.13),
}
_NEVER_TRIED = ("todd(100)", Row(families.todd, 100))


def run(session: Session) -> str:
    lines = []
    for name, row in session.rows([*ordinary_rows(session.quick), _NEVER_TRIED]):
        instance = row.instance()
        job = partial(run_sumfit, instance, eps=0, threads=session.threads)
        ours = judged(instance, 0, {"": session.measure("sumfit", job, session.own_cap)})[""]
        quoted = "not tried" if name == _NEVER_TRIED[0] else "none within 10 s"
        if name in QUOTED:
            quoted = f"{QUOTED[name][0]} {duration(QUOTED[name][1])}"
        lines.append(
            [name, cell(ours), memory(ours), "-" if ours.fault else ours.answer.method, quoted]
        )
    return table(
        ["Row", "sumfit", "MiB", "Engine", "Fastest exact (quoted, not from this run)"], lines
    )
