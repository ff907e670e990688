"""From the caller's integers to a request, and from its picks back to their positions."""

import sys
from dataclasses import dataclass

from sumfit import _core
from sumfit._checks.errors import InputError, ResourceError
from sumfit._integers.arrays import Integers, exact_sum, least_sum
from sumfit._reduce.match.listing import NATIVE_MAGNITUDE, list_picks, picks_of
from sumfit._reduce.match.repeat import can_cancel, list_with_repeat
from sumfit._reduce.match.request import Picks, Request
from sumfit._reduce.match.ties import Ties

_MOST_PLAIN = 2**13
_TIE_BYTES = 48  # for each amount: its sorted copy, its tie's edge, value and stock, and its rank


@dataclass(slots=True)
class Criteria:
    """The sums from `low` to `high` match. The rest are the arguments of `find_subsets`."""

    low: int
    high: int
    min_items: int
    max_items: int | None
    repeat: bool
    distinct: bool
    limit: int | None


class PlainReduction:
    """For one of each of a few thousand machine integers, where NumPy would outlast the match."""

    position_of = None

    def __init__(self, integers: Integers, criteria: Criteria, control: _core.Control) -> None:
        self._integers, self._criteria, self._control = integers, criteria, control
        has_negatives = _core.extremes(integers)[0] < 0
        self.negative_sum = least_sum(integers) if has_negatives else 0

    def picks(self) -> Picks:
        asked, size = self._criteria, len(self._integers)
        low, high = max(asked.low, -NATIVE_MAGNITUDE), min(asked.high, NATIVE_MAGNITUDE)
        if low > high or asked.min_items > size:
            return
        fewest_first = asked.max_items is not None
        most = size if asked.max_items is None else min(asked.max_items, size)
        yield from picks_of(
            _core.match_plainly(
                self._integers, low, high, asked.min_items, most, fewest_first, self._control
            )
        )


def reduced(
    integers: Integers, stock: Integers | None, criteria: Criteria, control: _core.Control
) -> "Reduction | PlainReduction":
    is_plain = stock is None and criteria.distinct and not criteria.repeat
    if is_plain and integers.dtype != object and len(integers) <= _MOST_PLAIN:
        return PlainReduction(integers, criteria, control)
    return Reduction(integers, stock, criteria, control)


class Reduction:
    """The keys of its picks are positions, or indices into `position_of` unless that is None."""

    def __init__(
        self, integers: Integers, stock: Integers | None, criteria: Criteria, control: _core.Control
    ) -> None:
        _require_room(len(integers), control)
        self._criteria, self._control = criteria, control
        self._ties = ties = Ties(integers, stock, criteria.repeat)
        most = criteria.max_items
        self._request = Request(
            ties.values,
            ties.stock,
            criteria.low,
            criteria.high,
            criteria.min_items,
            exact_sum(ties.stock) if most is None else most,
            fewest_first=most is not None,
        )
        self.position_of = ties.sole_positions
        self.negative_sum = self._request.sum_range()[0]

    def picks(self) -> Picks:
        picks = self._picks_of_ties()
        return picks if self.position_of is not None else self._by_position(picks)

    def _picks_of_ties(self) -> Picks:
        request, control = self._request, self._control
        max_items, limit = self._criteria.max_items, self._criteria.limit
        if not self._criteria.repeat:
            return list_picks(request, control)
        if max_items is None and limit is None and can_cancel(request):
            return _none_of(list_with_repeat(request, None, 1, control))
        return list_with_repeat(request, max_items, (limit or sys.maxsize) + 1, control)

    def _by_position(self, picks: Picks) -> Picks:
        for pick in picks:
            if pick is None:
                yield None
            elif self._criteria.distinct:
                yield self._ties.earliest(pick)
            else:
                yield from self._ties.every_way(pick)


def _require_room(amounts: int, control: _core.Control) -> None:
    try:
        control.require(_TIE_BYTES * amounts)
    except ResourceError:
        raise ResourceError(
            f"sorting {amounts:,} values takes {_TIE_BYTES * amounts:,} bytes; "
            "raise memory_limit or pass fewer values"
        ) from None


def _none_of(picks: Picks) -> Picks:
    for pick in picks:
        if pick is not None:
            raise InputError(
                "there are infinitely many matches, since repeat=True and values holds a zero or "
                "both signs; set limit or max_items"
            )
        yield None
