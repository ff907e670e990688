"""Turns the copies of each amount into lots that a split can deal out one by one."""

import numpy as np

from sumfit import _core
from sumfit._integers.arrays import Indices, Integers, exact_sum, largest_magnitude, narrowed

_FEW_COPIES = 2000  # the exact searches gain more from equal items than they lose by so many
_LOT_BYTES = 64


def lots_for(
    counts: Integers, parts: int, one_by_one: bool, control: _core.Control
) -> tuple[Indices, Integers]:
    """Each lot's position among the counts, and its copies: about parts * log2(count) lots each.

    However c copies are dealt, some part gets c / parts or more. So a lot of that many loses no
    split, and the same holds for the copies that are left.
    """
    one_by_one = one_by_one or exact_sum(counts) <= _FEW_COPIES
    levels = 1 if one_by_one else max((largest_magnitude(counts) // parts).bit_length(), 1)
    left, owners, copies = counts, [], []
    for level in reversed(range(levels)):
        lot = 1 << level
        lots = np.maximum(-((parts * (lot - 1) - left) // lot), 0)
        control.charge(min(_LOT_BYTES * exact_sum(lots), 2**62))
        left = left - lots * lot
        owners.append(np.repeat(np.arange(len(counts)), lots.astype(np.int64)))
        copies.append(np.full(len(owners[-1]), lot, counts.dtype))
    return np.concatenate(owners), narrowed(np.concatenate(copies))
