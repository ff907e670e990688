"""Hard families whose structure is not one lattice through zero.

They take eps and grow with it. In each, the optimum is more than eps below the target, so no pick
is proved good by lying close to the target.
"""

import bisect
import math
import random

from bench.families import STEP, Instance, halves


def shifted_lattice(eps: float, seed: int = 0) -> Instance:
    """Three to six items fit. Each lies 0.137 steps past a multiple, and the target 0.93."""
    rng, cells = random.Random(seed), int(1 / (20 * eps))
    shift = STEP * 137 // 1000
    values = [
        STEP * rng.randrange(cells // 6, cells // 3) + shift + rng.randrange(STEP // 1000)
        for _ in range(int(0.01 / eps))
    ]
    return Instance("subset_sum", values, STEP * cells + STEP * 93 // 100)


def two_lattices(eps: float, seed: int = 0) -> Instance:
    """Thirds of the target on one lattice and quarters on another; it lies on neither.

    No mix of the two kinds comes within 4% of the target.
    """
    rng, cells = random.Random(seed), int(1 / (8 * eps))
    target = STEP * cells + STEP // 2
    values = []
    for count, low, high in (cells, 0.320, 0.345), (int(cells / math.sqrt(2)), 0.243, 0.257):
        step = 2 * target // (2 * count + 1)
        values += [
            step * rng.randint(math.ceil(low * count), int(high * count))
            + rng.randrange(step // 100)
            for _ in range(int(0.005 / eps))
        ]
    rng.shuffle(values)
    return Instance("subset_sum", values, target)


def cantor(eps: float, seed: int = 0) -> Instance:
    """Four items fit, written with digits 0 to 2 in base pi^2. The target's last digit is 9.5."""
    rng, places = random.Random(seed), int(math.log10(0.11 / eps))
    *weights, lead = (int(STEP * math.pi ** (2 * place)) for place in range(places + 1))
    values = [
        lead + sum(rng.randrange(3) * weight for weight in weights) + rng.randrange(STEP // 20)
        for _ in range(int(0.005 / eps))
    ]
    return Instance("subset_sum", values, 4 * lead + 4 * sum(weights[1:]) + STEP * 19 // 2)


def carved_hole(eps: float, seed: int = 0) -> Instance:
    """Two items fit. They are random, but for a hole: no pair is within 2 eps below the target."""
    rng, target = random.Random(seed), 10**15
    hole = int(2 * eps * target)
    values: list[int] = []
    while len(values) < 0.04 / eps:
        value = rng.randrange(target // 3 + 1, 2 * target // 3 - hole)
        partners = bisect.bisect_left(values, target - hole - value)
        if partners == bisect.bisect_right(values, target - value):
            bisect.insort(values, value)
    rng.shuffle(values)
    return Instance("subset_sum", values, target)


def clusters(eps: float, seed: int = 0) -> Instance:
    """Some twenty items fit, of three unrelated sizes. Items of one size differ only slightly."""
    rng, target = random.Random(seed), 10**15
    sizes = [rng.randrange(target // 30, target // 10) for _ in range(3)]
    noise = int(eps * target) // 100
    values = [rng.choice(sizes) + rng.randrange(noise) for _ in range(int(0.01 / eps))]
    return Instance("subset_sum", values, target)


def boulders_and_sand(eps: float, seed: int = 0) -> Instance:
    """A partition of a few random large items, and many small ones that cannot even it out."""
    rng, count = random.Random(seed), int(0.01 / eps)
    boulders = [rng.randrange(10**14, 2 * 10**14) for _ in range(int(-math.log2(eps)) - 5)]
    grain = int(eps * 10**14) // count
    return halves(boulders + [rng.randrange(1, grain) for _ in range(count)])


STRUCTURED = [shifted_lattice, two_lattices, cantor, carved_hole, clusters, boulders_and_sand]
