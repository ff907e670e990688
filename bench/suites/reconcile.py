"""Many payments against many invoices, beside dpss and CP-SAT."""

import itertools
from collections import defaultdict
from collections.abc import Callable
from functools import partial

import sumfit
from bench.cells import beside, cell, percentage
from bench.ledgers import Ledger, ledger
from bench.measure import Outcome
from bench.results import Cells, Table, Tables, with_columns
from bench.session import Session

_SHARES = ["Certain", "True among them", "Among the rest"]

Picks = list[list[int]]  # each payment's invoices
Reader = Callable[[], tuple[Picks, list[bool]]]  # with whether each match is certain


def _sumfit(book: Ledger) -> Reader:
    result = sumfit.reconcile(**book.arguments())
    return lambda: (
        [match.indices.tolist() if match else [] for match in result.matches],
        [verdict is False for verdict in result.ambiguous],
    )


def _by_customer(book: Ledger) -> list[tuple[list[int], list[int]]]:
    """The peers get each customer's invoices and payments by themselves."""
    groups: defaultdict[int, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for side, rows in enumerate([book.invoices, book.payments]):
        for position, row in enumerate(rows):
            groups[row.customer][side].append(position)
    return [group for group in groups.values() if group[1]]


def _is_allowed(book: Ledger, invoice: int, payment: int) -> bool:
    own, other = book.invoices[invoice], book.payments[payment]
    return not book.has_keys or (own.customer == other.customer and abs(own.day - other.day) <= 60)


def _cp_sat(book: Ledger) -> Reader:
    from ortools.sat.python import cp_model

    picks: Picks = [[] for _ in book.payments]
    for invoices, payments in _by_customer(book):
        model = cp_model.CpModel()
        takes = {
            p: {i: model.new_bool_var("") for i in invoices if _is_allowed(book, i, p)}
            for p in payments
        }
        is_matched = [model.new_bool_var("") for _ in payments]
        for (payment, own), matched in zip(takes.items(), is_matched, strict=True):
            total = cp_model.LinearExpr.weighted_sum(
                list(own.values()), [book.invoices[i].amount for i in own]
            )
            model.add(total == book.payments[payment].amount * matched)
            model.add(sum(own.values()) <= 5 * matched)
        for i in invoices:
            model.add_at_most_one(own[i] for own in takes.values() if i in own)
        model.maximize(sum(is_matched))
        (solver := cp_model.CpSolver()).solve(model)
        for payment, own in takes.items():
            picks[payment] = [i for i in own if solver.value(own[i])]
    return lambda: (picks, [])


def _dpss(book: Ledger) -> Reader:
    """It knows no dates, and answers with amounts."""
    import dpss

    picks: Picks = [[] for _ in book.payments]
    for invoices, payments in _by_customer(book):
        sums, amounts = (
            [book.payments[p].amount for p in payments],
            [book.invoices[i].amount for i in invoices],
        )
        answers = dpss.sequence_matcher(sums, amounts, 1, 5, 1, True, False)
        for (total,), parts in answers[0][0] if answers else ():
            payment = next(p for p in payments if book.payments[p].amount == total and not picks[p])
            for part in parts:
                picks[payment].append(next(i for i in invoices if book.invoices[i].amount == part))
                invoices.remove(picks[payment][-1])
    return lambda: (picks, [])


def _judged(book: Ledger, outcome: Outcome, heeds_dates: bool = True) -> Outcome:
    if outcome.fault:
        return outcome
    picks = outcome.answer[0]
    used = list(itertools.chain(*picks))
    is_valid = len(set(used)) == len(used) and all(
        len(pick) <= 5
        and sum(book.invoices[i].amount for i in pick) == book.payments[p].amount
        and (not heeds_dates or all(_is_allowed(book, i, p) for i in pick))
        for p, pick in enumerate(picks)
        if pick
    )
    return (
        Outcome(fault="invalid")
        if not is_valid
        else outcome
        if all(picks)
        else Outcome(fault="missed some")
    )


def _true_shares(book: Ledger, ours: Outcome) -> Cells:
    """How many are certain, and the share of true matches among those and among the rest."""
    if ours.fault:
        return dict.fromkeys(_SHARES, "-")
    picks, is_certain = ours.answer
    is_true = list(map(list.__eq__, picks, book.truth()))
    sides = [
        [true for true, own in zip(is_true, is_certain, strict=True) if own is side]
        for side in (True, False)
    ]
    shares = (percentage(sum(each) / len(each), 3) if each else "-" for each in sides)
    return dict(zip(_SHARES, [len(sides[0]), *shares], strict=True))


def run(session: Session) -> Tables:
    rows = {
        "15 invoices": partial(ledger, 15),
        "30 invoices": partial(ledger, 30),
        "60 invoices, all paid": partial(ledger, 60, paid=1),
        "1,000 invoices of 50 customers": partial(ledger, 1000, 50),
    }
    if not session.quick:
        rows["500 invoices"] = partial(ledger, 500)
        for size, customers in (3000, 10), (10_000, 500), (100_000, 5000):
            rows[f"{size:,} invoices of {customers:,} customers"] = partial(ledger, size, customers)
    table, cap = Table(), 1 if session.quick else 20
    for name, make in session.rows(rows.items()):
        book = make()
        ours = _judged(book, session.measure("sumfit", partial(_sumfit, book), session.own_cap))
        peers = {
            "dpss": _judged(
                book, session.measure("dpss", partial(_dpss, book), cap, "dpss"), False
            ),
            "CP-SAT": _judged(
                book, session.measure("CP-SAT", partial(_cp_sat, book), cap, "ortools")
            ),
        }
        table[name] = (
            {"Payments": len(book.payments)}
            | beside(ours, peers)
            | {peer: cell(each) for peer, each in peers.items()}
            | _true_shares(book, ours)
        )
    return {"rows": table}


def summary(tables: Tables) -> Table:
    return with_columns(tables["rows"], ["Payments", "sumfit", "dpss", "CP-SAT", "Ratio", *_SHARES])
