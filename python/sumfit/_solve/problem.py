"""What engines are asked and what they answer: positive integers in, a pick and a bound out."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from sumfit._integers.arrays import INT64_MAX, Integers

Kind = Literal["subset_sum", "partition", "unbounded"]

MAX_TOTAL = 2**126


@dataclass(slots=True)
class Problem:
    """Find the largest sum that does not exceed `target`.

    `values` are positive and ascending, and may exceed the target. By the time it reaches an
    engine, the target and, unless the problem is unbounded, the sum of the values that fit it are
    at most MAX_TOTAL. For a partition the target is half the sum, rounded down.
    """

    kind: Kind
    values: Integers
    target: int
    eps: float | None
    overshoot: bool = False
    resolution: float = 0  # a gap too small to show, at which eps=None may end
    effort: float = math.inf  # of the default method's last round, after which it has `stopped`


@dataclass(slots=True)
class Answer:
    """Unless `stopped`, `total >= (1 - eps) * bound`; eps=None stands for 1e-6 at worst.

    `copies` lines up with the problem's values: Booleans, or Integers when it is unbounded. No
    sum within the target exceeds `bound`. `total` passes the target only with `overshoot`.
    """

    copies: NDArray[Any]
    total: int
    bound: int
    method: str
    stats: dict[str, Any]
    stopped: bool


def empty_answer(problem: Problem, method: str) -> Answer:
    """Picks nothing, and proves only that no sum within the target exceeds the target."""
    size = len(problem.values)
    copies = (
        no_copies(size, problem.target) if problem.kind == "unbounded" else np.zeros(size, bool)
    )
    return Answer(copies, 0, problem.target, method, {}, False)


def no_copies(size: int, most: int) -> Integers:
    """Zeros that can be raised to `most`."""
    return np.zeros(size, np.int64 if most < INT64_MAX else object)
