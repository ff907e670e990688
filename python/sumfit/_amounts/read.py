"""Puts a collection of amounts on one exact scale."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sumfit import _core
from sumfit._amounts.containers import Indexable, Keys, items_and_keys, labels_at, place
from sumfit._amounts.few_digits import scale_decimals, scale_doubles
from sumfit._amounts.long_floats import Printed, decoded
from sumfit._amounts.scale import WHOLE, Scale
from sumfit._checks.errors import InputError, ResourceError
from sumfit._checks.maxima import MAX_DIGITS
from sumfit._checks.numbers import TOO_LARGE, Amount, exact_number, show
from sumfit._integers.arrays import (
    INT64_MAX,
    Integers,
    boxed_bytes,
    integer_array,
    object_bytes,
    without_lowest,
)

_FEW_FLOATS = 100  # printing that many takes as long as setting up NumPy's passes
_RATIO_BYTES = 256  # an exact number, its numerator and its denominator, as Python objects

_Read = tuple[Integers | Printed, Scale]


@dataclass(slots=True)
class Amounts:
    """The caller's amounts, in the caller's order, as whole numbers of the scale's unit.

    `integers` is contiguous. It may be the caller's own array, so it is never written to.
    """

    integers: Integers
    scale: Scale
    keys: Keys
    name: str

    @property
    def stand_ins(self) -> Integers:
        """Numbers with the amounts' signs, ties and order of magnitudes. They are never packed."""
        return self.integers

    def decode(self, stand_ins: Integers) -> Integers:
        """The amounts that these stand for."""
        return stand_ins

    def labels(self, indices: NDArray[np.int64]) -> Iterable[Any] | None:
        """The labels at `indices`, or None if the amounts came without labels."""
        return None if self.keys is None else labels_at(self.keys, indices)

    def refuse_negatives(self, reason: str) -> None:
        if len(self.integers) and self.integers.min() < 0:
            self.refuse(int(np.argmax(self.integers < 0)), reason)

    def refuse(self, position: int, reason: str) -> None:
        value = show(self.scale.amount(int(self.integers[position])))
        raise InputError(f"{place(self.name, position, self.keys)} is {value}, but {reason}")


@dataclass(slots=True)
class _LongFloats(Amounts):
    """`integers` are packed, and the doubles' own bits stand in for them."""

    bits: Integers

    @property
    def stand_ins(self) -> Integers:
        return self.bits

    def decode(self, stand_ins: Integers) -> Integers:
        return decoded(stand_ins, self.scale.places)


class _BadItem(Exception):
    """Its arguments are a position, and the end of a sentence about the item there."""


def read_amounts(
    values: Any, control: _core.Control, name: str = "values", may_pack: bool = False
) -> Amounts:
    """Charges what it allocates to `control`. Never raises TimeUp."""
    items, keys = items_and_keys(values, name, control)
    return amounts_of(items, keys, control, name, may_pack)


def amounts_of(
    items: Indexable, keys: Keys, control: _core.Control, name: str, may_pack: bool = False
) -> Amounts:
    try:
        convert = _from_list if isinstance(items, list) else _from_array
        integers, scale = convert(items, control)
    except _BadItem as bad:
        position, fault = bad.args
        where = place(name, position, keys)
        raise InputError(f"{where} is {show(items[position])}, {fault}") from None
    if isinstance(integers, Printed):
        if may_pack and (packed := integers.packed(control)) is not None:
            return _LongFloats(packed, scale, keys, name, integers.signed_bits())
        integers = integers.boxed(control)
    return Amounts(integers, scale, keys, name)


def _from_list(items: Any, control: _core.Control) -> _Read:
    control.charge(8 * len(items))
    if (plain := _core.plain_numbers(items)) is not None:
        return (plain, WHOLE) if plain.dtype.kind == "i" else _from_floats(plain, control)
    kinds = set(map(type, items))
    if kinds == {int} and max(items) < TOO_LARGE and min(items) > -TOO_LARGE:
        return np.array(items, dtype=object), WHOLE
    if kinds in ({Decimal}, {Decimal, int}):
        control.require(_RATIO_BYTES * len(items))
        if scaled := scale_decimals(items):
            control.charge(boxed_bytes(scaled[0]))
            return scaled[0], Scale(Decimal, 10 ** scaled[1], scaled[1])
    if len(kinds) == 1 and isinstance(items[0], np.number):
        return _from_array(np.array(items), control)
    return _from_objects(items, kinds, control)


