"""The three problems on plain integers, by every method and every setting of the schemes."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from random import Random
from typing import Any

import sumfit
from fuzz.soak.case import Case, draw_values
from sumfit.schemes import WuChen

COARSE_EPS = [0.5, 0.3, 0.1, 0.03, 0.01, 0.003, 1e-3]
FINE_EPS = [1e-4, 1e-6, 1e-12, 0, 0, 0, None]
MOST_CELLS = 200_000  # beyond this, the methods that work on a grid are too slow to soak


@dataclass
class Problem:
    function: str
    values: list[int]
    target: int
    optimum: int


def optimum(values: list[int], target: int) -> int:
    if target < 2**19:
        bits, mask = 1, (2 << target) - 1
        for value in values:
            bits |= bits << value & mask if value <= target else 0
        return bits.bit_length() - 1
    left, right = sums_within(values[::2], target), sums_within(values[1::2], target)
    return max(total + right[bisect_right(right, target - total) - 1] for total in left)


def sums_within(values: list[int], target: int) -> list[int]:
    sums = {0}
    for value in values:
        sums |= {total + value for total in sums if total + value <= target}
    return sorted(sums)


def draw_problem(function: str, rng: Random) -> Problem:
    bits = rng.choice([3, 6, 10, 14, 24, 40, 59, 62, 63, 64, 100, 118])
    if function == "unbounded_subset_sum":
        values = draw_values(rng, rng.randint(1, 40 if bits <= 14 else 6), bits)
        smallest = min(filter(None, values), default=1)
        target = rng.randint(0, rng.choice([3, 15]) * (2**bits if bits <= 14 else smallest))
        doubled = [v << k for v in set(values) - {0} for k in range((target // v).bit_length())]
        return Problem(function, values, target, optimum(doubled, target))
    values = draw_values(rng, rng.randint(0, rng.choice([8, 20, 300 if bits <= 10 else 20])), bits)
    total, reachable = sum(values), sum(value for value in values if rng.random() < 0.5)
    targets = [reachable, max(reachable - 1, 0), rng.randint(0, total + 1), total // 7]
    target = total // 2 if function == "partition" else rng.choice(targets)
    return Problem(function, values, target, optimum(values, target))


def draw_settings(rng: Random) -> WuChen:
    factors = rng.choice([None, 1, 2, 2, 3, 4])
    if rng.random() < 0.1:
        return WuChen.paper()
    shape: dict[str, Any] = rng.choice(
        [
            {"factors": factors, "depth": factors and rng.randrange(factors)},
            {"ranges": ((2, 4), (1, 3)), "depth": rng.randint(0, 2)},
            {"smooth": False},
            {"factors": 12, "depth": 3},
        ]
    )
    return WuChen(
        **shape,
        scales=rng.choice([None, None, 1, 3]),
        rounding_share=rng.choice([None, None, 0.1, 0.9]),
        dense=rng.random() < 0.7,
        pool=rng.random() < 0.5,
    )


def draw_options(rng: Random, problem: Problem) -> Iterator[dict[str, Any]]:
    """One or more calls of each method that can solve the problem quickly."""
    narrow = problem.target <= MOST_CELLS
    weak = {} if problem.function == "partition" else {"overshoot": True}
    for eps in rng.choice(COARSE_EPS), rng.choice(FINE_EPS):
        yield {"method": "auto", "eps": eps}
        yield {"method": "runs", "eps": eps}
    yield {"method": "auto", "eps": rng.choice(COARSE_EPS + FINE_EPS), **weak}
    if narrow:
        yield {"method": "bitset", "eps": 0}
        yield {"method": "fft", "eps": 0}
    if not narrow or len(problem.values) <= 20 or problem.target <= 2000:
        yield {"method": "mitm", "eps": 0}
    for method in "fft", rng.choice(["wu-chen", draw_settings(rng)]):
        yield {"method": method, "eps": rng.choice(COARSE_EPS), **weak}


def arguments(problem: Problem) -> dict[str, Any]:
    target = {} if problem.function == "partition" else {"target": problem.target}
    return {"values": problem.values, **target}


def check(problem: Problem, options: dict[str, Any]) -> None:
    result = getattr(sumfit, problem.function)(**arguments(problem), **options)
    values, target = problem.values, problem.target
    eps = Fraction(1e-6 if options["eps"] is None else options["eps"])
    if problem.function == "partition":
        parts = [part.tolist() for part in result.parts]
        assert sorted(parts[0] + parts[1]) == list(range(len(values))), "not a split"
        assert list(result.totals) == [sum(values[i] for i in part) for part in parts], "totals"
        total, bound = min(result.totals), sum(values) - result.bound
    else:
        copies = dict(zip(result.indices.tolist(), result.counts.tolist(), strict=True))
        total, bound = result.total, result.bound
        assert total == sum(values[i] * count for i, count in copies.items()), "total"
        assert problem.function != "subset_sum" or set(copies.values()) <= {1}, "repeats"
    assert problem.optimum <= bound <= target, f"bound {bound}, optimum {problem.optimum}"
    assert total >= (1 - eps) * bound, f"total {total}, bound {bound}"
    assert total <= (1 + eps * options.get("overshoot", 0)) * target, f"total {total} is over"
    assert result.optimal == (total == bound), "optimal"
    assert result.status == ("optimal" if result.optimal else "within_eps"), result.status


def by_any_method(function: str, rng: Random) -> Case:
    problem = draw_problem(function, rng)
    options = rng.choice(list(draw_options(rng, problem)))
    return Case(arguments(problem) | options, partial(check, problem, options))
