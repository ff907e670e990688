"""partition: from the caller's amounts, copies and groups to a split, and back to a Partition."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from sumfit._amounts import WHOLE, Amounts, read_amounts, read_counts
from sumfit._amounts.containers import Values, is_list, labels_at
from sumfit._amounts.groups import read_groups
from sumfit._amounts.shares import read_shares
from sumfit._amounts.ties import deal_by_label, label_ranking
from sumfit._checks.errors import InputError, ResourceError
from sumfit._checks.maxima import MAX_PARTS
from sumfit._checks.numbers import Exact
from sumfit._checks.options import flag_option, whole_option
from sumfit._integers.arrays import (
    boxed_bytes,
    narrowed,
    product,
    sum_at,
)
from sumfit._integers.holdings import Holdings
from sumfit._reduce.copies import lots_for
from sumfit._reduce.groups import Grouped
from sumfit._reduce.halves import halve, halve_short
from sumfit._reduce.parts import split_into
from sumfit._reduce.shares import split_by_shares
from sumfit._reduce.solver import Solver
from sumfit._reduce.split import Split
from sumfit._results.build import build_partition
from sumfit._results.partition import Partition
from sumfit._run.limits import Limits, Progress
from sumfit._run.run import Run
from sumfit._solve import short
from sumfit._solve.guarantee import read_eps, standing, verify

_GROUPED_BYTES = 120  # for each item, in NumPy's arrays


def partition(
    values: Values,
    parts: int | Values = 2,
    *,
    counts: Values | None = None,
    groups: Values | None = None,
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
        values: As for `subset_sum`. Negative values are allowed for up to two even parts only.
            Equal amounts are dealt out in the order of their labels, if they have any.
        parts: How many parts to make, or a list of their shares. With shares, the largest
            total / share is made as small as possible, and the parts follow their order.
        counts: The copies of each value. They may go to different parts.
        groups: A key for each value. Those with the same key share a part, with all their copies.
            None and NaN are no key.
        eps: 0 for the optimum, or the largest gap to accept. None gives the optimum if about a
            second's work gets there. Otherwise it gives a gap of at most 1e-6, or, with more than
            two parts, shares or `equal_sizes`, whatever gap it could prove, as "best_effort".
        equal_sizes: Make the parts' item counts differ by at most one. Not with `groups`.
        method: The two-part engine, which also evens out pairs among more parts.
        time_limit, memory_limit, threads, progress: As for `subset_sum`.

    Raises:
        InputError: An argument cannot be used.
        ResourceError: `eps` could not be proven within the limits. Its `best` is the best split.
    """
    eps = read_eps(eps)
    is_usual = type(parts) is int and parts == 2
    count = 2 if is_usual else 0 if is_list(parts) else whole_option("parts", parts, MAX_PARTS)
    equal_sizes = equal_sizes is not False and flag_option("equal_sizes", equal_sizes)
    limits = Limits(time_limit, memory_limit, threads, progress)
    is_plain = counts is None and groups is None
    may_be_short = method == "auto"
    is_halving = count == 2 and is_plain and not equal_sizes
    skips_reading = is_halving and may_be_short and limits.are_unset()
    if skips_reading and (plain := short.plain_integers(values)) is not None:
        if found := halve_short(plain, eps):
            return _checked(found, Amounts(plain, WHOLE, None, "values"), eps, False)
        may_be_short = False
    if equal_sizes and groups is not None:
        raise InputError("equal_sizes cannot be kept beside groups; drop one of the two")
    with Run(limits) as run:
        shares = None if count else read_shares(parts, run.control)
        amounts = read_amounts(values, run.control, may_pack=is_halving)
        count = count if shares is None else len(shares.integers)
        way = _Way(count, shares, equal_sizes, eps, Solver(method, run), may_be_short)
        if not way.is_even:
            amounts.refuse_negatives("a split by unequal shares takes no negative values")
        elif way.parts > 2:
            amounts.refuse_negatives("only a split into two parts takes negative values")
        result = _of_items(amounts, way) if is_plain else _of_copies(amounts, counts, groups, way)
        way.solver.raise_failure(result)
        return result


