// Weak Subset-Sum (Theorem 3).
#pragma once

#include <utility>
#include <vector>

#include "partition.hpp"

namespace sumfit::detail {

/// A target of at least this part of the total goes the way of Partition.
inline constexpr double fixed_share = 4;

inline std::vector<Group> capped_groups(Items items, Int cap, Int budget, Context& context) {
    std::vector<Group> groups = group_by_size(items, cap, budget, fixed_share, context);
    if (context.settings.pool && groups.size() > 1) {
        std::vector<Group> together = group_by_size(items, cap, budget, unlimited, context);
        if (groups_work(together, cap, budget, context) <=
            groups_work(groups, cap, budget, context)) {
            groups = std::move(together);
        }
    }
    context.stats.groups = groups.size();
    return groups;
}

/// Lemma 16. The error is a share of the target alone, so the trie merges exactly, up to it.
inline Found<Positions> approximate_by_capped_sums(Items items, Int target, Int budget,
                                                   Context& context) {
    std::vector<Group> groups = capped_groups(items, target, budget, context);
    for (Group& group : groups) {
        certify(group, target, context);
        if (const auto found = in_the_middle(group, target, context)) return *found;
    }
    return closest(sums_of_groups(groups, target, true, context), target, budget, context);
}

inline Found<Positions> approximate_subset_sum(Items items, Int target, Int budget,
                                               Context& context) {
    const bool is_fixed_share = real(sum(items)) <= fixed_share * real(target);
    if (context.stats.route.empty())
        context.stats.route = is_fixed_share ? "fixed share" : "subset-sum";
    return is_fixed_share ? approximate_by_all_sums(items, target, budget, context)
                          : approximate_by_capped_sums(items, target, budget, context);
}

}  // namespace sumfit::detail
