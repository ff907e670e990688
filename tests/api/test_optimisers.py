"""The optimisers' arguments and results, and cases that other tools get wrong."""

import dataclasses
import json
import math
import pickle
import random

import numpy as np
import pytest
from promises import check_split

import sumfit
from sumfit import InputError, ResourceError, partition, subset_sum, unbounded_subset_sum

NO_MATCH = [15, 79, 99, 6, 69, 82, 32]


@pytest.mark.parametrize(
    ("solve", "values", "target", "options", "total"),
    [
        pytest.param(subset_sum, [10, 3, 4], 10, {}, 10, id="one item is the target"),
        pytest.param(subset_sum, [0, 3, 4], 100, {}, 7, id="everything fits"),
        pytest.param(subset_sum, [0.1, 0.2], np.array(0.3), {}, 0.3, id="target as an array"),
        pytest.param(subset_sum, [], 5, {}, 0, id="no items"),
        pytest.param(subset_sum, NO_MATCH, 150, {}, 148, id="closest below"),
        pytest.param(subset_sum, NO_MATCH, 150, {"side": "nearest"}, 151, id="closest"),
        pytest.param(subset_sum, [0.1, 0.2, 0.7], 0.3, {}, 0.3, id="floats as printed"),
        pytest.param(subset_sum, [200, 500], 4100, {"counts": [3, 8]}, 4100, id="limited stock"),
        pytest.param(subset_sum, [4, 6], 5, {"side": "nearest"}, 4, id="below on a tie"),
        pytest.param(unbounded_subset_sum, [1, 2, 4], 10.5, {}, 10, id="fractional target"),
        pytest.param(unbounded_subset_sum, [3, 5, 9], 13, {}, 13, id="largest first fails"),
    ],
)
def test_known_totals(solve, values, target, options, total):
    result = solve(values, target, **options)
    assert (result.total, result.optimal) == (total, True)


def test_a_repeated_value_is_neither_dropped_nor_merged():
    assert partition([18, 12, 22, 22], eps=0).difference == 6


def test_three_workers():
    result = partition([17, 13, 13, 14], 3)
    assert (max(result.totals), result.optimal) == (26, True)


def test_five_a_side():
    ratings = [700, 783, 843, 953, 1100, 1253, 1360, 1593, 1904, 2599]
    result = partition(ratings, equal_sizes=True)
    assert (result.difference, result.optimal) == (4, True)


def test_a_method_too_small_for_the_input_raises_and_hands_over_its_best():
    values = [2**50 + 7 * i**5 for i in range(300)]
    with pytest.raises(ResourceError) as caught:
        subset_sum(values, 2**57, eps=0, method="bitset")
    best = pickle.loads(pickle.dumps(caught.value)).best
    assert sum(values[i] for i in best.indices) == best.total <= best.bound <= 2**57


@pytest.mark.parametrize("counts", [None, [1] * 5])
def test_zeros_and_amounts_that_cancel_are_left_out(counts):
    assert subset_sum([0, 5, -5, 3, 3], 3, counts=counts).indices.tolist() == [3]


def test_equal_amounts_use_the_earliest_stock_first():
    result = subset_sum([7, 7, 7], 35, counts=[2, 9, 9])
    assert (result.indices.tolist(), result.counts.tolist()) == ([0, 1], [2, 3])


@pytest.mark.parametrize("method", ["runs", "bitset", "mitm", "fft", "wu-chen"])
def test_a_fixed_method_needs_no_eps(method):
    weak = method in ("fft", "wu-chen")
    assert subset_sum(NO_MATCH, 147, method=method, overshoot=weak).total == 146
    assert unbounded_subset_sum([30, 50, 90], 135, method=method, overshoot=weak).total == 130
    assert partition(NO_MATCH, method=method).totals == (193, 189)
    assert max(partition(NO_MATCH, 3, method=method).totals) == 148
    if not weak:
        assert subset_sum(NO_MATCH, 150, method=method, side="above").total == 151


