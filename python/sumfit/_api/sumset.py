"""Sumsets: every sum of one member from each of several sets."""

from typing import Any

import numpy as np

from sumfit import _core
from sumfit._amounts import WHOLE, read_amounts
from sumfit._integers.arrays import Integers, largest_magnitude, narrowed, object_bytes
from sumfit._reduce.sumset import add_all
from sumfit._run.all_or_nothing import all_or_nothing
from sumfit._run.batches import batches
from sumfit._run.limits import Limits, Progress


def sumset(
    *sets: Any,
    cap: Any = None,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    threads: int | None = None,
    progress: Progress | bool | None = None,
) -> Integers:
    """Every a + b + ... with one term from each of `sets`, ascending and without repeats.

    The sets hold integers of any size and sign. Sums above `cap` are left out. The result is an
    int64 array, or an array of Python ints if a sum does not fit.

    There is no partial answer, so a limit that is reached raises ResourceError.
    """
    limits = Limits(time_limit, memory_limit, threads, progress)
    with all_or_nothing(limits, "set a lower cap") as run:
        terms = [_read_whole(members, f"sets[{i}]", run.control) for i, members in enumerate(sets)]
        return add_all(terms, None if cap is None else WHOLE.units(cap, "cap") // 1, run.control)


def _read_whole(members: Any, name: str, control: _core.Control) -> Integers:
    amounts = read_amounts(members, control, name)
    control.check()
    integers, denominator = amounts.integers, amounts.scale.denominator
    if denominator == 1:
        return integers
    control.charge(object_bytes(len(integers), largest_magnitude(integers).bit_length()))
    whole = np.empty(len(integers), object)
    for batch in batches(len(integers), control):
        units = integers[batch].astype(object)
        if len(broken := np.flatnonzero(units % denominator)):
            amounts.refuse(batch.start + int(broken[0]), "a sumset takes whole numbers only")
        whole[batch] = units // denominator
    return narrowed(whole)
