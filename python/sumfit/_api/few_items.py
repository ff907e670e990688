"""subset_sum with max_items, which the matcher answers."""

from sumfit._api.question import Question
from sumfit._checks.errors import hand_over
from sumfit._integers.arrays import Integers, exact_sum
from sumfit._reduce.match.few_items import ClosestSum, by_position, extreme_pick
from sumfit._reduce.match.request import Request
from sumfit._reduce.match.ties import Ties
from sumfit._results.selection import Selection
from sumfit._run.run import Run
from sumfit._solve.guarantee import judged, verify

_TIE_BYTES = 64  # for each amount


def closest_of_few(question: Question, stock: Integers | None, most: int, run: Run) -> Selection:
    integers, eps, control = question.amounts.integers, question.eps, run.control
    control.charge(_TIE_BYTES * len(integers))
    ties = Ties(integers, stock, repeat=False)
    request = Request(ties.values, ties.stock, 0, 0, 0, most)
    extreme = request.total(extreme_pick(request, 1 if question.side == "above" else -1))
    if not question.allows(extreme):
        raise question.no_sum(extreme, "sum within max_items")

    best = ClosestSum(request, question.target, question.side, control)
    ending = run.attempt(lambda: best.search(eps, run.time_limit))

    indices, counts = by_position(best.pick, ties)
    verify(exact_sum(counts) <= most, "the pick has too many items")
    total, bound, what = best.total, best.bound, "a pick of so few items"
    proved, failure = judged(
        what, best.excess(), best.base, eps, ending, run.time_limit, is_bound=total == bound
    )
    stats = {"work": int(control.work)}
    result = question.checked(indices, counts, total, bound, proved, "match", stats)
    return hand_over(result, failure)
