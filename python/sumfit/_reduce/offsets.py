"""Sets of sums are worked on from zero up, and moved there and back."""

import numpy as np

from sumfit import _core
from sumfit._integers.arrays import INT64_MAX, Integers, narrowed, object_bytes
from sumfit._run.batches import batches


def moved(members: Integers, offset: int, largest: int, control: _core.Control) -> Integers:
    """`members + offset`, of magnitudes up to `largest`. It may overwrite `members`."""
    if offset == 0:
        return members
    largest = max(largest, abs(offset))
    if members.dtype != object and largest <= INT64_MAX:
        members += offset
        return members
    control.require(object_bytes(len(members), largest.bit_length()) + 16 * len(members))
    exact = members if members.dtype == object else np.empty(len(members), object)
    for batch in batches(len(members), control):
        exact[batch] = members[batch].astype(object) + offset
    return narrowed(exact)
