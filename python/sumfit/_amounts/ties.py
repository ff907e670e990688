"""Deals equal amounts to the parts by their labels, so that the caller's order does not matter.

The solvers give each part the same amounts in any order, and hand equal amounts out by position.
Here the label that sorts first takes the place of the earliest, and so on.
"""

import numpy as np

from sumfit import _core
from sumfit._amounts.containers import Keys, labels_at
from sumfit._amounts.labels import label_order
from sumfit._amounts.read import Amounts
from sumfit._integers.arrays import Indices, Integers, boxed_bytes
from sumfit._integers.sorting import sort_stably, stable_order

_FEW_ITEMS = 256  # a set of that many is made sooner than NumPy's passes start
_ITEM_BYTES = 64
_LABEL_BYTES = 200  # a label as a Python object, its key and its rank


def deal_by_label(
    parts: list[Indices], integers: Integers, keys: Keys, control: _core.Control
) -> list[Indices]:
    size = len(integers)
    if _plainly_ascend(keys) or (size <= _FEW_ITEMS and len(set(integers.tolist())) == size):
        return parts
    control.require(_ITEM_BYTES * size + boxed_bytes(integers))
    ascending, order = sort_stably(integers)
    is_tied = ascending[1:] == ascending[:-1]
    if not is_tied.any():
        return parts
    owners = np.empty(size, np.int64)
    for number, part in enumerate(parts):
        owners[part] = number
    groups = np.concatenate([[0], np.cumsum(~is_tied)])
    is_split = np.zeros(size, bool)
    is_split[groups[1:][is_tied & (np.diff(owners[order]) != 0)]] = True
    positions, groups = order[is_split[groups]], groups[is_split[groups]]
    if not len(positions):
        return parts

    control.require(_ITEM_BYTES * size + _LABEL_BYTES * len(positions))
    by_label = np.array(label_order(list(labels_at(keys, positions))))
    successors = np.arange(size)
    successors[positions] = positions[by_label[stable_order(groups[by_label])]]
    return [np.sort(successors[part]) for part in parts]


def label_ranking(amounts: Amounts, control: _core.Control) -> Indices:
    """The positions in the order of their labels, for solvers that deal ties out by position."""
    if amounts.keys is None or _plainly_ascend(amounts.keys):
        return np.arange(len(amounts.integers))
    control.require(_LABEL_BYTES * len(amounts.integers))
    return np.array(label_order(list(amounts.keys)), np.int64)


def _plainly_ascend(keys: Keys) -> bool:
    """As the default index of a Series does."""
    if isinstance(keys, list) or not hasattr(keys, "is_monotonic_increasing"):
        return False
    is_whole = isinstance(keys.dtype, np.dtype) and keys.dtype.kind in "iu"
    return is_whole and bool(keys.is_monotonic_increasing)
