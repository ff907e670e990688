"""Single amounts: what they mean exactly, and the unit that a problem counts them in."""

import math
import numbers
import reprlib
from dataclasses import dataclass
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from sumfit._errors import InputError, ResourceError
from sumfit._limits import MAX_DIGITS

Amount = int | float | Decimal | Fraction
Exact = int | Fraction

TOO_LARGE: int = 10**MAX_DIGITS
_UNROUNDED = Context(prec=MAX_PREC, Emax=MAX_EMAX, Emin=MIN_EMIN)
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


@dataclass(frozen=True, slots=True)
class Scale:
    """An amount of type `kind` is a whole number of units of `1 / denominator`."""

    kind: type[Amount]
    denominator: int = 1
    places: int = 0  # for Decimal and float, the denominator is 10**places

    def units(self, value: Any, name: str) -> Exact:
        """The argument `name` in units, exactly: a Fraction only if it lies between two units."""
        if type(value) is int and value.bit_length() < _SHOWN_BITS:
            return value * self.denominator
        try:
            numerator, denominator = exact_number(value).as_integer_ratio()
        except InputError as fault:
            raise InputError(f"{name} is {show(value)}, {fault}") from None
        whole, rest = divmod(numerator * self.denominator, denominator)
        return Fraction(numerator * self.denominator, denominator) if rest else whole

    def amount(self, units: int, direction: int = 0) -> Amount:
        """`units` in the caller's type. Only a float is ever rounded: to the nearest, or so that
        it prints as no less (`direction` > 0) or no more (`direction` < 0) than the true amount.
        """
        if self.kind is int:
            return units
        if self.kind is Fraction:
            return Fraction(units, self.denominator)
        if self.kind is Decimal:
            return self._decimal(units)
        try:
            nearest = units / self.denominator
        except OverflowError:
            raise ResourceError(
                f"a total of {show(Fraction(units, self.denominator))} does not fit a float; "
                "pass the amounts as Decimal"
            ) from None
        if direction and Decimal(repr(nearest)).compare(self._decimal(units)) == -direction:
            return math.nextafter(nearest, direction * math.inf)
        return nearest

    def _decimal(self, units: int) -> Decimal:
        return Decimal(units).scaleb(-self.places, _UNROUNDED)


WHOLE = Scale(int)
