"""The default method reaches each of its engines, on input that calls for it."""

import random
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from problems import after, check, optimum, problems, solve

import sumfit
from bench import families, structured
from bench.families import STEP, Instance
from bench.rows import ordinary_rows
from sumfit import _core


def few_kinds(count, kinds, seed=0):
    rng = random.Random(seed)
    amounts = [rng.randrange(10**12) for _ in range(kinds)]
    return families.halves([rng.choice(amounts) for _ in range(count)])


def frobenius():
    return Instance("unbounded", [12223, 12224, 36674, 61119, 85569], 89643481)


def two_rulers():
    """Sums lie on a plane lattice with unrelated steps, and the target between its points."""
    rng, long, short = random.Random(0), 31_700_000_000, 10_100_000
    values = [
        long * rng.randint(5, 15) + short * rng.randint(0, 100) + rng.randrange(1000)
        for _ in range(3000)
    ]
    return Instance("subset_sum", values, 31 * long + 401 * short // 2)


@pytest.mark.parametrize(
    ("engine", "instance", "eps"),
    [
        ("greedy", families.narrow(1001), 0),
        ("search", families.uniform(1000), 0),
        ("branch", families.todd(100), 0),
        ("mitm", families.uniform(38), 0),
        ("mitm", few_kinds(300, 6), 0),
        ("residues", frobenius(), 0),
        ("lattice", families.lattice_sparse(1e-6), 1e-6),
        ("lattice", families.lattice_coins(1e-6), 1e-6),
        ("lattice", structured.shifted_lattice(1e-6), 1e-6),
        ("repeats", structured.cantor(1e-6), 1e-6),
        ("runs", structured.clusters(1e-6), 1e-6),
        ("wu-chen", two_rulers(), 1e-6),
    ],
    ids=lambda argument: argument if isinstance(argument, str) else "",
)
def test_the_cheapest_engine_finishes(engine, instance, eps, monkeypatch):
    for short in "solve_short", "halve_short":  # they name no engine
        monkeypatch.setattr(_core, short, lambda *_: None)
    result = solve(instance, eps=eps)
    check(instance, result, eps, instance.planted)
    assert result.method == engine


@pytest.mark.parametrize("seed", range(8))
def test_distant_strays_do_not_hide_a_lattice(seed):
    rng = random.Random(seed)
    values = [STEP * rng.randint(10, 20) + rng.randrange(1000) for _ in range(4000)]
    values += [rng.randrange(10 * STEP, 1000 * STEP) for _ in range(3)]
    result = sumfit.subset_sum(values, 12_000 * STEP + STEP // 2, eps=1e-6)
    assert result.method == "lattice"


@pytest.mark.parametrize("instance", [families.uniform(50), families.coins(5), frobenius()])
def test_a_short_list_gets_the_same_answer_in_any_container_and_with_limits(instance):
    plain = solve(instance, eps=1e-6)
    check(instance, plain, 1e-6, 0)
    assert plain.method == "auto"
    assert solve(replace(instance, values=tuple(instance.values)), eps=1e-6, threads=2) == plain


def test_change_is_made_from_the_largest_coin_down_where_that_works():
    assert sumfit.unbounded_subset_sum([1, 5, 10], 1017).counts.tolist() == [2, 1, 101]


def test_a_divisor_of_all_items_but_one_lowers_the_bound():
    rng = random.Random(0)
    values = [7 * rng.randrange(10**12) for _ in range(500)] + [7 * 10**11 + 1]
    target = sum(values) // 14 * 7 + 4
    result = sumfit.subset_sum(values, target, eps=0)
    assert (result.total, result.status) == (target - 3, "optimal")


@pytest.mark.parametrize("seed", range(40))
def test_run_lists_lose_nothing_by_thinning_out_near_equals(seed):
    rng = random.Random(seed)
    sizes = [rng.randrange(2000, 5000) for _ in range(2)]
    values = [rng.choice(sizes) + rng.randrange(12) for _ in range(24)]
    instance = Instance("subset_sum", values, sum(rng.sample(values, 3)) + rng.randrange(-20, 30))
    best = optimum(instance)
    result = solve(instance, method="runs", eps=1e-3)
    total = check(instance, result, 1e-3, best)
    assert result.bound == best or total >= 0.999 * instance.target


@pytest.mark.parametrize("name", _core.ENGINES)
@settings(max_examples=120)
@given(instance=problems(widths=(4, 10, 14)), eps=st.sampled_from([0.2, 0.01, 0]))
def test_each_engine_alone_keeps_the_optimum_between_pick_and_bound(name, instance, eps):
    answer, best = after(name, instance, eps, 1e6), optimum(instance)
    assert best <= answer.bound
    assert answer.total <= best or (name == "fft" and answer.total <= (1 + eps) * instance.target)


@pytest.mark.parametrize("seed", range(12))
def test_a_lattice_found_in_the_data_gives_a_sound_bound(seed):
    rng = random.Random(seed)
    shift, noise = rng.choice([0, STEP // 3, rng.randrange(STEP)]), STEP // rng.choice([30, 10**4])
    values = [STEP * rng.randint(3, 20) + shift + rng.randrange(noise) for _ in range(17)]
    instance = Instance("subset_sum", values, STEP * rng.randint(30, 60) + STEP // 2)
    answer = after("lattice", instance, 0, 1e7, greedy=False)
    assert answer.total <= optimum(instance) <= answer.bound
    assert answer.total > 0, "no lattice was found"


@pytest.mark.parametrize("row", [pytest.param(row, id=name) for name, row in ordinary_rows(False)])
def test_every_ordinary_row_is_proved(row):
    instance = row.instance()
    check(instance, solve(instance, eps=0), 0, instance.planted)


def test_without_eps_the_answer_is_exact_where_that_is_quick_and_else_within_a_millionth():
    assert solve(families.uniform(40)).status == "optimal"
    instance = families.lattice_big(1e-6)
    result = solve(instance)
    check(instance, result, 1e-6, instance.planted)
    assert result.status == "within_eps"


def test_an_engine_that_does_not_fit_the_memory_limit_gives_way_to_another():
    instance = structured.carved_hole(1e-5)
    assert "repeats" in solve(instance, eps=1e-5).stats["engines"]
    check(instance, solve(instance, eps=1e-5, memory_limit=600_000), 1e-5, 0)


def test_overshoot_is_allowed_but_not_required():
    instance = replace(structured.clusters(1e-5), planted=0)
    strong = sumfit.subset_sum(instance.values, instance.target, eps=1e-5)
    check(instance, solve(instance, eps=1e-5, overshoot=True), 1e-5, strong.total, weak=True)
