"""Finds floats that look like a short decimal plus the error of some arithmetic, as 1.1 * 3 is."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sumfit import _core
from sumfit._amounts.containers import Indexable


class NearMiss(NamedTuple):
    position: int
    meant: float
    ulps: int
    places: int  # enough for every short float read, and for every decimal that one is near


def near_miss(items: Indexable) -> NearMiss | None:
    """The first of the finite numbers `items` that seems meant as a shorter decimal."""
    if not isinstance(items, list) and items.dtype != object:
        return _among(items) if items.dtype.kind == "f" and items.itemsize in (4, 8) else None
    if isinstance(items, list) and (plain := _core.plain_numbers(items)) is not None:
        return near_miss(plain)
    kinds, misses = set(map(type, items)), []
    for kind in float, np.float32:
        if any(issubclass(each, kind) for each in kinds):
            positions = [i for i, item in enumerate(items) if isinstance(item, kind)]
            if miss := _among(np.array([items[i] for i in positions], kind)):
                misses.append(miss._replace(position=positions[miss.position]))
    return min(misses, default=None)


def _among(floats: NDArray[Any]) -> NearMiss | None:
    if (found := _core.near_miss(floats)) is None:
        return None
    position, own_places, ulps, places = found
    meant = round(float(floats[position]), own_places)
    return NearMiss(position, meant, max(1, round(ulps)), places)
