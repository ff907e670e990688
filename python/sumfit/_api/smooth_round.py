"""Smooth rounding on its own (Lemma 6 of Wu and Chen)."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sumfit import _core
from sumfit._amounts import read_amounts
from sumfit._checks.errors import ResourceError
from sumfit._checks.maxima import MAX_FACTORS
from sumfit._checks.options import real_option, refuse_option, whole_option
from sumfit._integers.arrays import Integers
from sumfit._integers.sorting import group_starts, sort_stably, within
from sumfit._run.default_run import default_run

_SHIFTED_BITS = 96  # so that integer scales are finer than any eps that fits in memory
_MARGIN = 0.999  # covers the scales' conversion to floats
_LEAST_EPS = 1e-12


@dataclass(frozen=True, eq=False)
class SmoothRounding:
    """Value i is within eps of `scale[i] * factors[i].prod()`, relative to itself."""

    __module__ = "sumfit"

    scale: NDArray[np.float64]
    factors: NDArray[np.int64]

    def __repr__(self) -> str:
        count, factors = self.factors.shape
        scales = len(np.unique(self.scale))
        return f"SmoothRounding({count:,} values, {scales:,} scales, {factors} factors)"


def smooth_round(values: Any, eps: float, *, factors: int = 2) -> SmoothRounding:
    """Rounds each value to one of few scales times `factors` integers up to 4 / eps**(1/factors).

    Each power of two among the values has scales of its own. A negative value has a negative scale,
    and 0 has the scale 0. Time and memory grow as 1 / eps.
    """
    if not _LEAST_EPS <= (share := real_option(eps)) < 1:
        raise refuse_option("eps", eps, f"a number from {_LEAST_EPS} to below 1")
    count = whole_option("factors", factors, MAX_FACTORS)
    with default_run("use a larger eps") as control:
        amounts = read_amounts(values, control)
        control.require((16 * count + 64) * len(amounts.integers))
        distinct, places = _distinct(np.abs(amounts.integers))
        scales, rows = np.zeros(len(distinct)), np.ones((len(distinct), count), np.int64)
        start = len(within(distinct, 0))
        while start < len(distinct):
            end = len(within(distinct, 2 * int(distinct[start]) - 1))
            scales[start:end], rows[start:end] = _round_octave(
                distinct[start:end], amounts.scale.denominator, share, count, control
            )
            start = end
        return SmoothRounding(np.where(amounts.integers < 0, -1, 1) * scales[places], rows[places])


def _distinct(values: Integers) -> tuple[Integers, NDArray[np.int64]]:
    """As np.unique with its inverse, in steps short enough for Ctrl-C."""
    ascending, order = sort_stably(values)
    starts = group_starts(ascending)
    places = np.empty(len(values), np.int64)
    places[order] = np.repeat(np.arange(len(starts)), np.diff(starts, append=len(values)))
    return ascending[starts], places


def _round_octave(
    values: Integers, denominator: int, eps: float, count: int, control: _core.Control
) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
    shift = _SHIFTED_BITS - int(values[0]).bit_length()
    shifted = values.astype(object) << shift if shift >= 0 else values >> -shift
    largest = math.floor(_MARGIN * 4 * eps ** (-1 / count))
    tolerance = int(_MARGIN * eps * shifted[0])
    leading = ((1, largest),) * (count - 1)
    rounding = _core.smooth_round(shifted, tolerance, leading, largest, 2**62, control)
    unit = Fraction(2) ** -shift / denominator
    if not all(1e-300 < scale * unit < 1e300 for scale in rounding.scales):
        raise ResourceError("a scale does not fit a float; the values must be within 1e±280")
    scales = np.array([float(scale * unit) for scale in rounding.scales])
    return scales[rounding.scale_of], rounding.factors.reshape(-1, count)
