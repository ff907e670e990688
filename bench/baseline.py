"""The stated baseline and an independent oracle: baseline.cpp, compiled on first use."""

import ctypes
import functools
import subprocess
import tempfile
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

import numpy as np


@functools.cache
def load() -> ctypes.CDLL:
    """Compile and load the baseline. Call it once before timing anything."""
    source = Path(__file__).with_suffix(".cpp")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "baseline.so"
        flags = ["-O3", "-march=native", "-std=c++17", "-shared", "-fPIC"]
        subprocess.run(["g++", *flags, source, "-o", path], check=True)
        library = ctypes.CDLL(str(path))
    library.baseline.restype = ctypes.c_int64
    library.baseline.argtypes = [ctypes.c_void_p, *[ctypes.c_int64] * 3, ctypes.c_double]
    return library


def bracket(
    problem: str, values: Sequence[int], target: int, eps: float, seconds: float = 60
) -> tuple[int, int] | None:
    """Return (low, high) with low <= optimum <= high and low >= (1 - eps) * high.

    For "partition" pass target = sum(values) // 2. Returns None after `seconds`.
    """
    items = np.array(values, dtype=np.int64)
    if problem == "unbounded":
        layers = [items[(items > 0) & (items <= target)]]
        while layers[-1].size:
            layers.append(2 * layers[-1][layers[-1] <= target // 2])
        items = np.concatenate(layers)
    slack = int(Fraction(eps) * target)
    best = load().baseline(items.ctypes.data, items.size, target, slack, seconds)
    if best < 0:
        return None
    return (target - slack, target) if best >= target - slack else (best, best)
