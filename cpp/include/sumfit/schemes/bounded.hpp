// The outline of the schemes for Partition and Subset-Sum.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <utility>

#include "at_target.hpp"
#include "between_steps.hpp"
#include "few_runs.hpp"
#include "partition.hpp"
#include "preprocess.hpp"
#include "relaxation.hpp"
#include "subset_sum.hpp"

namespace sumfit::detail {

/// Looks for the steps of `items`, with a small part of the `work` that they may save.
inline void find_steps(Items items, Int target, Int budget, Work work, Context& context) {
    if (!context.steps.empty()) return;
    // A step within the budget leaves no gap that shows.
    context.steps = near_divisors(items, real(budget) / 2, work / 32, context.control);
    for (Step& step : context.steps) step.length = Shift(target).apply_to_real(step.length);
}

inline bool is_worth_a_detour(Work work, const Context& context) {
    return context.settings.leaves_the_route_open() && work >= not_worth_planning;
}

/// `reduced` comes from `items`, `target` and `budget`.
inline Grouping cheapest_grouping(Items items, Int target, Int budget, const Reduced& reduced,
                                  Context& context) {
    Grouping grouping = grouped_by_size(reduced.items, reduced.target, reduced.budget, context);
    if (is_worth_a_detour(grouping.work, context)) {
        find_steps(items, target, budget, grouping.work, context);
        regroup_by_steps(grouping, reduced.items, reduced.target, reduced.budget, context);
    }
    return grouping;
}

/// Which route suits the items shows only by trying, so each gets a small part of `most` first.
inline std::optional<Found<Marks>> by_detours(Items items, Int target, Int budget, Int leeway,
                                              Work most, Context& context) {
    const Int least = target - budget - leeway;
    for (const Work effort : {most / 256, most / 16, most}) {
        if (effort < std::min(most, not_worth_planning / 4)) continue;
        if (auto found = between_steps(items, target, budget, effort, context)) return found;
        if (auto found = dense_at_target(items, least, target, effort, context)) return found;
        if (auto found = wander_to_target(items, least, target, effort / 2, context)) return found;
        if (auto found = by_few_runs(items, target, budget, effort, context.control)) return found;
    }
    return std::nullopt;
}

/// The paper's route is sure. Cheaper ones come first, with a part of its work each.
inline Found<Marks> pick_among_large(Items items, Int target, Int budget, Int leeway,
                                     Context& context) {
    auto reduced = std::make_shared<const Reduced>(reduce_items(items, target, budget, context));
    Grouping grouping = cheapest_grouping(items, target, budget, *reduced, context);
    const bool is_like_partition = is_fixed_share(reduced->items, reduced->target);
    SchemeStats& stats = context.stats;
    if (stats.route.empty()) stats.route = is_like_partition ? "fixed share" : "subset-sum";
    stats.groups = grouping.groups.size();
    for (const Group& group : grouping.groups) {
        if (!is_like_partition) break;
        const bool is_large = has_large_values(group, reduced->target, reduced->budget);
        ++(is_large ? stats.large_value_groups : stats.small_value_groups);
    }
    if (is_worth_a_detour(grouping.work, context)) {
        const Spending reducing = std::exchange(stats.spent, {});
        Relaxation relaxation(items, target, budget, context);
        const Work effort = std::min(grouping.work, relaxation.work()) / 4;
        if (auto found = by_detours(items, target, budget, leeway, effort, context)) return *found;
        if (auto found = relaxation.solve(grouping.work / 2)) return *found;
        stats.spent = reducing;
    }
    const auto scheme = is_like_partition ? approximate_by_all_sums : approximate_by_capped_sums;
    return unreduced(scheme(std::move(grouping), reduced->target, reduced->budget, context),
                     reduced, items.size(), target, context.control);
}

/// `items` are within the target, and outlive the result.
inline Found<Marks> approximate_pick(Items items, Int target, Int budget, Context& context) {
    return beside_small_items(items, target, budget, context, [&](Items large, Int leeway) {
        return pick_among_large(large, target, budget, leeway, context);
    });
}

}  // namespace sumfit::detail
