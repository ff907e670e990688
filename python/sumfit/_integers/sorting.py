"""Sorts exact integers, and keeps equal ones in their order."""

import contextlib
from bisect import bisect_right

import numpy as np
from numpy.typing import NDArray

from sumfit import _core
from sumfit._integers.arrays import INT64_MAX, Integers, is_packed, unpack_one

LONG_FROM = 2**20  # items; sorting fewer takes a few hundredths of a second
_PACKED_FROM = 1000  # items; on fewer, NumPy's stable argsort was the faster


def sort_stably(values: Integers) -> tuple[Integers, NDArray[np.int64]]:
    """The sorted values, and where each came from."""
    if values.dtype == object:
        # Comparing Python ints is slow, but takes one pass if they are nearly in order.
        with contextlib.suppress(OverflowError):
            bits = values.astype(np.float64).view(np.int64)
            rough = stable_order(bits ^ (bits >> 63 & INT64_MAX))  # these ascend as the floats do
            nearly = values[rough] + 0  # new ints lie in memory in this order, for later passes
            fine = nearly.argsort(kind="stable")
            return nearly[fine], rough[fine]
    order = stable_order(values)
    return values[order], order


def sort_in_time(values: Integers, control: _core.Control) -> tuple[Integers, NDArray[np.int64]]:
    """As `sort_stably`, but where that would take long, it raises TimeUp once time is up."""
    if values.dtype == object or len(values) < LONG_FROM:
        return sort_stably(values)
    return _core.sort_stoppably(values, control)


def stable_order(values: Integers) -> NDArray[np.int64]:
    """A stable argsort. NumPy's own takes five times as long, and Ctrl-C has to wait for it.

    This is a radix sort with one or two huge digits, each sorted in one word with its position.
    """
    if values.dtype == object or len(values) < _PACKED_FROM:
        return values.argsort(kind="stable")
    least = int(values.min())
    width, position_bits = (int(values.max()) - least).bit_length(), len(values).bit_length()

    def by_digit(words: NDArray[np.int64], shift: int) -> NDArray[np.int64]:
        words -= least  # may wrap, and is right once read as unsigned
        packed = words.view(np.uint64)
        packed >>= shift
        packed <<= position_bits
        packed |= np.arange(len(packed), dtype=np.uint32)
        packed.sort()
        packed &= (1 << position_bits) - 1
        return words

    order = by_digit(values.copy(), 0)
    if width + position_bits > 64:
        order = order[by_digit(values[order], 64 - position_bits)]
    return order


def group_starts(values: Integers) -> NDArray[np.int64]:
    """Where each stretch of equal values begins."""
    begins = np.ones(len(values), bool)
    begins[1:] = values[1:] != values[:-1]
    return np.flatnonzero(begins)


def up_to(values: Integers, limit: int) -> Integers:
    """The leading values that do not exceed `limit`, which may be too wide for their type."""
    if is_packed(values):
        return values[: count_up_to(values, limit)]
    if not len(values) or int(values[-1]) <= limit:
        return values
    return values[: values.searchsorted(limit, side="right")]


def count_up_to(values: Integers, limit: int) -> int:
    """How many of the ascending `values` do not exceed `limit`, which may be of any size."""
    return bisect_right(values, limit, key=unpack_one if is_packed(values) else None)
