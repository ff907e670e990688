"""The sums of a sparse group: smooth rounding (Lemma 6), then the factor trie (Lemmas 8 and 9)."""

from sumfit import _core
from sumfit._schemes.parts import Amounts, Context, Error, Parts, width
from sumfit._schemes.planner import Plan, Profile, choose_plan


def sparse_parts(
    values: Amounts, cap: int, budget: int, exact_trie: bool, context: Context
) -> Parts:
    """Leaves what it does not spend of `budget` for merging the parts."""
    if not len(values):
        return Parts()
    group = Profile.of(values, cap, budget)
    plan = choose_plan(group, context.settings)
    context.counts["factors"] = max(context.counts["factors"], len(plan.leading) + 1)
    context.counts["depth"] = max(context.counts["depth"], plan.depth)
    if not plan.leading:
        allowed = min(budget, int(plan.rounding_share * budget))
        sums = _core.rounded_sums(values, context.scope(cap), allowed, context.control)
        context.counts.update(scales=1, leaves=1)
        context.spent["rounding"] += width(sums.error)
        return Parts([sums])

    rounding, error = _round_within_share(values, cap, group, plan, context.control)
    trie_budget = 0 if exact_trie else (budget - width(error)) // 2
    scope = context.scope(cap - error[0])
    sets, leaves = rounding.trie_sums(plan.depth, scope, trie_budget, context.control)
    context.counts.update(scales=len(rounding.scales), leaves=leaves)
    context.spent.update(rounding=width(error), trie=sum(width(part.error) for part in sets))
    return Parts(sets, error)


def _round_within_share(
    values: Amounts, cap: int, group: Profile, plan: Plan, control: _core.Control
) -> tuple[_core.SmoothRounding, Error]:
    """The tolerance is a guess, so the error is measured; a small excess comes out of merging."""
    allowed = (plan.rounding_share + (1 - plan.rounding_share) / 4) * group.budget
    tolerance = int(group.tolerance(plan.rounding_share))
    while True:
        rounding = _core.smooth_round(
            values, tolerance, plan.leading, plan.largest_last, plan.most_scales, control
        )
        error = rounding.error(values, cap + group.budget, control)
        if width(error) <= allowed:
            return rounding, error
        tolerance = int(0.9 * tolerance * allowed / width(error))
