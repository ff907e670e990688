"""Splits into k parts: named methods, wide amounts, limits, and sizes beyond brute force."""

import csv
import heapq
import math
import random
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from promises import check_split, least_largest_total

import sumfit
from sumfit import _core


def differencing(values, parts):
    """Karmarkar and Karp's method, plainly. Returns the totals, ascending."""
    heap = [(-value, [0] * (parts - 1) + [value]) for value in values]
    heapq.heapify(heap)
    while len(heap) > 1:
        first, second = heapq.heappop(heap)[1], heapq.heappop(heap)[1]
        totals = sorted(a + b for a, b in zip(first, reversed(second), strict=True))
        heapq.heappush(heap, (totals[0] - totals[-1], totals))
    return heap[0][1]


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
    little = _core.SplitEffort(math.inf)
    little.stage = little.proof = 1e7
    monkeypatch.setattr(_core, "SplitEffort", lambda _: little)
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
def test_many_items_are_worked_on_until_the_time_limit(size):
    values = crowded(size)
    result = sumfit.partition(values, size // 3, eps=0, time_limit=1, memory_limit=2**26)
    check_split(result, values, size // 3)
    assert (result.status, result.stats["pairs_solved"] > 0) == ("stopped", True)


@settings(max_examples=150)
@given(
    st.randoms(use_true_random=True),
    st.integers(2, 4),
    st.booleans(),
    st.sampled_from([(0, "auto"), (200, "auto"), (0, "mitm"), (70, "mitm"), (0, "bitset")]),
)
def test_every_number_type_and_pair_solver_against_brute_force(rng, parts, equal_sizes, way):
    (shift, method), least, spread = way, rng.choice([0, 0, 50]), rng.choice([4, 30, 1000])
    values = [least + rng.randint(0, spread) << shift for _ in range(rng.randint(parts, 9))]
    result = sumfit.partition(values, parts, eps=0, equal_sizes=equal_sizes, method=method)
    check_split(result, values, parts, equal_sizes)
    best = least_largest_total(values, parts, equal_sizes)
    assert (result.totals[0], result.bound) == (best, best)


@pytest.mark.parametrize("equal_sizes", [False, True])
def test_totals_on_either_side_of_the_native_range(equal_sizes):
    rng = random.Random(0)
    for beyond in [-1, 0, 1] * 10:
        whole = _core.most_native_total(8, equal_sizes) + beyond
        cuts = [0, *sorted(rng.randrange(whole) for _ in range(7)), whole]
        values, parts = [b - a for a, b in pairwise(cuts)], rng.randint(2, 4)
        result = sumfit.partition(values, parts, eps=0, equal_sizes=equal_sizes)
        assert result.totals[0] == result.bound == least_largest_total(values, parts, equal_sizes)


def test_equal_negative_amounts_of_any_width_are_halved():
    assert sumfit.partition([-(2**200)] * 4, equal_sizes=True).totals == (-(2**201),) * 2


@pytest.mark.parametrize(("shift", "method"), [(0, "auto"), (0, "mitm"), (200, "auto")])
def test_what_progress_raises_ends_the_split(shift, method):
    def interrupt(stage, fraction, gap):
        if stage != "differencing":
            raise KeyboardInterrupt

    values = [(value << shift) + 1 for value in crowded(60)]
    with pytest.raises(KeyboardInterrupt):
        sumfit.partition(values, 20, method=method, progress=interrupt)
