"""Seeded instance families.

ORDINARY families take a size. HARD families take eps and grow with it: on them a greedy fill
proves nothing, because the optimum is more than eps below the target or is one needle.
"""

import math
import random
from dataclasses import dataclass

STEP = 1_000_000_007


@dataclass(frozen=True)
class Instance:
    problem: str  # "partition", "subset_sum" or "unbounded"
    values: list[int]
    target: int  # for "partition": sum(values) // 2
    planted: int = 0  # a sum <= target that is known to be attainable


def halves(values: list[int], planted: int = 0) -> Instance:
    return Instance("partition", values, sum(values) // 2, planted)


def uniform(n: int, seed: int = 0) -> Instance:
    rng = random.Random(seed)
    return halves([rng.randrange(1, 2**40) for _ in range(n)])


def small_target(n: int, seed: int = 0) -> Instance:
    values = uniform(n, seed).values
    return Instance("subset_sum", values, 3 * max(values))


def pthree(n: int, seed: int = 0) -> Instance:
    rng = random.Random(seed)
    return Instance("subset_sum", [rng.randint(1, 10**3) for _ in range(n)], n * 10**3 // 4)


def psix(n: int, seed: int = 0) -> Instance:
    rng = random.Random(seed)
    return Instance("subset_sum", [rng.randint(1, 10**6) for _ in range(n)], n * 10**6 // 4)


def evenodd(n: int, seed: int = 0) -> Instance:
    rng = random.Random(seed)
    return Instance("subset_sum", [2 * rng.randint(1, 500) for _ in range(n)], (n * 250) | 1)


def avis(n: int, seed: int = 0) -> Instance:
    values = [n * (n + 1) + j for j in range(1, n + 1)]
    random.Random(seed).shuffle(values)
    return Instance("subset_sum", values, (n - 1) // 2 * n * (n + 1) + n * (n - 1) // 2)


def todd(n: int, seed: int = 0) -> Instance:
    k = n.bit_length() - 1
    values = [2 ** (k + n + 1) + 2 ** (k + j) + 1 for j in range(1, n + 1)]
    random.Random(seed).shuffle(values)
    return Instance("subset_sum", values, sum(values) // 2)


def narrow(n: int, seed: int = 0) -> Instance:
    rng = random.Random(seed)
    return halves([rng.randrange(10**12, 10**12 + 10**8) for _ in range(n | 1)])


def few_big(n: int, seed: int = 0) -> Instance:
    rng, target = random.Random(seed), 10**12
    values = [rng.randrange(target * 10 // 39, target * 10 // 31) for _ in range(n)]
    return Instance("subset_sum", values, target, sum(sorted(values)[-3:]))


def money(n: int, seed: int = 0) -> Instance:
    rng = random.Random(seed)
    values = [1 + int(rng.lognormvariate(math.log(30_000), 1.2)) for _ in range(n)]
    target = sum(rng.sample(values, 5))
    return Instance("subset_sum", values, target, target)


def coins(n: int, seed: int = 0) -> Instance:
    rng, target = random.Random(seed), 10**12
    return Instance(
        "unbounded", [rng.randrange(target // 1000, target // 10) for _ in range(n)], target
    )


def big_coins(n: int, seed: int = 0) -> Instance:
    rng, target = random.Random(seed), 10**12
    values = [rng.randrange(target // 7, target * 2 // 11) for _ in range(n)]
    return Instance("unbounded", values, target)


def _odd_lattice(n: int, eps: float, seed: int) -> Instance:
    """Near-multiples of STEP whose multipliers add up to an odd number: no split is even."""
    rng = random.Random(seed)
    mean = 1 / (4 * eps * n)
    side = [max(1, round(rng.uniform(2 / 3, 4 / 3) * mean)) for _ in range(n // 2)]
    other = side.copy()
    for i in range(0, len(other) - 1, 2):
        moved = rng.randint(0, other[i] // 4)
        other[i] -= moved
        other[i + 1] += moved
    other[0] += 1
    values = [STEP * a + rng.randrange(STEP // (100 * n)) for a in side + other]
    planted = sum(values[: len(side)])
    rng.shuffle(values)
    return halves(values, planted)


def lattice_sparse(eps: float, seed: int = 0) -> Instance:
    return _odd_lattice(int(eps**-0.5), eps, seed)


def lattice_dense(eps: float, seed: int = 0) -> Instance:
    return _odd_lattice(int(eps**-0.7), eps, seed)


def lattice_big(eps: float, seed: int = 0) -> Instance:
    """Three to six near-multiples of STEP fit, and the target lies between two multiples."""
    rng, cells = random.Random(seed), int(1 / (8 * eps))
    chosen = [rng.randrange(cells * 23 // 100, cells * 27 // 100) for _ in range(3)]
    chosen.append(cells - sum(chosen))
    rest = [rng.randrange(cells // 6, cells // 3) for _ in range(int(0.02 / eps))]
    values = [STEP * a + rng.randrange(STEP // 1000) for a in chosen + rest]
    planted = sum(values[:4])
    rng.shuffle(values)
    return Instance("subset_sum", values, STEP * cells + STEP // 2, planted)


def needle(eps: float, seed: int = 0) -> Instance:
    """At most three items fit, and only one triple comes within eps of the target."""
    rng, cells = random.Random(seed), int(1 / (20 * eps))
    chosen = [rng.randrange(cells * 31 // 100, cells * 35 // 100) for _ in range(2)]
    chosen.append(cells - sum(chosen))
    values = [STEP * a + STEP * 7 // 30 for a in chosen]
    target = sum(values)
    for _ in range(int(0.01 / eps)):
        values.append(STEP * rng.randrange(cells // 4 + 1, cells // 2) + rng.randrange(STEP // 8))
    rng.shuffle(values)
    return Instance("subset_sum", values, target, target)


def lattice_coins(eps: float, seed: int = 0) -> Instance:
    base = lattice_big(eps, seed)
    return Instance("unbounded", base.values, base.target, base.planted)


ORDINARY = [
    uniform,
    small_target,
    pthree,
    psix,
    evenodd,
    avis,
    todd,
    narrow,
    few_big,
    money,
    coins,
    big_coins,
]
HARD = [lattice_sparse, lattice_dense, lattice_big, needle, lattice_coins]
