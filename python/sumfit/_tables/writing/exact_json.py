"""JSON in which a Decimal is a number with all its digits, which the json module cannot write."""

import json
import math
import re
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from sumfit._tables.figures.notation import exact
from sumfit._tables.table import Boolean, JsonText, Number

_plain = json.JSONEncoder(default=str).encode
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")


def to_json(value: Any) -> str:
    """ASCII, on one line. JSON has no infinity, so that becomes null."""
    kind = type(value)
    if kind is str:
        return _plain(value)
    if kind is int:
        return str(value if value.bit_length() < 64 else Decimal(value))  # str() has a digit limit
    if kind is list or kind is tuple:
        if set(map(type, value)) in ({str}, {int}):
            with suppress(ValueError):  # an int past that limit
                return _plain(value)
        return f"[{', '.join(map(to_json, value))}]"
    if kind is dict:
        entries = [f"{_plain(str(key))}: {to_json(item)}" for key, item in value.items()]
        return f"{{{', '.join(entries)}}}"
    if kind is Number:
        return str(value)
    if kind is Boolean:
        return str(value.lower())
    if kind is JsonText:
        return _NOT_ASCII.sub(lambda found: _plain(found[0])[1:-1], str(value))
    if kind is Decimal:
        return f"{value:f}"
    if kind is Fraction:  # no JSON number holds a third
        number = exact(value)
        return _plain(str(number)) if type(number) is Fraction else to_json(number)
    if kind is float:
        return repr(value) if math.isfinite(value) else "null"
    return to_json(value.tolist()) if isinstance(value, np.generic | np.ndarray) else _plain(value)
