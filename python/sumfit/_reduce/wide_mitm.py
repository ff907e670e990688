"""Exact search on Python ints, for the few items that a problem too wide for the engines has."""

import math
from bisect import bisect_right

import numpy as np

from sumfit import _core
from sumfit._integers.arrays import object_bytes
from sumfit._solve.problem import Answer

# Each is reached in about a second: the first by 36 unrelated items, the second by many items
# with few sums.
_MAX_SUMS = 2**18
_MAX_STEPS = 2**22
_STEP_WORK = 250


def meet_in_the_middle(
    values: list[int], target: int, control: _core.Control, effort: float = math.inf
) -> Answer | None:
    """The largest sum within `target`, or None if either half of `values` has too many sums."""
    most_steps = min(_MAX_STEPS, effort / _STEP_WORK)
    if len(values) ** 2 > 8 * most_steps:
        return None
    even = _sums(values[0::2], target, most_steps, control)
    odd = even and _sums(values[1::2], target, most_steps, control)
    if even is None or odd is None:
        return None
    partners = sorted(odd)
    control.check()
    pairs = ((own, partners[bisect_right(partners, target - own) - 1]) for own in even)
    own, partner = max(pairs, key=sum)
    picked = np.zeros(len(values), bool)
    for half, last_item, rest in ((0, even, own), (1, odd, partner)):
        while rest:
            position = 2 * last_item[rest] + half
            picked[position] = True
            rest -= values[position]
    return Answer(picked, own + partner, own + partner, "mitm", {}, False)


def _sums(
    values: list[int], target: int, most_steps: float, control: _core.Control
) -> dict[int, int] | None:
    """Each sum within `target`, and the item with which it was first reached."""
    last_item, steps = {0: -1}, 0
    for item, value in enumerate(values):
        steps += len(last_item)
        if len(last_item) > _MAX_SUMS or steps > most_steps:
            return None
        control.check()
        # The sums may double, the other half has as many, and a dict entry is 100 bytes at worst.
        control.require(
            4 * (100 * len(last_item) + object_bytes(len(last_item), target.bit_length()))
        )
        room = target - value
        for reached in [old + value for old in last_item if old <= room]:
            last_item.setdefault(reached, item)
    return last_item
