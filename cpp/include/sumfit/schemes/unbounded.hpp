// Weak Unbounded Subset-Sum (Theorem 4).
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <memory>
#include <utility>

#include "../sets/repeats.hpp"
#include "levels.hpp"
#include "root.hpp"
#include "shift.hpp"

namespace sumfit::detail {

/// The copies of each coin.
using Counts = Vector<Int>;

inline constexpr std::size_t any_number = std::numeric_limits<std::size_t>::max();

/// Lemma 18: copies of a coin within the budget come that close to the target.
inline Found<Counts> with_smallest_alone(Items coins, Int target, const Control& control) {
    Counts counts = control.vector<Int>(coins.size());
    if (!coins.empty()) counts[0] = target / coins[0];
    return {coins.empty() ? 0 : target, [counts](std::size_t) { return counts; }};
}

/// The coins are within the target. The bound need not cover sums of more than `most_terms` coins.
inline Found<Counts> approximate_unbounded(Items coins, Int target, Int budget, Context& context,
                                           std::size_t most_terms = any_number) {
    Control& control = context.control;
    SchemeStats& stats = context.stats;
    stats.route = "unbounded";
    if (coins.empty() || coins.front() <= budget)
        return with_smallest_alone(coins, target, control);
    const Shift shift(target);
    const Int cap = shift.apply(target);
    budget = stats.budget = shift.apply(budget);
    const Error scaling = shift.error(2 * (target / coins.front()), budget, control);
    auto shifted = control.vector<Int>(coins.size());
    std::ranges::transform(coins, shifted.begin(), [&](Int coin) { return shift.apply(coin); });
    const Levels levels = round_into_levels(shifted, cap, budget - scaling.width(), control);
    stats.levels = stats.groups = levels.all.size();
    stats.spent.scaling = scaling.width();
    stats.spent.rounding = levels.rounding.width();

    Summands summands{.rounding = scaling + levels.rounding};
    const Scope scope = context.scope(cap - summands.rounding.lo);
    const Int squaring =
        stats.levels == 1 ? 0 : (budget - summands.spent()) / Int{2 * stats.levels};
    const auto lots = std::make_shared<Vector<Lot>>(control.vector<Lot>());
    for (const Level& level : levels.all) {
        auto values = control.vector<Int>(level.lots.size());
        std::ranges::transform(level.lots, values.begin(), &Lot::value);
        summands.extend(
            {repeated_sums(values, std::min(level.terms, most_terms), scope, squaring, control)},
            positions_from(lots->size(), values.size(), control));
        lots->insert(lots->end(), level.lots.begin(), level.lots.end());
    }
    stats.spent.squaring = summands.spent() - summands.rounding.width();
    const Found<Positions> found = closest(summands, cap, budget, context);
    return found.traced(found.bound == cap ? target : shift.undo(found.bound),
                        [=, &control](const Positions& chosen) {
                            Counts counts = control.vector<Int>(coins.size());
                            for (const std::size_t place : chosen)
                                counts[(*lots)[place].coin] += (*lots)[place].copies;
                            return counts;
                        });
}

}  // namespace sumfit::detail
