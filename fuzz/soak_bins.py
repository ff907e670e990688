"""Compares small packings, splits and reconciliations, with every option, with brute force.

    python -m fuzz.soak_bins --seed 0 --seconds 600

It needs the test extra. A fault is printed with its arguments, and makes the exit status 1.
"""

import argparse
import random
import sys
import time
from functools import partial
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).parents[1] / "tests"))

from packings import only_steps, random_packing, random_split, try_packing, try_split
from reconciliations import random_reconciliation, try_reconciliation

STEPS = [(), ("search",), ("lp", "branch"), ("fill", "balance", "cover", "lp", "dive", "branch")]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--seconds", type=float, default=60)
    limits = parser.parse_args()
    rng, deadline, faults = random.Random(limits.seed), time.monotonic() + limits.seconds, 0
    problems = 0
    while time.monotonic() < deadline:
        problems += 1
        steps, eps = rng.choice(STEPS), rng.choice([0, 0, None, 0.01, 0.3])
        draw, check = rng.choice(
            [
                (partial(random_split, most=6), partial(try_split, eps=eps)),
                (partial(random_packing, most=10), partial(try_packing, eps=eps)),
                (random_reconciliation, try_reconciliation),
            ]
        )
        options = draw(rng)
        try:
            with only_steps(*steps):
                check(options)
        except (Exception, pytest.fail.Exception) as fault:
            faults += 1
            print(f"{options}, eps={eps}, steps={steps}  # {fault!r}")
    print(f"seed {limits.seed}: {problems} problems, {faults} faults")
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
