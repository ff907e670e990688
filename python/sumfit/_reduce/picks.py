"""Small helpers on ascending values and picks of them."""

from dataclasses import dataclass
from typing import Any

from sumfit._checks.numbers import Exact
from sumfit._integers.arrays import Indices, exact_sum
from sumfit._integers.sorting import count_up_to
from sumfit._solve.problem import Answer, Problem, no_copies


@dataclass(slots=True)
class Split:
    """Parts as the caller's positions. No split has a largest total below `bound`."""

    parts: list[Indices]
    bound: Exact  # with shares, on the largest total / share
    offset: Exact  # the magnitudes of the negative amounts
    method: str
    stats: dict[str, Any]
    stopped: bool
    may_part_ties: bool = True  # False if equal amounts are known to share a part
    is_unproven: bool = False  # it was stopped by the limit on work


def take_largest(problem: Problem, empty: Answer) -> None:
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
