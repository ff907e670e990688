"""What the search for matches is asked, in integers, and what can be cut from it unseen."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from sumfit._amounts import INT64_MAX, exact_sum, narrowed
from sumfit._problem import Integers

Pick = dict[int, int]  # from an index into a request's values to its copies, which are positive
Picks = Iterator[Pick | None]  # None comes about every millisecond, so that the caller can stop


def product(left: Integers, right: Integers) -> Integers:
    """Elementwise and exact."""
    if len(left) and int(np.abs(left).max()) * int(np.abs(right).max()) > INT64_MAX:
        left, right = left.astype(object), right.astype(object)
    products: Integers = left * right
    return products


def run_sums(integers: Integers, lengths: NDArray[np.int64]) -> list[int]:
    """The exact sum of each run of consecutive elements."""
    if len(integers) and int(np.abs(integers).max()) * len(integers) > INT64_MAX:
        integers = integers.astype(object)
    running = np.concatenate([np.zeros(1, integers.dtype), integers.cumsum()])
    ends = lengths.cumsum()
    sums: list[int] = (running[ends] - running[ends - lengths]).tolist()
    return sums


def widened(integers: Integers, number: int) -> Integers:
    """`integers`, in a type that can be combined with `number`."""
    return integers if abs(number) <= INT64_MAX else integers.astype(object)


@dataclass(frozen=True, slots=True)
class Request:
    """Find the picks of `fewest` to `most` items whose sum is in [low, high].

    `values` ascend strictly, and `stock` says how many there are of each.
    """

    values: Integers
    stock: Integers
    low: int
    high: int
    fewest: int
    most: int
    fewest_first: bool = False

    def sum_range(self) -> tuple[int, int]:
        """The sum of all negative items, and of all positive ones."""
        sums = product(self.values, self.stock)
        return exact_sum(sums[sums < 0]), exact_sum(sums[sums > 0])

    def total(self, pick: Pick) -> int:
        return sum(int(self.values[index]) * copies for index, copies in pick.items())

    def trimmed(self) -> "tuple[Request, NDArray[np.intp]] | None":
        """The same matches from less stock and smaller numbers, and the indices of the values kept.

        None if there is plainly no match.
        """
        least, greatest = self.sum_range()
        if max(self.low, least) > min(self.high, greatest) or self.fewest > self.most:
            return None
        stock = np.minimum(widened(self.stock, self.most), self.most)
        for side, room in (
            (self.values > 0, self.high - least),
            (self.values < 0, greatest - self.low),
        ):
            fitting = room // np.abs(widened(self.values[side], room))
            stock[side] = np.minimum(stock[side], fitting)
        kept = np.flatnonzero(stock)
        values, stock = self.values[kept], narrowed(stock[kept])
        divisor = max(
            1, math.gcd(*values) if values.dtype == object else abs(int(np.gcd.reduce(values)))
        )
        divided = replace(self, values=narrowed(values // divisor), stock=stock)
        least, greatest = divided.sum_range()
        low, high = max(-(-self.low // divisor), least), min(self.high // divisor, greatest)
        fewest, most = max(self.fewest, 0), min(self.most, exact_sum(stock))
        if low > high or fewest > most:
            return None
        return replace(divided, low=low, high=high, fewest=fewest, most=most), kept
