"""Planted matches among wide numbers, which lattice reduction and the k-tree find."""

import random

import pytest

import sumfit
from bench.planted import planted_half
from sumfit import _core
from sumfit._integers.arrays import integer_array
from sumfit._reduce.match.request import Request
from sumfit._reduce.match.scout import scouted

SIZES = [
    (60, 100, "lll"),
    (64, 256, "lll"),
    (70, 140, "lll"),
    (80, 160, "lll"),
    (100, 500, "lll"),
    (50, 5000, "lll"),
    (200, 64, "k-tree"),
]


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(("items", "bits", "engine"), SIZES)
def test_every_function_finds_a_planted_half(items, bits, engine, seed):
    instance = planted_half(items, bits, seed)
    values, target = instance.values, instance.target
    best = sumfit.subset_sum(values, target, eps=0)
    assert (best.method, best.status) == (engine, "optimal")
    for found in best, sumfit.find_subsets(values, target)[0]:
        assert sum(values[i] for i in found.indices) == target
    split = sumfit.partition([*values, abs(sum(values) - 2 * target)], eps=0)
    assert split.difference == 0


def test_the_default_eps_is_exact_where_a_wide_match_is_quick():
    instance = planted_half(64, 256)
    assert sumfit.subset_sum(instance.values, instance.target).total == instance.target


def test_the_k_tree_takes_amounts_past_128_bits():
    instance = planted_half(600, 200)
    tolerance = 2**125
    match = sumfit.find_subsets(instance.values, instance.target, tolerance=tolerance)[0]
    assert abs(sum(instance.values[i] for i in match.indices) - instance.target) <= tolerance


@pytest.mark.parametrize("bits", [110, 300])
@pytest.mark.parametrize("tolerance", [0, 3])
def test_signs_stock_and_tolerance(bits, tolerance):
    rng = random.Random(bits)
    values = [rng.randrange(-(2**bits), 2**bits) for _ in range(56)]
    counts = [3 if i < 4 else 1 for i in range(len(values))]
    copies = [rng.randint(0, count) for count in counts]
    target = sum(map(int.__mul__, values, copies)) + tolerance
    match = sumfit.find_subsets(values, target, counts=counts, tolerance=tolerance)[0]
    found = dict(zip(match.indices.tolist(), match.counts.tolist(), strict=True))
    assert found == {i: count for i, count in enumerate(copies) if count}


@pytest.mark.parametrize("bits", [100, 300])
def test_a_match_that_is_found_early_is_listed_once(bits):
    instance = planted_half(42, bits)
    matches = sumfit.find_subsets(instance.values, instance.target, limit=None)
    assert (len(matches), matches.complete) == (1, True)


def test_a_match_with_too_few_items_is_not_reported():
    instance = planted_half(40, 300)
    matches = sumfit.find_subsets(instance.values, instance.target, min_items=21)
    assert (len(matches), matches.complete) == (0, True)


@pytest.mark.parametrize(("items", "bits"), [(70, 110), (70, 300)])
def test_a_failed_search_proves_nothing(items, bits):
    instance = planted_half(items, bits)
    values, target = instance.values, instance.target + 1
    matches = sumfit.find_subsets(values, target, time_limit=0.2)
    assert (len(matches), matches.complete) == (0, False)
    best = sumfit.subset_sum(values, target, eps=0, time_limit=0.2)
    assert (best.status, best.bound) == ("stopped", target)
    assert 0.99 < best.total / target <= 1


def test_a_refusal_says_that_nothing_was_proved():
    instance = planted_half(42, 300)
    with pytest.raises(sumfit.ResourceError, match="does not prove"):
        sumfit.subset_sum(instance.values, instance.target + 1, eps=0)


def test_the_listing_goes_on_after_the_scout_has_found_a_match():
    values = sorted(random.Random(i).getrandbits(200) for i in range(30))
    planted, other = dict.fromkeys(range(0, 30, 2), 1), {1: 1}
    target, control = sum(values[::2]), _core.Control(60, 2**30, 1, None)
    request = Request(integer_array(values), integer_array([1] * 30), target, target, 1, 30)

    def slow_listing():
        for _ in range(8):
            control.poll(1e9)
            yield None
        yield from (other, planted)

    assert list(filter(None, scouted(request, slow_listing(), control))) == [planted, other]
