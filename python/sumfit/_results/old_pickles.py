"""Turns the states that release 0.1.0 pickled into the fields of format 1.

Those pickles name three private classes, so these names must stay importable:

    sumfit._match.found.Found    sumfit._amounts.read.Amounts    sumfit._amounts.scale.Scale

Once a class of that name is renamed or changes its fields, its module imports the stand-in below
in its place. Only the attribute names of 0.1.0 are read here, and nothing of sumfit is imported.
"""

from typing import Any

import numpy as np


class Found:
    """pickle sets its attributes."""


class Amounts:
    """pickle sets its attributes."""


class Scale:
    def __setstate__(self, state: list[Any]) -> None:
        self.kind, self.denominator, self.places = state


def result_fields(state: dict[str, Any]) -> dict[str, Any]:
    """Of a Selection or Partition. `counts` and `labels` are there if they had been looked at."""
    fields = dict(state)
    for name in ("counts", "labels"):
        if f"_{name}" in fields:
            fields.setdefault(name, fields.pop(f"_{name}"))
    return fields


def matches_fields(state: dict[str, Any]) -> dict[str, Any]:
    fields = dict(state)
    found = fields.pop("_found")
    if not hasattr(found, "_edges"):  # the caller's own sequence of Selections
        return fields | {"picks": found}
    keys, nearest = found.amounts.keys, round(found.target)
    table = {
        "unit": _unit(found.amounts.scale),
        "target": found.target,
        "negative_sum": found.negative_sum,
        "stats": found.stats,
        "lengths": np.diff(found._edges),
        "positions": np.array(found._positions, np.int64),
        "copies": found._copies,
        "misses": [total - nearest for total in found._totals],
        "labelled": None if keys is None else np.arange(len(keys)),
        "labels": keys,
    }
    return fields | {"table": table}


def sum_set_fields(state: tuple[Any, ...]) -> dict[str, Any]:
    scale, eps, integers, cap = state
    return {"unit": _unit(scale), "eps": eps, "values": integers, "cap": cap}


def _unit(scale: Any) -> dict[str, Any]:
    return {"kind": scale.kind.__name__, "denominator": scale.denominator, "places": scale.places}
