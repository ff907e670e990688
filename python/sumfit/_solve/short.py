"""Short lists of integers, which one native call solves in microseconds.

A plain list with default options comes here before anything else is set up. Other input to an
optimiser comes here once read, so that the pick does not depend on the container or on the limits.
"""

import operator
from typing import Any

from sumfit import _core
from sumfit._integers.arrays import INT64_MAX, Indices, Integers
from sumfit._solve.guarantee import verify

METHOD = "auto"

_MAX_ITEMS = 256
_MAX_COINS = 64
_MAX_MATCHES = 256
_EFFORT = 2e5  # of the last round; setting up the general way costs about as much

Pick = tuple[Indices, Integers | None, int, int]  # positions, their copies, the total, the bound


def plain_integers(values: Any) -> Integers | None:
    """`values` as an array, if the caller passed a short list of ints."""
    if type(values) is not list or len(values) > _MAX_ITEMS:
        return None
    numbers = _core.plain_numbers(values)
    return numbers if numbers is not None and numbers.dtype.kind == "i" else None


def effort_on(integers: Integers, target: int, repeat: bool = False) -> float:
    """What `pick` or `halves` spends before it gives up. 0 if it does not try."""
    if len(integers) > (_MAX_COINS if repeat else _MAX_ITEMS) or integers.dtype.kind != "i":
        return 0
    return _EFFORT if 0 <= target <= INT64_MAX and _core.extremes(integers)[0] >= 0 else 0


def halves(integers: Integers, eps: float | None) -> tuple[Indices, Indices, int] | None:
    """Two parts and the bound on the larger, if that is quick to prove. The caller adds them up."""
    if len(integers) > _MAX_ITEMS or integers.dtype.kind != "i":
        return None
    return _core.halve_short(integers, eps or 0, _EFFORT)


def pick(integers: Integers, target: int, eps: float | None, repeat: bool = False) -> Pick | None:
    """A sum within `target` and within eps, if that is quick to prove."""
    if not effort_on(integers, target, repeat):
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
    return found


def matches(
    integers: Integers, low: int, high: int, fewest: int, most: int | None, limit: int | None
) -> tuple[list[list[int]], bool, float] | None:
    """The positions of each match, whether those are all, and the work; if that is quick to tell.

    The caller adds them up.
    """
    size = len(integers)
    if not (-INT64_MAX <= low <= high <= INT64_MAX and fewest <= size):
        return None
    wanted = _MAX_MATCHES if limit is None else min(limit, _MAX_MATCHES)
    longest = size if most is None else min(most, size)
    found = _core.match_short(
        integers, low, high, fewest, longest, most is not None, wanted, _EFFORT
    )
    return found if found and (found[1] or wanted == limit) else None
