"""Finds a step that nearly all items lie close to a multiple of, and bounds the optimum by it.

The step is only a guess, made in floating point. The bound is exact for any multiples.
"""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from sumfit import _core
from sumfit._engines.state import State

Floats = NDArray[np.float64]

_ITEM_WORK = 250  # sorting by amount for weight
_FIXED_WORK = 4e5  # NumPy's overhead on the smallest spectra
_MOST_OUTLIERS = 10
_WINDOW = 64  # items in one spectrum; chance coherence then stays under 0.5
_COHERENT = 0.7
_SAMPLE = 2048
_MOST_SUBDIVISIONS = 32


def lattice_work(state: State) -> float:
    return _FIXED_WORK + _ITEM_WORK * len(state.items)


def run_lattice(state: State, effort: float) -> None:
    items = state.items
    tried: set[int] = state.notes.setdefault("lattice", set())
    for weights in _weightings(state, effort):
        fits = int(weights.max()).bit_length() + int(items[-1]).bit_length() <= 126
        if fits and (key := hash(weights.tobytes())) not in tried:
            tried.add(key)
            _core.run_surrogate(state.instance, weights, effort, state.control)
            if state.done:
                return


def _weightings(state: State, effort: float) -> Iterator[NDArray[np.int64]]:
    items = state.items
    if "divisor" not in state.notes:
        exceptions = min(_MOST_OUTLIERS, len(items) // 4)
        divisor = _core.almost_common_divisor(state.instance, exceptions, state.control)
        state.notes["divisor"] = divisor
        if divisor > 1 and int(items[-1]) // divisor < 2**62:
            yield np.where(items % divisor == 0, items // divisor, -1).astype(np.int64)

    amounts = items.astype(np.float64)
    bins = 1 << int(np.clip(np.log2(effort / 200), 11, 21))
    if state.notes.get("bins") == bins:
        return
    state.notes["bins"] = bins
    for window in _windows(amounts):
        state.control.poll(20 * bins)
        step = _rough_step(window, bins)
        if step is not None and (step := _refine(amounts, window, step)) is not None:
            yield _weights(amounts, step)


def _windows(amounts: Floats) -> Iterator[Floats]:
    """Items around the median, from wide to narrow, so that one spans a handy number of steps."""
    middle = len(amounts) // 2
    stride = max(1, 3 * len(amounts) // (4 * _WINDOW))
    while True:
        reach = stride * _WINDOW // 2
        yield amounts[max(0, middle - reach) : middle + reach : stride]
        if stride == 1:
            return
        stride = max(1, stride // 16)


def _rough_step(window: Floats, bins: int) -> float | None:
    """The period of the strongest peak of the window's spectrum, if it stands out."""
    span = window[-1] - window[0]
    if len(window) < 16 or span <= 0:
        return None
    padding = 4
    cells = ((window - window[0]) * (bins // padding / span)).astype(np.int64)
    coherence = np.abs(np.fft.rfft(np.bincount(cells, minlength=bins))) / len(window)
    past_main_lobe = int(np.argmax(coherence < _COHERENT))
    coherence[:past_main_lobe] = 0
    # Harmonics are about as strong as the fundamental, which comes first.
    first = int(np.argmax(coherence >= 0.9 * coherence.max()))
    peak = first + int(np.argmax(coherence[first : first + padding]))
    return padding * span / peak if past_main_lobe and coherence[peak] >= _COHERENT else None


def _refine(amounts: Floats, window: Floats, step: float) -> float | None:
    """Fits a line through ever wider circles of items, then finds the step through zero."""
    sample = np.concatenate([window, amounts[:: len(amounts) // _SAMPLE + 1]])
    centre, radius = window[len(window) // 2], window[-1] - window[0]
    turns = np.exp(2j * np.pi * (window - centre) / step).sum()
    centre += step * np.angle(turns) / (2 * np.pi)
    while True:
        near = sample[np.abs(sample - centre) <= radius] - centre
        multiples = np.rint(near / step)
        fits = np.abs(near - multiples * step) < step / 4
        if fits.mean() < 0.8 or np.ptp(multiples[fits]) == 0:
            return None
        near, multiples = near[fits], multiples[fits]
        offsets = multiples - multiples.mean()
        step = float((offsets * near).sum() / (offsets * offsets).sum())
        centre += near.mean() - multiples.mean() * step
        if len(fits) == len(sample):
            break
        radius *= 4
    # A lattice that misses zero by a simple fraction of its step is part of a finer one.
    phase = Fraction(centre / step % 1)
    parts = next(
        (k for k in range(1, _MOST_SUBDIVISIONS) if abs(phase * k - round(phase * k)) < 0.1), 1
    )
    multiple = round(centre / step * parts)
    return centre / multiple if 0 < multiple < 2**50 else None


def _weights(amounts: Floats, step: float) -> NDArray[np.int64]:
    """The nearest multiples, and -1 for the few items that are much further from theirs."""
    multiples = np.minimum(np.rint(amounts / step), 2.0**61)
    misses = np.abs(amounts - multiples * step)
    usual = np.sort(misses)[max(len(misses) - _MOST_OUTLIERS - 1, len(misses) // 2)]
    outliers = misses > 4 * usual
    return np.where(outliers & (outliers.sum() <= _MOST_OUTLIERS), -1, multiples).astype(np.int64)
