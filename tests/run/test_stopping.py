"""Every method ends on time_limit and on Ctrl-C, and works afterwards. bench/ shows how soon."""

import random
import signal
from functools import partial

import numpy as np
import pytest
from promises import check_split

import sumfit
from bench import families, ledgers, orders, worst

RNG = random.Random(0)
WIDE = [RNG.getrandbits(100) for _ in range(70)]
NARROW = [2**23 + RNG.getrandbits(22) for _ in range(201)]
LATTICE = families.lattice_sparse(1e-7).values
SPLITS = {
    "auto": (WIDE, {"eps": 0}),
    "mitm": (WIDE, {"eps": 0}),
    "bitset": (NARROW, {"eps": 0}),
    "runs": (LATTICE, {"eps": 1e-7}),
    "fft": (LATTICE, {"eps": 1e-7}),
    "wu-chen": (worst.FOUND["many_spread_and_strays"](1e-7).values, {"eps": 1e-7}),
}
MEMBERS = np.random.default_rng(0).integers(0, 2**26, 10**5)
LONG_CALLS = {
    method: partial(sumfit.partition, values, method=method, **options)
    for method, (values, options) in SPLITS.items()
} | {
    "parts": partial(sumfit.partition, WIDE, 12, eps=0),
    "shares": partial(sumfit.partition, WIDE, [3, 2, 1], eps=0),
    "pack": partial(sumfit.pack, orders.planted(6, 30, 10**9).sizes, 10**9, eps=0),
    "reconcile": partial(sumfit.reconcile, **ledgers.ledger(200, paid=1).arguments()),
    "max_items": partial(sumfit.subset_sum, WIDE, sum(WIDE) // 3, max_items=20, eps=0),
    "find_subsets": partial(sumfit.find_subsets, WIDE, sum(WIDE) // 2),
    "sumset": partial(sumfit.sumset, MEMBERS, MEMBERS, MEMBERS),
    "subset_sums": partial(sumfit.subset_sums, WIDE, eps=1e-8),
}


@pytest.mark.parametrize("method", SPLITS)
@pytest.mark.parametrize("time_limit", [0, 0.01])
def test_a_time_limit_hands_over_a_sound_and_sensible_split(method, time_limit):
    values = SPLITS[method][0]
    split = LONG_CALLS[method](time_limit=time_limit)
    check_split(split, values, 2)
    assert split.status == "stopped"
    assert split.difference <= 2 * max(values)


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer signal")
@pytest.mark.parametrize("name", LONG_CALLS)
def test_ctrl_c_ends_a_call_and_the_next_one_works(name):
    previous = signal.signal(signal.SIGPROF, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_PROF, 0.05)  # of CPU time, which a busy machine leaves alone
    try:
        with pytest.raises(KeyboardInterrupt):
            LONG_CALLS[name]()
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, previous)
    method = name if name in SPLITS else "auto"
    assert sumfit.partition([18, 12, 22, 22], eps=1e-3, method=method).difference == 6
