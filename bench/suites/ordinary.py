"""The default method on ordinary input, against the baseline and the pip peers."""

from functools import partial

from bench.measure import TIMEOUT, Outcome
from bench.optimisers import judged, run_baseline, run_sumfit
from bench.peers import PEERS
from bench.plot import plot_times
from bench.report import NOT_APPLICABLE, SKIPPED, cell, fastest, memory, speedup, table
from bench.rows import EPS, Row, ordinary_rows
from bench.session import Session


def run(session: Session) -> str:
    summary, details, plotted = [], [], {}
    timed_out: set[tuple[object, str]] = set()
    for name, row in session.rows(ordinary_rows(session.quick)):
        outcomes = _measure(session, row, timed_out)
        ours, base = outcomes.pop("sumfit"), outcomes.pop("baseline")
        peer, best = fastest(outcomes)
        summary.append(
            [
                name,
                cell(ours),
                memory(ours),
                peer,
                cell(best),
                memory(best),
                speedup(ours, best),
                cell(base),
                speedup(ours, base),
            ]
        )
        details.append([name, *map(cell, outcomes.values())])
        plotted[name] = {"sumfit": ours, "fastest peer": best, "baseline": base}
    header = ["Row", "sumfit", "MiB", "Fastest peer", "Time", "MiB", "Ratio", "Baseline", "Ratio"]
    plot = plot_times(session.output / "ordinary.png", f"Ordinary input, eps = {EPS:g}", plotted)
    return "\n\n".join([plot, table(header, summary), table(["Row", *PEERS], details)])


def _measure(session: Session, row: Row, timed_out: set[tuple[object, str]]) -> dict[str, Outcome]:
    """Skips the peers that timed out on a smaller size of the family, and notes new ones."""
    instance = row.instance()
    ours = partial(run_sumfit, instance, eps=EPS, threads=session.threads)
    outcomes = {
        "sumfit": session.measure("sumfit", ours, session.own_cap),
        "baseline": session.measure(
            "baseline", partial(run_baseline, instance, EPS), session.peer_cap
        ),
    }
    for name, peer in PEERS.items():
        if not peer.applies(instance):
            outcomes[name] = NOT_APPLICABLE
        elif (row.family, name) in timed_out:
            outcomes[name] = SKIPPED
        else:
            job = partial(peer.solve, instance, EPS)
            outcomes[name] = session.measure(name, job, session.peer_cap, peer.package)
            if outcomes[name].fault == TIMEOUT:
                timed_out.add((row.family, name))
    return judged(instance, EPS, outcomes)
