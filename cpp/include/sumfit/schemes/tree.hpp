// The plain sumset tree of section 2: exact leaves of rounded items, merged within the budget.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "preprocess.hpp"

namespace sumfit::detail {

struct TreePlan {
    Work work = unlimited;
    std::size_t leaves = 2;
};

/// Two leaves need no transform, so their pairing can do with a fine grid.
inline Int budget_of_leaves(Int budget, std::size_t leaves) {
    return leaves == 2 ? budget - ceil_div(budget, 8) : budget / 2;
}

/// The number of leaves that makes the predicted work least. There is at least one item.
inline TreePlan plan_tree(Items items, Int cap, Int budget, Control& control) {
    constexpr std::size_t most_leaves = 256;
    const Profile group(items, cap, 0, control);
    TreePlan best;
    for (std::size_t leaves = 2; leaves <= std::clamp<std::size_t>(items.size(), 2, most_leaves);
         leaves *= 2) {
        const double count = group.count / real(leaves);
        const Int for_leaves = budget_of_leaves(budget, leaves);
        const double grid =
            2 * even_tolerance(count, group.fitting, real(for_leaves) / real(leaves));
        const auto exactly = static_cast<Int>(std::min(real(leaves) * group.divisor, 0x1p126));
        const Work work = real(leaves) * group.leaf_work(count, grid) +
                          merge_work(std::vector(leaves, group.extent(count)), group.cap,
                                     std::max(budget - for_leaves, exactly));
        if (work < best.work) best = {work, leaves};
    }
    return best;
}

inline Found<Positions> approximate_by_tree(Items items, Int target, Int budget, Context& context) {
    Control& control = context.control;
    context.stats.route = "tree";
    const std::size_t leaves = items.empty() ? 0 : plan_tree(items, target, budget, control).leaves;
    context.stats.leaves = leaves;
    Summands summands;
    for (std::size_t leaf = 0; leaf < leaves; ++leaf) {
        auto positions = control.vector<std::size_t>();
        for (std::size_t i = leaf; i < items.size(); i += leaves) positions.push_back(i);
        const Int allowed = budget_of_leaves(budget, leaves) / Int{leaves};
        const SetPtr sums = rounded_sums(items_at(items, positions, control), context.scope(target),
                                         allowed, control);
        context.stats.spent.rounding += sums->error().width();
        summands.extend({{sums}}, positions);
    }
    return closest(summands, target, budget, context);
}

/// The same after the schemes' preprocessing. `items` are within the target, and outlive the
/// result.
inline Found<Marks> pick_by_tree(Items items, Int target, Int budget, Context& context) {
    return beside_small_items(items, target, budget, context, [&](Items large, Int /*leeway*/) {
        auto reduced =
            std::make_shared<const Reduced>(reduce_items(large, target, budget, context));
        return unreduced(
            approximate_by_tree(reduced->items, reduced->target, reduced->budget, context), reduced,
            large.size(), target, context.control);
    });
}

}  // namespace sumfit::detail
