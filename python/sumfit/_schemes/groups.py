"""Splits items into groups by size (Lemma 10), and builds each group's sums as dense or sparse."""

import math
from dataclasses import dataclass

import numpy as np

from sumfit import _core
from sumfit._schemes.parts import Amounts, Context, Parts, Positions, width
from sumfit._schemes.planner import Profile, choose_plan
from sumfit._schemes.settings import WuChen
from sumfit._schemes.sparse import sparse_parts

_GROUPS_SHARE = 0.7  # of the budget, when there are several groups to merge afterwards
_DENSE_SHARE = 0.7  # of a group's, so that items left over have some too
_DENSE_EFFORT = 0.25  # of the sparse route's predicted work
_LEAST_DENSE_EFFORT = 1e6


@dataclass
class Group:
    positions: Positions
    values: Amounts
    budget: int
    dense: _core.DenseGroup | None = None

    def sparse_work(self, cap: int, settings: WuChen) -> float:
        return choose_plan(Profile.of(self.values, cap, self.budget), settings).work


def group_by_size(
    values: Amounts, cap: int, budget: int, crowded: float, pool: bool
) -> list[Group]:
    """One group for each power of two below the largest item; the one with most items comes first.

    A group's own grid pays off only where few of its items fit the cap. So, if `pool`, those that
    add up to no more than `crowded` times the cap share one group.
    """
    octaves: list[Positions] = []
    pooled: list[Positions] = []
    end = len(values)
    while end:
        start = int(np.searchsorted(values, values[end - 1] // 2, side="right"))
        light = pool and values[start:end].sum(dtype=np.float64) <= crowded * cap
        (pooled if light else octaves).append(np.arange(start, end))
        end = start
    if pooled:
        octaves.append(np.concatenate(pooled[::-1]))
    octaves.sort(key=len, reverse=True)

    # Work goes as weight^2 / budget, and a sum of such terms is least with budgets as the weights.
    weights = [_weight(values[positions], cap) for positions in octaves]
    shared = budget if len(octaves) == 1 else int(_GROUPS_SHARE * budget)
    return [
        Group(positions, values[positions], min(shared, int(shared * (weight / sum(weights)))))
        for positions, weight in zip(octaves, weights, strict=True)
    ]


def predicted_work(groups: list[Group], cap: int, budget: int, settings: WuChen) -> float:
    """If all are sparse."""
    extents = [float(group.values.sum(dtype=np.float64)) for group in groups]
    merging = _core.merge_work(extents, cap, budget // 3) if len(groups) > 1 else 0
    return merging + sum(group.sparse_work(cap, settings) for group in groups)


def _weight(values: Amounts, cap: int) -> float:
    extent = min(float(values.sum(dtype=np.float64)), cap)
    return math.sqrt(extent * min(len(values), cap / int(values[0])))


def certify(group: Group, cap: int, context: Context) -> None:
    """Sets `group.dense` if its density can be proved for a fraction of the sparse route's work."""
    if context.settings.dense:
        effort = max(_DENSE_EFFORT * group.sparse_work(cap, context.settings), _LEAST_DENSE_EFFORT)
        budget = int(_DENSE_SHARE * group.budget)
        group.dense = _core.certify_dense(group.values, cap, budget, effort, context.control)
        context.counts["dense_groups"] += group.dense is not None


def group_parts(groups: list[Group], cap: int, exact_trie: bool, context: Context) -> Parts:
    parts = Parts()
    for group in groups:
        sparse, budget = np.arange(len(group.values)), group.budget
        if group.dense is not None:
            sums = _dense_sums(group.values, group.dense, exact_trie, context)
            parts.extend(Parts([sums]), group.positions, context.control)
            sparse = np.delete(sparse, group.dense.members)
            budget = int(_GROUPS_SHARE * (budget - width(sums.error)))  # the rest merges the two
        context.counts["sparse_groups"] += len(sparse) > 0
        built = sparse_parts(group.values[sparse], cap, budget, exact_trie, context)
        parts.extend(built, group.positions[sparse], context.control)
    return parts


def _dense_sums(
    values: Amounts, dense: _core.DenseGroup, exact_trie: bool, context: Context
) -> _core.SumSet:
    """Only the low end needs the trie. Few items fit there, so it rounds them more coarsely."""
    members = values[dense.members]
    members = members[: np.searchsorted(members, dense.low_cap, side="right")]
    spent_before = context.spent.copy()
    parts = sparse_parts(members, dense.low_cap, dense.low_budget, exact_trie, context)
    low = parts.merged(len(members), dense.low_cap, dense.low_budget, context)
    sums = dense.sums(low, context.control)
    context.spent = spent_before  # the low end's error is part of the group's
    context.spent["dense"] += width(sums.error)
    context.counts["dense_low_ends"] += 1
    return sums
