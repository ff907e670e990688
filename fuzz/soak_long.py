"""Solves long, structured problems by the approximating methods, and compares with the baseline.

    python -m fuzz.soak_long --seed 0 --seconds 600

These reach what brute force is too slow for: dense groups, the planner and the search for steps.
A fault is printed with its seed, and makes the exit status 1.
"""

import argparse
import itertools
import math
import random
import sys
import time
from collections import Counter

from bench import baseline
from bench.families import Instance, halves
from bench.measure import Outcome
from bench.optimisers import judged, run_sumfit


def draw_part(rng: random.Random, step: int) -> list[int]:
    """Items on a lattice, in clusters or at random; a problem has up to three such parts."""
    count, most = int(2 ** rng.uniform(0, 11)), int(2 ** rng.uniform(1, 11))
    step = rng.choice([step, step, step, int(step * math.sqrt(2)), step // 1000 + 1])
    least, offset = max(1, int(most * rng.choice([0, 0.5, 0.9]))), rng.choice([0, 0, step // 7])
    noise = step >> rng.choice([0, 4, 8, 12, 20, 64])
    multiples = [rng.randint(least, most) for _ in range(rng.choice([3, count]))]
    return [step * rng.choice(multiples) + offset + rng.randint(0, noise) for _ in range(count)]


def draw_instance(rng: random.Random) -> Instance:
    step = int(2 ** rng.uniform(0, 34))
    values = [value for _ in range(rng.randint(1, 3)) for value in draw_part(rng, step)]
    problem = rng.choice(["partition", "subset_sum", "unbounded"])
    if problem == "partition":
        return halves(values)
    few = int(rng.choice(values) * 2 ** rng.uniform(0, 5))
    target = rng.choice([few, few // step * step + step // 2, rng.randint(0, sum(values))])
    return Instance(problem, values, target)


def check(instance: Instance, eps: float, engines: Counter[str]) -> None:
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
        engines[claim.method if method == "auto" else "fixed method"] += 1


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--seconds", type=float, default=600)
    limits = parser.parse_args()
    deadline, seed, faults = time.monotonic() + limits.seconds, limits.seed, 0
    engines = Counter[str]()
    while time.monotonic() < deadline:
        rng = random.Random(seed)
        try:
            check(draw_instance(rng), rng.choice([1e-2, 1e-3, 1e-4, 3e-5]), engines)
        except Exception as fault:
            faults += 1
            print(f"seed {seed}: {fault!r}", flush=True)
        seed += 1
    print(f"{seed - limits.seed} problems, {faults} faults, solves {dict(engines)}")
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
