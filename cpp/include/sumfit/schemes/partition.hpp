// Partition (Theorem 1), and Subset-Sum for a fixed share of the total (Corollary 3).
#pragma once

#include <cmath>
#include <cstddef>

#include "root.hpp"

namespace sumfit::detail {

/// From sqrt(eps) of the target on: section 6's lambda = 1/2.
inline bool has_large_values(const Group& group, Int target, Int budget) {
    return real(group.items.front()) >= std::sqrt(real(budget) * real(target));
}

/// Lemma 13. The error may be a share of the total, so the trie's merges approximate.
inline Found<Positions> approximate_by_all_sums(Grouping grouping, Int target, Int budget,
                                                Context& context) {
    for (std::size_t i = 0; i < grouping.groups.size(); ++i) {
        // So few such items make up the total that the trie alone is quick enough.
        if (has_large_values(grouping.groups[i], target, budget)) continue;
        certify(grouping, i, context);
        if (const auto found = in_the_middle(grouping.groups[i], target, budget, context))
            return *found;
    }
    return closest(sums_of_groups(grouping, false, context), target, budget, context);
}

}  // namespace sumfit::detail
