"""Each pool shows the caller's amounts as the positive, ascending `values` that engines take.

Negative amounts all start out picked, and a picked magnitude takes one out again. So a sum of
`values` is the caller's sum plus `offset`, the magnitudes of the negative amounts.

`values` do not depend on the caller's order, and nor do the amounts that `restore` returns.
"""

from collections.abc import Callable
from typing import Protocol

import numpy as np

from sumfit import _core
from sumfit._integers.arrays import (
    Indices,
    Integers,
    Mask,
    boxed_bytes,
    exact_sum,
    narrowed,
    running_sums,
    summable,
    weighted_sum,
)
from sumfit._integers.sorting import LONG_FROM, group_starts, sort_in_time
from sumfit._reduce.lots import Lots
from sumfit._reduce.positives import SortedPositives

Decode = Callable[[Integers], Integers]


class Pool(Protocol):
    values: Integers
    offset: int

    def restore(self, copies: Integers) -> tuple[Indices, Integers | None]:
        """The caller's positions, and the copies of each unless there is one of each."""
        ...


class OncePool:
    """Each amount may be picked once. With `decode`, `integers` only stand in for the amounts."""

    __slots__ = ("_negatives", "_positions", "_size", "_sorted", "offset", "values")

    def __init__(
        self, integers: Integers, control: _core.Control, decode: Decode = np.asarray
    ) -> None:
        self._size = len(integers)
        self._positions: Indices | None = None
        self.offset = 0
        if _has_negatives(integers):
            control.charge(24 * len(integers) + boxed_bytes(integers))
            # Among equal magnitudes the earliest are picked. Taking a negative out before putting
            # a positive in keeps pairs that cancel out of the answer.
            self._negatives = np.flatnonzero(integers < 0)[::-1]
            self._positions = np.concatenate([self._negatives, np.flatnonzero(integers > 0)])
            integers = abs(integers[self._positions])
            self.offset = exact_sum(decode(integers[: len(self._negatives)]))
        self._sorted = SortedPositives(integers, control)
        self.values = decode(self._sorted.values)
        control.require(8 * self._size)  # the indices, once the engines have let go of theirs

    def mask(self, picked: Mask) -> Mask:
        """The pick as a mask over the caller's amounts."""
        unsorted = self._sorted.unsort(picked)
        if self._positions is None:
            return unsorted
        mask = np.zeros(self._size, bool)
        mask[self._positions] = unsorted
        mask[self._negatives] ^= True
        return mask

    def restore(self, copies: Integers) -> tuple[Indices, None]:
        return self.mask(copies).nonzero()[0], None


class StockPool:
    """Each amount has a stock. Equal amounts share theirs, and the earliest is used up first.

    Making one of a long list raises TimeUp once time is up.
    """

    def __init__(
        self, integers: Integers, counts: Integers, target: int, control: _core.Control
    ) -> None:
        control.charge(96 * len(integers) + 2 * boxed_bytes(integers) + 4 * boxed_bytes(counts))
        usable = np.flatnonzero((integers != 0) & (counts != 0))
        amounts, order = sort_in_time(integers[usable], control)
        self._positions = usable[order]
        counts = counts[self._positions]
        self._counts = summable(counts)
        self._size = len(integers)
        if len(amounts) >= LONG_FROM:
            control.check()
        self._starts = group_starts(amounts)
        self._stock = np.add.reduceat(self._counts, self._starts)
        self._amounts = amounts[self._starts]
        self._negative = self._amounts < 0
        self.offset = -weighted_sum(self._amounts[self._negative], self._stock[self._negative])
        reach = max(0, target + self.offset)
        self._lots = Lots(abs(self._amounts), self._stock, reach, control, may_stop=True)
        self.values = self._lots.values

    def restore(self, copies: Integers) -> tuple[Indices, Integers]:
        used = self._lots.copies(copies).astype(self._stock.dtype)
        used[self._negative] = (self._stock - used)[self._negative]
        self._cancel_opposites(used)
        if len(used) < len(self._counts):
            before = running_sums(self._counts) - self._counts
            sizes = np.diff(self._starts, append=len(before))
            used = np.minimum(np.repeat(before[self._starts] + used, sizes) - before, self._counts)
        kept = np.flatnonzero(used > 0)
        copies = np.zeros(self._size, used.dtype)
        copies[self._positions[kept]] = used[kept]
        indices = np.flatnonzero(copies)
        return indices, narrowed(copies[indices])

    def _cancel_opposites(self, used: Integers) -> None:
        negatives = np.flatnonzero(self._negative & (used != 0))[::-1]
        opposite = self._amounts.searchsorted(-self._amounts[negatives]).clip(max=len(used) - 1)
        paired = self._amounts[opposite] == -self._amounts[negatives]
        negatives, opposite = negatives[paired], opposite[paired]
        both = np.minimum(used[negatives], used[opposite])
        used[negatives] -= both
        used[opposite] -= both


class FreePool:
    """Non-negative amounts that may be repeated freely. Of equal amounts the earliest is used."""

    def __init__(self, integers: Integers, control: _core.Control) -> None:
        control.charge(32 * len(integers))
        self._integers = integers
        self._sorted = SortedPositives(integers, control)
        self._starts = group_starts(self._sorted.values)
        self.values = self._sorted.values[self._starts]
        self.offset = 0

    def restore(self, copies: Integers) -> tuple[Indices, Integers]:
        picked = np.zeros(len(self._sorted.values), bool)
        picked[self._starts] = copies != 0
        indices = self._sorted.unsort(picked).nonzero()[0]
        return indices, narrowed(copies[self.values.searchsorted(self._integers[indices])])


def _has_negatives(integers: Integers) -> bool:
    if integers.dtype == object:
        return bool(integers.min(initial=0) < 0)
    return _core.extremes(integers)[0] < 0
