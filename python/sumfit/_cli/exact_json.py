"""JSON in which a Decimal is a number with all its digits, which the json module cannot write."""

import json
import math
from contextlib import suppress
from decimal import Decimal
from typing import Any

import numpy as np

from sumfit._cli.reading.table import Number


def to_json(value: Any) -> str:
    """ASCII, on one line. JSON has no infinity, so that becomes null."""
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if type(value) is Number:
        return value
    if type(value) is int:
        return str(value if value.bit_length() < 64 else Decimal(value))  # str() has a digit limit
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, float) and not math.isfinite(value):
        return "null"
    if isinstance(value, list | tuple):
        if set(map(type, value)) in ({str}, {int}):
            with suppress(ValueError):  # an int past the limit on digits
                return json.dumps(value)
        return f"[{', '.join(map(to_json, value))}]"
    if isinstance(value, dict):
        entries = (f"{json.dumps(str(key))}: {to_json(item)}" for key, item in value.items())
        return f"{{{', '.join(entries)}}}"
    return json.dumps(value, default=str)
