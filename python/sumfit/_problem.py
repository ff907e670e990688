"""What engines are asked and what they answer: positive integers in, a pick and a bound out."""

from dataclasses import dataclass
from typing import Any, Literal

from numpy.typing import NDArray

Kind = Literal["subset_sum", "partition", "unbounded"]
Integers = NDArray[Any]  # int64, or Python ints in an object array when one does not fit

MAX_TOTAL = 2**126


@dataclass(slots=True)
class Problem:
    """Find the largest sum that does not exceed `target`.

    `values` are positive and ascending, and may exceed the target. The target, and unless the
    problem is unbounded the sum of the values that fit it, are at most MAX_TOTAL. For a partition
    the target is half the sum, rounded down.
    """

    kind: Kind
    values: Integers
    target: int
    eps: float | None
    overshoot: bool = False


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


def within(values: Integers, limit: int) -> Integers:
    """The leading values that do not exceed `limit`, which may be too wide for their type."""
    if not len(values) or int(values[-1]) <= limit:
        return values
    return values[: values.searchsorted(limit, side="right")]
