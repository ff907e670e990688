// The sums of a sparse group: smooth rounding (Lemma 6), then the factor trie (Lemmas 8 and 9).
#pragma once

#include <algorithm>
#include <utility>

#include "../smooth/factor_trie.hpp"
#include "planner.hpp"
#include "summands.hpp"

namespace sumfit::detail {

struct MeasuredRounding {
    SmoothRounding rounding;
    Error error;
};

/// The tolerance is a guess, so the error is measured; a small excess comes out of merging.
inline MeasuredRounding round_within_share(Items items, Int cap, const Profile& group,
                                           const Plan& plan, Control& control) {
    const Int allowed = share_of(group.budget, plan.rounding_share + (1 - plan.rounding_share) / 4);
    for (double tolerance = group.tolerance(plan.rounding_share);;) {
        SmoothRounding rounding =
            smooth_round(items, static_cast<Int>(tolerance), plan.shape, control);
        const Error error = rounding_error(items, rounding.values, cap + group.budget, control);
        if (error.width() <= allowed) return {std::move(rounding), error};
        tolerance *= 0.9 * real(allowed) / real(error.width());
    }
}

/// Leaves what it does not spend of `budget` for merging the summands.
inline Summands sparse_sums(Items items, Int cap, Int budget, bool exact_trie, Context& context) {
    if (items.empty()) return {};
    SchemeStats& stats = context.stats;
    const Profile group(items, cap, budget, context.control);
    const Plan plan = choose_plan(group, context.settings, exact_trie);
    stats.factors = std::max(stats.factors, plan.shape.leading.size() + 1);
    stats.depth = std::max(stats.depth, plan.depth);
    if (plan.shape.leading.empty()) {
        const Int allowed = share_of(budget, plan.rounding_share);
        const SetPtr sums = rounded_sums(items, context.scope(cap), allowed, context.control);
        ++stats.scales;
        ++stats.leaves;
        stats.spent.rounding += sums->error().width();
        return {{sums}};
    }
    const auto [rounding, error] = round_within_share(items, cap, group, plan, context.control);
    const Int for_trie = exact_trie ? 0 : (budget - error.width()) / 2;
    TrieSums trie =
        trie_sums(rounding, plan.depth, context.scope(cap - error.lo), for_trie, context.control);
    Summands summands{std::move(trie.sets), error};
    stats.scales += rounding.scales.size();
    stats.leaves += trie.leaves;
    stats.spent.rounding += error.width();
    stats.spent.trie += summands.spent() - error.width();
    return summands;
}

}  // namespace sumfit::detail
