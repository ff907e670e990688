"""Puts random problems to every public function, and compares each answer with an oracle's.

    python -m fuzz.soak [COUNT [FIRST_SEED]] [--only TEXT]

It needs the test extra. A seed decides the job and its problem, so a count of 1 replays a fault. A
fault is printed with its arguments, and makes the exit status 1. Put it in tests/ once found.
"""

import argparse
import inspect
import sys
import time
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from random import Random

import pytest

import sumfit
from fuzz.soak import bins, matches, picks, sums
from fuzz.soak.case import Case
from fuzz.soak.long import long_problem
from fuzz.soak.methods import by_any_method


@dataclass
class Job:
    function: str
    variety: str
    draw: Callable[[Random], Case]
    weight: float
    problems: int = 0
    faults: int = 0
    seconds: float = 0

    @property
    def name(self) -> str:
        return f"{self.function} {self.variety}".strip()


JOBS = [
    Job("subset_sum", "options", picks.pick, 12),
    Job("subset_sum", "methods", partial(by_any_method, "subset_sum"), 9),
    Job("subset_sum", "long", partial(long_problem, "subset_sum"), 0.2),
    Job("unbounded_subset_sum", "options", picks.unbounded_pick, 7),
    Job("unbounded_subset_sum", "methods", partial(by_any_method, "unbounded_subset_sum"), 7),
    Job("unbounded_subset_sum", "long", partial(long_problem, "unbounded"), 0.2),
    Job("partition", "even", bins.even_split, 7),
    Job("partition", "shares", bins.split_by_shares, 5),
    Job("partition", "methods", partial(by_any_method, "partition"), 7),
    Job("partition", "long", partial(long_problem, "partition"), 0.2),
    Job("find_subsets", "", matches.matches, 14),
    Job("pack", "", bins.packing, 7),
    Job("reconcile", "", bins.reconciliation, 5),
    Job("sumset", "", sums.sumset, 7),
    Job("subset_sums", "", sums.subset_sums, 7),
    Job("smooth_round", "", sums.smooth_rounding, 6),
]


def functions_without_a_job() -> set[str]:
    public = {name for name in sumfit.__all__ if inspect.isfunction(getattr(sumfit, name))}
    return public - {job.function for job in JOBS} - {"get_include"}


def run_seed(seed: int, jobs: list[Job]) -> None:
    rng, start = Random(seed), time.process_time()
    [job] = rng.choices(jobs, [job.weight for job in jobs])
    case = job.draw(rng)
    try:
        case.check()
    except (Exception, pytest.fail.Exception) as fault:
        job.faults += 1
        place = traceback.extract_tb(fault.__traceback__)[-1]
        print(f"FAULT in {job.name} at seed {seed}: {fault!r} from `{place.line}`")
        print(f"    {case.arguments}", flush=True)
    job.problems += 1
    job.seconds += time.process_time() - start


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=100_000)
    parser.add_argument("first_seed", type=int, nargs="?", default=0)
    parser.add_argument("--only", default="", metavar="TEXT", help="the jobs with TEXT in the name")
    options = parser.parse_args()
    if missing := functions_without_a_job():
        parser.error(f"no job soaks {', '.join(sorted(missing))}")
    if not (jobs := [job for job in JOBS if options.only in job.name]):
        parser.error(f"no job has {options.only!r} in its name")
    for seed in range(options.first_seed, options.first_seed + options.count):
        run_seed(seed, jobs)
    print(f"{'job':30} {'problems':>9} {'faults':>6} {'CPU s':>8}")
    for job in jobs:
        print(f"{job.name:30} {job.problems:9} {job.faults:6} {job.seconds:8.2f}")
    faults, seconds = sum(job.faults for job in jobs), sum(job.seconds for job in jobs)
    print(f"{options.count} problems, {faults} faults, {seconds:.1f} CPU s")
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
