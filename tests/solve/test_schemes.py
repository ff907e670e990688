"""Each branch of the Wu-Chen schemes runs, and keeps the guarantee."""

import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from problems import EPS, check, optimum, problems, solve

import sumfit
from bench.families import HARD, STEP, Instance, halves, lattice_big
from bench.structured import cantor
from bench.worst import FOUND, WORST
from sumfit.schemes import WuChen


def octave(count, seed=0):
    rng = random.Random(seed)
    return [rng.randrange(2**39, 2**40) for _ in range(count)]


def share_of(values, share):
    return Instance("subset_sum", values, int(share * sum(values)))


def dense_beside_boulders():
    """The target is near the edge of the dense group's sums, where its middle does not reach."""
    values = [value >> 13 for value in octave(3000)]
    boulders = [value >> 1 for value in octave(5, seed=1)]
    return Instance("subset_sum", values + boulders, sum(boulders[:4]) + 2**27)


def with_a_common_divisor(exceptions):
    rng = random.Random(0)
    values = [STEP * rng.randint(20, 60) for _ in range(400)]
    return share_of(values + [rng.randrange(20 * STEP, 60 * STEP) for _ in range(exceptions)], 0.4)


def close_coins():
    rng = random.Random(0)
    return Instance("unbounded", [10**9 + rng.randrange(10**5) for _ in range(30)], 200_700_000_000)


BRANCHES = {
    "large values, sparse": (
        halves(octave(40)),
        {},
        lambda s: s["route"] == "partition" and s["large_value_groups"] == s["sparse_groups"] == 1,
    ),
    "small values, dense": (
        halves(octave(3000)),
        {},
        lambda s: s["small_value_groups"] == s["dense_groups"] == 1 and not s["sparse_groups"],
    ),
    "small values, dense step off": (
        halves(octave(600)),
        {"dense": False},
        lambda s: s["small_value_groups"] == s["sparse_groups"] == 1 and not s["dense_groups"],
    ),
    "the ends of a dense group": (
        dense_beside_boulders(),
        {"pool": False},
        lambda s: s["dense_low_ends"] and s["sparse_groups"] and s["error_spent"]["dense"],
    ),
    "dense on a common divisor": (
        with_a_common_divisor(0),
        {},
        lambda s: s["dense_groups"] == 1,
    ),
    "dense on an almost common divisor": (
        with_a_common_divisor(3),
        {},
        lambda s: s["dense_groups"] == 1 and s["sparse_groups"] == 1,
    ),
    "a fixed share of the total": (
        share_of(octave(40), 0.3),
        {},
        lambda s: s["route"] == "fixed share",
    ),
    "a small target": (share_of(octave(200), 0.02), {}, lambda s: s["route"] == "subset-sum"),
    "the planner smooths": (
        halves(octave(600)),
        {"dense": False},
        lambda s: s["factors"] == 2 and s["scales"] > 1,
    ),
    "smoothing off": (
        halves(octave(60)),
        {"smooth": False},
        lambda s: s["factors"] == s["scales"] == s["leaves"] == 1,
    ),
    "an approximate trie of depth 2": (
        halves(octave(60)),
        {"factors": 3, "depth": 2, "rounding_share": 0.05},
        lambda s: s["depth"] == 2 and s["leaves"] > s["scales"] > 1 and s["error_spent"]["trie"],
    ),
    "an exact capped trie of depth 3": (
        share_of(octave(200), 0.02),
        {"ranges": ((2, 3), (2, 4), (2, 3)), "dense": False},
        lambda s: s["depth"] == 3 and s["leaves"] > s["scales"] and not s["error_spent"]["trie"],
    ),
    "the paper's settings": (
        halves([value >> i % 3 for i, value in enumerate(octave(30))]),
        vars(WuChen.paper()),
        lambda s: s["factors"] == 12 and s["depth"] == 3 and s["groups"] >= 3,
    ),
    "bundles and small items": (
        halves([10**12 + i for i in range(101)] + [7] * 50),
        {},
        lambda s: s["bundles"] and s["small_items"] == 50,
    ),
    "the paper's settings, for a small target": (
        share_of(octave(100), 0.02),
        vars(WuChen.paper()),
        lambda s: s["route"] == "subset-sum" and s["factors"] == 12 and s["depth"] == 6,
    ),
    "unbounded, one level": (
        Instance("unbounded", octave(20), 2**42),
        {"pool": False},
        lambda s: s["route"] == "unbounded" and s["levels"] == 1,
    ),
    "unbounded, several levels": (
        close_coins(),
        {"pool": False},
        lambda s: s["levels"] > 2 and s["error_spent"]["squaring"] and s["error_spent"]["merging"],
    ),
    "unbounded, by halving": (
        close_coins(),
        {},
        lambda s: s["levels"] > 6 and s["error_spent"]["squaring"],
    ),
}


