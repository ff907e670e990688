"""partition."""

from typing import Any

import numpy as np

from sumfit._amounts import WHOLE, Amounts, Scale, read_amounts
from sumfit._amounts.containers import Keys, Values, labels_at
from sumfit._amounts.ties import deal_by_label
from sumfit._checks.errors import ResourceError
from sumfit._checks.maxima import MAX_PARTS
from sumfit._checks.options import flag_option, whole_option
from sumfit._integers.arrays import Integers, Mask, exact_sum, sum_at
from sumfit._reduce.parts import split_into
from sumfit._reduce.picks import Split
from sumfit._reduce.pools import OncePool
from sumfit._reduce.solver import Solver
from sumfit._results.build import build_partition
from sumfit._results.partition import Partition
from sumfit._run.limits import Limits, Progress
from sumfit._run.run import Run
from sumfit._solve import short
from sumfit._solve.guarantee import promised, read_eps, standing, verify, within
from sumfit._solve.problem import Problem


def partition(
    values: Values,
    parts: int = 2,
    *,
    eps: float | None = None,
    equal_sizes: bool = False,
    method: Any = "auto",
    time_limit: float | None = None,
    memory_limit: int | None = None,
    threads: int | None = None,
    progress: Progress | bool | None = None,
) -> Partition:
    """Split `values` so that the largest total is as small as possible, and prove how small.

    >>> partition([17, 13, 13, 14], 3)
    Partition(totals=[26, 17, 14], difference=12, status='optimal')

    Args:
        values: As for `subset_sum`. Negative values are allowed for two parts only. Equal
            amounts are dealt out in the order of their labels, if they have any.
        parts: How many parts to make.
        eps: 0 for the optimum, or the largest gap to accept. None gives the optimum if about a
            second's work gets there. Otherwise it gives a gap of at most 1e-6, or, with more than
            two parts or `equal_sizes`, whatever gap it could prove, as "best_effort".
        equal_sizes: Make the parts' item counts differ by at most one.
        method: The two-part engine, which also evens out pairs among more parts.
        time_limit, memory_limit, threads, progress: As for `subset_sum`.

    Raises:
        InputError: An argument cannot be used.
        ResourceError: `eps` could not be proven within the limits. Its `best` is the best split.
    """
    eps = read_eps(eps)
    if type(parts) is not int or parts != 2:
        parts = whole_option("parts", parts, MAX_PARTS)
    equal_sizes = equal_sizes is not False and flag_option("equal_sizes", equal_sizes)
    limits = Limits(time_limit, memory_limit, threads, progress)
    two_free_parts = parts == 2 and not equal_sizes
    may_be_short = two_free_parts and method == "auto"
    if may_be_short and limits.are_unset() and (plain := short.plain_integers(values)) is not None:
        if found := _short_split(plain, eps):
            return _checked(found, plain, WHOLE, None, eps, False)
        may_be_short = False
    with Run(limits) as run:
        amounts = read_amounts(values, run.control, may_pack=two_free_parts)
        solver = Solver(method, run)
        if parts > 2:
            amounts.refuse_negatives("only a split into two parts takes negative values")
        if may_be_short and (found := _short_split(amounts.integers, eps)):
            split = found
        elif two_free_parts:
            split = _in_two(amounts, eps, solver)
        else:
            split = split_into(amounts.integers, parts, equal_sizes, eps, solver)
            sizes = [len(part) for part in split.parts]
            verify(not equal_sizes or max(sizes) - min(sizes) <= 1, "the sizes are not equal")
        may_miss = eps is None and not two_free_parts
        if amounts.keys is not None and split.may_part_ties:
            try:
                split.parts = deal_by_label(
                    split.parts, amounts.stand_ins, amounts.keys, run.control
                )
            except ResourceError as error:
                error.best = _checked(
                    split, amounts.integers, amounts.scale, amounts.keys, eps, may_miss
                )
                raise
        result = _checked(split, amounts.integers, amounts.scale, amounts.keys, eps, may_miss)
        solver.raise_failure(result)
        return result


def _short_split(integers: Integers, eps: float | None) -> Split | None:
    if (found := short.halves(integers, eps)) is None:
        return None
    return Split([found[0], found[1]], found[2], 0, short.METHOD, {}, False)


def _in_two(amounts: Amounts, eps: float | None, solver: Solver) -> Split:
    pool = OncePool(amounts.stand_ins, solver.run.control, amounts.decode)
    whole, offset = exact_sum(pool.values), pool.offset
    if solver.method == "auto":
        solver.effort_in_vain = short.effort_on(amounts.integers, whole // 2)
    answer = solver.solve(
        Problem("partition", pool.values, whole // 2, eps, resolution=amounts.scale.resolution)
    )
    met = within(answer.bound - answer.total, answer.bound, promised(eps))
    verify(met or answer.stopped, "the smaller side is not within eps of its bound")
    smaller = pool.mask(answer.copies)
    parts_ties = amounts.keys is not None and _parts_ties(pool.values, answer.copies)
    del pool  # its sorted copy makes room for the indices
    parts = [np.logical_not(smaller).nonzero()[0], smaller.nonzero()[0]]
    bound = whole - answer.bound - offset
    return Split(parts, bound, offset, answer.method, answer.stats, answer.stopped, parts_ties)


def _parts_ties(ascending: Integers, picked: Mask) -> bool:
    borders = np.flatnonzero(picked[1:] != picked[:-1])
    return bool((ascending[borders] == ascending[borders + 1]).any())


def _checked(
    split: Split, integers: Integers, scale: Scale, keys: Keys, eps: float | None, may_miss: bool
) -> Partition:
    """Adds the parts up again from the caller's own amounts, and holds them to the promises."""
    verify(sum(map(len, split.parts)) == len(integers), "the parts miss an item")
    sums = [sum_at(integers, part) for part in split.parts]
    parts = tuple(split.parts)
    if len(sums) > 2 or sums[0] < sums[-1]:
        ranking = sorted(range(len(sums)), key=sums.__getitem__, reverse=True)
        parts = tuple(map(parts.__getitem__, ranking))
        sums.sort(reverse=True)
    proved = standing(
        sums[0] - split.bound, split.bound + split.offset, eps, split.stopped, may_miss=may_miss
    )
    labels = None if keys is None else tuple(labels_at(keys, part) for part in parts)
    return build_partition(
        parts, sums, split.bound, proved, split.method, split.stats, scale, labels
    )
