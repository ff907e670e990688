"""Small helpers on ascending values and picks of them."""

from bisect import bisect_right
from dataclasses import dataclass
from typing import Any

import numpy as np

from sumfit import _core
from sumfit._amounts import INT64_MAX, exact_sum
from sumfit._amounts.integers import product
from sumfit._problem import Answer, Integers, Problem
from sumfit._results import Indices


@dataclass(slots=True)
class Split:
    """Parts as the caller's positions. No split has a largest total below `bound`."""

    parts: list[Indices]
    bound: int
    offset: int  # the magnitudes of the negative amounts
    method: str
    stats: dict[str, Any]
    stopped: bool
    may_part_ties: bool = True  # False if equal amounts are known to share a part


def count_up_to(values: Integers, limit: int) -> int:
    """How many of the ascending `values` do not exceed `limit`, which may be of any size."""
    return bisect_right(values, limit)


def empty_answer(problem: Problem, method: str) -> Answer:
    """Picks nothing, and proves only that no sum within the target exceeds the target."""
    size = len(problem.values)
    copies = (
        no_copies(size, problem.target) if problem.kind == "unbounded" else np.zeros(size, bool)
    )
    return Answer(copies, 0, problem.target, method, {}, False)


def take_largest(problem: Problem, empty: Answer) -> None:
    """Picks the largest values down to the first that does not fit, in a few passes."""
    end = step = count_up_to(problem.values, problem.target)
    while step := min(step, end):
        more = exact_sum(problem.values[end - step : end])
        if empty.total + more > problem.target:
            step //= 2
        else:
            empty.copies[end - step : end] = True
            empty.total, end = empty.total + more, end - step


def no_copies(size: int, most: int) -> Integers:
    """Zeros that can be raised to `most`."""
    return np.zeros(size, np.int64 if most < INT64_MAX else object)


def sum_at(values: Integers, indices: Indices) -> int:
    return exact_sum(values[indices]) if values.dtype == object else _core.sum_at(values, indices)


def weighted_sum(values: Integers, copies: Integers) -> int:
    used = np.flatnonzero(copies)
    return exact_sum(product(values[used], copies[used]))


def running_sums(values: Integers) -> Integers:
    """Of non-negative values, without overflow."""
    return np.cumsum(values, dtype=object if exact_sum(values) > INT64_MAX else np.int64)
