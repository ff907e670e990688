"""The default method on ordinary input, against the baseline and the pip peers."""

from collections.abc import Iterable, Iterator
from functools import partial

from bench.cells import NOT_APPLICABLE, SKIPPED, beside, cell, fastest, speedup
from bench.measure import TIMEOUT, Outcome
from bench.optimisers import judged, run_baseline, run_sumfit
from bench.peers import PEERS
from bench.plot import plot_times
from bench.results import Table, Tables, closest_median_and_widest, with_columns
from bench.rows import EPS, Row, ordinary_rows
from bench.session import Session


def run(session: Session) -> Tables:
    table, plotted = {}, {}
    for name, outcomes in beside_peers(session, ordinary_rows(session.quick), EPS):
        ours, base = outcomes.pop("sumfit"), outcomes.pop("baseline")
        table[name] = (
            beside(ours, outcomes)
            | {"Baseline": cell(base), "Ratio to baseline": speedup(ours, base)}
            | {peer: cell(each) for peer, each in outcomes.items()}
        )
        plotted[name] = {"sumfit": ours, "fastest peer": fastest(outcomes)[1], "baseline": base}
    plot_times(session.output / "ordinary.png", f"Ordinary input, eps = {EPS:g}", plotted)
    return {"rows": table}


def summary(tables: Tables) -> Table:
    columns = ["sumfit", "Peer", "Its time", "Ratio", "Baseline", "Ratio to baseline"]
    return with_columns(closest_median_and_widest(tables["rows"]), columns)


def beside_peers(
    session: Session, rows: Iterable[tuple[str, Row]], eps: float
) -> Iterator[tuple[str, dict[str, Outcome]]]:
    """Skips the peers that timed out on a smaller size of the family."""
    timed_out: set[tuple[object, str]] = set()
    for row_name, row in session.rows(rows):
        instance = row.instance()
        ours = partial(run_sumfit, instance, eps=eps, threads=session.threads)
        outcomes = {"sumfit": session.measure("sumfit", ours, session.own_cap)}
        if eps > 0:
            base = partial(run_baseline, instance, eps)
            outcomes["baseline"] = session.measure("baseline", base, session.peer_cap)
        for name, peer in PEERS.items():
            if not peer.applies(instance):
                outcomes[name] = NOT_APPLICABLE
            elif (row.family, name) in timed_out:
                outcomes[name] = SKIPPED
            else:
                job = partial(peer.solve, instance, eps)
                outcomes[name] = session.measure(name, job, session.peer_cap, peer.package)
                if outcomes[name].fault == TIMEOUT:
                    timed_out.add((row.family, name))
        yield row_name, judged(instance, eps, outcomes)
