"""find_subsets against dpss, CP-SAT and flsss."""

import random
import statistics
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from bench import families, matchers
from bench.cells import NOT_APPLICABLE, beside, cell
from bench.matchers import Question
from bench.measure import Outcome
from bench.results import Table, Tables, with_columns
from bench.session import Session

PEERS = {
    "dpss": ("dpss", matchers.run_dpss),
    "CP-SAT": ("ortools", matchers.run_cp_sat),
    "flsss": ("flsss", matchers.run_flsss),
}
_DPSS_LIMIT = 2**31  # it takes 32-bit integers


def _planted(size: int, max_items: int | None, all_matches: bool = False) -> Question:
    instance = families.money(size)
    return Question(instance.values, instance.target, max_items, all_matches)


def _impossible(size: int, max_items: int) -> Question:
    """The first target above the median amount that has no match, so that ranges prove nothing."""
    values = families.money(size).values
    sums = [1] + [0] * max_items  # by count, a bit for each sum
    for value in values:
        for count in range(max_items, 0, -1):
            sums[count] |= sums[count - 1] << value
    start, reached = statistics.median_low(values), 0
    for layer in sums:
        reached |= layer >> start
    return Question(values, start + (~reached & (reached + 1)).bit_length() - 1, max_items)


def _third_of(family: Callable[[int], families.Instance], size: int) -> Question:
    values = family(size).values
    return Question(values, sum(values[::3]), None)


def _exactly_half(size: int, digits: int) -> Question:
    rng = random.Random(size)
    values = [rng.randrange(1, 10**digits) for _ in range(size)]
    half = size // 2
    return Question(values, sum(rng.sample(values, half)), half, min_items=half)


# Each row has a way to make its question, and whether that has a match.
ROWS = {
    "money(50), one match": (partial(_planted, 50, None), True),
    "money(50), all of at most 5 items": (partial(_planted, 50, 5, True), True),
    "money(5000), one of at most 5 items": (partial(_planted, 5000, 5), True),
    "money(500), none of at most 5 items": (partial(_impossible, 500, 5), False),
    "money(5000), a third of the total": (partial(_third_of, families.money, 5000), True),
    "uniform(40), one planted match": (partial(_third_of, families.uniform, 40), True),
    "exactly 100 of 200 below 10^9": (partial(_exactly_half, 200, 9), True),
    "exactly 100 of 200 below 10^12": (partial(_exactly_half, 200, 12), True),
}


def run(session: Session) -> Tables:
    table = Table()
    for name, (make, possible) in session.rows(ROWS.items()):
        question = make()
        ours = session.measure("sumfit", partial(matchers.run_sumfit, question), session.own_cap)
        peers = {}
        for peer, (package, solve) in PEERS.items():
            if peer == "dpss" and question.target >= _DPSS_LIMIT:
                peers[peer] = NOT_APPLICABLE
            else:
                peers[peer] = session.measure(
                    peer, partial(solve, question), session.peer_cap, package
                )
        known = set().union(*(_matches(question, each) for each in [ours, *peers.values()]))
        if known and not possible:
            raise AssertionError(f"{name} has the matches {known}")
        needed = max(len(known) * question.all_matches, possible)
        ours = _judged(question, ours, needed)
        peers = {peer: _judged(question, each, needed) for peer, each in peers.items()}
        times = {peer: cell(each) for peer, each in peers.items()}
        table[name] = {"Matches": int(needed)} | beside(ours, peers) | times
    return {"rows": table}


def summary(tables: Tables) -> Table:
    return with_columns(tables["rows"], ["Matches", "sumfit", *PEERS, "Ratio"])


def _is_match(question: Question, stock: Counter[int], amounts: list[int]) -> bool:
    right_length = question.min_items <= len(amounts) <= (question.max_items or len(amounts))
    return (
        right_length
        and sum(amounts) == question.target
        and all(stock[amount] >= copies for amount, copies in Counter(amounts).items())
    )


def _matches(question: Question, outcome: Outcome) -> set[tuple[int, ...]]:
    stock = Counter(question.values)
    return {
        tuple(sorted(pick)) for pick in outcome.answer or [] if _is_match(question, stock, pick)
    }


def _judged(question: Question, outcome: Outcome, needed: int) -> Outcome:
    if outcome.fault:
        return outcome
    good = _matches(question, outcome)
    if any(tuple(sorted(pick)) not in good for pick in outcome.answer):
        return replace(outcome, fault="invalid")
    return replace(outcome, fault="missed some") if len(good) < needed else outcome
