"""Floats with all their digits, which reach the engines without becoming Python ints."""

import random
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import sumfit
from sumfit import _core
from sumfit._amounts.long_floats import Printed


def long_floats(count, seed, signs=(1,)):
    rng = random.Random(seed)
    return [rng.choice(signs) * rng.random() * 10 ** rng.randint(-3, 2) for _ in range(count)]


def exact_total(values, indices):
    return sum(Fraction(repr(values[i])) for i in indices)


@pytest.fixture
def no_boxing(monkeypatch):
    monkeypatch.delattr(Printed, "boxed")


@pytest.mark.usefixtures("no_boxing")
@pytest.mark.parametrize("seed", range(30))
def test_they_get_the_picks_of_their_decimals(seed):
    values = long_floats(14, seed, (1, -1) if seed % 2 else (1,))
    values += [0.0, -0.0, values[0], values[0], (-1) ** seed * values[1]]
    decimals = [Decimal(repr(value)) for value in values]
    labelled = {f"{(7 * i) % 19:02}": value for i, value in enumerate(values)}
    split = sumfit.partition(labelled, eps=0)
    assert split.labels == sumfit.partition(dict(zip(labelled, decimals, strict=True))).labels
    for target in sum(values) / 2 + 1, 1e300:
        pick = sumfit.subset_sum(np.array(values), target, eps=0)
        same = sumfit.subset_sum(decimals, Decimal(repr(target)), eps=0)
        assert pick.indices.tolist() == same.indices.tolist()
        assert (pick.total, pick.status) == (float(same.total), "optimal")


@pytest.mark.usefixtures("no_boxing")
@pytest.mark.parametrize("count", [120, 200, 1000, 100_000])
def test_the_optimum_is_proved_where_it_is_in_reach(count):
    values = np.random.default_rng(count).random(count).tolist()
    split = sumfit.partition(values)
    assert split.status == "optimal"
    assert float(exact_total(values, split.parts[0])) == split.totals[0]


@pytest.mark.parametrize("count", [62, 70, 80])
def test_out_of_reach_it_ends_at_what_a_float_can_show(count):
    values = np.random.default_rng(count).random(count).tolist()
    split = sumfit.partition(values)
    larger, smaller = (exact_total(values, part) for part in split.parts)
    assert (larger - smaller) / (larger + smaller) <= 1.01 * sys.float_info.epsilon
    decimals = sumfit.partition([Decimal(repr(value)) for value in values])
    assert split.stats["work"] < decimals.stats["work"] / 2


def test_a_stopped_run_has_a_fair_pick():
    values = long_floats(70, 0)
    split = sumfit.partition(values, time_limit=0)
    assert split.status == "stopped"
    assert split.difference <= 2 * max(values)


def test_magnitudes_too_far_apart_to_pack_are_still_exact():
    split = sumfit.partition([1e30 / 3, 1e30 / 3, 1e-20 / 3, 2e-20 / 3, 1e-20])
    assert split.optimal
    assert sorted(map(len, split.parts)) == [2, 3]


def test_every_double_is_read_as_it_prints():
    rng = np.random.default_rng(0)
    full = np.ldexp(rng.uniform(-1, 1, 20_000), rng.integers(-60, 62, 20_000))
    few_bits = np.ldexp(rng.integers(1, 2**20, 10_000), rng.integers(-70, 42, 10_000))
    few_digits = [float(f"{rng.integers(10**size)}e{-rng.integers(25)}") for size in [1, 15] * 2000]
    edges = [base**power for base in (2.0, 10.0) for power in range(-60, 60)]
    plain = np.concatenate([full, few_bits, few_digits, edges])
    floats = np.concatenate([plain, np.nextafter(plain, 0), np.nextafter(plain, np.inf)])
    digits, exponents = _core.printed_decimals(floats)
    for each, *read in zip(floats.tolist(), digits.tolist(), exponents.tolist(), strict=True):
        assert Decimal(read[0]).scaleb(read[1]) == Decimal(repr(each))
