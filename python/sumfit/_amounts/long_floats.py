"""Floats whose printed digits, on one scale, pass 64 bits. Most computed floats are such."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sumfit import _core
from sumfit._integers.arrays import Integers, object_bytes

_DIGITS_BITS = 57  # a double prints with 17 digits at most


@dataclass(slots=True)
class Printed:
    """Each of `floats` is its `digits` times ten to its exponent, in units of the scale."""

    floats: NDArray[Any]
    digits: NDArray[np.int64]
    exponents: NDArray[np.int16]

    def packed(self, control: _core.Control) -> Integers | None:
        """None unless they are doubles whose magnitudes the engines can add up."""
        if self.floats.dtype != np.float64:
            return None
        kept = 40 * len(self.floats)  # with the signed bits, and a sorted copy
        control.require(kept)
        if (packed := _core.packed_decimals(self.digits, self.exponents)) is not None:
            control.charge(kept)
        return packed

    def signed_bits(self) -> Integers:
        """The bits of each magnitude, which ascend as it does, with the float's sign."""
        bits: Integers = np.abs(self.floats).view(np.int64)
        np.negative(bits, out=bits, where=self.floats < 0)
        return bits

    def boxed(self, control: _core.Control) -> Integers:
        widest, size = int(self.exponents.max()), len(self.floats)
        boxed_bytes = object_bytes(size, _DIGITS_BITS + widest * math.log2(10))
        control.require(boxed_bytes + 24 * size)
        control.charge(boxed_bytes)
        powers = np.array([10**exponent for exponent in range(widest + 1)], dtype=object)
        integers: Integers = powers[self.exponents] * self.digits
        return integers


def decoded(bits: Integers, places: int) -> Integers:
    """The packed integers of magnitudes that have been packed before."""
    digits, exponents = _core.printed_decimals(bits.view(np.float64))
    packed = _core.packed_decimals(digits, exponents + places)
    assert packed is not None
    return packed
