"""sumset, subset_sums and smooth_round keep to the four limits, and have no partial answer."""

import math
import pickle
import random
import time
import tracemalloc
from functools import partial

import numpy as np
import pytest

from sumfit import InputError, ResourceError, _core, smooth_round, subset_sums, sumset
from sumfit._solve import sumset as two_sets

RNG = random.Random(0)


def numbers(count, bits):
    return [RNG.getrandbits(bits) for _ in range(count)]


# Each way through the three functions, under the name of the stage that does its work.
CALLS = {
    "adding: bitsets": partial(sumset, numbers(3000, 19), numbers(3000, 19)),
    "adding: many sets": partial(sumset, *[[0, 1]] * 300),
    "listing: pairs": partial(sumset, numbers(800, 50), numbers(800, 50)),
    "listing: wide pairs": partial(sumset, numbers(200, 90), numbers(200, 90)),
    "adding: exact sums": partial(subset_sums, [1, *range(4000, 6400, 4)], cap=2**19),
    "adding: approximate sums": partial(subset_sums, numbers(200, 40), eps=1e-4),
    "adding: few sums far apart": partial(subset_sums, numbers(16, 55)),
    "rounding: one octave": partial(smooth_round, range(2**30, 2**31, 2**16), 1e-4),
    "rounding: many octaves": partial(smooth_round, [3**i for i in range(300)], 0.1),
}
SMALL = [partial(sumset, [1], [2]), partial(subset_sums, [1]), partial(smooth_round, [1], 0.1)]


@pytest.mark.parametrize("call", SMALL)
@pytest.mark.parametrize("limit", ["time_limit", "memory_limit", "threads", "progress"])
def test_a_bad_limit_is_named(call, limit):
    with pytest.raises(InputError, match=f"{limit} is -1"):
        call(**{limit: -1})


@pytest.mark.parametrize("call", SMALL)
def test_no_time_is_an_error_that_names_the_limit(call):
    with pytest.raises(ResourceError, match=r"time limit of 0 s.*higher time_limit") as caught:
        call(time_limit=0)
    assert caught.value.best is None


@pytest.mark.parametrize("name", CALLS)
def test_time_that_runs_out_within_a_stage_ends_it(name):
    def dawdle(stage, *_):
        time.sleep(0.1 if name.startswith(stage) else 0)

    with pytest.raises(ResourceError, match=r"time limit of 0\.1 s"):
        CALLS[name](time_limit=0.1, progress=dawdle)


@pytest.mark.parametrize("name", CALLS)
def test_progress_names_the_stage_and_limits_leave_the_answer_alone(name):
    def contents(answer):
        answer = answer.to_numpy() if hasattr(answer, "to_numpy") else answer
        return getattr(answer, "factors", answer).tolist()

    reports = []
    limited = CALLS[name](time_limit=600, threads=1, progress=lambda *each: reports.append(each))
    assert contents(limited) == contents(CALLS[name]())
    assert {stage for stage, _, _ in reports} == {"reading", name.partition(":")[0]}
    assert all(0 <= fraction <= 1 and gap == math.inf for _, fraction, gap in reports)


@pytest.mark.parametrize("call", SMALL)
def test_what_progress_raises_ends_the_call(call):
    with pytest.raises(ZeroDivisionError):
        call(progress=lambda *_: 1 / 0)


@pytest.mark.parametrize("name", CALLS)
def test_python_side_memory_stays_within_the_limit(name):
    limit, refusal = 2**18, ""
    while refusal is not None:
        tracemalloc.start()
        try:
            CALLS[name](memory_limit=limit)
            refusal = None
        except ResourceError as error:
            refusal = str(error)
        finally:
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
        assert peak <= limit <= 2**28
        assert refusal is None or "set memory_limit to" in refusal
        assert CALLS[name].func is not sumset or "eps" not in (refusal or "")
        limit *= 2


@pytest.mark.parametrize("copy", [lambda sums: sums, lambda sums: pickle.loads(pickle.dumps(sums))])
def test_a_set_keeps_its_memory_limit_and_threads_and_nothing_else(copy, monkeypatch):
    powers = [2**i for i in range(21)]
    sums = copy(subset_sums(powers, time_limit=60, memory_limit=2**23, threads=3, progress=print))
    controls, control = [], _core.Control
    monkeypatch.setattr(_core, "Control", lambda *given: controls.append(given) or control(*given))
    assert (len(sums), sums.witness(5).tolist()) == (2**21, [0, 2])
    with pytest.raises(ResourceError, match=r"memory_limit to .* call of subset_sums"):
        sums.to_numpy()
    assert controls == [(math.inf, 2**23, 3, None)] * 3


@pytest.mark.parametrize("bits", [40, 62, 64, 200])
@pytest.mark.parametrize("seed", range(10))
def test_sums_listed_in_bands_are_all_the_sums(bits, seed, monkeypatch):
    monkeypatch.setattr(two_sets, "_BAND_WORK", 1)
    rng = random.Random(seed)
    step, sizes = rng.choice([1, 2**bits // 20]), [rng.choice([1, 2, 9, 60]) for _ in range(2)]
    a, b = ([rng.getrandbits(bits) // step * step - 2**30 for _ in range(n)] for n in sizes)
    sums = sorted({x + y for x in a for y in b})
    cap = rng.choice([sums[-1], rng.choice(sums)])
    assert sumset(a, b, cap=cap).tolist() == [each for each in sums if each <= cap]


def test_the_callers_arrays_are_left_alone():
    members = np.array([5, 7, 9])
    assert sumset(members).tolist() == members.tolist() == [5, 7, 9]
