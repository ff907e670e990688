"""Problems whose sums pass the engines' 2**126. Every answer is certified on the true amounts."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from sumfit import _core
from sumfit._checks.errors import ResourceError
from sumfit._integers.arrays import exact_sum, narrowed, object_bytes, running_sums
from sumfit._integers.sorting import count_up_to
from sumfit._reduce.lots import Lots
from sumfit._reduce.wide_mitm import meet_in_the_middle
from sumfit._solve.guarantee import promised, share
from sumfit._solve.problem import MAX_TOTAL, Answer, Problem, empty_answer
from sumfit._solve.seeker import Seeker

ROUNDED_BITS = 120
_FEW_ITEMS = 20  # meeting in the middle takes about a millisecond
_FIRST_EFFORT = 2e6
_GROWTH = 4
_OTHERS_SHARE = 1 / 16  # a round's engines take several times its effort together


def is_native(problem: Problem) -> bool:
    values = problem.values
    if problem.target > MAX_TOTAL:
        return False
    if problem.kind == "unbounded":
        # The engines double each value up to the target, which adds up to less than twice that.
        fits = values.dtype != object or values.max(initial=0) <= MAX_TOTAL
        return bool(fits) and 2 * len(values) * problem.target <= MAX_TOTAL
    return values.dtype != object or exact_sum(values) <= MAX_TOTAL


def is_certified(answer: Answer, eps: float) -> bool:
    return answer.bound - answer.total <= share(eps, answer.bound)


@dataclass(slots=True)
class Narrower:
    """Solves wide problems with `engine`. An answer's bound is sound, but may not meet eps."""

    engine: Callable[[Problem], Answer]
    method: object
    control: _core.Control

    def solve(self, problem: Problem) -> Answer:
        """First come the steps that lose nothing: dropping what cannot fit, and the gcd."""
        if is_native(problem):
            return self.engine(problem)
        self.control.require(3 * object_bytes(len(problem.values), problem.target.bit_length()))
        values = problem.values[: count_up_to(problem.values, problem.target)].astype(object)
        unit = math.gcd(*values) or problem.target + 1
        dropped = len(problem.values) - len(values)
        reduced = replace(problem, values=narrowed(values // unit), target=problem.target // unit)
        answer = (self._unbounded if problem.kind == "unbounded" else self._bounded)(reduced)
        answer.copies = np.append(answer.copies, np.zeros(dropped, answer.copies.dtype))
        answer.total *= unit
        answer.bound *= unit
        return answer

    def _unbounded(self, problem: Problem) -> Answer:
        """Some optimum has fewer than `least` other items, so the rest is copies of `least`."""
        if is_native(problem):
            return self.engine(problem)
        least, largest = int(problem.values[0]), int(problem.values[-1])
        ahead = max(0, problem.target // least - largest)
        rest = replace(problem, target=problem.target - ahead * least)
        if is_native(rest):
            answer = self.engine(rest)
        else:
            lots = Lots(rest.values, None, rest.target, self.control)
            answer = self.solve(replace(rest, kind="subset_sum", values=lots.values))
            answer.copies = lots.copies(answer.copies)
        answer.copies = answer.copies.astype(object)
        answer.copies[0] += ahead
        answer.total += ahead * least
        answer.bound += ahead * least
        return answer

    def _bounded(self, problem: Problem) -> Answer:
        whole = exact_sum(problem.values)
        if whole <= problem.target:
            answer = self.engine(replace(problem, values=np.zeros(0, np.int64), target=0))
            return replace(
                answer, copies=np.ones(len(problem.values), bool), total=whole, bound=whole
            )
        if is_native(problem):
            return self.engine(problem)
        if not problem.eps and self.method == "auto" and (sought := self._sought(problem, whole)):
            return sought
        if not problem.eps and (exact := self._searched(problem)):
            return exact
        answer = self._rounded(problem, whole)
        if problem.eps and not is_certified(answer, problem.eps):
            return self._searched(problem, answer) or answer
        return answer

    def _sought(self, problem: Problem, whole: int) -> Answer | None:
        """Seeks a pick on the target itself, in rounds. The other ways try first in each, so that
        what they settle soon does not wait. None leaves the problem to them."""
        if len(problem.values) <= _FEW_ITEMS:
            return None
        last_effort = _core.ONE_SECOND_EFFORT if problem.eps is None else math.inf
        best: Answer | None = None
        try:
            seeker = Seeker(problem.values, problem.target, problem.target, self.control)
            effort = max(seeker.work, _FIRST_EFFORT)
            while seeker.work < math.inf and effort / _GROWTH <= last_effort:
                brief = replace(problem, eps=0, effort=effort * _OTHERS_SHARE)
                if exact := self._searched(brief):
                    return exact
                if best is None or best.stopped:
                    best = self._rounded(brief, whole)
                    if best.total == best.bound:
                        return replace(best, stopped=False)
                if (picked := seeker.advance(effort)) is not None:
                    stats = {"work": int(self.control.work), "engines": [seeker.method]}
                    target = problem.target
                    return Answer(picked, target, target, seeker.method, best.stats | stats, False)
                effort *= _GROWTH
        except _core.TimeUp:
            return best and replace(best, stopped=True)
        return None

    def _searched(self, problem: Problem, fallback: Answer | None = None) -> Answer | None:
        try:
            if self.method in ("auto", "mitm"):
                return meet_in_the_middle(
                    problem.values.tolist(), problem.target, self.control, problem.effort
                )
        except _core.TimeUp:
            if fallback is not None:
                fallback.stopped = True
        except ResourceError:
            pass  # rounding needs less memory, and says so if it is not enough
        return None

    def _rounded(self, problem: Problem, whole: int) -> Answer:
        """Rounds the items down to a unit. A sum within the target stays within it, and all sums
        lose at most `lost`, which is charged to the bound."""
        shift = whole.bit_length() - ROUNDED_BITS
        floors = problem.values.astype(object) >> shift
        lost = whole - (exact_sum(floors) << shift)
        target = exact_sum(floors) // 2 if problem.kind == "partition" else problem.target >> shift
        eps = problem.eps and problem.eps / 2
        coarse = replace(problem, values=narrowed(floors[floors > 0]), target=target, eps=eps)

        best = self._lifted(problem, answer := self.engine(coarse))
        best.bound = min(problem.target, (answer.bound << shift) + lost)
        if not is_certified(best, promised(problem.eps)) and not best.stopped:
            # Either the pick passed the true target, or eps=None has just missed its default.
            safe_target = max(0, problem.target - lost) >> shift
            safe = replace(coarse, kind="subset_sum", target=safe_target)
            safe.eps = promised(problem.eps) / 2
            if problem.kind == "partition":
                safe.kind, safe.target = coarse.kind, coarse.target
            second = self._lifted(problem, self.engine(safe))
            best.stopped = second.stopped
            if second.total > best.total:
                best = replace(second, bound=best.bound)
        best.stats["rounded_to_bits"] = ROUNDED_BITS
        return best

    @staticmethod
    def _lifted(problem: Problem, coarse: Answer) -> Answer:
        """The pick on the true amounts, filled up with those that were rounded to nothing."""
        answer = empty_answer(problem, coarse.method)
        answer.stats, answer.stopped = coarse.stats, coarse.stopped
        values, picked = problem.values, answer.copies
        tiny = len(values) - len(coarse.copies)
        picked[tiny:] = coarse.copies
        if problem.kind == "partition" and exact_sum(values[picked]) > problem.target:
            picked[tiny:] = ~coarse.copies
        allowed = share(promised(problem.eps), problem.target) if problem.overshoot else 0
        if exact_sum(values[picked]) > problem.target + allowed:
            picked[picked.argmax()] = False
        if (room := problem.target - exact_sum(values[picked])) >= 0:
            picked[: count_up_to(running_sums(values[:tiny]), room)] = True
        elif room < -allowed:
            picked[:] = False
        answer.total = exact_sum(values[picked])
        return answer
