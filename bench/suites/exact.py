"""The default method at eps=0, against the pip peers."""

from bench import families
from bench.cells import beside, cell
from bench.results import Table, Tables, closest_median_and_widest, with_columns
from bench.rows import Row, ordinary_rows
from bench.session import Session
from bench.suites.ordinary import beside_peers

_WIDE = ("todd(100)", Row(families.todd, 100))  # past 64 bits


def run(session: Session) -> Tables:
    table = {}
    for name, outcomes in beside_peers(session, [*ordinary_rows(session.quick), _WIDE], 0):
        ours = outcomes.pop("sumfit")
        table[name] = (
            beside(ours, outcomes)
            | {"Engine": "-" if ours.fault else ours.answer.method}
            | {peer: cell(each) for peer, each in outcomes.items()}
        )
    return {"rows": table}


def summary(tables: Tables) -> Table:
    columns = ["sumfit", "Peer", "Its time", "Ratio"]
    return with_columns(closest_median_and_widest(tables["rows"]), columns)
