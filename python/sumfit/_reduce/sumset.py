"""A sumset of many sets of any sign, as sumsets of two sets that start at zero."""

from collections import deque

import numpy as np

from sumfit import _core
from sumfit._integers.arrays import Integers, boxed_bytes
from sumfit._reduce.offsets import moved
from sumfit._run.run import charge_while_alive
from sumfit._solve.sumset import add_two


def add_all(sets: list[Integers], cap: int | None, control: _core.Control) -> Integers:
    if any(len(members) == 0 for members in sets):
        return np.zeros(0, np.int64)
    ranges = [(int(members.min()), int(members.max())) for members in sets]
    least, span = sum(low for low, _ in ranges), sum(high - low for low, high in ranges)
    room = span if cap is None else min(span, cap - least)
    if room < 0:
        return np.zeros(0, np.int64)

    terms = deque(
        _from_zero(members, low, high, control)
        for members, (low, high) in zip(sets, ranges, strict=True)
    )
    while len(terms) < 2:
        terms.append(np.zeros(1, np.int64))
    while len(terms) > 2:
        terms.append(add_two(terms.popleft(), terms.popleft(), room, control))
        if terms[-1].flags.owndata:  # the core has charged for its own arrays
            charge_while_alive(terms[-1], terms[-1].nbytes + boxed_bytes(terms[-1]), control)
    sums = add_two(terms.popleft(), terms.popleft(), room, control)
    return moved(sums, least, max(abs(least), abs(least + room)), control)


def _from_zero(members: Integers, low: int, high: int, control: _core.Control) -> Integers:
    if low == 0:
        return members
    control.charge(members.nbytes)
    members = moved(members.copy(), -low, high - low, control)
    control.charge(boxed_bytes(members))
    return members
