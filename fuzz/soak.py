"""Solves random problems by all the methods, and compares each answer with brute force.

    python fuzz/soak.py --seed 0 --problems 1000000 --methods 1

A fault is printed as a call that repeats it, and makes the exit status 1. Put it in tests/.
"""

import argparse
import random
import sys
import time
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import sumfit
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


def draw_values(rng: random.Random, count: int, bits: int) -> list[int]:
    top = 2**bits
    step = rng.randint(max(top // 12, 1), top // 2)
    noise = rng.choice([0, 1, 3, step >> rng.randint(3, 20)])
    offset, few = rng.randrange(step), [rng.randint(1, top) for _ in range(3)]
    divisor = rng.choice([2, 3, 10])
    draw = rng.choice(
        [
            lambda: rng.randint(0, top),
            lambda: rng.randint(top // 2, top),
            lambda: top - rng.randint(0, noise),
            lambda: step * rng.randint(1, top // step) + rng.randint(-noise, noise) // 2,
            lambda: offset + step * rng.randint(0, top // step) + rng.randint(0, noise),
            lambda: rng.choice(few),
            lambda: rng.randint(1, 2 ** rng.randint(0, bits)),
            lambda: rng.randint(1, top) // divisor * divisor + (rng.random() < 0.05),
        ]
    )
    return [max(draw(), 0) for _ in range(count)]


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


def draw_problem(rng: random.Random) -> Problem:
    function = rng.choice(["subset_sum", "partition", "unbounded_subset_sum"])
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


def draw_settings(rng: random.Random) -> WuChen:
    factors = rng.choice([None, 1, 2, 2, 3, 4])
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


def draw_options(rng: random.Random, problem: Problem) -> Iterator[dict[str, Any]]:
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


def arguments(problem: Problem) -> tuple[Any, ...]:
    return (problem.values,) + (() if problem.function == "partition" else (problem.target,))


def check(problem: Problem, options: dict[str, Any]) -> None:
    result = getattr(sumfit, problem.function)(*arguments(problem), **options)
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


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--problems", type=int, default=10**5)
    parser.add_argument("--methods", type=int, help="for each problem, at random; default: all")
    parser.add_argument("--seconds", type=float, default=float("inf"))
    limits = parser.parse_args()
    rng, solves, faults = random.Random(limits.seed), Counter[str](), 0
    deadline = time.monotonic() + limits.seconds
    problems = 0
    while problems < limits.problems and time.monotonic() < deadline:
        problem, problems = draw_problem(rng), problems + 1
        calls = list(draw_options(rng, problem))
        for options in rng.sample(calls, len(calls))[: limits.methods]:
            solves["wu-chen" if isinstance(options["method"], WuChen) else options["method"]] += 1
            try:
                check(problem, options)
            except Exception as fault:
                faults += 1
                print(f"{problem.function}(*{arguments(problem)}, **{options})  # {fault!r}")
    print(f"seed {limits.seed}: {problems} problems, {faults} faults, solves {dict(solves)}")
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
