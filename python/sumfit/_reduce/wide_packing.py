"""Packs orders whose sums pass the core's integers.

Rounded down, an order has a bound that holds for the true one, and nearly always a packing that
does too. Where the lost digits matter, it is rounded up, and a plain search sees to what is left.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sumfit import _core
from sumfit._integers.arrays import common_divisor, narrowed
from sumfit._integers.holdings import Holdings
from sumfit._run.run import Run
from sumfit._solve.guarantee import within
from sumfit._solve.packing import Layout, Order, Packed, pack_natively

_ROUNDED_BITS = 120  # of a sum; rounding each piece up adds less than the core has to spare
_MOST_SEARCHED_ITEMS = 200
_STEP_WORK = 1000


def pack_any(order: Order, eps: float | None, run: Run) -> Packed:
    if max(order.whole, order.dearest) < _core.MOST_PACKED:
        return pack_natively(order, eps, run)
    unit = _unit(order.whole, common_divisor(order.sizes))
    cost_unit = _unit(order.dearest, math.gcd(*order.costs) or 1)
    lower = replace(
        order,
        sizes=narrowed(order.sizes.astype(object) // unit),
        capacities=[capacity // unit for capacity in order.capacities],
        costs=[cost // cost_unit for cost in order.costs],
    )
    packed = pack_natively(lower, eps, run)
    if packed.bound is None:
        return packed
    packed.bound *= cost_unit
    if packed.layout is not None and not packed.layout.fits(order):
        sizes = np.minimum(-(-order.sizes.astype(object) // unit), max(lower.capacities))
        upper = pack_natively(replace(lower, sizes=narrowed(sizes)), eps, run)
        packed.layout = upper.layout if upper.layout and upper.layout.fits(order) else None
        packed.stopped |= upper.stopped
        packed.failure = packed.failure or upper.failure
    if not packed.stopped and order.counts.sum() <= _MOST_SEARCHED_ITEMS:
        _Search(order, packed, eps, run).run()
    return packed


def _unit(total: int, divisor: int) -> int:
    return divisor << max((total // divisor).bit_length() - _ROUNDED_BITS, 0)


class _Search:
    """Puts each item, from the largest down, into each bin in turn."""

    def __init__(self, order: Order, packed: Packed, eps: float | None, run: Run) -> None:
        self._order, self._packed, self._eps, self._run = order, packed, eps, run
        items = np.repeat(np.arange(len(order.sizes)), order.counts).tolist()
        self._kinds = list(zip(order.sizes.tolist(), order.pieces.tolist(), strict=True))
        self._items = sorted(items, key=self._kinds.__getitem__, reverse=True)
        self._best = order.dearest + 1 if packed.layout is None else packed.layout.cost(order)
        self._stock = list(order.stock)
        self._types: list[int] = []
        self._rooms: list[tuple[int, int]] = []
        self._owners: list[int] = []

    def run(self) -> None:
        packed, control = self._packed, self._run.control
        limit = control.work + _core.pack_effort(self._eps is not None, self._run.time_limit) / 4
        try:
            for _ in self._steps(0):
                if self._is_settled() or control.work > limit:
                    return
                control.poll(_STEP_WORK * (len(self._rooms) + 1))
        except _core.TimeUp:
            packed.stopped = True
        else:
            packed.bound = None if packed.layout is None else self._best
            packed.method = "search"

    def _is_settled(self) -> bool:
        bound, eps = self._packed.bound or 0, self._eps or 0
        return self._packed.layout is not None and within(self._best - bound, bound, eps)

    def _steps(self, cost: int) -> Iterator[None]:
        yield
        if cost >= self._best:
            return
        if len(self._owners) == len(self._items):
            self._keep(cost)
            return
        for room, number in {room: number for number, room in enumerate(self._rooms)}.items():
            yield from self._steps_with(number, room, cost)
        for number, capacity in enumerate(self._order.capacities):
            if self._stock[number]:
                self._stock[number] -= 1
                self._types.append(number)
                self._rooms.append((capacity, self._order.most_pieces))
                dearer = cost + self._order.costs[number]
                yield from self._steps_with(len(self._rooms) - 1, self._rooms[-1], dearer)
                self._rooms.pop()
                self._stock[self._types.pop()] += 1

    def _steps_with(self, number: int, room: tuple[int, int], cost: int) -> Iterator[None]:
        size, pieces = self._kinds[self._items[len(self._owners)]]
        if size <= room[0] and pieces <= room[1]:
            self._rooms[number] = room[0] - size, room[1] - pieces
            self._owners.append(number)
            yield from self._steps(cost)
            self._rooms[self._owners.pop()] = room

    def _keep(self, cost: int) -> None:
        bins, ones = len(self._types), np.ones(len(self._items), np.int64)
        holdings = Holdings.gathered(bins, np.array(self._owners), np.array(self._items), ones)
        self._packed.layout = Layout(holdings, np.array(self._types), ones[:bins])
        self._packed.method, self._best = "search", cost
