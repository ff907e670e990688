"""Arrays of exact integers: int64 where all fit, else Python ints in an object array.

Long floats on their way to the engines are packed instead, in the core's own 128-bit integers.
Those can only be sliced, compared for equality and handed to the functions here that say so.
"""

import math
import sys
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sumfit import _core

Integers = NDArray[Any]  # int64, or Python ints in an object array when one does not fit
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]

INT64_MAX = 2**63 - 1


def integer_array(numbers: Sequence[int]) -> Integers:
    """-2**63 counts as too wide, so that negating an int64 array never wraps."""
    try:
        array = np.array(numbers, dtype=np.int64)
    except OverflowError:
        return np.array(numbers, dtype=object)
    return without_lowest(array)


def without_lowest(array: Integers) -> Integers:
    return array.astype(object) if _core.extremes(array)[0] < -INT64_MAX else array


def narrowed(integers: Integers) -> Integers:
    """The same numbers as int64, if they all fit."""
    if integers.dtype != object:
        return integers
    try:
        return without_lowest(integers.astype(np.int64))
    except OverflowError:
        return integers


def is_packed(integers: Integers) -> bool:
    return integers.dtype.kind == "V"


def unpack_one(element: Any) -> int:
    return int.from_bytes(element.tobytes(), sys.byteorder, signed=True)


def exact_sum(integers: Integers) -> int:
    """They may be packed."""
    if (kind := integers.dtype.kind) == "O":
        return int(integers.sum())
    return _core.packed_sum(integers) if kind == "V" else _core.exact_sum(integers)


def least_sum(integers: Integers) -> int:
    """Of any subset: the sum of the negative ones."""
    return exact_sum(integers[integers < 0])


def summable(counts: Integers) -> Integers:
    """The same non-negative numbers, in a type that holds any sum of them."""
    return counts.astype(object) if exact_sum(counts) > INT64_MAX else counts


def object_bytes(count: int, bits: float) -> int:
    """The size of an object array of `count` Python ints of `bits` bits."""
    return count * (48 + int(bits) // 7)


def boxed_bytes(integers: Integers) -> int:
    """What a copy of the numbers takes, beyond eight bytes each."""
    if integers.dtype != object:
        return 0
    return object_bytes(len(integers), largest_magnitude(integers).bit_length())


def largest_magnitude(integers: Integers) -> int:
    if integers.dtype == object:
        return int(max(integers.max(initial=0), -integers.min(initial=0)))
    lowest, highest = _core.extremes(integers)
    return max(-lowest, highest, 0)


def product(left: Integers, right: Integers) -> Integers:
    """Elementwise and exact."""
    if largest_magnitude(left) * largest_magnitude(right) > INT64_MAX:
        left, right = left.astype(object), right.astype(object)
    products: Integers = left * right
    return products


def stretched(integers: Integers, factor: int, shift: int) -> Integers:
    """`integers * factor + shift`, exactly."""
    if factor == 1 and shift == 0:
        return integers
    is_wide = (largest_magnitude(integers) + 1) * factor + abs(shift) > INT64_MAX
    result: Integers = (integers.astype(object) if is_wide else integers) * factor + shift
    return result


def common_divisor(integers: Integers) -> int:
    """1 where all are zero. A few elements nearly always settle it."""
    leading = math.gcd(*integers[:16].tolist())
    if leading == 1:
        return 1
    if leading.bit_count() == 1:  # as after a shift; a gcd costs thirty times an OR
        bits = int(np.bitwise_or.reduce(integers))
        return bits & -bits
    return abs(int(np.gcd.reduce(integers, initial=leading))) or 1


def sum_at(values: Integers, indices: Indices) -> int:
    """They may be packed."""
    return (
        exact_sum(values[indices]) if values.dtype.kind in "OV" else _core.sum_at(values, indices)
    )


def weighted_sum(values: Integers, copies: Integers) -> int:
    used = np.flatnonzero(copies)
    return exact_sum(product(values[used], copies[used]))


def running_sums(values: Integers) -> Integers:
    """Of non-negative values, without overflow."""
    return np.cumsum(values, dtype=object if exact_sum(values) > INT64_MAX else np.int64)


def run_sums(integers: Integers, lengths: NDArray[np.int64]) -> list[int]:
    """The exact sum of each run of consecutive elements."""
    if largest_magnitude(integers) * len(integers) > INT64_MAX:
        integers = integers.astype(object)
    running = np.concatenate([np.zeros(1, integers.dtype), integers.cumsum()])
    ends = lengths.cumsum()
    sums: list[int] = (running[ends] - running[ends - lengths]).tolist()
    return sums
