"""The plain sumset tree of section 2: exact leaves of rounded items, merged within the budget."""

import numpy as np

from sumfit import _core
from sumfit._integers.arrays import Integers, common_divisor
from sumfit._schemes.parts import Context, Parts, width
from sumfit._schemes.root import Found, closest

_MOST_LEAVES = 256


def plan_tree(values: Integers, cap: int, budget: int) -> tuple[float, int]:
    """The predicted work, and the number of leaves that makes it least."""
    sums = np.cumsum(values.astype(np.float64))
    count, total = len(values), float(sums[-1])
    fitting = int(np.searchsorted(sums, float(cap), side="right"))
    divisor = common_divisor(values)

    def work(leaves: int) -> float:
        each = _core.even_tolerance(count / leaves, fitting, _for_leaves(budget, leaves) / leaves)
        grid = max(2 * each, divisor)
        exact = _core.exact_work(count / leaves, total / leaves / grid, cap / grid)
        merge_budget = max(budget - _for_leaves(budget, leaves), leaves * divisor)
        return 1.5 * leaves * exact + _core.merge_work(
            [total / leaves] * leaves, cap, min(merge_budget, 2**126)
        )

    choices = (2**power for power in range(1, _MOST_LEAVES.bit_length()))
    return min((work(leaves), leaves) for leaves in choices if leaves <= max(count, 2))


def _for_leaves(budget: int, leaves: int) -> int:
    """Two leaves need no transform, so their pairing can do with a fine grid."""
    return budget * 7 // 8 if leaves == 2 else budget // 2


def sum_tree(values: Integers, target: int, budget: int, context: Context) -> Found:
    context.route = "tree"
    parts = Parts()
    if len(values):
        leaves = context.counts["leaves"] = plan_tree(values, target, budget)[1]
        for leaf in range(leaves):
            positions = np.arange(leaf, len(values), leaves)
            allowed = _for_leaves(budget, leaves) // leaves
            sums = _core.rounded_sums(
                values[positions], context.scope(target), allowed, context.control
            )
            context.spent["rounding"] += width(sums.error)
            parts.extend(Parts([sums]), positions, context.control)
    return closest(parts, target, budget, context)