def _from_array(array: Any, control: _core.Control) -> _Read:
    kind = array.dtype.kind
    if len(array) == 0:
        return np.zeros(0, np.int64), Scale(float) if kind == "f" else WHOLE
    if kind == "f":
        return _from_floats(array, control)
    if kind == "O":
        control.require(8 * len(array))
        return _from_list(array.tolist(), control)
    if kind not in "iub":
        return _from_objects([array[0]], set(), control)  # which says what is wrong with it
    if kind == "u" and int(array.max()) > INT64_MAX:
        control.charge(object_bytes(len(array), 64))
        return array.astype(object), WHOLE
    if array.dtype != np.int64 or not (array.flags.c_contiguous and array.flags.aligned):
        control.charge(8 * len(array))
        array = np.array(array, dtype=np.int64)
    return without_lowest(array), WHOLE


def _from_floats(array: NDArray[Any], control: _core.Control) -> _Read:
    control.require(32 * len(array))
    if array.itemsize > 8:
        return _from_objects(array, {float}, control)
    if array.itemsize == 2:
        array = _halves_as_printed(array)
    if not (finite := np.isfinite(array)).all():
        raise _BadItem(int(finite.argmin()), "which is not a finite number")
    if array.itemsize == 8 and len(array) > _FEW_FLOATS and (scaled := scale_doubles(array)):
        control.charge(scaled[0].nbytes)
        return scaled[0], Scale(float, 10 ** scaled[1], scaled[1])
    digits, exponents = _core.printed_decimals(array)
    places = max(0, -int(exponents.min()))
    exponents += places
    scale = Scale(float, 10**places, places)
    if _core.shift_decimals(digits, exponents):
        control.charge(digits.nbytes)
        return digits, scale
    return Printed(array, digits, exponents), scale


def _halves_as_printed(halves: NDArray[Any]) -> NDArray[np.float64]:
    """Doubles that print as the half-precision floats do, of which there are only 2**16."""
    distinct, inverse = np.unique(halves.astype(np.float16).view(np.uint16), return_inverse=True)
    printed = [np.format_float_scientific(half, unique=True) for half in distinct.view(np.float16)]
    return np.array([float(text) for text in printed])[inverse]


def _from_objects(
    items: Indexable, kinds: set[type], control: _core.Control
) -> tuple[Integers, Scale]:
    control.require(_RATIO_BYTES * len(items))
    exact: list[int | Decimal | Fraction] = []
    try:
        for item in items:
            exact.append(exact_number(item))
    except InputError as fault:
        raise _BadItem(len(exact), str(fault)) from None
    scale = _common_scale(exact, kinds)
    largest = max(_bits(number) for number in (min(exact), max(exact)))
    control.charge(object_bytes(len(exact), largest + scale.denominator.bit_length()))
    ratios = (number.as_integer_ratio() for number in exact)
    return integer_array([top * (scale.denominator // bottom) for top, bottom in ratios]), scale


def _bits(number: int | Decimal | Fraction) -> int:
    return int(number).bit_length()


def _common_scale(exact: list[int | Decimal | Fraction], kinds: set[type]) -> Scale:
    """Mixed amounts take the first type of Fraction, Decimal, float and int that is among them."""
    exponents = {number.as_tuple().exponent for number in exact if isinstance(number, Decimal)}
    places = max(0, -min(map(int, exponents), default=0))
    denominators = {number.denominator for number in exact if isinstance(number, Fraction)}
    if not denominators:
        given_decimals = any(issubclass(kind, Decimal) for kind in kinds)
        kind: type[Amount] = Decimal if given_decimals else float if exponents else int
        return Scale(kind, 10**places, places)
    common = 10**places
    for denominator in denominators:
        common = math.lcm(common, denominator)
        if common > TOO_LARGE:
            raise ResourceError(
                f"the fractions' common denominator passes the limit of {MAX_DIGITS:,} digits; "
                "round them to Decimal or float"
            )
    return Scale(Fraction, common)
