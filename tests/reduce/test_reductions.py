"""The optimisers against brute force: signs, decimals, sides, stock and width together."""

import random
from collections import Counter
from contextlib import nullcontext
from decimal import Decimal
from fractions import Fraction
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from promises import (
    all_sums,
    check_selection,
    check_split,
    closest,
    exact,
    laziest_engines,
    least_largest_total,
)

import sumfit
from sumfit._reduce import sides
from sumfit._reduce.positives import SortedPositives
from sumfit._run.run import Run

EPS = st.sampled_from([None, 0, 0, 1e-3, 0.02, 0.1, 0.5, 0.9])
SIDES = st.sampled_from(["below", "above", "nearest"])
ENGINES = st.sampled_from(["real", "lazy pick", "lazy bound"])
UNITS = st.sampled_from(
    [int, lambda n: n / 100, lambda n: Decimal(n).scaleb(-3), lambda n: Fraction(n, 21)]
)
SIZES = st.sampled_from([6, 100, 10**4, 10**9])


def engines(name):
    return nullcontext() if name == "real" else laziest_engines(name == "lazy bound")


def numbers(size, signed, most):
    return st.lists(st.integers(-size if signed else 0, size), max_size=most)


def check_subset_sum(values, counts, target, **options):
    exact_values, stock = list(map(exact, values)), counts or [1] * len(values)
    best = closest(all_sums(exact_values, stock), exact(target), options["side"])
    if best is None:
        with pytest.raises(sumfit.InputError, match="no sum"):
            sumfit.subset_sum(values, target, counts=counts, **options)
    else:
        result = sumfit.subset_sum(values, target, counts=counts, **options)
        check_selection(result, exact_values, stock, exact(target), best, **options)


@settings(max_examples=500)
@given(st.data(), SIZES, st.booleans(), st.booleans(), UNITS, EPS, SIDES, ENGINES)
def test_subset_sum(data, size, signed, stocked, unit, eps, side, engine):
    values = data.draw(numbers(size, signed, 4 if stocked else 8))
    counts = [data.draw(st.integers(0, 5)) for _ in values] if stocked else None
    target = exact(unit(data.draw(st.integers(-2 * size * signed - 1, 6 * size)))) / 2
    overshoot = side == "below" and data.draw(st.booleans())
    with engines(engine):
        options = {"eps": eps, "side": side, "overshoot": overshoot}
        check_subset_sum(list(map(unit, values)), counts, target, **options)


@settings(max_examples=300)
@given(st.randoms(use_true_random=True), SIZES, EPS, SIDES.filter("below".__ne__), ENGINES)
def test_probing_for_the_sum_above(rng, size, eps, side, engine):
    values = [rng.randint(1, size) for _ in range(7)]
    target = sum(rng.sample(values, 3)) + rng.choice([1, rng.randint(0, size)])
    with engines(engine), mock.patch.multiple(sides, _PROBE_FROM_ITEMS=0, _PROBE_FROM_RATIO=0):
        check_subset_sum(values, None, target, eps=eps, side=side)


