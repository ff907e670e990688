"""Lists matches by their distance from the target, the closest first."""

import heapq
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from sumfit import _core
from sumfit._checks.numbers import Exact
from sumfit._integers.arrays import Indices, Integers
from sumfit._reduce.match.reduction import Criteria, reduced
from sumfit._reduce.match.request import Pick, Picks
from sumfit._solve.guarantee import distance

_LARGEST_BATCH = 2**15  # picks that wait to be sorted: some 20 MB
_PICK_WORK = 3000  # adding one up in Python

_Ring = tuple[Exact, Exact]  # the distances strictly between these two, or else one distance


@dataclass(frozen=True, slots=True)
class ClosestFirst:
    """`within(low, high)` lists the picks with those sums. Of equally close ones the shortest come
    first, if `within` puts them first.
    """

    within: Callable[[int, int], Picks]
    total: Callable[[Pick], int]
    centre: Exact
    batch: int  # so many are sorted at once

    def picks(self, radius: Exact) -> Picks:
        """As quicksort would: a ring that holds too many is cut at the middle one of some."""
        rings: list[_Ring] = [(0, 0)]
        if radius > 0:
            beyond = self._beyond(radius)
            rings.insert(0, (0, beyond))
        while rings:
            inner, outer = rings.pop()
            if inner == outer:
                yield from self._at(inner)
                continue
            found: list[tuple[Exact, int, int, Pick]] = []
            for pick in self._between(inner, outer):
                if pick is None:
                    yield None
                    continue
                found.append(
                    (distance(self.total(pick), self.centre), _size(pick), len(found), pick)
                )
                if len(found) > self.batch:
                    middle = sorted(found)[self.batch // 2][0]
                    rings += [(middle, outer), (middle, middle), (inner, middle)]
                    break
            else:
                yield from (each[-1] for each in sorted(found))

    def _beyond(self, radius: Exact) -> Exact:
        """The least distance above `radius` that a sum can have."""
        return min(
            math.floor(self.centre + radius) + 1 - self.centre,
            self.centre + 1 - math.ceil(self.centre - radius),
        )

    def _between(self, inner: Exact, outer: Exact) -> Picks:
        for low, high in (-outer, -inner), (inner, outer):
            first, last = math.floor(self.centre + low) + 1, math.ceil(self.centre + high) - 1
            if first <= last:
                yield from self.within(first, last)

    def _at(self, apart: Exact) -> Picks:
        sums = sorted({self.centre - apart, self.centre + apart})
        sides = (
            _sized(self.within(int(each), int(each))) for each in sums if each.denominator == 1
        )
        return (pick for _, pick in heapq.merge(*sides, key=lambda each: each[0]))


def closest_first(
    integers: Integers,
    stock: Integers | None,
    criteria: Criteria,
    position_of: Indices | None,
    centre: Exact,
    control: _core.Control,
) -> ClosestFirst:
    """Its picks have the keys that those of `reduced` have."""
    batch = min(2 * (criteria.limit or _LARGEST_BATCH) + 32, _LARGEST_BATCH)
    limit = criteria.limit and max(criteria.limit, batch + 1)
    amounts = integers if position_of is None else integers[position_of]

    def within(low: int, high: int) -> Picks:
        narrower = replace(criteria, low=low, high=high, limit=limit)
        return reduced(integers, stock, narrower, control).picks()

    def total(pick: Pick) -> int:
        control.poll(_PICK_WORK)
        return sum(int(amounts[index]) * copies for index, copies in pick.items())

    return ClosestFirst(within, total, centre, batch)


def _size(pick: Pick) -> int:
    return sum(pick.values())


def _sized(picks: Picks) -> Iterator[tuple[int, Pick | None]]:
    """A None takes the size of the last pick, and so is handed on at once."""
    size = 0
    for pick in picks:
        size = size if pick is None else _size(pick)
        yield size, pick
