"""The state that a public type puts in a pickle: a version, and plain fields by name.

Users keep pickles for good. So a state names no private class, and a field never changes its
meaning: a new meaning takes a new version, and a step in `fields_of` that leads up to it.
"""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from sumfit._amounts import Scale
from sumfit._checks.errors import InputError
from sumfit._checks.numbers import Amount

Fields = dict[str, Any]
State = tuple[int, Fields]

_VERSION = 1
_KINDS: dict[str, type[Amount]] = {kind.__name__: kind for kind in (int, float, Decimal, Fraction)}


def state_of(fields: Fields) -> State:
    return _VERSION, fields


def fields_of(state: Any, upgrade: Callable[[Any], Fields]) -> Fields:
    """`upgrade` reads a state of release 0.1.0, which has no version."""
    if not (isinstance(state, tuple) and isinstance(state[0], int)):
        return upgrade(state)
    if state[0] > _VERSION:
        raise InputError(
            f"this pickle has format {state[0]}, but this sumfit reads formats up to {_VERSION}; "
            "upgrade sumfit"
        )
    return dict(state[1])


def unit_fields(scale: Scale) -> Fields:
    return {"kind": scale.kind.__name__, "denominator": scale.denominator, "places": scale.places}


def scale_of(unit: Fields) -> Scale:
    return Scale(_KINDS[unit["kind"]], unit["denominator"], unit["places"])
