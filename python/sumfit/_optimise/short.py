"""Short lists of non-negative integers, which one native call solves in microseconds.

A plain list with default options comes here before anything else is set up. Other input comes here
once it has been read, so that the pick does not depend on the container or on the limits.
"""

from typing import Any, NamedTuple

import numpy as np

from sumfit import _core, _dispatch
from sumfit._amounts import INT64_MAX, Amounts
from sumfit._optimise.guarantee import gap_of, verify, within
from sumfit._optimise.picks import Split
from sumfit._problem import Integers
from sumfit._results import Indices, Selection, Status

_MAX_ITEMS = 256
_METHOD = "auto"


def plain_integers(values: Any, target: Any) -> Integers | None:
    """`values` as an array, if the caller passed a short list of ints and an int."""
    if type(values) is not list or type(target) is not int or len(values) > _MAX_ITEMS:
        return None
    numbers = _core.plain_numbers(values)
    return numbers if numbers is not None and numbers.dtype.kind == "i" else None


class Pick(NamedTuple):
    indices: Indices
    total: int
    bound: int


def pick(integers: Integers, target: int, eps: float | None) -> Pick | None:
    """A sum within `target` and within eps of its bound, if that is quick to prove."""
    if len(integers) > _MAX_ITEMS or integers.dtype.kind == "O" or not 0 <= target <= INT64_MAX:
        return None
    if _core.extremes(integers)[0] < 0:
        return None
    if (found := _dispatch.solve_short(integers.tolist(), target, eps or 0)) is None:
        return None
    indices, total, bound = found
    verify(
        _core.sum_at(integers, indices) == total <= bound <= target,
        "the pick does not add up to a total within the target",
    )
    verify(total == bound or within(bound - total, bound, eps or 0), "the gap exceeds eps")
    return Pick(indices, total, bound)


def selection(found: Pick, amounts: Amounts | None = None) -> Selection:
    indices, total, bound = found
    gap, optimal = gap_of(bound - total, bound), total == bound
    status: Status = "optimal" if optimal else "within_eps"
    if amounts is None:
        return Selection(indices, total, bound, gap, optimal, status, _METHOD, {})
    amount, labels = amounts.scale.amount, amounts.labels(indices)
    return Selection(
        indices, amount(total), amount(bound, 1), gap, optimal, status, _METHOD, {}, None, labels
    )


def split(integers: Integers, eps: float | None) -> Split | None:
    if len(integers) > _MAX_ITEMS or integers.dtype == object:
        return None
    whole = _core.exact_sum(integers)
    if (found := pick(integers, whole // 2, eps)) is None:
        return None
    larger = np.ones(len(integers), bool)
    larger[found.indices] = False
    return Split([larger.nonzero()[0], found.indices], whole - found.bound, 0, _METHOD, {}, False)
