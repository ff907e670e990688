"""Every method against brute force, the baseline and known optima."""

import json
import random
import shutil
from dataclasses import replace
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from problems import EPS, check, chosen_amounts, optimum, problems, solve

import sumfit
from bench import baseline, families
from bench.families import Instance
from bench.rows import ordinary_rows
from bench.structured import STRUCTURED
from sumfit import _core

WEAK = ("fft", "wu-chen")
needs_compiler = pytest.mark.skipif(not shutil.which("g++"), reason="the baseline needs g++")


@pytest.mark.parametrize("method", ["auto", "runs", "fft", "wu-chen"])
@settings(max_examples=250)
@given(instance=problems(), eps=st.sampled_from(EPS))
def test_an_approximation_keeps_its_guarantee(method, instance, eps):
    result = solve(instance, method=method, eps=eps)
    check(instance, result, eps, optimum(instance), weak=method in WEAK)


@pytest.mark.parametrize("method", ["auto", "runs", "mitm"])
@settings(max_examples=150)
@given(instance=problems())
def test_eps_zero_gives_the_optimum(method, instance):
    check(instance, solve(instance, method=method, eps=0), 0, optimum(instance))


@pytest.mark.parametrize("method", ["bitset", "fft"])
@settings(max_examples=150)
@given(instance=problems(widths=(4, 10, 14)))
def test_tables_of_sums_give_the_optimum(method, instance):
    check(instance, solve(instance, method=method, eps=0), 0, optimum(instance))


@pytest.mark.parametrize("method", ["auto", "runs", "bitset", "mitm", "fft"])
@settings(max_examples=60)
@given(instance=problems(widths=(4, 10)), divisor=st.sampled_from([1, 6]))
def test_reductions_do_not_change_the_optimum(method, instance, divisor):
    """With the short path, and without. Named methods take no greedy pick or bound."""
    values = [divisor * value for value in instance.values]
    target = sum(values) // 2 if instance.problem == "partition" else divisor * instance.target + 1
    instance = replace(instance, values=values, target=target)
    best = optimum(instance)
    assert check(instance, solve(instance, method=method, eps=0), 0, best) == best
    with mock.patch.multiple(_core, solve_short=lambda *_: None, halve_short=lambda *_: None):
        assert check(instance, solve(instance, method=method, eps=0), 0, best) == best


@pytest.mark.parametrize(
    ("method", "eps"), [("auto", 0), ("auto", 1e-5), ("wu-chen", 1e-3), ("runs", 1e-5)]
)
def test_known_optima(shared_data, method, eps):
    lines = (shared_data / "known_optima.jsonl").read_text(encoding="utf-8").splitlines()
    assert lines
    for known in map(json.loads, lines):
        instance = Instance(known["problem"], known["values"], known["target"])
        result = solve(instance, method=method, eps=eps)
        check(instance, result, eps, known["optimum"], weak=method in WEAK)


def families_at(eps):
    ordinary = [row.instance for _, row in ordinary_rows(quick=True)]
    hard = [lambda family=family: family(eps) for family in families.HARD + STRUCTURED]
    names = [name for name, _ in ordinary_rows(quick=True)]
    names += [family.__name__ for family in families.HARD + STRUCTURED]
    return [pytest.param(make, id=name) for name, make in zip(names, ordinary + hard, strict=True)]


@needs_compiler
@pytest.mark.parametrize("make", families_at(1e-4))
def test_every_family_agrees_with_the_baseline(make):
    instance, eps = make(), 1e-4
    low, high = baseline.bracket(instance.problem, instance.values, instance.target, eps / 10)
    for method in ("auto", "runs", *WEAK):
        result = solve(instance, method=method, eps=eps)
        total = check(instance, result, eps, max(low, instance.planted), weak=method in WEAK)
        assert total <= high or total > instance.target


@pytest.mark.parametrize("make", families_at(1e-5))
def test_order_and_threads_do_not_change_the_chosen_amounts(make):
    instance = make()
    shuffled = replace(
        instance, values=random.Random(1).sample(instance.values, len(instance.values))
    )
    for method, eps in ("auto", 1e-5), ("runs", 1e-3), ("wu-chen", 1e-4), ("fft", 1e-4):
        first = solve(instance, method=method, eps=eps, threads=1)
        second = solve(shuffled, method=method, eps=eps, threads=3)
        assert chosen_amounts(instance, first) == chosen_amounts(shuffled, second)


@pytest.mark.parametrize("method", ["auto", "mitm"])
def test_threads_do_not_change_which_of_many_optima_is_chosen(method):
    instance = families.uniform(52)
    picks = [solve(instance, method=method, eps=0, threads=threads) for threads in (1, 2, 5)]
    assert picks[0].optimal
    assert len({pick.stats["work"] for pick in picks}) == 1
    assert len({tuple(chosen_amounts(instance, pick)) for pick in picks}) == 1


@pytest.mark.parametrize("method", WEAK)
def test_a_weak_method_asks_for_overshoot(method):
    with pytest.raises(sumfit.InputError, match="overshoot=True"):
        sumfit.subset_sum([3, 5, 9], 13, eps=0.1, method=method)


def test_the_schemes_refuse_to_be_exact():
    with pytest.raises(sumfit.InputError, match="approximates"):
        sumfit.partition([3, 5, 9], eps=0, method="wu-chen")


@pytest.mark.parametrize("method", ["runs", "bitset", "mitm", "fft", "wu-chen"])
def test_a_method_runs_as_itself_and_reports_progress(method):
    stages = []
    eps = 1e-3 if method in ("runs", *WEAK) else 0
    result = solve(
        families.evenodd(30), method=method, eps=eps, progress=lambda *now: stages.append(now[0])
    )
    assert result.method == method
    assert set(stages) == {method}