@dataclass(frozen=True, slots=True)
class _Way:
    parts: int
    shares: Amounts | None
    equal_sizes: bool
    eps: float | None
    solver: Solver
    may_be_short: bool

    @property
    def is_even(self) -> bool:
        return self.shares is None or bool(self.shares.integers.min() == self.shares.integers.max())

    @property
    def is_halving(self) -> bool:
        return self.parts == 2 and not self.equal_sizes and self.is_even

    def split(self, amounts: Amounts) -> Split:
        """With shares, the bound is on the largest total / share, in the units of both."""
        integers, eps, solver = amounts.integers, self.eps, self.solver
        shares = [1] if self.shares is None else self.shares.integers.tolist()
        if self.is_halving:
            split = (self.may_be_short and halve_short(integers, eps)) or halve(
                integers,
                amounts.stand_ins,
                amounts.decode,
                eps,
                solver,
                resolution=amounts.scale.resolution,
                minds_ties=amounts.keys is not None,
            )
        elif self.is_even:
            split = split_into(integers, self.parts, self.equal_sizes, eps, solver)
        else:
            split = split_by_shares(integers, shares, self.equal_sizes, eps, solver)
        if self.is_even and shares[0] != 1:
            split.bound = Fraction(split.bound, shares[0])
            split.offset = Fraction(split.offset, shares[0])
        sizes = [len(part) for part in split.parts] if self.equal_sizes else [0]
        verify(max(sizes) - min(sizes) <= 1, "the sizes are not equal")
        verify(sum(map(len, split.parts)) == len(integers), "the parts miss an item")
        return split

    def checked(self, split: Split, amounts: Amounts, held: Holdings | None = None) -> Partition:
        may_miss = self.eps is None and not self.is_halving
        return _checked(split, amounts, self.eps, may_miss, self.shares, held)


def _of_items(amounts: Amounts, way: _Way) -> Partition:
    split, control = way.split(amounts), way.solver.run.control
    if amounts.keys is not None and split.may_part_ties:
        try:
            split.parts = deal_by_label(split.parts, amounts.stand_ins, amounts.keys, control)
        except ResourceError as error:
            error.best = way.checked(split, amounts)
            raise
    return way.checked(split, amounts)


def _of_copies(amounts: Amounts, counts: Any, groups: Any, way: _Way) -> Partition:
    control, size = way.solver.run.control, len(amounts.integers)
    control.charge(_GROUPED_BYTES * size + 2 * boxed_bytes(amounts.integers))
    wanted = np.ones(size, np.int64) if counts is None else read_counts(counts, amounts, control)
    keys = None if groups is None else read_groups(groups, amounts, control)
    grouped = Grouped(amounts.integers, wanted, keys, label_ranking(amounts, control))
    items, copies = lots_for(grouped.counts, way.parts, way.equal_sizes, control)
    lots = narrowed(product(grouped.sizes[items], copies))
    split = way.split(Amounts(lots, amounts.scale, None, amounts.name))
    dealt = np.concatenate(split.parts)
    holders = np.repeat(np.arange(way.parts), list(map(len, split.parts)))
    held = grouped.spread(way.parts, holders, items[dealt], copies[dealt])
    verify(held.holds_exactly(wanted), "the parts miss a copy")
    split.parts = held.each(held.positions)
    return way.checked(split, amounts, held)


def _checked(
    split: Split,
    amounts: Amounts,
    eps: float | None,
    may_miss: bool,
    shares: Amounts | None = None,
    held: Holdings | None = None,
) -> Partition:
    """Adds the parts up again from the caller's own amounts, and holds them to the promises."""
    parts, integers, keys = split.parts, amounts.integers, amounts.keys
    sums = [sum_at(integers, part) for part in parts] if held is None else held.sums(integers)
    bound, shown = split.bound, None
    ranking: Sequence[int] = range(len(sums))
    if shares is None:
        largest: Exact = max(sums)
        if len(sums) > 2 or sums[0] < sums[-1]:
            ranking = sorted(ranking, key=sums.__getitem__, reverse=True)
            parts, sums = [parts[i] for i in ranking], [sums[i] for i in ranking]
    else:
        largest = max(map(Fraction, sums, shares.integers.tolist()))
        bound *= shares.scale.denominator
        shown = tuple(map(shares.scale.amount, shares.integers.tolist()))
    excess, base = largest - split.bound, split.bound + split.offset
    proved = standing(excess, base, eps, split.stopped, may_miss=may_miss)
    labels = None if keys is None else tuple(labels_at(keys, part) for part in parts)
    counts = (
        None if held is None else tuple(map(held.each(narrowed(held.counts)).__getitem__, ranking))
    )
    return build_partition(
        tuple(parts),
        sums,
        bound,
        proved,
        split.method,
        split.stats,
        amounts.scale,
        labels,
        counts,
        shown,
    )
