"""How promptly long calls end on Ctrl-C and on time_limit, and the memory that they reach."""

import contextlib
import math
import random
import signal
import time
from collections.abc import Callable
from decimal import Decimal
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

import sumfit
from bench import families, orders
from bench.cells import cell, duration, memory, value_of
from bench.ledgers import ledger
from bench.peers import argsort
from bench.results import Table, Tables
from bench.session import Session
from bench.worst import FOUND

_SECONDS = 1.0  # after which a call is ended, one way or the other
_TICK = 0.005
_WAIT, _LATE, _IN_TIME = "Longest wait for Ctrl-C", "Past its time_limit", "done in time"

Call = partial[Any]

_LONG_INPUT: dict[str, Callable[[np.random.Generator], Call]] = {
    "time_limit=0, 10^7 ints": lambda rng: partial(sumfit.partition, _many()),
    "time_limit=0, 10^7 ints in 7 parts": lambda rng: partial(sumfit.partition, _many(), 7),
    "time_limit=0, 10^7 floats of 17 digits": lambda rng: partial(
        sumfit.partition, rng.random(10**7)
    ),
    "time_limit=0, 10^6 Decimals": lambda rng: partial(
        sumfit.partition, [Decimal(each) / 100 for each in rng.integers(1, 10**9, 10**6).tolist()]
    ),
    "time_limit=0, 10^6 floats to pack": lambda rng: partial(sumfit.pack, rng.random(10**6), 1),
}


def run(session: Session) -> Tables:
    table, sort, reading = Table(), Table(), Table()
    for name, call in session.rows(_calls(session.quick).items()):
        ended = session.measure("Ctrl-C", partial(_longest_wait, call), session.own_cap)
        timed = session.measure("time_limit", partial(_timed, call), session.own_cap)
        late = timed.seconds - _SECONDS
        table[name] = {
            _WAIT: ended.fault or duration(ended.answer),
            _LATE: timed.fault or (duration(late) if late > 0 else _IN_TIME),
            "MiB": memory(ended),
        }
    if not session.quick:
        outcome = session.measure("numpy.argsort", partial(argsort, _many()), session.own_cap)
        sort["numpy.argsort of the 10^7 items"] = {_WAIT: cell(outcome)}
        for name, make in session.rows(_LONG_INPUT.items()):
            job = partial(_timed, make(np.random.default_rng(0)), 0)
            reading[name] = {_LATE: cell(session.measure("time_limit=0", job, session.own_cap))}
    return {"rows": table, "yardstick": sort, "reading": reading}


def summary(tables: Tables) -> Table:
    """The worst of the calls on much input, and of the others."""
    table = Table()
    for is_large, input_size in (False, "up to 10^6 items"), (True, "10^7 items"):
        rows = [row for name, row in tables["rows"].items() if ("10^7" in name) == is_large]
        cells = {column: [row[column] for row in rows] for column in (_WAIT, _LATE)}
        table[f"the worst of {len(rows)} calls on {input_size}"] = {
            column: _worst(own) for column, own in cells.items()
        }
    return table | tables.get("yardstick", {}) | tables.get("reading", {})


def _worst(cells: list[object]) -> str:
    """The longest time, and every fault."""
    times = [each for each in cells if not math.isnan(value_of(each))]
    faults = [f"one {each}" for each in cells if each not in times and each != _IN_TIME]
    return "; ".join([str(max(times, key=value_of, default="-")), *faults])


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
    strays = FOUND["many_spread_and_strays"](1e-7).values
    calls["wu-chen, many_spread_and_strays(1e-7)"] = partial(
        sumfit.partition, strays, eps=1e-7, method="wu-chen"
    )
    order, book = orders.floats(100_000, 0.25, 0.5), ledger(3000, 10)
    for method in ("fft", "runs"):
        call = partial(sumfit.partition, lattice, eps=1e-7, method=method)
        calls[f"{method}, lattice_sparse(1e-7)"] = call
    return calls | {
        "12 parts, 70 items of 100 bits": partial(sumfit.partition, wide, 12, eps=0),
        "find_subsets, 70 items of 100 bits": partial(sumfit.find_subsets, wide, sum(wide) // 2),
        "pack, 100,000 floats": partial(sumfit.pack, order.sizes, 1, eps=0),
        "pack, 400 items of 25 bits": partial(sumfit.pack, narrow // 4 + 2**24, 2**26, eps=0),
        "reconcile, 3,000 invoices": partial(sumfit.reconcile, **book.arguments()),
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


def _timed(call: Call, seconds: float = _SECONDS) -> Callable[[], None]:
    try:
        call(time_limit=seconds)
    except sumfit.ResourceError as error:
        if "time limit" not in str(error):  # which is how a call with no partial answer ends
            raise
    return lambda: None
