"""How promptly long calls end on Ctrl-C and on time_limit, and the memory that they reach."""

import contextlib
import random
import signal
import time
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

import sumfit
from bench import families
from bench.peers import argsort
from bench.report import cell, duration, memory, table
from bench.session import Session

_SECONDS = 1.0  # after which a call is ended, one way or the other
_TICK = 0.005

Call = partial[Any]


def run(session: Session) -> str:
    lines = []
    for name, call in session.rows(_calls(session.quick).items()):
        ended = session.measure("Ctrl-C", partial(_longest_wait, call), session.own_cap)
        timed = session.measure("time_limit", partial(_timed, call), session.own_cap)
        late = timed.seconds - _SECONDS
        past = timed.fault or (duration(late) if late > 0 else "done in time")
        lines.append([name, ended.fault or duration(ended.answer), past, memory(ended)])
    page = table(["Call", "Longest wait for Ctrl-C", "Past a time_limit of 1 s", "MiB"], lines)
    if session.quick:
        return page
    one_sort = session.measure("numpy.argsort", partial(argsort, _many()), session.own_cap)
    return f"{page}\n\nOne sort of the 10^7 items, by `numpy.argsort`, takes {cell(one_sort)}."


def _many() -> NDArray[np.int64]:
    return np.random.default_rng(1).integers(1, 2**40, 10**7)


def _calls(quick: bool) -> dict[str, Call]:
    rng, numbers = random.Random(0), np.random.default_rng(0)
    wide = [rng.getrandbits(100) for _ in range(70)]
    calls = {
        f"{method}, 70 items of 100 bits": partial(sumfit.partition, wide, eps=0, method=method)
        for method in ("auto", "mitm")
    }
    if quick:
        return calls
    narrow, many = numbers.integers(1, 2**26, 400), _many()
    stock = numbers.integers(1, 1000, len(many))
    lattice = families.lattice_sparse(1e-7).values
    calls["bitset, 400 items of 26 bits"] = partial(sumfit.partition, narrow, method="bitset")
    calls["wu-chen, 70 items, eps = 1e-9"] = partial(
        sumfit.partition, wide, eps=1e-9, method="wu-chen"
    )
    for method in ("fft", "runs"):
        call = partial(sumfit.partition, lattice, eps=1e-7, method=method)
        calls[f"{method}, lattice_sparse(1e-7)"] = call
    return calls | {
        "12 parts, 70 items of 100 bits": partial(sumfit.partition, wide, 12, eps=0),
        "find_subsets, 70 items of 100 bits": partial(sumfit.find_subsets, wide, sum(wide) // 2),
        "subset_sums, 400 items of 26 bits": partial(sumfit.subset_sums, narrow, cap=2**31),
        "sumset, 10^6 members of 27 bits": partial(sumfit.sumset, *[many[: 10**6] >> 13] * 2),
        "auto, 10^7 items": partial(sumfit.partition, many),
        "auto, 10^7 floats": partial(sumfit.partition, numbers.random(len(many))),
        "auto, 10^7 items with counts": partial(sumfit.subset_sum, many, 2**62 + 1, counts=stock),
        "wu-chen, 10^7 items": partial(sumfit.partition, many, eps=1e-7, method="wu-chen"),
        "7 parts, 10^7 items": partial(sumfit.partition, many, 7),
        "find_subsets, 10^7 items": partial(sumfit.find_subsets, many, 2**55 + 1),
    }


def _longest_wait(call: Call) -> Callable[[], float]:
    """Signals arrive all the time: the longest gap between two handled ones is the worst case."""
    moments = [time.perf_counter()]

    def handle(*_: object) -> None:
        moments.append(time.perf_counter())
        if moments[-2] <= moments[0] + _SECONDS < moments[-1]:
            raise KeyboardInterrupt

    signal.signal(signal.SIGPROF, handle)
    signal.setitimer(signal.ITIMER_PROF, _TICK, _TICK)
    with contextlib.suppress(KeyboardInterrupt):
        call()
    signal.setitimer(signal.ITIMER_PROF, 0)
    moments.append(time.perf_counter())
    return lambda: max(later - earlier for earlier, later in pairwise(moments))


def _timed(call: Call) -> Callable[[], None]:
    try:
        call(time_limit=_SECONDS)
    except sumfit.ResourceError as error:
        if "time limit" not in str(error):  # which is how a call with no partial answer ends
            raise
    return lambda: None
