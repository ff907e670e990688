"""Planned single-precision FFTW, as a peer for sumsets. Nothing is planned or allocated twice."""

import functools
import importlib.util
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Wisdom = tuple[bytes, ...]


class Transforms:
    """Two forward transforms and an inverse one, on one thread, for products of `points` terms."""

    def __init__(self, points: int, seconds: float | None) -> None:
        import pyfftw

        self.size = pyfftw.next_fast_len(points)
        self.ones, self.counts = (pyfftw.empty_aligned(self.size, "float32") for _ in range(2))
        self.spectra = [pyfftw.empty_aligned(self.size // 2 + 1, "complex64") for _ in range(2)]
        self.is_sum = np.empty(self.size, bool)
        plan = functools.partial(pyfftw.FFTW, flags=["FFTW_MEASURE"], planning_timelimit=seconds)
        self.forward = [plan(self.ones, spectrum) for spectrum in self.spectra]
        self.inverse = plan(self.spectra[0], self.counts, direction="FFTW_BACKWARD")
        self.ones.fill(0)
        self.used = 0  # how many of `ones` may not be zero


@functools.cache
def plan(points: int, seconds: float | None) -> Wisdom:
    """Measures FFTW's plans, for at most about `seconds` each. It takes minutes at 2^22 points."""
    if importlib.util.find_spec("pyfftw") is None:
        return ()
    import pyfftw

    Transforms(points, seconds)
    return tuple(pyfftw.export_wisdom())


@functools.cache
def _planned(points: int, wisdom: Wisdom, seconds: float | None) -> Transforms:
    """A worker's first call pays for this, and only its later calls are timed."""
    import pyfftw

    pyfftw.import_wisdom(wisdom)
    return Transforms(points, seconds)


def planned(points: int, seconds: float | None) -> Callable[[], Transforms]:
    """Plans here and now. What it returns can be sent to a worker."""
    return functools.partial(_planned, points, plan(points, seconds), seconds)


def sumset(a: NDArray[np.int64], b: NDArray[np.int64], fftw: Transforms) -> NDArray[np.int64]:
    for members, forward in zip((a, b), fftw.forward, strict=True):
        fftw.ones[: fftw.used] = 0
        fftw.ones[members] = 1
        fftw.used = members.max() + 1
        forward.execute()
    fftw.spectra[0] *= fftw.spectra[1]
    fftw.inverse.execute()  # which leaves each count times the size
    return np.flatnonzero(np.greater(fftw.counts, fftw.size / 2, out=fftw.is_sum))


def transform_only(get: Callable[[], Transforms]) -> Callable[[], Any]:
    fftw = get()
    for each in (*fftw.forward, fftw.inverse):
        each.execute()
    return lambda: "FFTW"
