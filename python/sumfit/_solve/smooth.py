"""Smooth rounding of positive integers that lie within a factor of two."""

import math
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from sumfit import _core
from sumfit._checks.errors import ResourceError
from sumfit._integers.arrays import Integers, object_bytes
from sumfit._run.batches import batches

_SHIFTED_BITS = 96  # so that integer scales are finer than any eps that fits in memory
_MARGIN = 0.999  # covers the scales' conversion to floats
_ANY_NUMBER_OF_SCALES = 2**62
# For the progress bar only: within about 3 times the counted work, at two factors and eps from 1e-3
# to 1e-6.
_ITEM_WORK = 300
_CELL_WORK = 40


def octave_work(count: int, eps: float) -> float:
    return _ITEM_WORK * count + _CELL_WORK / eps


def round_octave(
    values: Integers, denominator: int, eps: float, factors: int, control: _core.Control
) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
    """For each of the ascending `values / denominator`, its scale and its row of factors."""
    shift = _SHIFTED_BITS - int(values[0]).bit_length()
    size = object_bytes(len(values), _SHIFTED_BITS)
    control.charge(size)
    shifted = np.empty(len(values), object)
    for batch in batches(len(values), control):
        exact = values[batch].astype(object)
        shifted[batch] = exact << shift if shift >= 0 else exact >> -shift
    largest = math.floor(_MARGIN * 4 * eps ** (-1 / factors))
    tolerance = int(_MARGIN * eps * shifted[0])
    leading = ((1, largest),) * (factors - 1)
    rounding = _core.smooth_round(
        shifted, tolerance, leading, largest, _ANY_NUMBER_OF_SCALES, control
    )
    control.refund(size)
    unit = Fraction(2) ** -shift / denominator
    if not all(1e-300 < scale * unit < 1e300 for scale in rounding.scales):
        raise ResourceError("a scale does not fit a float; the values must be within 1e±280")
    scales = np.array([float(scale * unit) for scale in rounding.scales])
    return scales[rounding.scale_of], rounding.factors.reshape(-1, factors)
