"""The default method on ordinary input, against the baseline and the pip peers."""

from collections.abc import Iterable, Iterator
from functools import partial

from bench.cells import NOT_APPLICABLE, SKIPPED, beside, cell, fastest, speedup, value_of
from bench.measure import TIMEOUT, Outcome
from bench.optimisers import judged, run_baseline, run_sumfit
from bench.peers import PEERS
from bench.plot import plot_times
from bench.results import Table, Tables, with_columns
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
    return with_columns(closest_of_each_family(tables["rows"]), columns)


def closest_of_each_family(table: Table) -> Table:
    """The row with the least ratio. A row without one was lost, or has nothing beside it."""
    families: dict[str, list[str]] = {}
    for name in table:
        families.setdefault(name.partition("(")[0], []).append(name)

    def lead(name: str) -> tuple[bool, float]:
        ratio = table[name]["Ratio"]
        return ratio == "-", max(0, value_of(ratio))

    closest = (min(names, key=lead) for names in families.values())
    return {name: table[name] for name in closest}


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
