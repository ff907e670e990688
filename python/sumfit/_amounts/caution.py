"""Warns when a proof may rest on the error in a computed float."""

import math
from fractions import Fraction
from typing import Any

import numpy as np

from sumfit._amounts import Amounts
from sumfit._amounts.containers import Indexable, is_list, place
from sumfit._amounts.float_error import NearMiss, near_miss
from sumfit._checks.errors import warn
from sumfit._checks.numbers import Exact, show
from sumfit._integers.arrays import largest_magnitude

_Suspect = tuple[str, Any, NearMiss]  # the argument's name, and its value

_LONG_DIGITS = 15  # the error in a double leaves it with so many, or more
_LONG_FROM: int = 10 ** (_LONG_DIGITS - 1)


def warn_of_float_error(items: Indexable, amounts: Amounts, target: Any, tolerance: Any) -> None:
    """`amounts` were read from `items`."""
    if not (suspects := _suspects(items, amounts, {"target": target, "tolerance": tolerance})):
        return
    _, number, miss = suspects[0]
    places = _places(suspects, amounts)
    error = Fraction(abs(float(number) - miss.meant)) * (len(items) + 1)
    centre, radius = (
        Fraction(amounts.scale.units(each, ""), amounts.scale.denominator)
        for each in (target, tolerance)
    )
    if radius > error and not _has_edge_on_a_sum(centre, radius, places, error):
        return
    _warn_of_missed_match(suspects[0], places)


def warn_of_float_error_in_bins(
    items: Indexable, amounts: Amounts, capacity: Any, kerf: Any
) -> None:
    sizes = (
        enumerate(capacity)
        if isinstance(capacity, list | tuple | np.ndarray) and is_list(capacity)
        else ()
    )
    others = {"capacity": capacity, "kerf": kerf} | {f"capacity[{i}]": size for i, size in sizes}
    if suspects := _suspects(items, amounts, others):
        places = _places(suspects, amounts)
        warn(
            f"{_described(suspects[0])}. Floats are packed exactly as they print, so items that "
            f"should just fit may not; round them first, as with round(x, {places})"
        )


def warn_of_float_error_in_ledger(
    given: tuple[Indexable, Indexable], both: tuple[Amounts, Amounts], tolerance: Any
) -> None:
    """A tolerance above the error is taken to be meant for it."""
    own, other = (_suspects(*each, {}) for each in zip(given, both, strict=True))
    if not (suspects := own + other):
        return
    _, number, miss = suspects[0]
    if tolerance <= abs(float(number) - miss.meant):
        places = max(_places(own, both[0]), _places(other, both[1]))
        _warn_of_missed_match(suspects[0], places)


def _warn_of_missed_match(suspect: _Suspect, places: int) -> None:
    warn(
        f"{_described(suspect)}. Floats are matched exactly as they print, so a match may have "
        f"been missed; round them first, as with round(x, {places}), or set a tolerance"
    )


def _suspects(items: Indexable, amounts: Amounts, others: dict[str, Any]) -> list[_Suspect]:
    suspects: list[_Suspect] = []
    if _may_hold_long_floats(items, amounts) and (miss := near_miss(items)):
        suspects.append(
            (place(amounts.name, miss.position, amounts.keys), items[miss.position], miss)
        )
    for name, number in others.items():
        if _may_be_a_long_float(number) and (miss := near_miss([number])):
            suspects.append((name, number, miss))
    return suspects


def _places(suspects: list[_Suspect], amounts: Amounts) -> int:
    """To round to. The scale's own places count unless an error has added to them."""
    places = max((each.places for *_, each in suspects), default=0)
    has_error = any(name.startswith(amounts.name) for name, *_ in suspects)
    return places if has_error else max(places, amounts.scale.places)


def _described(suspect: _Suspect) -> str:
    name, number, miss = suspect
    ulps = f"{miss.ulps} ulp{'s' * (miss.ulps > 1)}"
    return f"{name} is {show(number)}, which is {ulps} from {miss.meant}"


def _may_hold_long_floats(items: Indexable, amounts: Amounts) -> bool:
    """Ints and ordinary money are passed over without a second look at each."""
    if amounts.scale.denominator == 1:
        return False
    if amounts.integers.dtype == object or not isinstance(items[0], float):
        return True
    return largest_magnitude(amounts.integers) >= _LONG_FROM


def _may_be_a_long_float(number: Any) -> bool:
    return (
        len(repr(number)) > _LONG_DIGITS
        if type(number) is float
        else isinstance(number, np.floating)
    )


def _has_edge_on_a_sum(centre: Exact, radius: Exact, places: int, error: Exact) -> bool:
    """A tolerance covers the error, unless a sum of the rounded amounts can lie at its edge."""
    edges = ((centre + side * radius) * 10**places for side in (-1, 1))
    return any(min(edge % 1, math.ceil(edge) - edge) <= error * 10**places for edge in edges)
