"""Families that grow with 1/eps, each aimed at one way for a scheme to lose the paper's slope."""

import random

from bench.families import Instance, halves
from bench.shapes import Shape

STEP = 10**9


def octave_and_crumbs(eps: float, seed: int = 0) -> Instance:
    """A dense octave, and 40 items just above the error budget."""
    rng = random.Random(seed)
    large = [rng.randrange(2**39, 2**40) for _ in range(int(0.01 / eps))]
    budget = eps * sum(large) / 2
    return halves(large + [int(budget * rng.uniform(1.1, 2.2)) for _ in range(40)])


def lattice_and_outliers(eps: float, seed: int = 0, fit: int = 30, outliers: int = 12) -> Instance:
    """About `fit` near-multiples of STEP fit, or one outlier and fewer of them.

    Sums with an outlier come just too late for the target.
    """
    rng, cells = random.Random(seed), int(1 / (8 * eps))
    values = [
        STEP * rng.randrange(cells * 2 // (3 * fit), cells * 4 // (3 * fit))
        + rng.randrange(1, STEP // (1000 * fit))
        for _ in range(int(0.02 / eps))
    ]
    late = STEP * 6 // 10
    values += [
        STEP * rng.randrange(int(0.51 * cells), int(0.55 * cells)) + late + rng.randrange(1, 1000)
        for _ in range(outliers)
    ]
    return Instance("subset_sum", values, STEP * cells + late)


def many_coins_fit(eps: float, seed: int = 0) -> Instance:
    base = lattice_and_outliers(eps, seed, fit=60, outliers=0)
    return Instance("unbounded", base.values, base.target)


WORST = [octave_and_crumbs, lattice_and_outliers, many_coins_fit]

# The slowest shapes found by fuzz/adversary.py, and by drawing shapes at random.
FOUND = {
    "alike_and_boulders": Shape("partition", 1, 0.33, 0.7, 0.51, 0.33, 0.24, 0.78, 0.4, 0, 0.73),
    "two_steps_and_noise": Shape("partition", 1, 0.08, 0.24, 0.28, 1, 0.87, 0.93, 0, 0.32, 0),
    "fine_step_and_strays": Shape(
        "partition", 0.56, 1, 0.62, 0.71, 0.24, 0.62, 0.23, 0.88, 0.57, 0.07
    ),
    "many_noisy_alike": Shape("partition", 1, 0.28, 0, 0.12, 0.34, 1, 0.91, 0.47, 0.03, 0.03),
    "wide_step_and_fine": Shape("partition", 0.66, 0, 1, 0.45, 0.64, 0.92, 0.24, 0, 1, 0.24),
    "many_spread_and_strays": Shape(
        "partition", 1, 0.44, 0.34, 0.83, 0.01, 0.7, 0.21, 0.83, 0.11, 0.87
    ),
    "few_fit_and_a_crumb": Shape("subset_sum", 0.22, 1, 0.55, 0, 0, 0.34, 0.69, 0.27, 0.87, 0),
    "two_clusters": Shape("subset_sum", 0.29, 0.4, 1, 1, 0.52, 0.76, 0.39, 0.21, 0.66, 0.28),
    "many_alike_fit": Shape("subset_sum", 0.8, 0.14, 0.27, 1, 0.18, 0.19, 1, 0, 0.72, 0),
    "many_fit_and_boulders": Shape(
        "subset_sum", 1, 0.09, 0.13, 0.06, 0.38, 0.1, 0.79, 0.34, 0.06, 0.36
    ),
    "many_fit_two_steps": Shape("subset_sum", 0.88, 0.44, 0.08, 0.01, 0.08, 0.81, 0.53, 0.08, 1, 0),
    "shifted_and_strays": Shape("subset_sum", 0.92, 0.74, 0.7, 0.17, 1, 0.73, 0.11, 0.84, 0.2, 0.3),
    "two_fit_and_strays": Shape("subset_sum", 0, 0.86, 0.64, 0.65, 0.92, 0.39, 0.46, 1, 0.17, 0),
    "coins_and_boulders": Shape("unbounded", 1, 0.29, 0.58, 0.51, 0.68, 0.5, 0.7, 0.45, 0, 0.52),
    "shifted_coins": Shape("unbounded", 0.38, 0.21, 0.29, 0, 1, 0.26, 0.08, 0.5, 0, 0),
    "noisy_coins": Shape("unbounded", 0.29, 0.8, 0.6, 0.54, 0.56, 0.42, 0.77, 0.6, 0, 0.19),
}
