"""The unit that a problem counts its amounts in."""

import math
import sys
from dataclasses import dataclass
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import Any

from sumfit._checks.errors import InputError, ResourceError
from sumfit._checks.numbers import Amount, Exact, exact_number, show

_UNROUNDED = Context(prec=MAX_PREC, Emax=MAX_EMAX, Emin=MIN_EMIN)
_FLOAT_DIGITS = 20
_SMALL_BITS = 200  # far within the limit on digits


@dataclass(frozen=True, slots=True)
class Scale:
    """An amount of type `kind` is a whole number of units of `1 / denominator`."""

    kind: type[Amount]
    denominator: int = 1
    places: int = 0  # for Decimal and float, the denominator is 10**places

    @property
    def resolution(self) -> float:
        """The relative difference below which two totals may be shown alike."""
        return sys.float_info.epsilon if self.kind is float else 0

    def units(self, value: Any, name: str) -> Exact:
        """The argument `name` in units, exactly: a Fraction only if it lies between two units."""
        if type(value) is int and value.bit_length() < _SMALL_BITS:
            return value * self.denominator
        try:
            numerator, denominator = exact_number(value).as_integer_ratio()
        except InputError as fault:
            raise InputError(f"{name} is {show(value)}, {fault}") from None
        whole, rest = divmod(numerator * self.denominator, denominator)
        return Fraction(numerator * self.denominator, denominator) if rest else whole

    def non_negative_units(self, value: Any, name: str) -> Exact:
        if (units := self.units(value, name)) < 0:
            raise InputError(f"{name} is {show(value)}, but cannot be negative")
        return units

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

    def ratio(self, units: Exact) -> Amount:
        """As `amount` for whole `units`. Otherwise a Fraction, or a float that is rounded down."""
        if units.denominator == 1:
            return self.amount(int(units), -1)
        if self.kind is not float:
            return Fraction(units, self.denominator)
        more = _FLOAT_DIGITS + units.denominator.bit_length() // 3
        finer = Scale(float, self.denominator * 10**more, self.places + more)
        return finer.amount(math.floor(units * 10**more), -1)

    def _decimal(self, units: int) -> Decimal:
        return Decimal(units).scaleb(-self.places, _UNROUNDED)


WHOLE = Scale(int)
