"""Turns a stock of c copies into about log2(c) lots, each of which is taken or left."""

import numpy as np

from sumfit import _core
from sumfit._integers.arrays import INT64_MAX, Integers, Mask, narrowed, object_bytes, product
from sumfit._integers.sorting import sort_stably


class Lots:
    """Lots of 1, 2, 4, ... copies and one of the rest, which make every count up to the stock.

    `values` are the lots' amounts, ascending. The stock is first cut to the copies that reach
    `target`, since no closest sum on either side of it uses more. No stock means no limit.
    """

    def __init__(
        self, amounts: Integers, stock: Integers | None, target: int, control: _core.Control
    ) -> None:
        control.require(object_bytes(len(amounts), target.bit_length()))
        enough = narrowed(-(-target // (amounts if target < INT64_MAX else amounts.astype(object))))
        stock = enough if stock is None else narrowed(np.minimum(stock, enough))
        self.charged = _charge(amounts, stock, control)
        self._kinds = len(amounts)
        kinds, sizes = [np.zeros(0, np.int64)], [stock[:0]]
        active, size = np.flatnonzero(stock), 1
        left = stock[active]
        while len(active):
            kinds.append(active)
            sizes.append(np.minimum(left, size))
            left = left - sizes[-1]
            active, left, size = active[left > 0], left[left > 0], 2 * size
        kind, copies = np.concatenate(kinds), np.concatenate(sizes)
        self.values, order = sort_stably(narrowed(product(amounts[kind], copies)))
        self._kind, self._copies = kind[order], copies[order]

    def copies(self, picked: Mask) -> Integers:
        """How many of each amount the picked lots hold."""
        copies = np.zeros(self._kinds, self._copies.dtype)
        np.add.at(copies, self._kind[picked], self._copies[picked])
        return narrowed(copies)


def _charge(amounts: Integers, stock: Integers, control: _core.Control) -> int:
    most = int(stock.max(initial=0))
    if stock.dtype == object:
        lots = len(stock) * most.bit_length()
    else:
        lots = int(np.frexp(stock)[1].sum())
    bits = (most * int(amounts.max(initial=0))).bit_length()
    kept = 24 * lots + (3 * object_bytes(lots, bits) if bits > 63 else 0)
    control.require(float(kept + 56 * lots))
    control.charge(kept)
    return kept
