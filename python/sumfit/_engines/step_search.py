"""Guesses, in floating point, a lattice that nearly all amounts lie close to."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_WINDOW = 64  # items in one spectrum
_SMALLEST_WINDOW = 16
_PADDING = 4
_SAMPLE = 2048


@dataclass(frozen=True)
class Lattice:
    step: float
    origin: float  # one of its points, among the amounts
    typical_miss: float


def find_lattices(amounts: Floats, bins: int) -> Iterator[Lattice]:
    """`amounts` ascend. Steps down to a tenth of `bins` across a window can be seen."""
    for window in _windows(amounts):
        step = _rough_step(window, bins)
        if step is not None and (lattice := _refine(amounts, window, step)) is not None:
            yield lattice


def _windows(amounts: Floats) -> Iterator[Floats]:
    """Items around the median, from wide to narrow, so that one spans a handy number of steps."""
    middle = len(amounts) // 2
    stride = max(1, 3 * len(amounts) // (4 * _WINDOW))
    while True:
        reach = stride * _WINDOW // 2
        window = amounts[max(0, middle - reach) : middle + reach : stride]
        yield window
        if stride == 1:
            break
        stride = max(1, stride // 16)
    if len(window) > 2 * _SMALLEST_WINDOW:
        start = int(np.argmin(window[_SMALLEST_WINDOW:] - window[:-_SMALLEST_WINDOW]))
        yield window[start : start + _SMALLEST_WINDOW]


def _rough_step(window: Floats, bins: int) -> float | None:
    """The period of the strongest peak of the window's spectrum, if it stands out."""
    if len(window) < _SMALLEST_WINDOW or (span := float(window[-1] - window[0])) <= 0:
        return None
    coherent = 0.7 if len(window) > 2 * _SMALLEST_WINDOW else 0.85  # chance seldom gets there
    cells = ((window - window[0]) * (bins // _PADDING / span)).astype(np.int64)
    coherence = np.abs(np.fft.rfft(np.bincount(cells, minlength=bins))) / len(window)
    past_main_lobe = int(np.argmax(coherence < 0.7))
    coherence[:past_main_lobe] = 0
    # Harmonics are about as strong as the fundamental, which comes first.
    first = int(np.argmax(coherence >= 0.9 * coherence.max()))
    peak = first + int(np.argmax(coherence[first : first + _PADDING]))
    return _PADDING * span / peak if past_main_lobe and coherence[peak] >= coherent else None


def _refine(amounts: Floats, window: Floats, step: float) -> Lattice | None:
    """Fits a line through ever wider circles of items."""
    sample = np.concatenate([window, amounts[:: len(amounts) // _SAMPLE + 1]])
    centre, radius = window[len(window) // 2], window[-1] - window[0]
    turns = np.exp(2j * np.pi * (window - centre) / step).sum()
    centre += step * np.angle(turns) / (2 * np.pi)
    last_circles = 2  # the second drops strays that the first let in
    while last_circles:
        near = sample[np.abs(sample - centre) <= radius] - centre
        last_circles -= len(near) == len(sample)
        multiples = np.rint(near / step)
        misses = np.abs(near - multiples * step)
        typical_miss = float(np.sort(misses)[len(misses) // 2])
        # A distant stray would tilt the line, so it must be about as close as the others are.
        fits = misses < min(step / 4, 10 * typical_miss + step * 1e-6)
        if (misses < step / 4).mean() < 0.8 or np.ptp(multiples[fits]) == 0:
            return None
        near, multiples = near[fits], multiples[fits]
        offsets = multiples - multiples.mean()
        step = float((offsets * near).sum() / (offsets * offsets).sum())
        centre += near.mean() - multiples.mean() * step
        radius *= 4
    return Lattice(step, float(centre), typical_miss)
