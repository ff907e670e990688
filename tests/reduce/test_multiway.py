"""Splits into k parts: each native step on its own, and sizes beyond brute force."""

import csv
import heapq
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from promises import check_split, least_largest_total

import sumfit
from sumfit import _core
from sumfit._reduce import multiway
from sumfit._run.run import Run


def differencing(values, parts):
    """Karmarkar and Karp's method, plainly. Returns the totals, ascending."""
    heap = [(-value, [0] * (parts - 1) + [value]) for value in values]
    heapq.heapify(heap)
    while len(heap) > 1:
        first, second = heapq.heappop(heap)[1], heapq.heappop(heap)[1]
        totals = sorted(a + b for a, b in zip(first, reversed(second), strict=True))
        heapq.heappush(heap, (totals[0] - totals[-1], totals))
    return heap[0][1]


def totals_of(owners, values, parts, equal_sizes):
    sizes = np.bincount(owners, minlength=parts)
    assert len(sizes) == parts
    assert not equal_sizes or sizes.max() - sizes.min() <= 1
    return sorted(int(values[owners == part].sum()) for part in range(parts))


@settings(max_examples=300)
@given(st.randoms(use_true_random=True), st.integers(2, 4), st.booleans())
def test_the_native_steps_against_brute_force(rng, parts, equal_sizes):
    least, spread = rng.choice([0, 0, 50]), rng.choice([4, 30, 1000])
    values = np.sort([least + rng.randint(0, spread) for _ in range(rng.randint(parts, 9))])
    best = least_largest_total(values.tolist(), parts, equal_sizes)
    problem, control = (values, parts, equal_sizes), Run().control
    assert _core.multiway_bound(*problem, control) <= best
    assert totals_of(_core.multiway_differencing(*problem, control), *problem)[-1] >= best
    assert _core.multiway_pack(*problem, best - 1, 1e9, control) == (True, None)
    for capacity in (best, best + spread // 3):
        owners = _core.multiway_pack(*problem, capacity, 1e9, control)[1]
        assert totals_of(owners, *problem)[-1] <= capacity
    assert _core.multiway_pack(*problem, best, 1, control) == (False, None)
    wide = ([value << 200 for value in values.tolist()], parts, equal_sizes)
    assert _core.multiway_pack_wide(*wide, (best << 200) - 1, 1e9, control) == (True, None)
    owners = _core.multiway_pack_wide(*wide, best << 200, 1e9, control)[1]
    assert totals_of(owners, *problem)[-1] == best


@pytest.mark.parametrize("parts", [2, 3, 7, 40])
def test_differencing_is_karmarkar_and_karps(parts):
    values = np.sort(np.random.default_rng(parts).integers(2**50, size=150))
    owners = _core.multiway_differencing(values, parts, False, Run().control)
    assert totals_of(owners, values, parts, False) == differencing(values.tolist(), parts)


@pytest.mark.parametrize("parts", [4, 8, 16])
def test_real_test_durations_split_at_least_as_evenly_as_by_differencing(shared_data, parts):
    with (shared_data / "files" / "test_durations.csv").open() as file:
        values = [int(row["microseconds"]) for row in csv.DictReader(file)]
    result, plain = sumfit.partition(values, parts), differencing(values, parts)
    check_split(result, values, parts)
    assert result.totals[0] <= plain[-1]
    assert result.difference <= plain[-1] - plain[0]


@pytest.mark.parametrize("equal_sizes", [False, True])
@pytest.mark.parametrize(("parts", "size"), [(2, 40), (3, 8), (5, 4), (6, 30)])
def test_a_planted_perfect_split_is_found(parts, size, equal_sizes):
    rng = random.Random(size)
    cuts = [[0, *sorted(rng.sample(range(10**6), size - 1)), 10**6] for _ in range(parts)]
    values = np.diff(cuts).ravel().tolist()
    result = sumfit.partition(values, parts, eps=0, equal_sizes=equal_sizes)
    check_split(result, values, parts, equal_sizes)
    assert result.totals == (10**6,) * parts


def test_the_other_parts_are_evened_out_beside_one_large_item():
    assert sumfit.partition([100, 8, 7, 6, 5, 4], 3).totals == (100, 15, 15)


def test_an_unproven_gap_is_best_effort_unless_eps_was_asked_for(monkeypatch):
    monkeypatch.setattr(multiway, "_STAGE_WORK", 1e7)
    monkeypatch.setattr(multiway, "_PROOF_WORK", 1e7)
    rng = random.Random(0)
    values = [rng.getrandbits(40) for _ in range(120)]
    effort = sumfit.partition(values, 25)
    assert (effort.status, effort.gap > 1e-6) == ("best_effort", True)
    with pytest.raises(sumfit.ResourceError, match="eps=None") as caught:
        sumfit.partition(values, 25, eps=1e-9)
    check_split(caught.value.best, values, 25)
    assert caught.value.best.gap > 1e-9


@pytest.mark.parametrize("bits", [119, 124, 200, 3000])
@pytest.mark.parametrize("equal_sizes", [False, True])
def test_few_items_of_any_width_are_split_optimally(bits, equal_sizes):
    """Their high bits nearly tie, so the low bits that rounding drops decide."""
    rng = random.Random(bits)
    for _ in range(25):
        size, parts, low_bits = rng.randint(4, 8), rng.randint(2, 4), rng.choice([2, 6, bits])
        values = [(rng.randint(0, 3) << bits) + rng.getrandbits(low_bits) for _ in range(size)]
        best = least_largest_total(values, parts, equal_sizes)
        for eps in 0, None:
            result = sumfit.partition(values, parts, eps=eps, equal_sizes=equal_sizes)
            check_split(result, values, parts, equal_sizes)
            assert (result.totals[0], result.status) == (best, "optimal")


def crowded(size):
    """Three items a part, which nothing but a search could settle."""
    rng = random.Random(size)
    return [2**40 + rng.getrandbits(40) for _ in range(size)]


@pytest.mark.parametrize("size", [1002, 30_000])
def test_many_items_are_searched_until_the_time_limit(monkeypatch, size):
    monkeypatch.setattr(multiway, "even_out", lambda *_: None)
    monkeypatch.setattr(multiway, "bound_by_sums", lambda *_: None)
    values = crowded(size)
    result = sumfit.partition(values, size // 3, eps=0, time_limit=1, memory_limit=2**26)
    check_split(result, values, size // 3)
    assert (result.status, result.stats["searches"] > 0) == ("stopped", True)


def test_the_search_goes_as_deep_as_there_are_items():
    values, control = np.ones(300_000, np.int64), Run().control
    owners = _core.multiway_pack(values, 3, False, 100_000, 1e9, control)[1]
    assert np.bincount(owners).tolist() == [100_000] * 3
