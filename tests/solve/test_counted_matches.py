"""Matches of a given number of items, where that is few and where it is many."""

import itertools
import random

import pytest

import sumfit


@pytest.mark.parametrize("top", [10**9, 10**12])
@pytest.mark.parametrize("lowest", [0, -1])
@pytest.mark.parametrize(("fewest", "most"), [(100, 100), (70, 70), (120, None)])
def test_many_of_many_wide_amounts(top, lowest, fewest, most):
    rng = random.Random(top)
    values = [rng.randrange(lowest * top, top) for _ in range(200)]
    target = sum(rng.sample(values, most or 100))
    [match] = sumfit.find_subsets(values, target, min_items=fewest, max_items=most)
    assert sum(values[i] for i in match.indices) == target
    assert fewest <= len(match.indices) <= (most or 200)
    assert match.stats["work"] < 5e8


@pytest.mark.parametrize("seed", range(60))
def test_few_items_against_all_combinations(seed):
    """Some passes have more matches than the plain loops keep, and go to the walk."""
    rng = random.Random(seed)
    top = rng.choice([30, 300, 3000])
    values = [rng.randint(-top * (seed % 2), top) for _ in range(22)]
    target, tolerance = sum(rng.sample(values, 3)), rng.choice([0, 0, 2])
    expected = {
        tuple(sorted(pick))
        for size in range(1, 5)
        for pick in itertools.combinations(values, size)
        if abs(sum(pick) - target) <= tolerance
    }
    for counts in None, [1] * len(values):
        matches = sumfit.find_subsets(
            values, target, tolerance=tolerance, max_items=4, limit=None, counts=counts
        )
        found = [tuple(sorted(values[i] for i in match.indices)) for match in matches]
        assert matches.complete
        assert sorted(found) == sorted(expected)
        assert list(map(len, found)) == sorted(map(len, found))
