"""Long, structured problems by the approximating methods, against the benchmarks' baseline.

These reach what brute force is too slow for: dense groups, the planner and the search for steps.
"""

import itertools
import math
from functools import partial
from random import Random

from bench import baseline
from bench.families import Instance, halves
from bench.measure import Outcome
from bench.optimisers import judged, run_sumfit
from fuzz.soak.case import Case


def draw_part(rng: Random, step: int) -> list[int]:
    """Items on a lattice, in clusters or at random; a problem has up to three such parts."""
    count, most = int(2 ** rng.uniform(0, 11)), int(2 ** rng.uniform(1, 11))
    step = rng.choice([step, step, step, int(step * math.sqrt(2)), step // 1000 + 1])
    least, offset = max(1, int(most * rng.choice([0, 0.5, 0.9]))), rng.choice([0, 0, step // 7])
    noise = step >> rng.choice([0, 4, 8, 12, 20, 64])
    multiples = [rng.randint(least, most) for _ in range(rng.choice([3, count]))]
    return [step * rng.choice(multiples) + offset + rng.randint(0, noise) for _ in range(count)]


def draw_instance(problem: str, rng: Random) -> Instance:
    step = int(2 ** rng.uniform(0, 34))
    values = [value for _ in range(rng.randint(1, 3)) for value in draw_part(rng, step)]
    if problem == "partition":
        return halves(values)
    few = int(rng.choice(values) * 2 ** rng.uniform(0, 5))
    target = rng.choice([few, few // step * step + step // 2, rng.randint(0, sum(values))])
    return Instance(problem, values, target)


def check(instance: Instance, eps: float) -> None:
    low, _ = baseline.bracket(instance.problem, instance.values, instance.target, eps / 4)
    for method, overshoot in itertools.product(("auto", "runs", "wu-chen", "fft"), (False, True)):
        needs_overshoot = method in ("wu-chen", "fft") and instance.problem != "partition"
        if overshoot != needs_overshoot and (method != "auto" or instance.problem == "partition"):
            continue
        weak = {"overshoot": True} if overshoot else {}
        claim = run_sumfit(
            instance, eps=eps, method=method, threads=1, memory_limit=2**30, **weak
        )()
        assert claim.bound >= low, f"{method}: the bound {claim.bound} is below the sum {low}"
        verdict = judged(instance, eps, {"": Outcome(0, answer=claim)}, [""] * overshoot)[""]
        assert not verdict.fault, f"{method}: {verdict.fault}"


def long_problem(problem: str, rng: Random) -> Case:
    instance, eps = draw_instance(problem, rng), rng.choice([1e-2, 1e-3, 1e-4, 3e-5])
    arguments = {"values": instance.values, "target": instance.target, "eps": eps}
    return Case(arguments, partial(check, instance, eps))
