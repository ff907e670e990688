"""Hands a reconciliation to the core, which asks Python for the picks of wide amounts."""

from dataclasses import dataclass

import numpy as np

from sumfit import _core
from sumfit._integers.arrays import (
    Indices,
    Integers,
    exact_sum,
    integer_array,
    largest_magnitude,
    narrowed,
)
from sumfit._reduce.ledger import Stretches
from sumfit._reduce.match.listing import NATIVE_MAGNITUDE, list_picks
from sumfit._reduce.match.request import Pick, Request

_WEIGHT_BITS = 60

Sums = tuple[int, int, int, int]  # the lowest, the exact one, the next above that, and the end


def sums_around(centre: int, radius: int, unit: int) -> Sums:
    """The arguments are in parts of a `unit`. Where no sum is exact, the middle two are equal."""
    return (
        -((radius - centre) // unit),
        -(-centre // unit),
        centre // unit + 1,
        (centre + radius) // unit + 1,
    )


def reconciler_for(
    items: Stretches, sums: list[Sums], most_items: int, control: _core.Control
) -> _core.Reconciler:
    """`sums` are in the order of `items`' targets."""
    largest, size = largest_magnitude(items.amounts), exact_sum(items.stock)
    # Weights bound only the targets of one sign, so they take the commoner.
    rising, falling = [low for low, *_ in sums], [1 - end for *_, end in sums]
    is_money_out = sum(each > 0 for each in falling) > sum(each > 0 for each in rising)
    sign, lows = (-1, falling) if is_money_out else (1, rising)
    # Rounded so that the items of any match weigh no less than its least weight.
    shift = max((largest * size).bit_length() - _WEIGHT_BITS, 0)
    weights = narrowed(-(-np.maximum(sign * items.amounts.astype(object), 0) >> shift))
    least = [min(max(low, 0) >> shift, 2 << _WEIGHT_BITS) for low in lows]
    ties = np.column_stack([items.ranks, items.stock, weights[items.ranks]]).ravel()
    targets = np.column_stack([items.firsts, items.ends, np.array(least, np.int64)]).ravel()
    reach = largest * size + 1
    if 4 * reach > NATIVE_MAGNITUDE:
        return _core.Reconciler(
            ties, targets, _WidePicks(items.amounts, sums, most_items, control), control
        )
    flat = integer_array([min(max(each, -reach), reach) for own in sums for each in own])
    return _core.Reconciler(ties, targets, items.amounts, flat, most_items, control)


@dataclass(frozen=True, slots=True)
class _WidePicks:
    amounts: Integers
    sums: list[Sums]
    most_items: int
    control: _core.Control

    def __call__(
        self,
        ranks: Indices,
        stock: Indices,
        target: int,
        window: int,
        is_shortest_first: bool,
        most: int,
        effort: float,
    ) -> tuple[list[tuple[Pick, float]], bool]:
        lowest, centre, above, end = self.sums[target]
        low, beyond = [(centre, above), (lowest, centre), (above, end)][window]
        found: list[tuple[Pick, float]] = []
        if low >= beyond:
            return found, True
        request = Request(
            self.amounts[ranks], stock, low, beyond - 1, 1, self.most_items, is_shortest_first
        )
        limit = self.control.work + effort
        for pick in list_picks(request, self.control):
            if len(found) == most or (pick is None and self.control.work > limit):
                return found, False
            if pick is not None:
                found.append((pick, abs(request.total(pick) - centre) / (end - lowest)))
        return found, True
