// Chooses a sparse group's factors, trie depth and budget shares by predicted work.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "../sets/merge_tree.hpp"
#include "../smooth/smooth_rounding.hpp"
#include "context.hpp"

namespace sumfit::detail {

/// No leading factors means one plain grid.
struct Plan {
    double rounding_share = 1;
    SmoothShape shape = {};
    std::size_t depth = 0;
    Work work = unlimited;
};

/// All that the cost of a group depends on.
struct Profile {
    Profile(Items items, Int cap, Int budget, Control& control)
        : count(real(items.size())),
          total(real(sum(items))),
          largest(real(items.back())),
          divisor(real(common_divisor(items, control))),
          fitting(real(most_that_fit(items, cap + budget))),
          cap(real(cap)),
          budget(budget) {}

    [[nodiscard]] double tolerance(double share) const {
        return 0.95 * even_tolerance(count, fitting, share * real(budget));
    }
    [[nodiscard]] double extent(double items) const { return total * items / count; }

    [[nodiscard]] Work leaf_work(double items, double grid) const {
        constexpr double with_witness = 1.5;  // finding a leaf's witness repeats half of its work
        grid = std::max(grid, divisor);
        return with_witness * exact_work(items, extent(items) / grid, cap / grid);
    }

    /// The sieve of products and the first, whole cross-correlation.
    [[nodiscard]] Work scale_work(double grid) const {
        const double steps = largest / grid;
        return 10 * steps + transform_work(steps, 2 * steps, unlimited);
    }

    /// Of sets with these numbers of items, given the share of the budget that rounding takes.
    [[nodiscard]] Work merging_work(const std::vector<double>& counts, double share) const {
        std::vector<double> extents;
        for (const double items : counts) {
            if (items > 0) extents.push_back(extent(items));
        }
        return merge_work(extents, cap, share_of(budget, 1 - share));
    }

    double count;
    double total;
    double largest;
    double divisor;
    double fitting;
    double cap;
    Int budget;
};

/// Work falls and then rises along a series of plans, so two worse than the best end it.
class CheapestPlan {
public:
    /// Returns whether to go on.
    bool consider(Plan plan) {
        worse_ = plan.work < best_.work ? 0 : worse_ + 1;
        if (worse_ == 0) best_ = std::move(plan);
        return worse_ < 2;
    }
    [[nodiscard]] const Plan& best() const { return best_; }

private:
    Plan best_;
    int worse_ = 0;
};

/// Each scale is one leaf, and takes about one in `prefix` of the items left.
inline Plan plan_one_prefix(const Profile& group, double share, std::int64_t prefix,
                            std::size_t most_scales) {
    constexpr Work vote_work = 4e6;  // of one windowed vote
    constexpr double luck = 4;  // standard deviations by which a window's best scale beats the mean
    const double grid = 2 * group.tolerance(share);
    const double factor = real(prefix);
    Work work = group.scale_work(grid);
    std::vector<double> leaves;
    CheapestPlan cheapest;
    std::size_t next_look = 1;
    for (double left = group.count; left > 0 && leaves.size() < most_scales;) {
        leaves.push_back(
            std::min(left, (left + luck * std::sqrt(left * (factor - 1))) / factor + 1));
        left -= leaves.back();
        work += vote_work + group.leaf_work(leaves.back(), grid * factor);
        if (leaves.size() < next_look && left > 0) continue;
        next_look = leaves.size() * 3 / 2 + 1;
        std::vector<double> counts = leaves;
        counts.push_back(left);
        const Work rest = group.leaf_work(left, grid) + group.merging_work(counts, share);
        const SmoothShape shape{.leading = {{prefix, prefix}}, .most_scales = leaves.size()};
        if (!cheapest.consider({share, shape, 1, work + rest})) break;
    }
    return cheapest.best();
}

/// One scale, whose leaves merge exactly on its grid: Lemma 9, for a cap that few items fit.
inline Plan plan_prefix_range(const Profile& group, double share, std::int64_t prefix) {
    const double grid = 2 * group.tolerance(share);
    const double cells = group.cap / grid;
    Work work = group.scale_work(grid);
    double left = group.count;
    for (std::int64_t factor = prefix; factor < 2 * prefix; ++factor) {
        const double taken = left / real(factor);
        left -= taken;
        work += group.leaf_work(taken, grid * real(factor));
    }
    work += real(prefix - 1) * transform_work(cells, cells, cells) + group.leaf_work(left, grid);
    work += group.merging_work({group.count - left, left}, share);
    return {share, {.leading = {{prefix, 2 * prefix - 1}}, .most_scales = 1}, 1, work};
}

/// The paper's trie has a quarter of the factors in Partition, and half where its merges are exact.
inline Plan plan_as_set(const Profile& group, const SchemeSettings& settings, bool exact_trie) {
    Plan plan{settings.rounding_share.value_or(0.5)};
    plan.shape.most_scales = settings.scales.value_or(plan.shape.most_scales);
    std::size_t depth = 0;
    if (settings.ranges) {
        plan.shape.leading = *settings.ranges;
        depth = plan.shape.leading.size();
    } else if (settings.factors) {
        const double steps = group.largest / (2 * group.tolerance(plan.rounding_share));
        const double root = std::min(std::pow(steps, 1 / real(*settings.factors)), 0x1p60);
        const FactorRange range{
            std::max<std::int64_t>(1, static_cast<std::int64_t>(std::ceil(root / 2))),
            std::max<std::int64_t>(2, static_cast<std::int64_t>(2 * root))};
        plan.shape.leading.assign(*settings.factors - 1, range);
        plan.shape.largest_last = range.high;
        depth = exact_trie ? *settings.factors / 2 : (*settings.factors + 2) / 4;
    }
    plan.depth = settings.depth.value_or(depth);
    return plan;
}

inline Plan choose_plan(const Profile& group, const SchemeSettings& settings,
                        bool exact_trie = false) {
    constexpr std::array<std::int64_t, 11> prefixes{2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64};
    Plan best{settings.rounding_share.value_or(1)};
    best.work = group.leaf_work(group.count, 2 * group.tolerance(best.rounding_share));
    if (!settings.smooth || group.tolerance(0.01) < 1) return best;
    if (settings.factors || settings.ranges) {
        Plan plan = plan_as_set(group, settings, exact_trie);
        plan.work = best.work;
        return plan;
    }
    if (best.work < not_worth_planning) return best;
    const std::size_t most_scales = settings.scales.value_or(best.shape.most_scales);
    const auto try_prefixes = [&](const auto& plan_for) {
        CheapestPlan cheapest;
        for (const std::int64_t prefix : prefixes) {
            if (!cheapest.consider(plan_for(prefix))) break;
        }
        if (cheapest.best().work < best.work) best = cheapest.best();
    };
    for (const double usual : {0.3, 0.5, 0.7, 0.9}) {
        const double share = settings.rounding_share.value_or(usual);
        try_prefixes([&](std::int64_t prefix) {
            return plan_one_prefix(group, share, prefix, most_scales);
        });
        try_prefixes([&](std::int64_t prefix) { return plan_prefix_range(group, share, prefix); });
        if (settings.rounding_share) break;
    }
    return best;
}

}  // namespace sumfit::detail
