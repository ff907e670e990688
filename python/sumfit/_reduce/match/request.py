"""What the matcher is asked, in integers, and what can be cut from it unseen."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from sumfit import _core
from sumfit._integers.arrays import (
    INT64_MAX,
    Integers,
    common_divisor,
    exact_sum,
    largest_magnitude,
    narrowed,
    product,
)

Pick = dict[int, int]  # from an index into a request's values to its copies, which are positive
Picks = Iterator[Pick | None]  # None comes about every millisecond, so that the caller can stop


def _able_to_hold(integers: Integers, number: int) -> Integers:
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
        negatives = self.values.searchsorted(0)
        return exact_sum(sums[:negatives]), exact_sum(sums[negatives:])

    def total(self, pick: Pick) -> int:
        return sum(int(self.values[index]) * copies for index, copies in pick.items())

    def trimmed(self, control: _core.Control) -> "tuple[Request, NDArray[np.intp] | None] | None":
        """The same matches from less stock and smaller numbers, or None if there plainly are none.

        With it come the indices of the values that are kept, unless all are.
        """
        least, greatest = self.sum_range()
        if max(self.low, least) > min(self.high, greatest) or self.fewest > self.most:
            return None
        control.check()
        values, stock = self.values, np.minimum(_able_to_hold(self.stock, self.most), self.most)
        negatives, positives = slice(values.searchsorted(0)), slice(values.searchsorted(1), None)
        for side, room in (positives, self.high - least), (negatives, greatest - self.low):
            if largest_magnitude(values[side]) * largest_magnitude(stock[side]) > room:
                stock[side] = np.minimum(
                    stock[side], room // np.abs(_able_to_hold(values[side], room))
                )
            control.check()
        kept = None if stock.all() else np.flatnonzero(stock)
        if kept is not None:
            values, stock = values[kept], stock[kept]
        if (divisor := common_divisor(values)) > 1:
            values = values // divisor
        control.check()
        divided = replace(self, values=narrowed(values), stock=narrowed(stock))
        least, greatest = divided.sum_range()
        low, high = max(-(-self.low // divisor), least), min(self.high // divisor, greatest)
        fewest, most = max(self.fewest, 0), min(self.most, exact_sum(divided.stock))
        if low > high or fewest > most:
            return None
        return replace(divided, low=low, high=high, fewest=fewest, most=most), kept
