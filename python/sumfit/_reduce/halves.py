"""Splits into two parts of any sizes: the smaller is the largest pick within half the total."""

import numpy as np

from sumfit._integers.arrays import Integers, Mask, exact_sum
from sumfit._reduce.pools import Decode, OncePool
from sumfit._reduce.solver import Solver
from sumfit._reduce.split import Split
from sumfit._solve import short
from sumfit._solve.guarantee import promised, verify, within
from sumfit._solve.problem import Problem


def halve_short(integers: Integers, eps: float | None) -> Split | None:
    if (found := short.halves(integers, eps)) is None:
        return None
    return Split([found[0], found[1]], found[2], 0, short.METHOD, {}, False)


def halve(
    integers: Integers,
    stand_ins: Integers,
    decode: Decode,
    eps: float | None,
    solver: Solver,
    *,
    resolution: float,
    minds_ties: bool,
) -> Split:
    """`integers` may be packed. Unless it `minds_ties`, none are said to be parted."""
    pool = OncePool(stand_ins, solver.run.control, decode)
    whole, offset = exact_sum(pool.values), pool.offset
    if solver.method == "auto":
        solver.effort_in_vain = short.effort_on(integers, whole // 2)
    answer = solver.solve(Problem("partition", pool.values, whole // 2, eps, resolution=resolution))
    met = within(answer.bound - answer.total, answer.bound, promised(eps))
    verify(met or answer.stopped, "the smaller side is not within eps of its bound")
    smaller = pool.mask(answer.copies)
    parts_ties = minds_ties and _parts_ties(pool.values, answer.copies)
    del pool  # its sorted copy makes room for the indices
    parts = [np.logical_not(smaller).nonzero()[0], smaller.nonzero()[0]]
    bound = whole - answer.bound - offset
    return Split(parts, bound, offset, answer.method, answer.stats, answer.stopped, parts_ties)


def _parts_ties(ascending: Integers, picked: Mask) -> bool:
    borders = np.flatnonzero(picked[1:] != picked[:-1])
    return bool((ascending[borders] == ascending[borders + 1]).any())
