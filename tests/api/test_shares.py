"""partition with shares, counts and groups, and its exact side on published optima."""

import json
import pickle
import random
from fractions import Fraction
from itertools import pairwise
from unittest import mock

import pytest
from packings import random_split, try_split

import sumfit
from sumfit._reduce import copies


@pytest.mark.parametrize("few_copies", [0, 2000], ids=["in lots", "one by one"])
def test_every_option_against_brute_force(few_copies):
    with mock.patch.object(copies, "_FEW_COPIES", few_copies):
        for seed in range(250):
            rng = random.Random(few_copies + seed)
            try_split(random_split(rng, 6), rng.choice([0, 0, None, 0.01, 0.3]))


@pytest.mark.parametrize("seed", range(20))
def test_lots_lose_no_split(seed):
    rng = random.Random(seed)
    options = {
        "values": rng.sample(range(1, 40), 2),
        "counts": [rng.randint(5, 12) for _ in range(2)],
    }
    with mock.patch.object(copies, "_FEW_COPIES", 0):
        try_split(options | {"parts": [rng.randint(1, 5) for _ in range(2 + seed % 2)]}, 0)


def test_parts_follow_the_shares_and_the_bound_is_their_quotient():
    split = sumfit.partition([5, 4, 1], [1, 3])
    assert (split.totals, split.shares, split.bound) == ((1, 9), (1, 3), 3)
    assert sumfit.partition([5, 5], [1, 3]).bound == Fraction(10, 3)
    assert sumfit.partition([0.5, 0.5], [0.1, 0.3]).bound == 3.333333333333333
    assert pickle.loads(pickle.dumps(split)) == split


def test_many_items_meet_their_shares_exactly():
    rng = random.Random(0)
    values = [rng.randrange(10**6) for _ in range(500)]
    values.append(-sum(values) % 100)
    unit = sum(values) // 100
    assert sumfit.partition(values, [60, 30, 9, 1], eps=0).totals == (
        60 * unit,
        30 * unit,
        9 * unit,
        unit,
    )


@pytest.mark.parametrize("parts", [2, 7, [3, 2, 1]], ids=str)
def test_a_trillion_copies_are_dealt(parts):
    split = sumfit.partition([7, 11, 13], parts, counts=[10**12, 10**12 + 1, 5], eps=0)
    assert split.optimal
    assert sum(split.totals) == 18 * 10**12 + 76
    assert sum(int(counts.sum()) for counts in split.counts) == 2 * 10**12 + 6


def test_groups_and_copies_go_by_their_labels():
    items = [(f"test{i}", 1 + i % 3) for i in range(20)]
    groups = {f"test{i}": i // 2 for i in range(8)}
    splits = [
        sumfit.partition(dict(each), [2, 1, 1], groups=groups) for each in (items, items[::-1])
    ]
    assert list(map(sorted, splits[0].labels)) == list(map(sorted, splits[1].labels))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"parts": [2, 0]}, r"parts\[1\] is 0, but a share must be above 0"),
        ({"parts": []}, "parts has 0 shares"),
        ({"parts": {1, 2}}, "a list of shares in their order"),
        ({"parts": [1, "2"]}, r"parts\[1\] is '2', which is text"),
        ({"values": [1, -1], "parts": [2, 1]}, r"values\[1\] is -1, but a split by unequal shares"),
        ({"groups": [0, 0], "equal_sizes": True}, "equal_sizes cannot be kept beside groups"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(sumfit.InputError, match=message):
        sumfit.partition(**{"values": [1, 2]} | options)


def test_a_time_limit_hands_over_a_split_by_shares():
    rng = random.Random(0)
    values = [rng.getrandbits(80) for _ in range(90)]
    split = sumfit.partition(values, [3, 2, 1], eps=0, time_limit=0)
    assert (split.status, sum(split.totals)) == ("stopped", sum(values))
    assert split.bound <= max(map(Fraction, split.totals, [3, 2, 1]))


@pytest.mark.parametrize(
    ("name", "rows"), [("makespan", slice(0, None, 25)), ("makespan_48_bits", slice(0, 60, 4))]
)
def test_published_optima_are_proved(shared_data, name, rows):
    with (shared_data / f"{name}.jsonl").open() as file:
        for row in list(map(json.loads, file))[rows]:
            split = sumfit.partition(row["values"], row["parts"], eps=0)
            assert split.bound == split.totals[0] == row["optimum"]


@pytest.mark.parametrize("seed", range(3))
def test_a_perfect_split_of_rounded_wide_amounts_is_not_passed_over(seed):
    rng, total = random.Random(seed), 2**143
    cuts = [[0, *sorted(rng.randrange(total) for _ in range(8)), total] for _ in range(4)]
    values = [end - start for each in cuts for start, end in pairwise(each)]
    assert sumfit.partition(values, 4, eps=0).totals == (total,) * 4
