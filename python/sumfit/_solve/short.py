"""Short lists of non-negative integers, which one native call solves in microseconds.

A plain list with default options comes here before anything else is set up. Other input comes here
once it has been read, so that the pick does not depend on the container or on the limits.
"""

import operator
from typing import Any, NamedTuple

import numpy as np

from sumfit import _core
from sumfit._amounts import Amounts
from sumfit._integers.arrays import INT64_MAX, Indices, Integers
from sumfit._reduce.picks import Split
from sumfit._results.partition import Partition
from sumfit._results.selection import Selection
from sumfit._solve.guarantee import Status, gap_of, verify, within

_MAX_ITEMS = 256
_MAX_COINS = 64
_EFFORT = 1e5  # of the last round; a round in Python costs about as much
_METHOD = "auto"


class Pick(NamedTuple):
    indices: Indices
    counts: Integers | None
    total: int
    bound: int


def plain_integers(values: Any) -> Integers | None:
    """`values` as an array, if the caller passed a short list of ints."""
    if type(values) is not list or len(values) > _MAX_ITEMS:
        return None
    numbers = _core.plain_numbers(values)
    return numbers if numbers is not None and numbers.dtype.kind == "i" else None


def pick(integers: Integers, target: int, eps: float | None, repeat: bool = False) -> Pick | None:
    """A sum within `target` and within eps of its bound, if that is quick to prove."""
    if len(integers) > (_MAX_COINS if repeat else _MAX_ITEMS) or integers.dtype.kind == "O":
        return None
    if not 0 <= target <= INT64_MAX or _core.extremes(integers)[0] < 0:
        return None
    if (found := _core.solve_short(integers, target, eps or 0, repeat, _EFFORT)) is None:
        return None
    indices, counts, total, bound = found
    if counts is None:
        added = _core.sum_at(integers, indices)
    else:
        added = sum(map(operator.mul, integers[indices].tolist(), counts.tolist()))
    verify(
        added == total <= bound <= target, "the pick does not add up to a total within the target"
    )
    verify(total == bound or within(bound - total, bound, eps or 0), "the gap exceeds eps")
    return Pick(indices, counts, total, bound)


def selection(found: Pick, amounts: Amounts | None = None) -> Selection:
    indices, counts, total, bound = found
    gap, optimal = gap_of(bound - total, bound), total == bound
    status = _status(optimal)
    if amounts is None:
        return Selection(indices, total, bound, gap, optimal, status, _METHOD, {}, counts)
    amount, labels = amounts.scale.amount, amounts.labels(indices)
    return Selection(
        indices, amount(total), amount(bound, 1), gap, optimal, status, _METHOD, {}, counts, labels
    )


def split(integers: Integers, eps: float | None) -> Split | None:
    found = _halves(integers, eps)
    return None if found is None else Split(list(found.parts), found.bound, 0, _METHOD, {}, False)


def partition(integers: Integers, eps: float | None) -> Partition | None:
    if (found := _halves(integers, eps)) is None:
        return None
    parts, (larger, smaller), bound = found
    gap, status = gap_of(larger - bound, bound), _status(larger == bound)
    return Partition(
        parts, (larger, smaller), larger - smaller, bound, gap, larger == bound, status, _METHOD, {}
    )


class _Halves(NamedTuple):
    parts: tuple[Indices, Indices]  # the larger first
    totals: tuple[int, int]
    bound: int


def _halves(integers: Integers, eps: float | None) -> _Halves | None:
    if len(integers) > _MAX_ITEMS or integers.dtype.kind == "O":
        return None
    whole = _core.exact_sum(integers)
    if (found := pick(integers, whole // 2, eps)) is None:
        return None
    taken = np.zeros(len(integers), bool)
    taken[found.indices] = True
    parts = (~taken).nonzero()[0], found.indices
    return _Halves(parts, (whole - found.total, found.total), whole - found.bound)


def _status(optimal: bool) -> Status:
    return "optimal" if optimal else "within_eps"
