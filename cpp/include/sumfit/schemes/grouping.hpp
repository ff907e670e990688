// Splits items into groups, by size (Lemma 10) and by the steps that they lie near.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "../smooth/dense_group.hpp"
#include "squeezed_tree.hpp"

namespace sumfit::detail {

inline constexpr double groups_share = 0.7;  // of a budget, when sets are merged afterwards
/// A target of at least this part of the total goes the way of Partition.
inline constexpr double fixed_share = 4;

struct Group {
    Positions positions;
    Vector<Int> items;
    Int budget = 0;
    bool is_snapped = false;  ///< the items have been rounded to a step, and need no more budget
    Int step = 0;             ///< one that the items are near, but too far from for that
    std::optional<DenseGroup> dense = {};

    [[nodiscard]] Work trie_work(Int cap, Context& context) const {
        return choose_plan({items, cap, budget, context.control}, context.settings).work;
    }
    [[nodiscard]] Work sparse_work(Int cap, Context& context) const {
        const Work squeezed =
            step == 0 ? unlimited : SqueezedTree(items, step, cap, budget, context.control).work();
        return std::min(squeezed, trie_work(cap, context));
    }

    /// Work goes as weight^2 / budget, and a sum of such terms is least with budgets as the
    /// weights.
    [[nodiscard]] double weight(Int cap) const {
        const double fitting = std::min(real(items.size()), real(cap) / real(items[0]));
        return is_snapped ? 0 : std::sqrt(real(std::min(sum(items), cap)) * fitting);
    }

    /// The group of the items at these ascending places.
    [[nodiscard]] Group part(const Positions& places, const Control& control) const {
        auto names = control.vector<std::size_t>();
        for (const std::size_t place : places) names.push_back(positions[place]);
        return {std::move(names), items_at(items, places, control), 0, is_snapped, step};
    }
};

inline void share_budget(std::span<Group> groups, Int cap, Int budget) {
    double all = 0;
    for (const Group& group : groups) all += group.weight(cap);
    for (Group& group : groups)
        group.budget = all == 0 ? 0 : share_of(budget, group.weight(cap) / all);
}

/// Groups whose sums up to `cap` stand for those of the true items, to within `rounding`.
struct Grouping {
    /// `target` and `budget` are the true items'.
    Grouping(std::vector<Group> all, Error snapping, Int target, Int budget, Context& context)
        : groups(std::move(all)), rounding(snapping), cap(target - snapping.lo) {
        budget -= rounding.width();
        share_budget(groups, cap, groups.size() == 1 ? budget : share_of(budget, groups_share));
        std::vector<double> extents;
        for (const Group& group : groups) {
            extents.push_back(real(sum(group.items)));
            work += group.sparse_work(cap, context);
        }
        work += merge_work(extents, real(cap), budget / 3);
    }

    std::vector<Group> groups;
    Error rounding;
    Int cap;
    Work work = 0;  ///< if all are sparse
};

/// One group for each power of two below the largest item; the one with most items comes first.
///
/// A group's own grid pays off only where few of its items fit the cap. So, where the settings
/// allow it, those that add up to no more than `crowded` times the cap share one group.
inline std::vector<Group> group_by_size(const Group& all, Int cap, double crowded,
                                        Context& context) {
    Control& control = context.control;
    const Items items = all.items;
    std::vector<Group> groups;
    auto pooled = control.vector<std::size_t>();
    control.poll(5 * real(items.size()));
    for (std::size_t end = items.size(); end > 0;) {
        const std::size_t start = up_to(items, items[end - 1] / 2).size();
        if (context.settings.pool &&
            real(sum(items.subspan(start, end - start))) <= crowded * real(cap)) {
            while (end > start) pooled.push_back(--end);
        } else {
            groups.push_back(all.part(
                positions_from(start, std::exchange(end, start) - start, control), control));
        }
    }
    std::ranges::reverse(pooled);
    if (!pooled.empty()) groups.push_back(all.part(pooled, control));
    std::stable_sort(groups.begin(), groups.end(), [](const Group& a, const Group& b) {
        return a.items.size() > b.items.size();
    });
    return groups;
}

inline Group one_group(Items items, const Control& control) {
    auto own = control.vector<Int>();
    own.assign(items.begin(), items.end());
    return {positions_from(0, items.size(), control), std::move(own)};
}

inline bool is_fixed_share(Items items, Int target) {
    return real(sum(items)) <= fixed_share * real(target);
}

/// `settled`, and the `rest` by size or all together, whichever is cheaper.
inline Grouping grouped(const std::vector<Group>& settled, Error snapping, const Group& rest,
                        Int target, Int budget, Context& context) {
    const auto pooling = [&](double crowded) {
        std::vector<Group> groups = group_by_size(rest, target, crowded, context);
        groups.insert(groups.begin(), settled.begin(), settled.end());
        return Grouping(std::move(groups), snapping, target, budget, context);
    };
    Grouping apart = pooling(fixed_share);
    if (!context.settings.pool || apart.groups.size() <= settled.size() + 1) return apart;
    Grouping together = pooling(unlimited);
    return together.work <= apart.work ? std::move(together) : std::move(apart);
}

inline Grouping grouped_by_size(Items items, Int target, Int budget, Context& context) {
    return grouped({}, {}, one_group(items, context.control), target, budget, context);
}

/// Rounds the group to the step if that costs at most `allowed`, and returns the cost.
inline Error snap(Group& group, const Step& step, Int reach, Int allowed, Control& control) {
    auto rounded = control.vector<Int>(group.items.size());
    polled_for(rounded.size(), 30, control,
               [&](std::size_t i) { rounded[i] = step.nearest(group.items[i]); });
    const Error error = rounding_error(group.items, rounded, reach, control);
    if (error.width() > allowed) {
        group.step = step.whole();
        return {};
    }
    group.items = std::move(rounded);
    group.is_snapped = true;
    return error;
}

/// Gives the items near each of the context's steps a group of their own, where that is cheaper.
inline void regroup_by_steps(Grouping& best, Items items, Int target, Int budget,
                             Context& context) {
    constexpr double snapping_share = 0.6;  // of the budget left, if other items need some too
    Control& control = context.control;
    std::vector<Group> settled;
    Error snapping;
    Group rest = one_group(items, control);
    for (const Step& step : context.steps) {
        auto near = control.vector<std::size_t>();
        auto far = control.vector<std::size_t>();
        polled_for(rest.items.size(), 20, control,
                   [&](std::size_t i) { (step.holds(rest.items[i]) ? near : far).push_back(i); });
        if (near.empty()) continue;
        settled.push_back(rest.part(near, control));
        rest = rest.part(far, control);
        const Int allowed = share_of(budget - snapping.width(), far.empty() ? 1 : snapping_share);
        snapping = snapping + snap(settled.back(), step, target + budget, allowed, control);
        Grouping other = grouped(settled, snapping, rest, target, budget, context);
        if (other.work < best.work) best = std::move(other);
    }
}

}  // namespace sumfit::detail