@settings(max_examples=300)
@given(st.data(), SIZES, UNITS, EPS, SIDES, ENGINES)
def test_unbounded_subset_sum(data, size, unit, eps, side, engine):
    drawn = data.draw(st.lists(st.just(0) | st.integers(size // 4, size), max_size=4))
    given_values = list(map(unit, drawn))
    values = list(map(exact, given_values))
    target = exact(unit(data.draw(st.integers(-1, 4 * size)))) / 2
    stock = [max(0, target // value + 1) if value else 0 for value in values]
    best = closest(all_sums(values, stock), target, side)
    options = {"eps": eps, "side": side, "overshoot": side == "below" and data.draw(st.booleans())}
    with engines(engine):
        if best is None:
            with pytest.raises(sumfit.InputError, match="no sum"):
                sumfit.unbounded_subset_sum(given_values, target, **options)
        else:
            result = sumfit.unbounded_subset_sum(given_values, target, **options)
            check_selection(result, values, [10**9] * len(values), target, best, **options)


@settings(max_examples=500)
@given(st.data(), SIZES, st.integers(1, 4), st.booleans(), UNITS, EPS, ENGINES)
def test_partition(data, size, parts, equal_sizes, unit, eps, engine):
    drawn = data.draw(numbers(size, parts <= 2 and data.draw(st.booleans()), 8))
    values = [exact(unit(number)) for number in drawn]
    with engines(engine):
        result = sumfit.partition(map(unit, drawn), parts, eps=eps, equal_sizes=equal_sizes)
    check_split(result, values, parts, equal_sizes)
    assert exact(result.bound) <= least_largest_total(values, parts, equal_sizes)
    assert result.gap <= (1e-6 if eps is None else eps)
    assert result.status == ("optimal" if result.optimal else "within_eps")
    if parts == 2 and not equal_sizes and eps and min(values, default=0) >= 0:
        smaller_bound = sum(values) - exact(result.bound)
        assert exact(result.totals[1]) >= (1 - Fraction(eps)) * smaller_bound


def wide_numbers(rng, count, signed):
    scale = rng.choice([2**62, 2**63, 2**124, 2**127, 10**60])
    noise, step = rng.choice([0, 9, scale]), rng.choice([1, 1, 10**30])
    sign = [1, -1] if signed else [1]
    return [
        rng.choice(sign) * step * (rng.randint(0, 3) * scale + rng.randint(0, noise))
        for _ in range(count)
    ]


@settings(max_examples=300)
@given(st.randoms(use_true_random=True), EPS, SIDES, st.booleans(), st.booleans(), ENGINES)
def test_wide_subset_sum(rng, eps, side, signed, stocked, engine):
    values = wide_numbers(rng, 3 if stocked else 6, signed)
    counts = [rng.randint(0, 4) for _ in values] if stocked else None
    target = sum(rng.sample(values, 2)) + rng.choice([-1, 0, 1, rng.choice(values) // 3])
    with engines(engine):
        overshoot = side == "below" and rng.random() < 0.3
        check_subset_sum(values, counts, target, eps=eps, side=side, overshoot=overshoot)


@settings(max_examples=200)
@given(st.randoms(use_true_random=True), st.integers(2, 3), st.booleans(), EPS, ENGINES)
def test_wide_partition(rng, parts, equal_sizes, eps, engine):
    values = wide_numbers(rng, rng.randint(1, 7), parts == 2 and rng.random() < 0.5)
    refused = False
    with engines(engine):
        try:
            result = sumfit.partition(values, parts, eps=eps, equal_sizes=equal_sizes)
        except sumfit.ResourceError as error:
            result, refused = error.best, True
    check_split(result, values, parts, equal_sizes)
    assert result.bound <= least_largest_total(values, parts, equal_sizes)
    assert not refused or (parts > 2 and eps == 0)
    assert result.gap <= (eps or (1e-6 if refused or eps is None else 0))


@pytest.mark.parametrize("side", ["below", "above", "nearest"])
@pytest.mark.parametrize("unit", [1, 10**45])
def test_wide_unbounded_target(side, unit):
    values, target = [6 * unit, 10 * unit], (10**60 + 1) * unit
    result = sumfit.unbounded_subset_sum(values, target, eps=0, side=side)
    best = target + (unit if side == "above" else -unit)
    check_selection(result, values, [target] * 2, target, best, eps=0, side=side)


@pytest.mark.parametrize("multiple", [5, 10**70])
def test_wide_unbounded_values(multiple):
    values = [10**50 + 1, 10**50 + 10**49 + 3]
    target = multiple * values[0] + values[1]
    result = sumfit.unbounded_subset_sum(values, target, eps=1e-6)
    check_selection(result, values, [target] * 2, target, target, eps=1e-6)


def test_many_wide_items_are_rounded_and_certified():
    rng = random.Random(1)
    values = [rng.getrandbits(rng.choice([20, 300])) for _ in range(400)]
    target = sum(values[:150])
    result = sumfit.subset_sum(values, target, eps=1e-7)
    check_selection(result, values, [1] * 400, target, target, eps=1e-7)
    assert "rounded_to_bits" in result.stats


def test_what_rounding_cannot_certify_is_refused():
    values = [2**400 + 3**power for power in range(100)]
    target = sum(values[::2]) + 1  # its last digit in base 3 is a 2, which no pick has
    with pytest.raises(sumfit.ResourceError, match=r"2\*\*126") as caught:
        sumfit.subset_sum(values, target, eps=0)
    best = caught.value.best
    assert sum(values[i] for i in best.indices) == best.total < target == best.bound


def test_huge_stock_costs_its_logarithm():
    result = sumfit.subset_sum([6, -10, 15], 10**30 + 1, counts=[10**40, 5, 10**18], eps=1e-9)
    assert sum(np.array([6, -10, 15], object)[result.indices] * result.counts) == result.total
    assert (1 - Fraction(1, 10**9)) * 10**30 <= result.total <= 10**30 + 1 == result.bound


@settings(max_examples=200)
@given(st.randoms(use_true_random=True), EPS, SIDES, st.sampled_from([9, 10**6, 2**70]))
def test_order_does_not_change_the_chosen_amounts(rng, eps, side, size):
    least = rng.choice([0, -size])
    rows = [(rng.randint(least, size), rng.randint(0, 3)) for _ in range(rng.randint(3, 9))]
    rows += [(size, 1), rows[0], (-rows[1][0] if least else 0, 2)]
    target = rng.randint(0, size)

    def chosen(rows, container):
        plain, counts = zip(*rows, strict=True)
        values, options = container(plain), {"eps": eps, "side": side}
        positive = [abs(value) for value in plain]
        selections = [
            (plain, sumfit.subset_sum(values, target, **options)),
            (plain, sumfit.subset_sum(values, target, counts=counts, **options)),
            (positive, sumfit.unbounded_subset_sum(positive, target, **options)),
        ]
        splits = [
            (plain, sumfit.partition(values, eps=eps)),
            (plain, sumfit.partition(values, eps=eps, equal_sizes=True)),
            (positive, sumfit.partition(positive, 3, eps=eps)),
        ]
        picks = [(source, np.repeat(s.indices, s.counts)) for source, s in selections]
        picks += [(source, part) for source, split in splits for part in split.parts]
        return [sorted(source[i] for i in pick) for source, pick in picks]

    container = rng.choice([tuple, np.array, lambda values: dict(enumerate(values))])
    assert chosen(rows, list) == chosen(rng.sample(rows, len(rows)), container)


@pytest.mark.parametrize("spread", [3, 1000, 2**62])
@pytest.mark.parametrize("flips", [0, 5, 3000])
@pytest.mark.parametrize("dtype", [np.int64, object])
def test_a_sorted_pick_maps_to_the_earliest_equal_amounts(spread, flips, dtype):
    rng = np.random.default_rng(flips)
    values = rng.integers(-1, spread, 5000) >> rng.integers(0, spread.bit_length(), 5000)
    positives = SortedPositives(values.astype(dtype), Run().control)
    picked = np.arange(len(positives.values)) % 700 < 300
    picked[rng.integers(len(picked), size=flips)] ^= True
    wanted = Counter(positives.values[picked].tolist())
    expected = []
    for value in values.tolist():
        expected.append(wanted[value] > 0)
        wanted[value] -= 1
    assert positives.unsort(picked).tolist() == expected


@pytest.mark.parametrize("method", ["fft", "wu-chen"])
def test_a_wide_partition_with_one_dominant_item_needs_no_overshoot(method):
    assert sumfit.partition([2**200, 5, 7], eps=0.1, method=method).totals == (2**200, 12)


@pytest.mark.parametrize("side", ["below", "above", "nearest"])
def test_an_unbounded_problem_whose_doubled_values_pass_the_native_range(side):
    values = [2**124 + 2**100 * step + 1 for step in range(9)]
    target = 2 * values[3] + values[8]
    assert sumfit.unbounded_subset_sum(values, target, eps=0, side=side).total == target
