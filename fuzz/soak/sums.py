"""sumset, subset_sums and smooth_round, against their definitions."""

import math
from bisect import bisect_left
from fractions import Fraction
from itertools import product
from random import Random

import numpy as np
from promises import all_sums, exact

import sumfit
from fuzz.soak.case import NUMBER_TYPES, Case, draw_values, with_signs

_WIDEST_TABLE = 14  # bits; exact sums take a bit for each unit


def sumset(rng: Random) -> Case:
    count, bits = rng.randint(1, 4), rng.choice([3, 6, 10, 14, 40, 62, 63, 64, 130])
    most, shift = [60, 40, 10, 6][count - 1], rng.choice([0, 0, 0, 2**62, -(2**63), 2**100])
    sets = [with_signs(rng, draw_values(rng, rng.randint(0, most), bits)) for _ in range(count)]
    sets[0] = [member + shift for member in sets[0]]
    sums = sorted(set(map(sum, product(*sets))))
    cap = rng.choice([None, rng.choice(sums or [0]) - rng.randint(0, 1)])

    def check() -> None:
        found = sumfit.sumset(*sets, cap=cap)
        wanted = [each for each in sums if cap is None or each <= cap]
        assert found.tolist() == wanted
        assert found.dtype == np.int64 or any(abs(each) >= 2**63 for each in wanted)

    return Case({"sets": sets, "cap": cap}, check)


def _has_near(ascending: list[Fraction], wanted: Fraction, error: Fraction) -> bool:
    at = bisect_left(ascending, wanted - error)
    return at < len(ascending) and ascending[at] <= wanted + error


def subset_sums(rng: Random) -> Case:
    kind = rng.choice(NUMBER_TYPES)
    bits = rng.choice(kind.widths)
    eps = rng.choice([0.3, 0.05, 0.002] + [0] * 3 * (bits <= _WIDEST_TABLE))
    units = with_signs(rng, draw_values(rng, rng.randint(0, 7), bits))
    every = sorted(all_sums(units, [1] * len(units)))
    cap = rng.choice([None, rng.choice(every), rng.randint(every[0], every[-1] + 1)])
    arguments = {"values": kind.contained(rng, units), "eps": eps}
    arguments["cap"] = None if cap is None else kind.amount(cap)
    top = every[-1] if cap is None else cap

    def in_units(amount: object) -> Fraction | int:
        quotient = exact(amount) / kind.unit
        return quotient.numerator if quotient.denominator == 1 else quotient

    def check() -> None:
        sums = sumfit.subset_sums(**arguments)
        listed, error = sums.to_numpy().tolist(), in_units(sums.error)
        members = list(map(in_units, listed))
        assert 0 <= error <= Fraction(eps) * (top - every[0])
        assert members == sorted(set(members))
        assert len(sums) == len(members)
        assert all(_has_near(members, each, error) for each in every if each <= top)
        assert all(_has_near(every, each, error) for each in members)
        assert members[-1] <= top + error
        at = rng.randrange(len(members))
        witness = sums.witness(listed[at]).tolist()
        assert len(set(witness)) == len(witness)
        assert abs(sum(units[i] for i in witness) - members[at]) <= error
        probe = math.ceil(members[at]) + rng.randint(0, 2)
        assert (kind.amount(probe) in sums) == (probe in members)
        below = max(each for each in members if each <= probe)
        assert in_units(sums.at_most(kind.amount(probe))) == below

    return Case(arguments, check)


def smooth_rounding(rng: Random) -> Case:
    kind, eps, factors = rng.choice(NUMBER_TYPES), 2 ** rng.uniform(-14, -0.1), rng.randint(1, 5)
    units = with_signs(rng, draw_values(rng, rng.randint(0, 12), rng.choice(kind.widths)))
    arguments = {"values": kind.contained(rng, units), "eps": eps, "factors": factors}

    def check() -> None:
        rounding = sumfit.smooth_round(**arguments)
        assert rounding.factors.shape == (len(units), factors)
        assert (rounding.factors <= 4 * eps ** (-1 / factors)).all()
        rows = zip(rounding.scale.tolist(), rounding.factors.tolist(), strict=True)
        for value, (scale, row) in zip(kind.exactly(units), rows, strict=True):
            assert abs(Fraction(scale) * math.prod(row) - value) <= Fraction(eps) * abs(value)

    return Case(arguments, check)
