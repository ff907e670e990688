"""Gives amounts that may be used freely a finite stock, which loses no match that is wanted."""

from dataclasses import replace

import numpy as np

from sumfit import _core
from sumfit._integers.arrays import common_divisor, integer_array
from sumfit._reduce.match.listing import list_picks
from sumfit._reduce.match.request import Picks, Request


def can_cancel(request: Request) -> bool:
    """Whether some values, repeated, add up to zero. One match then leads to endlessly many."""
    return len(request.values) > 0 and bool(request.values[0] <= 0 <= request.values[-1])


def list_with_repeat(
    request: Request, max_items: int | None, wanted: int, control: _core.Control
) -> Picks:
    """Every match once, or at least `wanted` of them. Ignores the request's `stock` and `most`."""
    values = request.values

    def stocked(copies: int) -> Request:
        # Where a match has more zeros than this, dropping some gives `wanted` shorter ones.
        zeros = request.fewest + wanted
        stock = integer_array([copies, zeros])[(values == 0).astype(np.intp)]
        most = copies * len(values) + zeros if max_items is None else max_items
        return replace(request, stock=stock, most=most)

    if max_items is not None:
        yield from list_picks(stocked(max_items), control)
    elif len(values) == 0 or not values[0] < 0 < values[-1]:
        yield from list_picks(stocked(max(abs(request.low), abs(request.high))), control)
    elif request.high % common_divisor(values) <= request.high - request.low:
        # With both signs every multiple of the divisor is a sum, though it may take many copies.
        nonzero, tried, copies = (values != 0).tolist(), -1, 1
        while True:
            for pick in list_picks(stocked(copies), control):
                if pick is None or max((pick[i] for i in pick if nonzero[i]), default=0) > tried:
                    yield pick
            control.check()
            tried, copies = copies, 4 * copies
