"""The one place where the optimisers call the engines."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sumfit._checks.errors import ResourceError, hand_over
from sumfit._integers.arrays import exact_sum, is_packed
from sumfit._integers.sorting import count_up_to
from sumfit._reduce import wide
from sumfit._run.run import Run
from sumfit._solve import dispatch
from sumfit._solve.guarantee import gap_of, promised
from sumfit._solve.problem import Answer, Kind, Problem, empty_answer, no_copies


@dataclass(slots=True)
class Solver:
    """Solves problems of any width, for one call.

    A ResourceError becomes a stopped Answer, so that the best pick travels back through the
    reductions like any other. `raise_failure` then raises it, with the result as its `best`.
    """

    method: Any
    run: Run
    effort_in_vain: float = 0  # that the short path has spent on the call's only problem
    failure: ResourceError | None = None

    def solve(self, problem: Problem) -> Answer:
        if wide.is_native(problem):
            return self._engine(problem)
        if is_packed(problem.values):  # only the target is wide
            return self._engine(replace(problem, target=exact_sum(problem.values)))
        narrower = wide.Narrower(self._engine, self.method, self.run.control)
        answer = narrower.solve(problem)
        if not (answer.stopped or wide.is_certified(answer, promised(problem.eps))):
            answer.stopped = True
            self.failure = ResourceError(
                "the sums pass 2**126 and had to be rounded, after which the best answer is "
                f"proven only to a gap of {gap_of(answer.bound - answer.total, answer.bound):.2g}; "
                "that no better pick was found does not prove that there is none; "
                "ask for a larger eps, or give the amounts with fewer digits"
            )
        return answer

    def check_method(self, kind: Kind, eps: float | None, overshoot: bool = False) -> str:
        """For a call that may need no engine: refuses what the method would. Returns its name."""
        return self._engine(Problem(kind, np.zeros(0, np.int64), 0, eps, overshoot)).method

    def raise_failure(self, best: Any) -> None:
        if not (best.optimal and self.method == "auto"):
            hand_over(best, self.failure)

    def _engine(self, problem: Problem) -> Answer:
        answer = self._dispatched(problem)
        if answer.stopped and answer.total == 0:
            _take_largest(problem, answer)  # the limit came before the engines' first pick
        return answer

    def _dispatched(self, problem: Problem) -> Answer:
        try:
            return dispatch.solve(problem, self.method, self.run, self.effort_in_vain)
        except MemoryError:
            self.failure = self.run.out_of_memory()
        except ResourceError as error:
            self.failure = error.with_traceback(None)  # its frames hold the engines' memory
        name = self.method if isinstance(self.method, str) else "wu-chen"
        best: Answer = self.failure.best or empty_answer(problem, name)
        best.stopped = True
        return best


def _take_largest(problem: Problem, empty: Answer) -> None:
    """Picks the largest values down to the first that does not fit, in a few passes."""
    end = step = count_up_to(problem.values, problem.target)
    if problem.kind == "unbounded":
        if end:
            largest = int(problem.values[end - 1])
            empty.copies = no_copies(len(problem.values), problem.target)
            empty.copies[end - 1] = copies = problem.target // largest
            empty.total = copies * largest
        return
    while step := min(step, end):
        more = exact_sum(problem.values[end - step : end])
        if empty.total + more > problem.target:
            step //= 2
        else:
            empty.copies[end - step : end] = True
            empty.total, end = empty.total + more, end - step
