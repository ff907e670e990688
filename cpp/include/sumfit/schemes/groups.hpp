// Splits items into groups by size (Lemma 10), and builds each group's sums as dense or sparse.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "../smooth/dense_sums.hpp"
#include "sparse.hpp"

namespace sumfit::detail {

inline constexpr double groups_share = 0.7;  // of a budget, when sets are merged afterwards

struct Group {
    Positions positions;
    Vector<Int> items;
    Int budget = 0;
    std::optional<DenseGroup> dense = {};

    [[nodiscard]] Work sparse_work(Int cap, Context& context) const {
        return choose_plan({items, cap, budget, context.control}, context.settings).work;
    }
};

/// Work goes as weight^2 / budget, and a sum of such terms is least with budgets as the weights.
inline void share_budget(std::vector<Group>& groups, Int cap, Int budget) {
    const auto weight = [cap](const Group& group) {
        const double fitting = std::min(real(group.items.size()), real(cap) / real(group.items[0]));
        return std::sqrt(real(std::min(sum(group.items), cap)) * fitting);
    };
    double all = 0;
    for (const Group& group : groups) all += weight(group);
    const Int shared = groups.size() == 1 ? budget : share_of(budget, groups_share);
    for (Group& group : groups) group.budget = share_of(shared, weight(group) / all);
}

/// One group for each power of two below the largest item; the one with most items comes first.
///
/// A group's own grid pays off only where few of its items fit the cap. So, where the settings
/// allow it, those that add up to no more than `crowded` times the cap share one group.
inline std::vector<Group> group_by_size(Items items, Int cap, Int budget, double crowded,
                                        Context& context) {
    Control& control = context.control;
    std::vector<Group> groups;
    auto pooled = control.vector<std::size_t>();
    const auto add = [&](Positions positions) {
        Vector<Int> own = items_at(items, positions, control);
        control.poll(5 * real(own.size()));
        groups.push_back({std::move(positions), std::move(own)});
    };
    for (std::size_t end = items.size(); end > 0;) {
        const std::size_t start = up_to(items, items[end - 1] / 2).size();
        if (context.settings.pool &&
            real(sum(items.subspan(start, end - start))) <= crowded * real(cap)) {
            while (end > start) pooled.push_back(--end);
        } else {
            add(positions_from(start, std::exchange(end, start) - start, control));
        }
    }
    std::ranges::reverse(pooled);
    if (!pooled.empty()) add(std::move(pooled));
    std::stable_sort(groups.begin(), groups.end(), [](const Group& a, const Group& b) {
        return a.items.size() > b.items.size();
    });
    share_budget(groups, cap, budget);
    return groups;
}

/// If all are sparse.
inline Work groups_work(const std::vector<Group>& groups, Int cap, Int budget, Context& context) {
    std::vector<double> extents;
    Work work = 0;
    for (const Group& group : groups) {
        extents.push_back(real(sum(group.items)));
        work += group.sparse_work(cap, context);
    }
    return work + merge_work(extents, real(cap), budget / 3);
}

/// Sets `group.dense` if its density can be proved for a fraction of the sparse route's work.
inline void certify(Group& group, Int cap, Context& context) {
    constexpr double dense_share = 0.7;  // of the budget, so that items left over have some too
    if (!context.settings.dense) return;
    const Work effort = std::max(group.sparse_work(cap, context) / 4, 1e6);
    group.dense = DenseGroup::certify(group.items, cap, share_of(group.budget, dense_share), effort,
                                      context.control);
    if (group.dense) ++context.stats.dense_groups;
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

inline Summands sums_of_groups(const std::vector<Group>& groups, Int cap, bool exact_trie,
                               Context& context) {
    Summands summands;
    for (const Group& group : groups) {
        Positions left = group.positions;
        Vector<Int> items = group.items;
        Int budget = group.budget;
        if (group.dense) {
            const SetPtr sums = sums_of_members(group.items, *group.dense, exact_trie, context);
            summands.extend({{sums}}, group.positions);
            for (const std::size_t member : group.dense->members()) items[member] = 0;
            std::size_t place = 0;
            std::erase_if(left, [&](std::size_t) { return items[place++] == 0; });
            std::erase(items, 0);
            budget = share_of(budget - sums->error().width(), groups_share);
        }
        if (!items.empty()) ++context.stats.sparse_groups;
        summands.extend(sparse_sums(items, cap, budget, exact_trie, context), left);
    }
    return summands;
}

}  // namespace sumfit::detail
