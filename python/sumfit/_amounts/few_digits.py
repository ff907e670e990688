"""Quick ways to whole units for amounts with few digits, such as money.

Each returns the integers and the number of decimal places, or None to leave it to the general way.
"""

from decimal import Context, Decimal, Rounded, localcontext
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sumfit import _core
from sumfit._integers.arrays import Integers, integer_array

_BLOCK = 2**15  # stays in the cache, and lets Ctrl-C through
_SAMPLE = 16
_FLOAT_DIGITS = 15  # no two decimals this short are the same double
_EXACT_POWERS = 22  # of ten, in a double
_DECIMAL_DIGITS = 60


def scale_doubles(doubles: NDArray[np.float64]) -> tuple[Integers, int] | None:
    """A decimal of few digits that reads back as a double is the one that the double prints as."""
    largest = max(float(doubles.max()), -float(doubles.min()))
    integers = np.empty(len(doubles), np.int64)
    places, start = _places(doubles), 0
    while places <= _EXACT_POWERS and largest * (unit := float(10**places)) < 10**_FLOAT_DIGITS:
        block = doubles[start : start + _BLOCK]
        scaled = np.rint(block * unit)
        if (misfits := scaled / unit != block).any():
            places, start = max(places + 1, _places(block[misfits])), 0
            continue
        integers[start : start + _BLOCK] = scaled
        if (start := start + _BLOCK) >= len(doubles):
            return integers, places
    return None


def _places(doubles: NDArray[np.float64]) -> int:
    return max(0, -int(_core.printed_decimals(doubles[:_SAMPLE])[1].min()))


def scale_decimals(items: list[Any]) -> tuple[Integers, int] | None:
    """For Decimals, with or without ints. An unrounded sum has as many places as any term."""
    blocks = range(0, len(items), _BLOCK)
    if any(type(item) is int and item.bit_length() > 64 for item in items):
        return None  # making a Decimal of an int takes quadratic time
    with localcontext(Context(prec=_DECIMAL_DIGITS, traps=[], flags=[])) as context:
        total = Decimal(0)
        for start in blocks:
            total = sum(items[start : start + _BLOCK], total)
        if context.flags[Rounded] or not total.is_finite():
            return None
        if (places := -int(total.as_tuple().exponent)) > _DECIMAL_DIGITS:
            return None
        context.prec, unit = 4 * _DECIMAL_DIGITS, Decimal(10**places)
        scaled = (map(unit.__mul__, items[start : start + _BLOCK]) for start in blocks)
        return np.concatenate([integer_array(list(map(int, block))) for block in scaled]), places