@pytest.mark.parametrize(("instance", "chosen", "ran"), BRANCHES.values(), ids=BRANCHES)
def test_the_branch_runs_and_keeps_the_guarantee(instance, chosen, ran):
    eps = 1e-4 if instance.problem == "unbounded" or chosen.get("factors") else 1e-5
    result = solve(instance, method=WuChen(**chosen), eps=eps)
    other = solve(instance, method="runs", eps=eps / 2)
    check(instance, result, eps, check(instance, other, eps / 2, 0), weak=True)
    assert result.method == "wu-chen"
    assert ran(result.stats), result.stats
    assert sum(result.stats["error_spent"].values()) <= 1


SETTINGS = [
    WuChen.paper(),
    WuChen(factors=2),
    WuChen(factors=3, depth=2, pool=False),
    WuChen(factors=4, depth=3, scales=2),
    WuChen(ranges=((2, 5),), rounding_share=0.9),
    WuChen(smooth=False, dense=False, pool=False),
]


@settings(max_examples=400)
@given(instance=problems(), eps=st.sampled_from(EPS[:-1]), chosen=st.sampled_from(SETTINGS))
def test_any_settings_keep_the_guarantee(instance, eps, chosen):
    check(instance, solve(instance, method=chosen, eps=eps), eps, optimum(instance), weak=True)


@pytest.mark.parametrize("seed", range(30))
def test_unbounded_levels_with_nearly_equal_coins(seed):
    """Coins that round to one value differ in their residuals, and each can be in the optimum."""
    rng = random.Random(seed)
    divisor, size = rng.choice([1, 12]), rng.choice([50, 10**6])
    coins = [divisor * (size + rng.randrange(size // rng.choice([3, 50]))) for _ in range(2)]
    instance = Instance("unbounded", coins, rng.randrange(30, 300) * size * divisor + size // 2)
    for chosen in WuChen(), WuChen(pool=False):
        check(
            instance, solve(instance, method=chosen, eps=1e-3), 1e-3, optimum(instance), weak=True
        )


FAMILIES = {family.__name__: family for family in HARD + WORST} | FOUND


@pytest.mark.parametrize("family", FAMILIES.values(), ids=FAMILIES)
def test_the_worst_families_take_work_in_proportion_to_one_over_eps(family):
    """The default method is the oracle: no bound may fall below its pick."""
    eps = 3e-6
    instance = family(eps, seed=1)
    result = solve(instance, method="wu-chen", eps=eps)
    other = solve(instance, eps=10 * eps)
    check(instance, result, eps, check(instance, other, 10 * eps, 0), weak=True)
    assert result.stats["work"] < 3000 / eps


def test_few_of_many_items_fit_by_way_of_repeats():
    instance = cantor(2e-6)
    result = solve(instance, method="wu-chen", eps=2e-6)
    other = solve(instance, method=WuChen(dense=False), eps=2e-6)
    assert other.total <= result.bound < instance.target
    check(instance, result, 2e-6, other.total, weak=True)
    assert result.stats["relaxations"]
    assert not result.stats["sparse_groups"]


def test_items_left_over_from_a_dense_group_leave_a_budget_for_merging():
    values = np.repeat(np.arange(1, 9), [128, 68, 29, 26, 10, 9, 9, 14]).tolist()
    instance = halves(values)
    check(instance, solve(instance, method="wu-chen", eps=0.01), 0.01, instance.target)


def test_work_too_big_for_the_memory_limit_is_refused_with_a_pick():
    instance = lattice_big(1e-5)
    with pytest.raises(sumfit.ResourceError) as caught:
        solve(instance, method="wu-chen", eps=1e-12, memory_limit=10**8)
    assert 0 < caught.value.best.total <= instance.planted * 1.001


@pytest.mark.parametrize(
    ("chosen", "message"),
    [
        ({"factors": 0}, "factors is 0"),
        ({"factors": 2, "depth": 2}, "depth is 2"),
        ({"depth": 1}, "needs factors"),
        ({"ranges": ((3, 2),)}, r"ranges\[0\]"),
        ({"ranges": (2, 3)}, "pairs"),
        ({"factors": 4, "ranges": ((2, 3),)}, "stands for 2"),
        ({"factors": 2, "smooth": False}, "smooth is False"),
        ({"rounding_share": 1.0}, "rounding_share"),
        ({"dense": "off"}, "dense is .off."),
        ({"scales": 0}, "scales is 0"),
    ],
)
def test_bad_settings_are_named(chosen, message):
    with pytest.raises(sumfit.InputError, match=message):
        WuChen(**chosen)
