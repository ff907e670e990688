"""The kernels against FFTW, SciPy and Python's integers, and what a point costs."""

import os
import random
import zlib
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

import sumfit
from bench import fftw
from bench.cells import SKIPPED, beside, cell, speedup
from bench.measure import Outcome
from bench.results import Cells, Table, Tables, with_columns
from bench.session import Session
from sumfit import _core

Ints = NDArray[np.int64]
Reader = Callable[[], Any]
Planned = Callable[[], fftw.Transforms]

BACKENDS = {
    "avx512": {},
    "avx2": {"SUMFIT_NO_AVX512": "1"},
    "pocketfft": {"SUMFIT_PORTABLE": "1"},
}
_LONGEST_PLANNED = 2**22  # FFTW measures plans for two minutes here, and longer beyond


def run(session: Session) -> Tables:
    rows = dict([*_against_fftw(session), *_against_others(session)])
    return {"rows": rows, "each point": _points(session)}


def summary(tables: Tables) -> Table:
    return with_columns(tables["rows"], ["sumfit", "Peer", "Its time", "Ratio"])


def _against_fftw(session: Session) -> Iterator[tuple[str, Cells]]:
    rows = [
        (f"sumset, 2^{bits} points, {kind}, on one AVX2 core", (2**bits, make_set))
        for bits in ((16,) if session.quick else (20, 22))
        for kind, make_set in {"holey": _holey_set, "random": _random_set}.items()
    ]
    for name, (points, make_set) in session.rows(rows):
        a, b = (make_set(points // 2, seed) for seed in (1, 2))
        ours = session.measure("sumfit", partial(_sumset_on_avx2, a, b), session.own_cap)
        theirs = _measure_fftw(session, partial(_fftw_sumset, a, b), points)
        peer = "FFTW, single precision"
        if not ours.fault and not theirs.fault and ours.answer != theirs.answer:
            if ours.answer != _fftconvolve(a, b)():
                raise AssertionError(f"{name}: sumfit disagrees with FFTW and with SciPy")
            peer += " (wrong sums)"
        yield name, beside(ours, {peer: theirs})


def _measure_fftw(session: Session, job: Callable[[Planned], Reader], points: int) -> Outcome:
    planned = fftw.planned(points, 0.1 if session.quick else None)
    cap = session.own_cap
    return session.measure("FFTW", partial(job, planned), cap, "pyfftw", repeat_under=cap)


def _against_others(session: Session) -> Iterator[tuple[str, Cells]]:
    bits, items = (18, 200) if session.quick else (22, 1000)
    a, b = (_holey_set(2 ** (bits - 1), seed) for seed in (1, 2))
    values = random.Random(0).choices(range(1, 10**6 + 1), k=items)
    rows = [
        (
            f"sumset, 2^{bits} points, holey",
            (
                partial(_sumset, a, b),
                "scipy.signal.fftconvolve",
                partial(_fftconvolve, a, b),
                "scipy",
            ),
        ),
        (
            f"subset_sums, {items:,} items up to 10^6",
            (partial(_subset_sums, values), "shift-and-or", partial(_shift_or, values), "sumfit"),
        ),
    ]
    for name, (job, peer, peer_job, package) in session.rows(rows):
        ours = session.measure("sumfit", job, session.own_cap)
        theirs = session.measure(peer, peer_job, 4 * session.own_cap, package)
        if not ours.fault and not theirs.fault and ours.answer != theirs.answer:
            raise AssertionError(f"{name}: sumfit and {peer} disagree")
        yield name, beside(ours, {peer: theirs})


def _holey_set(size: int, seed: int) -> Ints:
    """Half the numbers that are 0 or 1 modulo 7. No stretch of them or of their sums is full."""
    numbers = np.arange(size)
    return numbers[(numbers % 7 < 2) & (np.random.default_rng(seed).random(size) < 0.5)]


def _random_set(size: int, seed: int) -> Ints:
    """Half of all numbers. Nearly every integer in range is a sum of two."""
    return np.flatnonzero(np.random.default_rng(seed).random(size) < 0.5)


def _digest(members: Ints) -> tuple[int, int]:
    return len(members), zlib.crc32(members.astype(np.int64).data)


def _sumset(a: Ints, b: Ints) -> Reader:
    return partial(_digest, sumfit.sumset(a, b))


def _fftconvolve(a: Ints, b: Ints) -> Reader:
    from scipy.signal import fftconvolve

    def indicator(members: Ints) -> NDArray[np.float64]:
        ones = np.zeros(members.max() + 1)
        ones[members] = 1
        return ones

    return partial(_digest, np.flatnonzero(fftconvolve(indicator(a), indicator(b)) > 0.5))


def _sumset_on_avx2(a: Ints, b: Ints) -> Reader:
    os.environ.update(BACKENDS["avx2"])
    return partial(_digest, sumfit.sumset(a, b, threads=1))


def _fftw_sumset(a: Ints, b: Ints, planned: Planned) -> Reader:
    return partial(_digest, fftw.sumset(a, b, planned()))


def _subset_sums(values: list[int]) -> Reader:
    sums = sumfit.subset_sums(values)
    return lambda: (len(sums), [total in sums for total in _probes(values)])


def _shift_or(values: list[int]) -> Reader:
    sums = 1
    for value in sorted(values):  # the order that keeps the integer shortest
        sums |= sums << value

    def read() -> tuple[int, list[bool]]:
        octets = sums.to_bytes(sum(values) // 8 + 1, "little")
        return sums.bit_count(), [bool(octets[t // 8] >> t % 8 & 1) for t in _probes(values)]

    return read


def _probes(values: list[int]) -> list[int]:
    """Totals near both ends, where some are sums and some are not."""
    low = range(0, 300_000, 97)
    return [*low, *(sum(values) - total for total in low)]


def _points(session: Session) -> Table:
    sizes = {"2^16": 2**16, "2^20": 2**20, "2^20 + 128": 2**20 + 128}
    sizes |= {} if session.quick else {"2^22": 2**22, "2^24": 2**24}
    table = Table()
    for name, points in session.rows(sizes.items()):
        a, b = np.random.default_rng(0).integers(2**64, size=(2, points // 128), dtype=np.uint64)
        bare = SKIPPED
        if points <= _LONGEST_PLANNED:
            bare = _per_point(_measure_fftw(session, fftw.transform_only, points), points)
        for backend in BACKENDS:
            jobs = (partial(_convolve, a, b, backend, threads) for threads in (1, 2))
            one, two = (
                _per_point(session.measure(backend, job, session.own_cap), points) for job in jobs
            )
            if one.fault or one.answer == backend:  # or else this processor lacks it
                table[f"a point of {name}, {backend}"] = {
                    "sumfit": cell(one),
                    "2 threads": cell(two),
                    "FFTW": cell(bare),
                    "Ratio to FFTW": speedup(one, bare),
                }
    return table


def _convolve(a: NDArray[np.uint64], b: NDArray[np.uint64], backend: str, threads: int) -> Reader:
    os.environ.update(BACKENDS[backend])  # read once, and each job has a new process
    _core.convolve_bits(a, b, _core.Control(float("inf"), 2**40, threads, None))
    return _core.convolution_backend


def _per_point(outcome: Outcome, points: int) -> Outcome:
    return replace(outcome, seconds=outcome.seconds / points)
