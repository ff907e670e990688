"""Brute force in Fractions, and the promises that an optimiser's result is held to."""

from contextlib import contextmanager
from fractions import Fraction
from unittest import mock

import numpy as np

from sumfit import _core
from sumfit._solve import dispatch
from sumfit._solve.problem import MAX_TOTAL, Answer


def exact(amount):
    return Fraction(str(amount)) if isinstance(amount, float | np.floating) else Fraction(amount)


def all_sums(values, counts):
    sums = {0}
    for value, count in zip(values, counts, strict=True):
        sums = {old + copies * value for old in sums for copies in range(count + 1)}
    return sums


def closest(sums, target, side):
    allowed = {"below": target.__ge__, "above": target.__le__, "nearest": lambda _: True}[side]
    return min(filter(allowed, sums), key=lambda s: (abs(s - target), s), default=None)


def check_selection(result, values, counts, target, best, eps=None, side="below", overshoot=False):
    """`values`, `target` and the optimum `best` are exact."""
    indices, copies = result.indices.tolist(), result.counts.tolist()
    assert indices == sorted(set(indices))
    assert all(0 < taken <= counts[i] for i, taken in zip(indices, copies, strict=True))
    total, bound = exact(result.total), exact(result.bound)
    assert total == sum(values[i] * taken for i, taken in zip(indices, copies, strict=True))
    assert abs(bound - target) <= abs(best - target)
    promised = Fraction(1e-6 if eps is None else eps)
    if side == "below":
        assert total <= (max(target, (1 + promised) * target) if overshoot else target)
        assert bound <= target
    if side == "above":
        assert target <= bound <= total
    excess = 0 if overshoot and total > target else abs(total - target) - abs(bound - target)
    base = bound - sum(min(value, 0) * count for value, count in zip(values, counts, strict=True))
    assert 0 <= excess <= promised * base
    assert result.gap == (float(excess / base) if excess else 0)
    assert result.optimal == (total == bound)
    assert result.status == ("optimal" if result.optimal else "within_eps")
    if eps == 0:
        assert total == best


def least_largest_total(values, parts, equal_sizes):
    splits = {((0, 0),) * parts}
    for value in values:
        splits = {
            tuple(sorted([*split[:i], (total + value, size + equal_sizes), *split[i + 1 :]]))
            for split in splits
            for i, (total, size) in enumerate(split)
            if not equal_sizes or size * parts < len(values)
        }
    fewest = len(values) // parts * equal_sizes
    return min(split[-1][0] for split in splits if all(size >= fewest for _, size in split))


def check_split(result, values, parts, equal_sizes=False):
    """The parts and totals are what they claim to be. `values` are exact."""
    assert len(result.parts) == parts
    assert sorted(np.concatenate(result.parts).tolist()) == list(range(len(values)))
    assert all((np.diff(part) > 0).all() for part in result.parts)
    totals = [sum(values[i] for i in part) for part in result.parts]
    assert list(map(exact, result.totals)) == totals == sorted(totals, reverse=True)
    assert exact(result.difference) == totals[0] - totals[-1]
    sizes = list(map(len, result.parts))
    assert not equal_sizes or max(sizes) - min(sizes) <= 1
    bound = exact(result.bound)
    excess, base = totals[0] - bound, bound - sum(min(value, 0) for value in values)
    assert result.gap == (float(excess / base) if excess else 0)
    assert result.optimal == (excess == 0)


@contextmanager
def laziest_engines(loose_bound):
    """Replaces the engines with one that gives the worst answer that its eps allows: in the pick,
    or in the bound. The real ones are far better on small input, which would hide a reduction
    that translates eps wrongly."""

    def solve(problem, method, run, effort_in_vain):
        values, target = problem.values.tolist(), problem.target
        unbounded = problem.kind == "unbounded"
        assert values == sorted(values)
        assert all(value > 0 for value in values)
        assert 0 <= target <= MAX_TOTAL
        assert unbounded or sum(value for value in values if value <= target) <= MAX_TOTAL
        assert problem.kind != "partition" or target == sum(values) // 2
        assert problem.eps is None or 0 <= problem.eps < 1
        eps = Fraction(1e-6 if problem.eps is None else problem.eps)
        cap = int((1 + eps) * target) if problem.overshoot else target
        picks = {0: ()}
        for value in values:
            picks = {
                old + copies * value: (*pick, copies)
                for old, pick in picks.items()
                for copies in range(min((cap - old) // value, cap if unbounded else 1) + 1)
            }
        total = bound = max(s for s in picks if s <= target)
        if loose_bound:
            bound = min(target, int(total / (1 - eps)))
        else:
            total = min(s for s in picks if s >= (1 - eps) * bound)
        total = max(picks) if max(picks) > target else total
        copies = np.array(picks[total], np.int64 if unbounded else bool)
        return Answer(copies, total, bound, "lazy", {}, False)

    with (
        mock.patch.object(dispatch, "solve", solve),
        mock.patch.multiple(_core, solve_short=lambda *_: None, halve_short=lambda *_: None),
    ):
        yield
