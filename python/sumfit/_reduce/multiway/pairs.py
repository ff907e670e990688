"""Improves a split two parts at a time. No step raises the largest total or lowers the smallest."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from sumfit._integers.arrays import sum_at
from sumfit._reduce.multiway.halves import halve, halve_equally
from sumfit._reduce.multiway.layout import Layout
from sumfit._solve.guarantee import share

# Python's share of the work, in nanoseconds.
_PAIR_WORK = 1e5
_RANKING_WORK = 300  # for each part


def solve_the_pair(layout: Layout) -> None:
    """With two parts, the pair's bound is the split's."""
    if layout.is_open():
        allowed = None if layout.eps is None else share(layout.eps, layout.bound + layout.base)
        layout.raise_bound(_resplit(layout, 0, 1, allowed))


def even_out(layout: Layout, eps: float | None, work: float) -> None:
    """Resplits pairs until none with a heaviest or a lightest part gains, or `work` is spent."""
    control, totals = layout.control, layout.totals
    work_limit = control.work + work
    tried: set[tuple[int, int, int, int]] = set()
    while not layout.is_good_enough():
        control.poll(_RANKING_WORK * layout.count)
        for heavy, light in _uneven_pairs(layout):
            before = totals[heavy]
            if (heavy, light, before, totals[light]) in tried:
                continue
            if layout.stopped or control.work > work_limit:
                return
            control.poll(_PAIR_WORK)
            half = (before + totals[light]) // 2
            _resplit(layout, heavy, light, None if eps is None else share(eps, half))
            tried.add((heavy, light, totals[heavy], totals[light]))
            if totals[heavy] < before:
                break
        else:
            return


def _uneven_pairs(layout: Layout) -> Iterator[tuple[int, int]]:
    totals = layout.totals
    ranking = sorted(range(layout.count), key=totals.__getitem__)
    with_heaviest = ((ranking[-1], light) for light in ranking)
    with_lightest = ((heavy, ranking[0]) for heavy in reversed(ranking))
    for heavy, light in chain(with_heaviest, with_lightest):
        if totals[heavy] - totals[light] > layout.step and len(layout.parts[heavy]) > 1:
            yield heavy, light


def _resplit(layout: Layout, heavy: int, light: int, allowed: int | None) -> int:
    """Splits two parts' items anew, and returns a bound on the larger of any two halves."""
    parts, totals = layout.parts, layout.totals
    items = np.sort(np.concatenate([parts[heavy], parts[light]]))
    both, largest = totals[heavy] + totals[light], max(totals[heavy], totals[light])
    split_in_two = halve_equally if layout.equal_sizes else halve
    halves = split_in_two(layout.values[items], largest, allowed, layout.solver)
    layout.stats["pairs_solved"] += 1
    layout.stopped |= halves.stopped
    if halves.smaller is not None:
        parts[heavy], parts[light] = items[~halves.smaller], items[halves.smaller]
        totals[light] = sum_at(layout.values, parts[light])
        totals[heavy] = both - totals[light]
    return halves.bound
