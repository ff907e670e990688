"""find_subsets on the inputs that break other tools, on large ones, and on bad ones."""

import csv
import math
import pickle
import random
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from bench import families
from sumfit import InputError, find_subsets

TENS = [10, 20, 30, 40, 50]
PATIENCE = 60  # seconds; turns a hang into a failure

# The expected numbers of matches are model-computed, by enumeration where needed.
KNOWN = {
    "floats": ([2.15, 2.75, 3.35, 3.55, 4.20, 5.80], 15.05, {"repeat": True, "limit": None}, 2),
    "window": ([0.4, 2, 3, 1.4, 2.6, 6.3], 5, {"tolerance": 0.5, "limit": None}, 5),
    "unique": (TENS, 130, {"limit": 3}, 1),
    "ambiguous": (TENS, 120, {"limit": 3}, 2),
    "impossible": (TENS, 15, {"limit": 3}, 0),
    "equal amounts": ([2.9] * 60, 17.4, {"limit": None}, 1),
    "signed pairs": (
        [10, 5, 2, 1, -1, -2, -5, -10],
        3,
        {"min_items": 2, "max_items": 2, "limit": None},
        2,
    ),
    "count cannot fit": (
        range(100, 300),
        1950,
        {"tolerance": 50, "min_items": 19, "max_items": 19},
        0,
    ),
    "no values": ([], 0, {}, 0),
    "the empty pick": ([], 0, {"min_items": 0}, 1),
    "zeros are items": ([0, 0, 5], 5, {"limit": None}, 3),
    "between two units": ([1, 2, 3], 2.5, {}, 0),
    "change for a dollar": ([1, 5, 10, 25, 50, 100], 100, {"repeat": True, "limit": None}, 293),
    "equal amounts told apart": (
        [7] * 12,
        35,
        {"distinct": False, "limit": None},
        math.comb(12, 5),
    ),
    "odd from even, both signs": ([4, -6], 7, {"repeat": True, "limit": None}, 0),
    "no match to pad with zeros": ([0, 4, 7], 9, {"repeat": True, "limit": None}, 0),
    "binary digits": ([2**k for k in range(500)], 3**300, {"limit": None}, 1),
    "close and huge": ([10**60 + k for k in range(60)], 5 * 10**60 + 15, {"limit": None}, 7),
    "unit fractions": ([Fraction(1, k) for k in range(2, 16)], 1, {"limit": None}, 5),
}


@pytest.mark.parametrize("case", KNOWN)
def test_known_answers(case):
    values, target, options, expected = KNOWN[case]
    matches = find_subsets(values, target, time_limit=PATIENCE, **options)
    assert (len(matches), matches.complete) == (expected, True)


def test_lists_all_zero_sum_subsets_of_the_signed_words(shared_data):
    with (shared_data / "files/signed_words.csv").open() as file:
        weights = {row["word"]: int(row["weight"]) for row in csv.DictReader(file)}
    matches = find_subsets(weights, 0, limit=None)
    assert (len(matches), matches.complete) == (349_167, True)
    sample = {tuple(match.labels) for match in matches[::100]}
    assert len(sample) == 3492
    assert {sum(map(weights.get, words)) for words in sample} == {0}


@pytest.mark.parametrize(
    ("size", "bits", "planted", "max_items"),
    [(44, 60, 22, None), (44, 60, 20, 30), (60, 60, 7, None), (36, 300, 18, None), (300, 60, 5, 5)],
)
def test_finds_the_one_planted_match_among_amounts_of_many_digits(size, bits, planted, max_items):
    rng = random.Random(size)
    values = [rng.getrandbits(bits) for _ in range(size)]
    matches = find_subsets(
        values, sum(values[:planted]), max_items=max_items, limit=2, time_limit=PATIENCE
    )
    assert [match.labels for match in matches] == [list(range(planted))]
    assert matches.complete


@pytest.mark.parametrize("refunds", [0, 500])
@pytest.mark.parametrize("family", [families.money, families.uniform])
def test_matches_a_large_target_among_thousands_of_amounts(family, refunds):
    values = np.array(family(5000).values)
    values[:refunds] *= -1
    target = values[::3].sum()
    matches = find_subsets(values, target, limit=3, time_limit=PATIENCE)
    assert [values[match.indices].sum() for match in matches] == [target] * 3
    assert len(set(matches)) == 3


@pytest.mark.parametrize(
    ("instance", "options"),
    [
        (families.evenodd(10_000), {}),
        (families.avis(1000), {}),
        (families.todd(100), {}),
        (families.narrow(1001), {}),
        (families.lattice_big(1e-5), {"max_items": 6}),
    ],
    ids=["evenodd", "avis", "todd", "narrow", "lattice"],
)
def test_proves_structured_targets_impossible(instance, options):
    matches = find_subsets(instance.values, instance.target, time_limit=PATIENCE, **options)
    assert (len(matches), matches.complete) == (0, True)


