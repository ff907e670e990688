"""Searches for the shapes on which method="wu-chen" does most work, and shows how that work grows.

python -m fuzz.adversary [--rounds N] [--eps EPS] [--seed SEED] [PROBLEM ...]
"""

import argparse
import dataclasses
import math
import random

import sumfit
from bench.optimisers import run_sumfit
from bench.shapes import Shape

PAPER = {"partition": 1.25, "subset_sum": 1.5, "unbounded": 1.0}
TRAITS = [field.name for field in dataclasses.fields(Shape) if field.name != "problem"]
LADDER = (1e-5, 1e-6, 1e-7)
CAP = 60  # seconds; a run that is cut off counts with the work that it did


def work_of(shape: Shape, eps: float) -> float:
    weak = {} if shape.problem == "partition" else {"overshoot": True}
    limits = {"threads": 1, "time_limit": CAP, "memory_limit": 4 * 2**30}
    try:
        return run_sumfit(shape(eps), eps=eps, method="wu-chen", **weak, **limits)().work + 1
    except sumfit.ResourceError:
        return math.inf


def changed(shape: Shape, traits: list[str], spread: float, rng: random.Random) -> Shape:
    moved = {trait: getattr(shape, trait) + rng.gauss(0, spread) for trait in traits}
    return dataclasses.replace(
        shape, **{name: round(min(max(to, 0), 1), 2) for name, to in moved.items()}
    )


def search(problem: str, eps: float, rounds: int, rng: random.Random) -> list[Shape]:
    """Half the rounds draw shapes afresh. In the others, the three worst of those climb."""
    middle = Shape(problem, *[0.4] * len(TRAITS))
    drawn = [changed(middle, TRAITS, 0.4, rng) for _ in range(rounds // 2)]
    worst = sorted(((work_of(shape, eps), shape) for shape in drawn), key=lambda each: -each[0])[:3]
    for turn in range(rounds // 2):
        work, shape = worst[turn % len(worst)]
        other = changed(shape, rng.sample(TRAITS, 2), 0.15, rng)
        if (more := work_of(other, eps)) > work:
            worst[turn % len(worst)] = more, other
    return [shape for _, shape in worst]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="*", metavar="PROBLEM", default=list(PAPER))
    parser.add_argument("--rounds", type=int, default=200)
    parser.add_argument(
        "--eps", type=float, default=LADDER[-1], help="at which shapes are compared"
    )
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    for problem in options.problems:
        for shape in search(problem, options.eps, options.rounds, random.Random(options.seed)):
            works = [work_of(shape, eps) for eps in LADDER]
            slope = math.log(works[-1] / works[0], LADDER[0] / LADDER[-1])
            print(f"{shape}\n    work {', '.join(f'{work:.2g}' for work in works)}:", end=" ")
            print(f"slope {slope:.2f}, paper {PAPER[problem]}", flush=True)


if __name__ == "__main__":
    main()
