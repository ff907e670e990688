"""Single numbers: what they mean exactly, and how a message shows them."""

import math
import numbers
import reprlib
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from sumfit._checks.errors import InputError
from sumfit._checks.maxima import MAX_DIGITS

Amount = int | float | Decimal | Fraction
Exact = int | Fraction

TOO_LARGE: int = 10**MAX_DIGITS
_SHOWN_BITS = 200


def show(value: Any) -> str:
    """`value` for a message: short, whatever its size."""
    if isinstance(value, np.number) and not isinstance(value, np.timedelta64):
        return str(value)
    if isinstance(value, int | Fraction):
        numerator, denominator = abs(value.numerator), value.denominator
        if max(numerator, denominator).bit_length() <= _SHOWN_BITS:
            return str(value)
        exponent, rest = divmod(math.log10(numerator) - math.log10(denominator), 1)
        return f"about {'-' * (value < 0)}{10**rest:.5f}e{exponent:+.0f}"
    if isinstance(value, Decimal):
        text = str(value)
        return text if len(text) <= 60 else f"{text[:30]}...{text[-20:]}"
    return reprlib.repr(str(value) if isinstance(value, str) else value)


def exact_number(value: Any) -> int | Decimal | Fraction:
    """What `value` means. The InputError is the end of a sentence that begins with the value."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if isinstance(value, float):
        value = Decimal(float.__repr__(value))
    elif isinstance(value, np.floating):
        value = Decimal(np.format_float_scientific(value, unique=True))
    if isinstance(value, Decimal):
        if not value.is_finite():
            raise InputError("which is not a finite number")
        exponent = int(value.as_tuple().exponent)
        if exponent < -MAX_DIGITS or (value and value.adjusted() >= MAX_DIGITS):
            raise InputError(f"which passes the limit of {MAX_DIGITS:,} digits beside the point")
        return value
    if isinstance(value, np.timedelta64):
        raise InputError("which is not a number; divide it by a unit of time")
    if isinstance(value, int | np.bool_ | numbers.Integral):
        value = int(value)
    elif isinstance(value, numbers.Rational):
        value = Fraction(int(value.numerator), int(value.denominator))
    elif isinstance(value, str | bytes):
        raise InputError("which is text, not a number")
    else:
        raise InputError("which is not a real number")
    if abs(value.numerator) >= TOO_LARGE or value.denominator > TOO_LARGE:
        raise InputError(f"which passes the limit of {MAX_DIGITS:,} digits")
    exact: int | Fraction = value
    return exact
