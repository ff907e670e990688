"""Leaves at most two copies of any amount by pairing the others up, again and again (Lemma 11)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sumfit._core import Control
from sumfit._integers.sorting import sort_stably
from sumfit._schemes.parts import Amounts, Error, Positions, rounded_up, width


@dataclass
class Bundles:
    """Bundle i stands for the `sizes[i]` items from `starts[i]` on, and `values` ascends."""

    values: Amounts
    starts: Positions
    sizes: Positions
    error: Error

    def unpack(self, chosen: Positions, count: int) -> NDArray[np.bool_]:
        """Which of the `count` items the chosen bundles hold."""
        edges = np.zeros(count + 1, np.int8)
        edges[self.starts[chosen]] += 1
        edges[self.starts[chosen] + self.sizes[chosen]] -= 1
        return np.cumsum(edges[:-1], dtype=np.int8).view(np.bool_)


def bundle(values: Amounts, cap: int, budget: int, control: Control) -> Bundles:
    """Keeps every subset sum up to `cap`, to within an error of `budget`. All is below 2^62."""
    safe_spread = budget / (2 * (cap + budget))
    # The error is usually a quarter of its worst case, so wider crowds are tried first.
    for spread in (4 * safe_spread, safe_spread):
        starts = _crowds(values, spread)
        control.check()
        counts = np.diff(starts, append=len(values))
        # A member stands for its crowd, so that common divisors survive.
        typical = values[starts + counts // 2]
        least, most = values[starts], values[starts + counts - 1]
        control.check()
        error = _error(least, typical, most, counts, cap + budget)
        if width(error) <= budget:
            break

    limit = cap - error[0]
    counts = np.minimum(counts, limit // typical)
    pieces = [(typical[:0], starts[:0], starts[:0])]
    size = 1
    while len(counts):
        kept = np.minimum(counts, 2 - counts % 2)
        for copy in (0, 1):
            control.check()
            has = kept > copy
            pieces.append(
                (typical[has] * size, starts[has] + copy * size, np.full(has.sum(), size))
            )
        more = counts > kept
        typical, starts = typical[more], (starts + kept * size)[more]
        counts, size = (counts - kept)[more] // 2, 2 * size
    amounts, starts, sizes = (np.concatenate(column) for column in zip(*pieces, strict=True))
    control.check()
    amounts, order = sort_stably(amounts)
    control.check()
    return Bundles(amounts, starts[order], sizes[order], error)


def _crowds(values: Amounts, spread: float) -> Positions:
    """Where each crowd starts: three or more items within `spread` of their size, or one item."""
    if not len(values):
        return np.zeros(0, np.int64)
    is_start = np.ones(len(values) + 2, np.bool_)
    for bits in range(int(values[0]).bit_length(), int(values[-1]).bit_length() + 1):
        first, last = np.searchsorted(values, [1 << (bits - 1), 1 << bits])
        keys = values[first:last] >> max(int(spread * 2 ** (bits - 1)).bit_length() - 1, 0)
        np.not_equal(keys[1:], keys[:-1], out=is_start[first + 1 : max(last, first + 1)])
    # Two alike gain nothing from bundling, so they are not rounded for it.
    is_start[1:-1] |= is_start[:-2] & is_start[2:]
    return np.flatnonzero(is_start[:-2])


def _error(least: Amounts, typical: Amounts, most: Amounts, counts: Positions, reach: int) -> Error:
    """Each side is bounded by all the residuals, and by the worst share of a sum that they are."""

    def side(residuals: Amounts) -> int:
        share = float((residuals / least).max(initial=0))
        everything = float(np.sum(residuals * counts.astype(np.float64)))
        return rounded_up(min(share * reach, everything))

    return -side(typical - least), side(most - typical)
