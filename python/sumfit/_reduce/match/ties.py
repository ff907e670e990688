"""Takes equal amounts together for the matcher, and hands its picks back out to their positions."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from sumfit._integers.arrays import Indices, Integers, narrowed, summable
from sumfit._integers.sorting import group_starts, sort_stably, stable_order
from sumfit._reduce.match.request import Pick

# Sorting the positions of a long list takes about as long as this many scans for one amount.
_SCANS_PER_SORT = 64
_LONG_LIST = 2**16

_Members = list[tuple[int, Any]]  # a tie's positions, each with its stock: an int or infinity
_Share = list[tuple[int, int]]  # slots of the members that are used, each with its copies


class Ties:
    """A tie is all the positions that hold one amount.

    `values` are the distinct amounts in ascending order, and `stock` is the stock of each tie.
    With `counts` None there is one of each amount, and with `repeat` a position never runs out.
    """

    def __init__(self, integers: Integers, counts: Integers | None, repeat: bool) -> None:
        self._integers = integers
        ordered = sort_stably(integers)[0] if integers.dtype == object else np.sort(integers)
        starts = group_starts(ordered)
        self._edges = np.append(starts, len(ordered))
        self._counts = counts
        self._each = math.inf if repeat else 1
        self._known: dict[int, _Members] = {}
        # Where no two amounts are equal, a tie is a position and picks need no handing out.
        self.sole_positions = self._order if len(starts) == len(ordered) <= _LONG_LIST else None
        self.values: Integers = ordered[starts]
        self.stock: Integers = np.diff(self._edges)
        if counts is not None:
            self.stock = narrowed(np.add.reduceat(summable(counts)[self._order], starts))

    def earliest(self, pick: Pick) -> Pick:
        """The pick by position, taking equal amounts from the earliest positions."""
        spread: Pick = {}
        if len(pick) > _SCANS_PER_SORT and self._counts is None:
            singles = [tie for tie, copies in pick.items() if copies == 1]
            spread = dict.fromkeys(self._order[self._edges[singles]].tolist(), 1)
            pick = {tie: copies for tie, copies in pick.items() if copies > 1}
        for tie, copies in pick.items():
            for position, stock in self._members(tie):
                if copies <= stock:
                    spread[position] = copies
                    break
                spread[position] = stock
                copies -= stock
        return spread

    def every_way(self, pick: Pick) -> Iterator[Pick]:
        """The pick by position, in every way of choosing among equal amounts."""
        ties = [(self._members(tie), copies) for tie, copies in pick.items()]
        shares = [_filled(members, 0, copies) for members, copies in ties]
        while True:
            yield {
                members[slot][0]: copies
                for (members, _), share in zip(ties, shares, strict=True)
                for slot, copies in share
            }
            for wheel, (members, copies) in enumerate(ties):  # turned like an odometer
                if _shift_later(members, shares[wheel]):
                    break
                shares[wheel] = _filled(members, 0, copies)
            else:
                return

    def _members(self, tie: int) -> _Members:
        if tie not in self._known:
            self._known[tie] = self._look_up(tie)
        return self._known[tie]

    @cached_property
    def _order(self) -> Indices:
        return stable_order(self._integers)

    def _look_up(self, tie: int) -> _Members:
        is_sorted = "_order" in vars(self) or len(self._integers) <= _LONG_LIST
        if not is_sorted and len(self._known) < _SCANS_PER_SORT:
            positions = np.flatnonzero(self._integers == self.values[tie : tie + 1])
        else:
            positions = self._order[self._edges[tie] : self._edges[tie + 1]]
        stock = (
            [self._each] * len(positions)
            if self._counts is None
            else self._counts[positions].tolist()
        )
        return [member for member in zip(positions.tolist(), stock, strict=True) if member[1]]


def _filled(members: _Members, slot: int, copies: int) -> _Share:
    """`copies` from the earliest members from `slot` on; empty if they have too few."""
    share = []
    while copies and slot < len(members):
        share.append((slot, min(copies, members[slot][1])))
        copies -= share[-1][1]
        slot += 1
    return [] if copies else share


def _shift_later(members: _Members, share: _Share) -> bool:
    """Makes `share` the next in falling lexicographic order. False after the last."""
    freed = 0
    while share:
        slot, copies = share.pop()
        if later := _filled(members, slot + 1, freed + 1):
            share += [(slot, copies - 1), *later] if copies > 1 else later
            return True
        freed += copies
    return False
