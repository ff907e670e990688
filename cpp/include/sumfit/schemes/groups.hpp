// Builds each group's sums, as dense or sparse.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <iterator>
#include <utility>
#include <vector>

#include "../smooth/dense_sums.hpp"
#include "grouping.hpp"
#include "sparse.hpp"

namespace sumfit::detail {

/// Of a group's budget, so that items left over have some too.
inline constexpr double dense_share = 0.7;

/// Certifies group `i` as dense, if that takes a fraction of the sparse route's work. The items
/// that the certificate leaves out become a further group, which may be dense in its turn.
inline void certify(Grouping& grouping, std::size_t i, Context& context) {
    constexpr Work least_effort = 1e6;
    Control& control = context.control;
    while (context.settings.dense) {
        Group& group = grouping.groups[i];
        const Work effort = std::max(group.sparse_work(grouping.cap, context) / 4, least_effort);
        group.dense = DenseGroup::certify(group.items, grouping.cap,
                                          share_of(group.budget, dense_share), effort, control);
        if (!group.dense) return;
        const Positions& members = group.dense->members();
        auto others = control.vector<std::size_t>();
        std::ranges::set_difference(
            positions_from(0, up_to(group.items, grouping.cap).size(), control), members,
            std::back_inserter(others));
        if (others.empty()) break;
        std::array parts{group.part(members, control), group.part(others, control)};
        if (parts[0].weight(grouping.cap) >= parts[1].weight(grouping.cap)) {
            parts[1].budget =
                share_of(group.budget - share_of(group.budget, dense_share), groups_share);
            grouping.groups.push_back(std::move(parts[1]));
            break;
        }
        // A few small items must not keep most of the budget, so they are certified afresh.
        share_budget(parts, grouping.cap,
                     share_of(group.budget, grouping.groups.size() == 1 ? groups_share : 1));
        group = std::move(parts[0]);
        grouping.groups.push_back(std::move(parts[1]));
    }
    context.stats.dense_groups += grouping.groups[i].dense ? 1U : 0U;
}

inline void certify_all(Grouping& grouping, Context& context) {
    for (std::size_t i = 0; i < grouping.groups.size(); ++i) certify(grouping, i, context);
}

/// Only the low end needs the trie. Few items fit there, so it rounds them more coarsely.
inline SetPtr sums_of_members(Items items, const DenseGroup& dense, bool exact_trie,
                              Context& context) {
    const Vector<Int> members = items_at(items, dense.members(), context.control);
    const Items low_items = up_to(members, dense.low_cap());
    const Spending before = context.stats.spent;
    const SetPtr low =
        sparse_sums(low_items, dense.low_cap(), dense.low_budget(), exact_trie, context)
            .merged(low_items.size(), dense.low_cap(), dense.low_budget(), context);
    SetPtr sums = dense_sums(dense, low, context.control);
    context.stats.spent = before;  // the low end's error is part of the group's
    context.stats.spent.dense += sums->error().width();
    ++context.stats.dense_low_ends;
    return sums;
}

inline Summands sums_of_group(const Group& group, Int cap, bool exact_trie, Context& context) {
    if (group.dense) return {{sums_of_members(group.items, *group.dense, exact_trie, context)}};
    ++context.stats.sparse_groups;
    if (group.step != 0) {
        const SqueezedTree tree(group.items, group.step, cap, group.budget, context.control);
        if (tree.work() < group.trie_work(cap, context)) {
            Summands summands = tree.sums(context);
            context.stats.spent.rounding += summands.spent();
            return summands;
        }
    }
    return sparse_sums(group.items, cap, group.budget, exact_trie, context);
}

inline Summands sums_of_groups(const Grouping& grouping, bool exact_trie, Context& context) {
    Summands summands{.rounding = grouping.rounding};
    context.stats.spent.rounding += grouping.rounding.width();
    for (const Group& group : grouping.groups) {
        context.stats.lattice_groups += group.is_snapped || group.step != 0 ? 1U : 0U;
        summands.extend(sums_of_group(group, grouping.cap, exact_trie, context), group.positions);
    }
    return summands;
}

}  // namespace sumfit::detail
