"""Warns when a proof that no further match exists may rest on the error in a computed float."""

import math
from fractions import Fraction
from typing import Any

import numpy as np

from sumfit._amounts import Amounts
from sumfit._amounts.containers import Items, place
from sumfit._amounts.float_error import NearMiss, near_miss
from sumfit._checks.errors import warn
from sumfit._checks.numbers import Exact, show
from sumfit._integers.arrays import largest_magnitude

_LONG_FROM = 10**14  # the error in a double leaves it with 15 digits or more


def warn_of_float_error(items: Items, amounts: Amounts, target: Any, tolerance: Any) -> None:
    """`amounts` were read from `items`."""
    suspects: list[tuple[str, Any, NearMiss]] = []
    if _may_hold_long_floats(items, amounts) and (miss := near_miss(items)):
        suspects.append((place("values", miss.position, amounts.keys), items[miss.position], miss))
    for name, number in ("target", target), ("tolerance", tolerance):
        if _may_be_a_long_float(number) and (miss := near_miss([number])):
            suspects.append((name, number, miss))
    if not suspects:
        return
    name, number, miss = suspects[0]
    places = max(each.places for *_, each in suspects)
    if not name.startswith("values"):
        places = max(places, amounts.scale.places)
    error = Fraction(abs(float(number) - miss.meant)) * (len(items) + 1)
    centre, radius = (
        Fraction(amounts.scale.units(each, ""), amounts.scale.denominator)
        for each in (target, tolerance)
    )
    if radius > error and not _has_edge_on_a_sum(centre, radius, places, error):
        return
    warn(
        f"{name} is {show(number)}, which is {miss.ulps} ulp{'s' * (miss.ulps > 1)} from "
        f"{miss.meant}. Floats are matched exactly as they print, so a match may have been missed; "
        f"round them first, as with round(x, {places}), or set a tolerance"
    )


def _may_hold_long_floats(items: Items, amounts: Amounts) -> bool:
    """Ints and ordinary money are passed over without a second look at each."""
    if amounts.scale.denominator == 1:
        return False
    if amounts.integers.dtype == object or not isinstance(items[0], float):
        return True
    return largest_magnitude(amounts.integers) >= _LONG_FROM


def _may_be_a_long_float(number: Any) -> bool:
    return len(repr(number)) > 15 if type(number) is float else isinstance(number, np.floating)


def _has_edge_on_a_sum(centre: Exact, radius: Exact, places: int, error: Exact) -> bool:
    """A tolerance covers the error, unless a sum of the rounded amounts can lie at its edge."""
    edges = ((centre + side * radius) * 10**places for side in (-1, 1))
    return any(min(edge % 1, math.ceil(edge) - edge) <= error * 10**places for edge in edges)