@pytest.mark.parametrize(
    ("option", "value"),
    [
        *[("eps", eps) for eps in (1, -0.1, math.nan, "0.1", True, 10**400)],
        *[("time_limit", limit) for limit in (-1, math.nan, "1")],
        *[("memory_limit", limit) for limit in (0, -5, "1GB")],
        *[("threads", threads) for threads in (0, 1.5, 10**9, True)],
        ("progress", "yes"),
        ("method", "quick"),
    ],
)
def test_a_bad_option_is_named_even_where_there_is_nothing_to_solve(option, value):
    for solve in (
        lambda **options: subset_sum([1, 2], 3, **options),
        lambda **options: subset_sum([], 0, side="above", **options),
        lambda **options: unbounded_subset_sum([1], -3, side="nearest", **options),
        lambda **options: partition([], 3, **options),
    ):
        with pytest.raises(InputError, match=option):
            solve(**{option: value})


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: subset_sum([1], "5"), "target is '5'"),
        (lambda: subset_sum([1], math.inf), "target is inf"),
        (lambda: subset_sum([1], -1), "the smallest is 0"),
        (lambda: subset_sum([1.5, -1], 2, side="above"), "the largest is 1.5"),
        (lambda: subset_sum([1], 1, side="over"), "side is 'over'"),
        (lambda: subset_sum([1], 1, side="above", overshoot=True), "overshoot"),
        (lambda: subset_sum([1], 1, overshoot="no"), "overshoot is 'no'"),
        (lambda: subset_sum([1, 2], 1, counts=[1]), "counts has 1 items"),
        (lambda: subset_sum([1, 2], 1, counts=[1, -1]), r"counts\[1\] is -1"),
        (lambda: subset_sum([1, 2], 1, counts=[1, 0.5]), r"counts\[1\] is 0.5"),
        (lambda: unbounded_subset_sum([1, -2], 1), r"values\[1\] is -2"),
        (lambda: partition([1, 2, -3], 3), r"values\[2\] is -3"),
        (lambda: partition([1], 0), "parts is 0"),
        (lambda: partition([1], 2.5), "parts is 2.5"),
        (lambda: partition([1], equal_sizes="no"), "equal_sizes"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.mark.parametrize(
    "solve",
    [
        lambda: subset_sum(dict(zip("abcdefg", NO_MATCH, strict=True)), 150),
        lambda: unbounded_subset_sum([0.3, 0.5], 1.3),
        lambda: partition(np.arange(5000)),
        lambda: partition(dict(zip("abcdefg", NO_MATCH, strict=True)), 3),
    ],
)
def test_results_are_frozen_values(solve):
    result = solve()
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result != subset_sum([1], 1)
    assert hash(copy) == hash(result)
    assert len(repr(result)) < 120
    assert json.loads(json.dumps(result.to_dict())) == result.to_dict()
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.bound = 0
    with pytest.raises(ValueError, match="read-only"):
        (copy.indices if isinstance(copy, sumfit.Selection) else copy.parts[0])[0] = 1


def test_a_number_too_long_to_print_has_a_short_repr():
    assert "total=about 3.00000e+9000" in repr(subset_sum([3 * 10**9000], 10**9001))


def hard_values():
    rng = random.Random(0)
    return [rng.getrandbits(100) for _ in range(70)]


@pytest.mark.parametrize("side", ["below", "above", "nearest"])
@pytest.mark.parametrize("time_limit", [0, 0.02])
def test_a_stopped_selection_is_still_sound(side, time_limit):
    values = hard_values()
    target = sum(values[::2])
    result = subset_sum(values, target, eps=0, side=side, time_limit=time_limit)
    assert (result.status, result.bound) == ("stopped", target)
    assert result.total == sum(values[i] for i in result.indices)
    assert result.gap == abs(result.total - target) / target


@pytest.mark.parametrize(("parts", "equal_sizes"), [(2, False), (2, True), (5, False), (5, True)])
@pytest.mark.parametrize("time_limit", [0, 0.02])
def test_a_stopped_partition_is_still_sound(parts, equal_sizes, time_limit):
    values = hard_values()
    result = partition(values, parts, eps=0, equal_sizes=equal_sizes, time_limit=time_limit)
    check_split(result, values, parts, equal_sizes)
    assert (result.status, result.bound) == ("stopped", -(-sum(values) // parts))


@pytest.mark.parametrize("bits", [30, 140])
def test_progress_has_the_gap_of_the_whole_split_and_not_that_of_a_pair(bits):
    rng, gaps = random.Random(0), []
    values = [rng.getrandbits(bits) for _ in range(22)]
    split = partition(values, 5, progress=lambda stage, fraction, gap: gaps.append(gap))
    assert len(gaps) > 2
    assert gaps == sorted(gaps, reverse=True)
    assert gaps[-1] >= split.gap * (1 - 1e-9)


def test_what_progress_raises_ends_the_run():
    def interrupt(stage, fraction, gap):
        raise KeyboardInterrupt(stage)

    with pytest.raises(KeyboardInterrupt):
        partition(hard_values(), 3, progress=interrupt)
    assert partition(hard_values(), 3, eps=0.01, progress=True).status == "within_eps"
