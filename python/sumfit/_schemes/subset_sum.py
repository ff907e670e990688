"""Weak Subset-Sum (Theorem 3)."""

import math

import numpy as np

from sumfit._schemes.groups import Group, certify, group_by_size, group_parts, predicted_work
from sumfit._schemes.partition import approximate_all_sums
from sumfit._schemes.parts import Amounts, Context
from sumfit._schemes.root import Found, closest, in_the_middle

_FIXED_SHARE = 4  # a target of at least this part of the total goes the way of Partition


def approximate_subset_sum(values: Amounts, target: int, budget: int, context: Context) -> Found:
    if values.sum(dtype=np.float64) <= _FIXED_SHARE * target:
        context.route = context.route or "fixed share"
        return approximate_all_sums(values, target, budget, context)
    context.route = context.route or "subset-sum"
    return approximate_capped_sums(values, target, budget, context)


def approximate_capped_sums(values: Amounts, target: int, budget: int, context: Context) -> Found:
    """Lemma 16. The error is a share of the target alone, so the trie merges exactly, up to it."""
    groups = capped_groups(values, target, budget, context)
    for group in groups:
        certify(group, target, context)
        if found := in_the_middle(group, target, context):
            return found
    parts = group_parts(groups, target, exact_trie=True, context=context)
    return closest(parts, target, budget, context)


def capped_groups(values: Amounts, cap: int, budget: int, context: Context) -> list[Group]:
    settings = context.settings
    groups = group_by_size(values, cap, budget, _FIXED_SHARE, settings.pool)
    if settings.pool and len(groups) > 1:
        together = group_by_size(values, cap, budget, math.inf, pool=True)
        groups = min(together, groups, key=lambda some: predicted_work(some, cap, budget, settings))
    context.counts["groups"] = len(groups)
    return groups
