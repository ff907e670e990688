"""Turns a stock of c copies into about log2(c) lots, each of which is taken or left."""

import numpy as np

from sumfit import _core
from sumfit._integers.arrays import (
    INT64_MAX,
    Indices,
    Integers,
    Mask,
    largest_magnitude,
    narrowed,
    object_bytes,
    product,
)
from sumfit._integers.sorting import LONG_FROM, sort_in_time, sort_stably


class Lots:
    """Lots of 1, 2, 4, ... copies and one of the rest, which make every count up to the stock.

    `values` are the lots' amounts, ascending. The stock is first cut to the copies that reach
    `target`, since no closest sum on either side of it uses more. No stock means no limit.
    If it `may_stop`, a long list raises TimeUp once time is up.
    """

    def __init__(
        self,
        amounts: Integers,
        stock: Integers | None,
        target: int,
        control: _core.Control,
        may_stop: bool = False,
    ) -> None:
        control.require(object_bytes(len(amounts), target.bit_length()))
        stock = _needed_stock(amounts, stock, target)
        self.charged = _charge(amounts, stock, control)
        self._size, self._dtype = len(amounts), stock.dtype
        self._levels: list[tuple[Indices, Integers]] = []  # the amounts with a lot, and its copies
        lots, active, size = [amounts[:0]], np.flatnonzero(stock), 1
        left = stock[active]
        while len(active):
            if may_stop and len(active) >= LONG_FROM:
                control.check()
            copies = np.minimum(left, size)
            self._levels.append((active, copies))
            lots.append(product(amounts[active], copies))
            left = left - copies
            active, left, size = active[left > 0], left[left > 0], 2 * size
        unsorted = narrowed(np.concatenate(lots))
        del lots
        self.values, self._order = (
            sort_in_time(unsorted, control) if may_stop else sort_stably(unsorted)
        )

    def copies(self, picked: Mask) -> Integers:
        """How many of each amount the picked lots hold."""
        taken = np.zeros(len(picked), bool)
        taken[self._order[picked]] = True
        copies, start = np.zeros(self._size, self._dtype), 0
        for active, sizes in self._levels:
            places = np.flatnonzero(taken[start : start + len(active)])
            copies[active[places]] += sizes[places]
            start += len(active)
        return narrowed(copies)


def _needed_stock(amounts: Integers, stock: Integers | None, target: int) -> Integers:
    if stock is not None and largest_magnitude(stock) * largest_magnitude(amounts) <= target:
        return narrowed(stock)
    enough = narrowed(-(-target // (amounts if target < INT64_MAX else amounts.astype(object))))
    return enough if stock is None else narrowed(np.minimum(stock, enough))


def _charge(amounts: Integers, stock: Integers, control: _core.Control) -> int:
    most = int(stock.max(initial=0))
    if stock.dtype == object:
        lots = len(stock) * most.bit_length()
    else:
        lots = int(np.frexp(stock)[1].sum())
    bits = (most * int(amounts.max(initial=0))).bit_length()
    kept = 32 * lots + (3 * object_bytes(lots, bits) if bits > 63 else 0)
    control.require(float(kept + 48 * lots))
    control.charge(kept)
    return kept
