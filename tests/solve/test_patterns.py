"""Many items with a pattern: the bounds against a table of all sums, and no cliff in the work."""

import random

import pytest
from problems import after, check, solve

import sumfit
from bench.families import Instance, halves
from bench.mixtures import mixture
from bench.worst import lattice_and_outliers

MODEST_WORK = 5e8  # counted, so the same on every machine


def patterned(seed):
    """Small enough for a table, with a step, a shift, a finer step, noise and strays at random."""
    rng = random.Random(seed)
    step, steps = rng.randrange(500, 4000), rng.randint(6, 40)
    shift = rng.choice([0, 0, step // 3, rng.randrange(step)])
    fine, noise = rng.choice([0, 0, step // 50]), rng.choice([1, 2, 5, 30])
    values = [
        step * rng.randint(steps // 3, steps)
        + shift
        + fine * rng.randrange(3)
        + rng.randrange(noise)
        for _ in range(rng.randint(20, 90))
    ]
    values += [rng.randrange(1, 3 * step * steps) for _ in range(rng.choice([0, 1, 3, 12]))]
    problem = rng.choice(["partition", "subset_sum", "unbounded"])
    if problem == "partition":
        return halves(values)
    return Instance(problem, values, int(step * steps * rng.uniform(1.5, 12)))


def optimum_by_table(instance):
    sums, mask = 1, (2 << instance.target) - 1
    for value in instance.values:
        sums |= sums << value & mask
        while instance.problem == "unbounded" and (value := 2 * value) <= instance.target:
            sums |= sums << value & mask
    return sums.bit_length() - 1


@pytest.mark.parametrize("engine", ["lattice", "runs", "wander"])
def test_an_engine_keeps_the_optimum_between_pick_and_bound(engine):
    finished = dict.fromkeys(["partition", "subset_sum", "unbounded"], 0)
    for seed in range(300):
        instance = patterned(seed)
        best = optimum_by_table(instance)
        answer = after(engine, instance, [0, 1e-5, 1e-4][seed % 3], 3e6)
        assert answer.total <= best <= answer.bound, seed
        is_proof = answer.bound < instance.target or engine == "wander"
        finished[instance.problem] += is_proof and not answer.stopped
    assert min(finished.values()) >= 10


@pytest.mark.parametrize("outliers", [10, 12, 40, 400])
def test_the_number_of_outliers_is_no_cliff(outliers):
    instance = lattice_and_outliers(1e-6, outliers=outliers)
    result = solve(instance, eps=1e-6)
    check(instance, result, 1e-6, 0)
    assert result.stats["work"] < MODEST_WORK


@pytest.mark.parametrize("seed", [0, 11, 21, 35, 36, 47, 50, 55, 82, 83, 85, 103, 296, 755])
def test_a_mixture_of_patterns_takes_modest_work(seed):
    instance = mixture(seed)[1]
    result = solve(instance, eps=1e-8)
    check(instance, result, 1e-8, 0)
    assert result.stats.get("work", 0) < MODEST_WORK


def test_rounded_multiples_of_a_fine_step_are_seen():
    rng, rate = random.Random(0), 1_234_567.891
    cents = [rng.randrange(10**6, 10**7) for _ in range(400)]
    values, target = [round(each * rate) for each in cents], round((10**8 + 0.5) * rate)
    result = sumfit.subset_sum(values, target, eps=1e-10)
    assert result.method == "lattice"
    assert abs(result.total - 10**8 * rate) < 100


def test_a_divisor_with_many_exceptions_does_not_hide_one_with_few():
    rng = random.Random(0)
    values = [100 * rng.randrange(10**10) for _ in range(150)]
    values += [10 * rng.randrange(10**11) for _ in range(45)] + [10**11 + 1]
    target = sum(values) // 20 * 10 + 5
    result = sumfit.subset_sum(values, target, eps=0)
    assert (result.total, result.status) == (target - 4, "optimal")