@pytest.mark.parametrize(
    ("values", "target", "options"),
    [
        ([3, -2], 10**12, {}),
        ([1009, -1013], 1, {}),
        ([0, 5], 10, {}),
        ([3, 5, 7], 10**12, {"min_items": 3 * 10**11}),
        ([3, 5, 7], 10**60, {}),
        ([3, 5, 7], 10**60, {"max_items": 10**60}),
        ([3, -5, 3], -(10**30), {"distinct": False}),
    ],
)
def test_repeats_without_end_or_in_huge_numbers(values, target, options):
    matches = find_subsets(values, target, repeat=True, limit=4, time_limit=PATIENCE, **options)
    picks = {tuple(zip(match.labels, match.counts.tolist(), strict=True)) for match in matches}
    assert [sum(values[i] * copies for i, copies in pick) for pick in picks] == [target] * 4
    assert not matches.complete


def test_a_match_is_described_in_the_callers_terms():
    prices = pd.Series([4.25, 1.1, 2.2], index=["tea", "bun", "jam"])
    matches = find_subsets(prices, 3.3, tolerance=1, max_items=2, limit=None)
    by_labels = {tuple(match.labels): match for match in matches}
    exact, near = by_labels["bun", "jam"], by_labels["tea",]
    assert len(by_labels) == 2
    assert (exact.total, exact.bound, exact.gap, exact.status) == (3.3, 3.3, 0, "optimal")
    assert (near.total, near.bound, near.gap, near.optimal) == (4.25, 3.3, 95 / 330, False)
    assert pickle.loads(pickle.dumps(matches)) == matches


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"tolerance": -1}, "tolerance is -1"),
        ({"tolerance": math.nan}, "tolerance is nan"),
        ({"min_items": -1}, "min_items is -1"),
        ({"max_items": 2.5}, "max_items is 2.5"),
        ({"min_items": 3, "max_items": 2}, "max_items is 2, but min_items is 3"),
        ({"memory_limit": 0}, "memory_limit is 0"),
        ({"threads": 0}, "threads is 0"),
        ({"progress": "bar"}, "progress is 'bar'"),
        ({"limit": 0}, "limit is 0"),
        ({"repeat": "no"}, "repeat is 'no', but must be True or False"),
        ({"distinct": " False"}, "distinct is ' False'"),
        ({"max_items": math.inf}, "max_items is inf"),
        ({"limit": "all"}, "limit is 'all'"),
        ({"counts": [1, 1, 1], "repeat": True}, "counts limits it"),
        ({"counts": [1, -1, 1]}, r"counts\[1\] is -1"),
        ({"repeat": True, "limit": None}, "infinitely many"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(InputError, match=message):
        find_subsets([1, 2, -3], 3, **options)


def test_a_whole_float_is_a_number_of_items():
    matches = find_subsets([1, 2, 3, 4, 6], 6, min_items=2.0, max_items=2.0, limit=1e3)
    assert [list(match.indices) for match in matches] == [[1, 3]]


def test_a_flag_may_be_any_true_value():
    assert find_subsets([2], 4, repeat="yes")[0].total == 4


@pytest.mark.parametrize("planted", [3, 5000])
def test_a_long_list_gives_the_earliest_of_equal_amounts(planted):
    values = np.tile(np.random.default_rng(0).choice(10**6, 40_000, replace=False), 2)
    (match,) = find_subsets(values, values[:planted].sum(), time_limit=PATIENCE)
    assert values[match.indices].sum() == values[:planted].sum()
    assert {index % 40_000 for index in match.labels} <= set(match.labels)


@pytest.mark.parametrize(("size", "bits", "signed"), [(300, 50, False), (2000, 62, True)])
def test_several_matches_among_many_amounts_of_many_digits(size, bits, signed):
    rng = random.Random(size)
    values = [rng.getrandbits(bits) - signed * 2 ** (bits - 2) for _ in range(size)]
    matches = find_subsets(values, sum(values[::3]), limit=4, time_limit=PATIENCE)
    assert len({tuple(match.labels) for match in matches}) == 4
    assert {sum(values[i] for i in match.indices) for match in matches} == {sum(values[::3])}


def test_the_optimisers_bound_proves_a_target_impossible():
    instance = families.lattice_dense(1e-5)
    matches = find_subsets(instance.values, instance.target, time_limit=PATIENCE)
    assert (len(matches), matches.complete) == (0, True)
