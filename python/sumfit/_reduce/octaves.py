"""Smooth rounding (Lemma 6 of Wu and Chen) of any integers, a power of two at a time."""

import math

import numpy as np
from numpy.typing import NDArray

from sumfit import _core
from sumfit._integers.arrays import Indices, Integers, boxed_bytes
from sumfit._integers.sorting import group_starts, sort_stably, up_to
from sumfit._solve.smooth import octave_work, round_octave

_ITEM_BYTES = 80  # the magnitudes, their order, the scales, and the passes that make them


def round_by_octaves(
    integers: Integers, denominator: int, eps: float, factors: int, control: _core.Control
) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
    """For each `integers[i] / denominator`, its scale and its row of factors."""
    control.charge((16 * factors + _ITEM_BYTES) * len(integers) + 2 * boxed_bytes(integers))
    distinct, places = _distinct(np.abs(integers))
    octaves = _octaves(distinct, control)
    work = sum(octave_work(octave.stop - octave.start, eps) for octave in octaves)
    control.begin_stage("rounding", work, math.inf)
    scales, rows = np.zeros(len(distinct)), np.ones((len(distinct), factors), np.int64)
    for octave in octaves:
        control.check()
        scales[octave], rows[octave] = round_octave(
            distinct[octave], denominator, eps, factors, control
        )
    return np.where(integers < 0, -1, 1) * scales[places], rows[places]


def _distinct(values: Integers) -> tuple[Integers, Indices]:
    """As np.unique with its inverse, in steps short enough for Ctrl-C."""
    ascending, order = sort_stably(values)
    starts = group_starts(ascending)
    places = np.empty(len(values), np.int64)
    places[order] = np.repeat(np.arange(len(starts)), np.diff(starts, append=len(values)))
    return ascending[starts], places


def _octaves(ascending: Integers, control: _core.Control) -> list[slice]:
    """Stretches of the positive values, in each of which none is twice the first."""
    octaves, start = [], len(up_to(ascending, 0))
    while start < len(ascending):
        control.check()
        end = len(up_to(ascending, 2 * int(ascending[start]) - 1))
        octaves.append(slice(start, end))
        start = end
    return octaves
