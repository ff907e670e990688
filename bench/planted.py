"""Planted matches among wide numbers, and how sumfit and fpylll are asked for them."""

import random
from collections.abc import Callable

import sumfit
from bench.families import Instance

Positions = Callable[[], list[int]]

_BLOCKS = range(10, 61, 10)
_TOURS = 4  # for each size of block; the rows are looked at after every tour


def planted_half(items: int, bits: int, seed: int = 0) -> Instance:
    rng = random.Random(f"{items} {bits} {seed}")
    values = [rng.randrange(1, 2**bits) for _ in range(items)]
    return Instance("subset_sum", values, sum(rng.sample(values, items // 2)))


def run_find_subsets(instance: Instance) -> Positions:
    matches = sumfit.find_subsets(instance.values, instance.target)
    return lambda: matches[0].indices.tolist() if matches else []


def run_subset_sum(instance: Instance) -> Positions:
    result = sumfit.subset_sum(instance.values, instance.target, eps=0)
    return lambda: result.indices.tolist()


def run_fpylll(instance: Instance) -> Positions:
    """The lattice of Coster and others: LLL, then tours of BKZ until a row is a match."""
    from fpylll import BKZ, LLL, IntegerMatrix

    size = len(instance.values)
    rows = [
        [2 * (i == j) for j in range(size + 1)] + [size * value]
        for i, value in enumerate(instance.values)
    ]
    basis = IntegerMatrix.from_matrix([*rows, [1] * (size + 1) + [size * instance.target]])

    def match() -> list[int]:
        for row in map(list, basis):
            if row[-1] == 0 and all(abs(entry) == 1 for entry in row[:-1]):
                return [i for i in range(size) if row[i] != row[size]]
        return []

    LLL.reduction(basis)
    for block in (block for block in _BLOCKS for _ in range(_TOURS)):
        if match():
            break
        BKZ.reduction(basis, BKZ.Param(min(block, size), max_loops=1, flags=BKZ.MAX_LOOPS))
    return match
