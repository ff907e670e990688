"""Gives amounts that may be used freely a finite stock, which loses no match that is wanted."""

from dataclasses import replace

import numpy as np

from sumfit._integers.arrays import common_divisor, integer_array
from sumfit._reduce.match.request import Picks, Request
from sumfit._reduce.match.search import search
from sumfit._run.run import Run


def can_cancel(request: Request) -> bool:
    """Whether some values, repeated, add up to zero. One match then leads to endlessly many."""
    return len(request.values) > 0 and bool(request.values[0] <= 0 <= request.values[-1])


def repeating_search(request: Request, max_items: int | None, wanted: int, run: Run) -> Picks:
    """Every match once, or at least `wanted` of them. Ignores the request's `stock` and `most`."""
    values = request.values

    def stocked(copies: int) -> Request:
        # Where a match has more zeros than this, dropping some gives `wanted` shorter ones.
        zeros = request.fewest + wanted
        stock = integer_array([copies, zeros])[(values == 0).astype(np.intp)]
        most = copies * len(values) + zeros if max_items is None else max_items
        return replace(request, stock=stock, most=most)

    if max_items is not None:
        yield from search(stocked(max_items), run)
    elif len(values) == 0 or not values[0] < 0 < values[-1]:
        yield from search(stocked(max(abs(request.low), abs(request.high))), run)
    elif request.high % common_divisor(values) <= request.high - request.low:
        # With both signs every multiple of the divisor is a sum, though it may take many copies.
        nonzero, tried, copies = (values != 0).tolist(), -1, 1
        while True:
            for pick in search(stocked(copies), run):
                if pick is None or max((pick[i] for i in pick if nonzero[i]), default=0) > tried:
                    yield pick
            run.control.check()
            tried, copies = copies, 4 * copies
