"""partition, pack and reconcile with every option, against brute force."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from random import Random
from typing import Any

from packings import only_steps, random_packing, random_split, try_packing, try_split
from promises import all_sums, check_split, exact, least_largest_total
from reconciliations import random_reconciliation, try_reconciliation

import sumfit
from fuzz.soak.case import NUMBER_TYPES, Case, draw_values, with_signs

STEPS = [(), ("search",), ("lp", "branch"), ("fill", "balance", "cover", "lp", "dive", "branch")]
EPS = [0, 0, None, 0.01, 0.3]


def _by_some_steps(rng: Random, options: dict[str, Any], attempt: Callable[..., None]) -> Case:
    steps, eps = rng.choice(STEPS), rng.choice(EPS)

    def check() -> None:
        with only_steps(*steps):
            attempt(options, eps)

    return Case(options | {"eps": eps, "only_steps": steps}, check)


def packing(rng: Random) -> Case:
    return _by_some_steps(rng, random_packing(rng, most=rng.choice([7, 7, 7, 10])), try_packing)


def split_by_shares(rng: Random) -> Case:
    return _by_some_steps(rng, random_split(rng, most=rng.choice([4, 5, 6])), try_split)


def even_split(rng: Random) -> Case:
    kind, parts = rng.choice(NUMBER_TYPES), rng.choice([2, 2, 3, 4])
    units = draw_values(rng, rng.randint(0, 8), rng.choice(kind.widths))
    equal_sizes, eps = rng.random() < 0.3, rng.choice(EPS)
    units = with_signs(rng, units) if parts == 2 and not equal_sizes else units
    arguments = {"values": kind.contained(rng, units), "parts": parts}
    arguments |= {"equal_sizes": equal_sizes, "eps": eps}

    def check() -> None:
        result, values = sumfit.partition(**arguments), kind.exactly(units)
        check_split(result, values, parts, equal_sizes)
        if min(units, default=0) < 0:
            best = min(max(each, sum(units) - each) for each in all_sums(units, [1] * len(units)))
        else:
            best = least_largest_total(units, parts, equal_sizes)
        largest, bound = exact(result.totals[0]), exact(result.bound)
        base = bound - sum(min(value, 0) for value in values)
        assert bound <= best * kind.unit <= largest
        assert largest - bound <= Fraction(1e-6 if eps is None else eps) * base

    return Case(arguments, check)


def reconciliation(rng: Random) -> Case:
    options = random_reconciliation(rng, most=rng.choice([5, 6, 6, 9]))
    return Case(options, partial(try_reconciliation, options))
