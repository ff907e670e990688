// Weak Subset-Sum (Theorem 3).
#pragma once

#include <cstddef>

#include "root.hpp"

namespace sumfit::detail {

/// Lemma 16. The error is a share of the target alone, so the trie merges exactly, up to it.
inline Found<Positions> approximate_by_capped_sums(Grouping grouping, Int target, Int budget,
                                                   Context& context) {
    for (std::size_t i = 0; i < grouping.groups.size(); ++i) {
        certify(grouping, i, context);
        if (const auto found = in_the_middle(grouping.groups[i], target, budget, context))
            return *found;
    }
    return closest(sums_of_groups(grouping, true, context), target, budget, context);
}

}  // namespace sumfit::detail
