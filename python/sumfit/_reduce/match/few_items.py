"""The closest sum of so many items at most, by asking the matcher for sums in a window."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sumfit import _core
from sumfit._checks.numbers import Exact
from sumfit._integers.arrays import Indices, Integers, integer_array
from sumfit._reduce.match.listing import list_picks
from sumfit._reduce.match.request import Pick, Request
from sumfit._reduce.match.ties import Ties
from sumfit._solve.guarantee import DEFAULT_EPS, distance, share

# Counted work: for the optimum with no eps, for 1e-6 after that, and for an eps with no time limit.
EFFORTS = 1e9, 3e9, 2e10
_FIRST_EFFORT = 2e6  # for each window


def extreme_pick(request: Request, sign: int) -> Pick:
    """The one with the largest sum, or with a `sign` of -1 the smallest."""
    pick, left = {}, request.most
    for index in range(len(request.values))[::-sign]:
        if left == 0 or sign * request.values[index] <= 0:
            break
        if copies := min(left, int(request.stock[index])):
            pick[index], left = copies, left - copies
    return pick


def by_position(pick: Pick, ties: Ties) -> tuple[Indices, Integers]:
    """Ascending positions, and their copies. Zeros are left out, and so are pairs that cancel."""
    values = {index: int(ties.values[index]) for index in pick}
    copies = {values[index]: count for index, count in pick.items()}
    left = {index: count - copies.get(-values[index], 0) for index, count in pick.items()}
    held = ties.earliest({index: count for index, count in left.items() if count > 0})
    positions = sorted(position for position, count in held.items() if count)
    return np.array(positions, np.int64), integer_array([held[each] for each in positions])


class ClosestSum:
    """No sum lies strictly between `below` and `above`, whenever a call returns or throws.

    On a side where no sum is allowed, or none exists, its end is None.
    """

    def __init__(self, request: Request, target: Exact, side: str, control: _core.Control) -> None:
        """Some pick lies on the `side` asked for."""
        self._request, self._target, self._control = request, target, control
        lowest, highest = (extreme_pick(request, sign) for sign in (-1, 1))
        least, greatest = request.total(lowest), request.total(highest)
        self._offset = -request.sum_range()[0]
        self._is_refuting = False
        self.below = (
            min(math.floor(target), greatest) if side != "above" and least <= target else None
        )
        self.above = (
            max(math.ceil(target), least) if side != "below" and greatest >= target else None
        )
        picks = [lowest, {}, highest, *self._greedy(lowest, highest)]
        self.pick = min(filter(self._is_allowed, picks), key=self._rank)

    @property
    def total(self) -> int:
        return self._request.total(self.pick)

    @property
    def bound(self) -> int:
        """No allowed sum is closer to the target."""
        ends = [end for end in (self.below, self.above) if end is not None]
        return min(ends, key=lambda end: (self._distance(end), end))

    @property
    def base(self) -> int:
        """What eps is a share of."""
        return self.bound + self._offset

    def excess(self) -> Exact:
        return self._distance(self.total) - self._distance(self.bound)

    def search(self, eps: float | None, time_limit: float) -> None:
        self._control.begin_stage("match", math.inf, math.inf)
        if eps is None:
            self._improve(0, EFFORTS[0])
            self._improve(DEFAULT_EPS, EFFORTS[1])
        else:
            self._improve(eps, math.inf if time_limit < math.inf else EFFORTS[2])

    def _improve(self, eps: float, effort: float) -> None:
        """Several windows are tried before any gets more work."""
        limit, each = self._control.work + effort, _FIRST_EFFORT
        while self.total != self.bound and (eps == 0 or self.excess() > share(eps, self.base)):
            if self._control.work > limit:
                return
            if not any(
                self._decides(reach, min(each, limit - self._control.work))
                for reach in self._reaches(eps)
            ):
                each *= 4

    def _distance(self, total: int) -> Exact:
        return distance(total, self._target)

    def _rank(self, pick: Pick) -> tuple[Exact, int]:
        total = self._request.total(pick)
        return self._distance(total), total

    def _is_allowed(self, pick: Pick) -> bool:
        total = self._request.total(pick)
        return (self.below is not None and total <= self.below) or (
            self.above is not None and total >= self.above
        )

    def _greedy(self, lowest: Pick, highest: Pick) -> Iterator[Pick]:
        """From each extreme, without the items that carry it past the target."""
        for sign, pick in (-1, lowest), (1, highest):
            left, kept = sign * self._target, {}
            for index, copies in pick.items():
                size = sign * int(self._request.values[index])
                if (fitting := min(copies, left // size)) > 0:
                    kept[index], left = fitting, left - fitting * size
            yield kept

    def _reaches(self, eps: float) -> list[int]:
        """How far past the bound to look. Refuting takes a whole search, so it is done seldom."""
        slack = share(eps, self.base)
        decisive = max(math.ceil(self.excess()) - 1 - slack, 0)
        if self._is_refuting:
            return list(dict.fromkeys([decisive, decisive // 2, min(slack, decisive)]))
        return list(
            dict.fromkeys(
                [max(decisive // 64, min(slack, decisive)), decisive, min(slack, decisive)]
            )
        )

    def _decides(self, reach: int, effort: float) -> bool:
        """Looks through the sums up to `reach` further out than the bound that would be better."""
        furthest, best = self._distance(self.bound) + reach, self._rank(self.pick)
        is_decided = False
        for sign, end in (-1, self.below), (1, self.above):
            if end is None:
                continue
            steps = math.floor(min(furthest, best[0]) - self._distance(end))
            if (self._distance(end + sign * steps), end + sign * steps) >= best:
                steps -= 1
            if steps < 0:
                continue
            low, high = sorted([end, end + sign * steps])
            limit = self._control.work + effort
            for pick in list_picks(replace(self._request, low=low, high=high), self._control):
                if pick is not None:
                    self.pick = pick
                    return True
                if self._control.work > limit:
                    break
            else:
                self.below, self.above = (
                    (low - 1, self.above) if sign < 0 else (self.below, high + 1)
                )
                self._is_refuting = is_decided = True
        return is_decided
