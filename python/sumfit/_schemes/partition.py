"""Partition (Theorem 1), and Subset-Sum for a fixed share of the total (Corollary 3)."""

import math

from sumfit._schemes.groups import certify, group_by_size, group_parts
from sumfit._schemes.parts import Amounts, Context
from sumfit._schemes.root import Found, closest, in_the_middle


def approximate_all_sums(values: Amounts, target: int, budget: int, context: Context) -> Found:
    """Lemma 13. The error may be a share of the total, so the trie's merges approximate."""
    groups = group_by_size(values, target, budget, math.inf, context.settings.pool)
    context.counts["groups"] = len(groups)
    large_from = math.isqrt(budget * target)  # sqrt(eps) of the target: section 6's lambda = 1/2
    for group in groups:
        if group.values[0] >= large_from:
            # So few such items make up the total that the trie alone is quick enough.
            context.counts["large_value_groups"] += 1
            continue
        context.counts["small_value_groups"] += 1
        certify(group, target, context)
        if found := in_the_middle(group, target, context):
            return found
    parts = group_parts(groups, target, exact_trie=False, context=context)
    return closest(parts, target, budget, context)
