// Partition (Theorem 1), and Subset-Sum for a fixed share of the total (Corollary 3).
#pragma once

#include <cmath>
#include <vector>

#include "root.hpp"

namespace sumfit::detail {

/// Lemma 13. The error may be a share of the total, so the trie's merges approximate.
inline Found<Positions> approximate_by_all_sums(Items items, Int target, Int budget,
                                                Context& context) {
    std::vector<Group> groups = group_by_size(items, target, budget, unlimited, context);
    context.stats.groups = groups.size();
    // sqrt(eps) of the target: section 6's lambda = 1/2
    const double large_from = std::sqrt(real(budget) * real(target));
    for (Group& group : groups) {
        if (real(group.items.front()) >= large_from) {
            // So few such items make up the total that the trie alone is quick enough.
            ++context.stats.large_value_groups;
            continue;
        }
        ++context.stats.small_value_groups;
        certify(group, target, context);
        if (const auto found = in_the_middle(group, target, context)) return *found;
    }
    return closest(sums_of_groups(groups, target, false, context), target, budget, context);
}

}  // namespace sumfit::detail
