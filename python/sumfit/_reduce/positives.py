"""Sorting amounts, and finding a pick of the sorted amounts among the unsorted."""

import numpy as np
from numpy.typing import NDArray

from sumfit import _core
from sumfit._integers.arrays import Integers, Mask, boxed_bytes, narrowed
from sumfit._integers.sorting import group_starts, sort_stably


class SortedPositives:
    """The positive ones of `unsorted`, ascending."""

    __slots__ = ("_control", "_order", "_unsorted", "values")

    def __init__(self, unsorted: Integers, control: _core.Control) -> None:
        self._unsorted, self._control = unsorted, control
        self._order: NDArray[np.int64] | None = None
        if unsorted.dtype == object:
            control.charge(48 * len(unsorted) + boxed_bytes(unsorted))
            values, self._order = sort_stably(unsorted)
            values = narrowed(values)
        else:
            control.charge(10 * len(unsorted))  # with the two masks on the way back
            values = unsorted.copy()
            values.sort()  # several times faster than argsort
        if len(values) and values[0] <= 0:
            values = values[values.searchsorted(0, "right") :]
        self.values: Integers = values

    def unsort(self, picked: Mask) -> Mask:
        """The same amounts as a mask over `unsorted`; of equal amounts, the earliest."""
        if self._order is None:
            return _core.pick_earliest(self._unsorted, self.values, picked, self._control)
        starts = group_starts(self.values)
        sizes = np.diff(starts, append=len(picked))
        ends = starts + np.add.reduceat(picked, starts, dtype=np.int64)
        earliest = np.arange(len(picked)) < np.repeat(ends, sizes)
        mask = np.zeros(len(self._unsorted), bool)
        mask[self._order[len(mask) - len(picked) :][earliest]] = True
        return mask
