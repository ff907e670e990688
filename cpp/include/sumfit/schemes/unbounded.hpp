// Weak Unbounded Subset-Sum (Theorem 4).
#pragma once

#include <cstddef>
#include <memory>
#include <optional>

#include "bounded.hpp"
#include "coin_sums.hpp"
#include "levels.hpp"
#include "lots.hpp"

namespace sumfit::detail {

/// Lemma 18: copies of a coin within the budget come that close to the target.
inline Found<Counts> with_smallest_alone(Items coins, Int target, const Control& control) {
    Counts counts = control.vector<Int>(coins.size());
    if (!coins.empty()) counts[0] = target / coins[0];
    return {coins.empty() ? 0 : target, [counts](std::size_t) { return counts; }};
}

/// Takes lots of the coins for items: all of them if that is less than `work`, and otherwise for
/// the two routes that need no sums of them all.
inline std::optional<Found<Counts>> by_lots(Items coins, Int target, Int budget, Work work,
                                            Context& context) {
    constexpr Work lot_work = 1500;  // several times what planning with it costs
    Control& control = context.control;
    if (!CoinLots::fit(coins, target)) return std::nullopt;
    const bool has_all = lot_work * real(coins.size()) * bit_length(target / coins.front()) <= work;
    const auto lots = std::make_shared<const CoinLots>(
        coins, target, has_all ? 1 : sampling_stride(coins), control);
    const Items items = lots->items();
    const auto predicted = [&] {
        Context scratch = context;
        return cheapest_grouping(items, target, budget,
                                 reduce_items(items, target, budget, scratch), scratch)
            .work;
    };
    std::optional<Found<Marks>> found;
    if (has_all)
        found = predicted() < work / 2 ? approximate_pick(items, target, budget, context)
                                       : between_steps(items, target, budget, work / 4, context);
    if (!found) found = dense_at_target(items, target - budget, target, work / 4, context);
    if (!found) return std::nullopt;
    return found->traced(found->bound, [lots, &control](const Marks& marks) {
        return lots->counts_of(marks.span(), control);
    });
}

/// The optimum is within the smallest coin of the target.
inline CoinSums sums_near_target(const Scaled& scaled, Context& context) {
    const Int smallest = scaled.values.front();
    return {scaled.values,
            {scaled.cap - smallest - 2 * scaled.error.width(), scaled.cap, scaled.cap / smallest},
            scaled.budget,
            context};
}

/// The coins are within the target.
inline Found<Counts> approximate_unbounded(Items coins, Int target, Int budget, Context& context) {
    Control& control = context.control;
    SchemeStats& stats = context.stats;
    stats.route = "unbounded";
    if (coins.empty() || coins.front() <= budget)
        return with_smallest_alone(coins, target, control);
    const Scaled scaled(coins, target, budget, 2 * (target / coins.front()), control);
    stats.budget = scaled.budget + scaled.error.width();
    stats.spent.scaling = scaled.error.width();
    if (!context.settings.pool) return approximate_by_levels(scaled, context);

    CoinSums sums = sums_near_target(scaled, context);
    if (is_worth_a_detour(sums.work(), context)) {
        find_steps(coins, target, budget, sums.work(), context);
        sums = sums_near_target(scaled, context);
    }
    if (is_worth_a_detour(sums.work(), context)) {
        if (auto found = by_lots(coins, target, budget, sums.work(), context)) return *found;
    }
    stats.groups = 1;
    Summands summands = sums.sums(context);
    summands.rounding = summands.rounding + scaled.error;
    const Found<Positions> found = closest(summands, scaled.cap, stats.budget, context);
    return found.traced(scaled.true_bound(found.bound),
                        [count = coins.size(), &control](const Positions& chosen) {
                            Counts counts = control.vector<Int>(count);
                            for (const std::size_t coin : chosen) ++counts[coin];
                            return counts;
                        });
}

}  // namespace sumfit::detail
