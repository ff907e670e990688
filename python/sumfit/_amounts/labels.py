"""Compares labels, which may be of any types, and may be missing."""

import dataclasses
import re
from collections.abc import Callable, Mapping, Set
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from sumfit._checks.errors import InputError
from sumfit._checks.numbers import show

_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+")
_STATE_DEPTH = 4  # attributes of attributes may lead round in a circle


def positions_by_label(have: list[Any], wanted: list[Any], name: str) -> list[int] | None:
    """Where each of `wanted` is among the labels that `name` has, or None if they are in line."""
    # A missing label is not equal to itself, and pandas turns one kind of it into another.
    for for_missing in (None, _missing_kind, lambda _: None):
        own, asked = have, wanted
        if for_missing:
            own = [_with_missing_as(for_missing, label) for label in have]
            asked = [_with_missing_as(for_missing, label) for label in wanted]
        with suppress(TypeError):  # pd.NA is neither equal nor unequal to anything
            if own == asked:
                return None
        found: list[int] = []
        with suppress(KeyError, TypeError):
            position = {label: index for index, label in enumerate(own)}
            for label in asked:
                found.append(position.pop(label))
            return found
    raise InputError(f"{name} has no entry of its own for the label {show(wanted[len(found)])}")


def label_order(labels: list[Any]) -> list[int]:
    """A stable argsort, which depends on no hash or address and so is the same in any process."""
    is_plain = set(map(type, labels)) in ({str}, {int})
    keys = labels if is_plain else [_sort_key(label, _STATE_DEPTH) for label in labels]
    return sorted(range(len(keys)), key=keys.__getitem__)


def is_missing(label: Any) -> bool:
    return type(label) not in (str, int) and _missing_kind(label) is not None


def _missing_kind(label: Any) -> type | None:
    """float for any NaN, the label's type for None, pd.NA and NaT, and None for other labels."""
    if isinstance(label, Decimal):
        return float if label.is_nan() else None
    if isinstance(label, float | np.floating):
        return float if label != label else None
    if isinstance(label, np.datetime64 | np.timedelta64):
        return type(label) if np.isnat(label) else None
    return type(label) if type(label).__name__ in ("NoneType", "NAType", "NaTType") else None


def _with_missing_as(stand_in: Callable[[Any], Any], label: Any) -> Any:
    if isinstance(label, tuple):
        return tuple(_with_missing_as(stand_in, each) for each in label)
    return stand_in(label) if _missing_kind(label) else label


def _sort_key(label: Any, depth: int) -> tuple[Any, ...]:
    """Keys that begin with the same word have the same shape, so any two can be compared."""
    if isinstance(label, str):
        return "text", str.__str__(label)
    if missing := _missing_kind(label):
        return "missing", missing.__name__
    if isinstance(label, np.generic) and label.dtype.kind in "biuf":
        label = label.item()
    if isinstance(label, int | Decimal | Fraction):
        return "number", label
    if isinstance(label, float):
        return "number", Decimal.from_float(label)  # which no decimal context refuses to compare
    if isinstance(label, tuple):
        return "sequence", [_sort_key(each, depth) for each in label]
    if isinstance(label, frozenset):
        return "set", sorted(_sort_key(each, depth) for each in label)
    kind = type(label)
    return "unlike the others", kind.__module__, kind.__qualname__, _contents(label, depth)


def _contents(label: Any, depth: int) -> tuple[Any, ...]:
    """What an object holds, if its text would show only its address or the order of a hash."""
    held: Any
    if isinstance(label, Mapping | Set | list):
        held = label.items() if isinstance(label, Mapping) else label
    elif dataclasses.is_dataclass(label) and not isinstance(label, type):
        held = [getattr(label, each.name) for each in dataclasses.fields(label) if each.compare]
    elif not any("__repr__" in vars(kind) for kind in type(label).__mro__[:-1]):
        held = [_ADDRESS.sub("", str(label)), *_attributes(label)]
    else:
        return "text", _ADDRESS.sub("", f"{label!s} {label!r}")
    keys = [_sort_key(each, depth - 1) for each in held] if depth else []
    return "held", keys if isinstance(held, list) else sorted(keys)


def _attributes(label: Any) -> list[tuple[str, Any]]:
    try:
        state = object.__getstate__(label)  # a dict, or one each for __dict__ and __slots__
    except TypeError:
        return []
    groups: Any = state if isinstance(state, tuple) else [state]
    return sorted(pair for group in groups if group for pair in group.items())
