"""Makes one item of each group, and spreads it again over its members."""

import numpy as np

from sumfit._integers.arrays import Indices, Integers, integer_array, narrowed, product, run_sums
from sumfit._integers.holdings import Holdings


class Grouped:
    """The items that have copies, each group as one, in the order of their first members.

    Attributes:
        sizes, counts: Of each. A group has one copy, which holds every copy of its members.
        pieces: How many of the caller's copies one of these copies is.
    """

    def __init__(
        self, sizes: Integers, counts: Integers, groups: Indices | None, ranking: Indices
    ) -> None:
        """`ranking` has all the caller's positions. A negative number is no group."""
        members = ranking[counts[ranking] != 0]
        self._lengths = None
        self._members, self.sizes, self.counts = members, sizes[members], counts[members]
        self.pieces: Integers = np.ones(len(members), np.int64)
        if groups is None or not len(members):
            return
        is_grouped = groups[members] >= 0
        keys = np.where(is_grouped, groups[members], -1 - np.arange(len(members)))
        _, firsts, owners = np.unique(keys, return_index=True, return_inverse=True)
        by_first = np.argsort(firsts[owners], kind="stable")
        members, is_grouped = members[by_first], is_grouped[by_first]
        self._members, self._lengths = members, np.bincount(owners)[np.argsort(firsts)]
        self._starts = self._lengths.cumsum() - self._lengths
        self._inside = narrowed(np.where(is_grouped, counts[members], 1))
        self.sizes = integer_array(run_sums(product(sizes[members], self._inside), self._lengths))
        self.pieces = integer_array(run_sums(self._inside, self._lengths))
        self.counts = np.where(is_grouped, 1, counts[members])[self._starts]

    def first_member(self, item: int) -> int:
        return int(self._members[item if self._lengths is None else self._starts[item]])

    def spread(self, size: int, holders: Indices, items: Indices, counts: Integers) -> Holdings:
        """In the caller's positions, for `size` holders that have these `counts` of `items`."""
        if self._lengths is None:
            return Holdings.gathered(size, holders, self._members[items], counts)
        lengths = self._lengths[items]
        before = lengths.cumsum() - lengths
        places = np.repeat(self._starts[items] - before, lengths) + np.arange(lengths.sum())
        copies = product(np.repeat(counts, lengths), self._inside[places])
        return Holdings.gathered(size, np.repeat(holders, lengths), self._members[places], copies)
