"""Engines that approximate the set of sums: the Wu-Chen schemes, the tree, and a relaxation."""

import itertools
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sumfit import _core
from sumfit._engines.state import State, UnboundedState
from sumfit._integers.sorting import within
from sumfit._schemes.groups import predicted_work
from sumfit._schemes.parts import Context
from sumfit._schemes.preprocess import reduce_items, solve_reduced
from sumfit._schemes.root import Found
from sumfit._schemes.subset_sum import approximate_subset_sum, capped_groups
from sumfit._schemes.tree import plan_tree, sum_tree
from sumfit._schemes.unbounded import approximate_unbounded

# A pick that is sure not to pass the target starts a grid lower, so the sets must be finer.
_STRONG_SHARE = 0.8
_MOST_REPEATS = 16  # with more items in a pick, a search finds one far sooner
_SQUARE_SHARE = 0.7  # a square takes two transforms, not three
_PREPARING_WORK = 60  # for each item


def weak_budget(state: State) -> int:
    """eps times a sum that is known to exist, so that it is at most eps times any bound."""
    return state.instance.slack(state.instance.total)


def find_by_wu_chen(state: State, budget: int, context: Context) -> Found:
    if isinstance(state, UnboundedState):
        return approximate_unbounded(state.values, state.target, budget, context)
    if state.problem.kind == "partition":
        context.route = "partition"
    return solve_reduced(approximate_subset_sum, state.values, state.target, budget, context)


def tree_work(state: State) -> float:
    return plan_tree(state.items, state.target, weak_budget(state))[0] if len(state.items) else 0


def find_by_tree(state: State, budget: int, context: Context) -> Found:
    if budget > 0:
        found = solve_reduced(sum_tree, state.items, state.target, budget, context)
    else:
        found = sum_tree(state.items, state.target, 0, context)
        found = found.traced(
            found.bound, lambda chosen: np.bincount(chosen, minlength=len(state.items)) > 0
        )
    return (
        found.traced(found.bound, state.counts_of) if isinstance(state, UnboundedState) else found
    )


def lesser_side(state: State, copies: NDArray[Any]) -> NDArray[Any]:
    """In a partition, the complement of a pick that is too large is as good, and not too large."""
    if state.problem.kind != "partition" or state.total_of(copies) <= state.target:
        return copies
    return ~copies  # no item was left out as too large, or else all the others would fit


def wu_chen_work(state: State) -> float:
    budget = _next_budget(state)
    if budget < 1:
        return math.inf
    if isinstance(state, UnboundedState):
        return _squaring_work(state, budget, state.target // int(state.values[0]))
    large = state.values[len(within(state.values, budget)) :]
    work = _PREPARING_WORK * float(len(state.values))
    if len(large):
        context = Context(state.control)
        reduced = reduce_items(large, state.target, budget, context)
        groups = capped_groups(reduced.bundles.values, reduced.target, reduced.budget, context)
        work += predicted_work(groups, reduced.target, reduced.budget, context.settings)
    return work


def run_wu_chen(state: State, _effort: float) -> None:
    """Certifies a pick within the target if it can; the next try is four times finer."""
    context = Context(state.control)
    budget = _next_budget(state)
    state.notes["wu-chen tries"] = state.notes.get("wu-chen tries", 0) + 1
    found = find_by_wu_chen(state, budget, context)
    state.stats.update(context.stats())
    state.instance.tighten(found.bound)
    if state.done:
        return
    for pick in found.picks:
        copies = lesser_side(state, pick)
        state.offer(copies)
        if state.problem.overshoot and not state.done:
            state.overshoot = copies
        if state.done:
            return


def _next_budget(state: State) -> int:
    weak = state.problem.overshoot or state.problem.kind == "partition"
    tries: int = state.notes.get("wu-chen tries", 0)
    return weak_budget(state) if weak else int(_STRONG_SHARE * weak_budget(state)) >> (2 * tries)


def _squaring_work(state: State, budget: int, terms: int) -> float:
    """Close for one level of few terms; each further level is about as long as the last."""
    smallest, largest = int(state.values[0]), int(state.values[-1])
    per_amount = min(state.target // smallest, 4 * _MOST_REPEATS) / budget
    work = per_amount * state.target / 16
    for squaring in range((min(terms, 2 * _MOST_REPEATS) - 1).bit_length() - 1):
        cells = per_amount * (min(largest << squaring, state.target) - smallest)
        work += _SQUARE_SHARE * _core.transform_work(cells, cells, per_amount * state.target)
    levels = 1 + 2 * max(0.0, math.log2(terms / _MOST_REPEATS))
    return _PREPARING_WORK * len(state.values) + levels * work


def _most_terms(state: State) -> int:
    """The most items in a pick, given that it is at most _MOST_REPEATS."""
    sums = itertools.accumulate(state.values[:_MOST_REPEATS].tolist())
    return sum(total <= state.target for total in sums)


def repeats_work(state: State) -> float:
    budget = int(_STRONG_SHARE * weak_budget(state))
    if budget < 1 or isinstance(state, UnboundedState) or "repeats" in state.notes:
        return math.inf
    if state.target // int(state.values[0]) > _MOST_REPEATS:
        return math.inf
    return _squaring_work(state, budget, _most_terms(state))


def run_repeats(state: State, _effort: float) -> None:
    """Allowing repeats gives a bound in a few transforms, and among many items seldom helps."""
    state.notes["repeats"] = True
    budget = int(_STRONG_SHARE * weak_budget(state))
    context = Context(state.control)
    found = approximate_unbounded(state.values, state.target, budget, context, _most_terms(state))
    state.instance.tighten(found.bound)
    while not state.done and (counts := next(found.picks, None)) is not None:
        state.offer(counts > 0)
