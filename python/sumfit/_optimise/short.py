"""Short lists of non-negative integers, which one native call solves in microseconds.

A plain list with default options comes here before anything else is set up. Other input comes here
once it has been read, so that the pick does not depend on the container or on the limits.
"""

from typing import Any

import numpy as np

from sumfit import _core, _dispatch
from sumfit._amounts import INT64_MAX, Amounts
from sumfit._optimise.guarantee import verify
from sumfit._optimise.picks import Split
from sumfit._problem import Integers
from sumfit._results import Indices, Selection

_MAX_ITEMS = 256
_METHOD = "auto"


def plain_integers(values: Any, target: Any) -> Integers | None:
    """`values` as an array, if the caller passed a short list of ints and an int."""
    if type(values) is not list or type(target) is not int or len(values) > _MAX_ITEMS:
        return None
    numbers = _core.plain_numbers(values)
    return numbers if numbers is not None and numbers.dtype.kind == "i" else None


def optimum(integers: Integers, target: int) -> tuple[Indices, int] | None:
    """The positions and total of the largest sum within `target`, if that is quick to prove."""
    if len(integers) > _MAX_ITEMS or integers.dtype.kind == "O" or not 0 <= target <= INT64_MAX:
        return None
    if _core.extremes(integers)[0] < 0:
        return None
    found = _dispatch.solve_short(integers.tolist(), target)
    verify(
        found is None or _core.sum_at(integers, found[0]) == found[1] <= target,
        "the pick does not add up to a total within the target",
    )
    return found


def selection(found: tuple[Indices, int], amounts: Amounts | None = None) -> Selection:
    indices, total = found
    if amounts is None:
        return Selection(indices, total, total, 0.0, True, "optimal", _METHOD, {})
    amount, bound = amounts.scale.amount(total), amounts.scale.amount(total, 1)
    labels = amounts.labels(indices)
    return Selection(indices, amount, bound, 0.0, True, "optimal", _METHOD, {}, None, labels)


def split(integers: Integers) -> Split | None:
    if len(integers) > _MAX_ITEMS or integers.dtype == object:
        return None
    whole = _core.exact_sum(integers)
    if (found := optimum(integers, whole // 2)) is None:
        return None
    smaller, total = found
    larger = np.ones(len(integers), bool)
    larger[smaller] = False
    return Split([larger.nonzero()[0], smaller], whole - total, 0, _METHOD, {}, False)
