"""A long list with stock, when time is up before it is sorted."""

import random
from fractions import Fraction

import numpy as np
import pytest
from promises import all_sums, closest

import sumfit
from sumfit._integers.sorting import LONG_FROM, sort_in_time, sort_stably
from sumfit._reduce import haste, pools
from sumfit._run.run import Run


@pytest.mark.parametrize("side", ["below", "above", "nearest"])
def test_a_hasty_pick_is_on_its_side_and_its_bound_is_sound(side, monkeypatch):
    monkeypatch.setattr(pools, "LONG_FROM", 0)
    monkeypatch.setattr(haste, "_BLOCK", 2)
    for seed in range(200):
        rng = random.Random(seed)
        unit = rng.choice([1, 1, 2**70])
        values = [unit * rng.randint(-9 * (seed % 2), 30) for _ in range(rng.randint(0, 6))]
        counts = [rng.randint(0, 3) for _ in values]
        target = Fraction(rng.randint(-40, 200) * unit, 2)
        best = closest(all_sums(values, counts), target, side)
        if best is None:
            with pytest.raises(sumfit.InputError, match="no sum"):
                sumfit.subset_sum(values, target, counts=counts, side=side, time_limit=0)
            continue
        pick = sumfit.subset_sum(values, target, counts=counts, side=side, time_limit=0)
        taken = list(zip(pick.indices.tolist(), pick.counts.tolist(), strict=True))
        assert all(0 < copies <= counts[i] for i, copies in taken)
        assert sum(values[i] * copies for i, copies in taken) == pick.total
        assert closest([pick.total], target, side) is not None
        assert abs(pick.bound - target) <= abs(best - target)
        assert abs(pick.total - pick.bound) < 30 * unit
        assert pick.status == ("optimal" if pick.total == pick.bound else "stopped")


def test_a_long_list_is_not_sorted_once_time_is_up():
    values = np.random.default_rng(0).integers(1, 2**40, LONG_FROM)
    pick = sumfit.subset_sum(values, 2**55, counts=np.full(LONG_FROM, 3), time_limit=0)
    assert pick.status == "stopped"
    assert pick.indices.tolist() == list(range(len(pick.indices)))
    assert 2**55 - 2**40 < pick.total <= pick.bound == 2**55


def test_the_sort_that_can_be_stopped_is_the_same_sort():
    values = np.random.default_rng(0).integers(-(2**18), 2**18, LONG_FROM) << 44
    for ours, theirs in zip(sort_in_time(values, Run().control), sort_stably(values), strict=True):
        assert np.array_equal(ours, theirs)


def test_stopped_change_has_coins():
    coins = np.random.default_rng(0).integers(2**30, 2**40, 10**5)
    change = sumfit.unbounded_subset_sum(coins, 2**50 + 1, eps=0, time_limit=0)
    assert change.total > 2**50 - 2**40
