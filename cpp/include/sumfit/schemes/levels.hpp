// Sorts coins into levels of one size each, on which few terms make any sum (Lemmas 19 to 23).
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <memory>
#include <utility>
#include <vector>

#include "../sets/divisor.hpp"
#include "../sets/repeats.hpp"
#include "lots.hpp"
#include "root.hpp"
#include "shift.hpp"

namespace sumfit::detail {

/// Some copies of the coin at `coin`, and what they are rounded to.
struct Lot {
    Int value;
    std::size_t coin;
    Int copies;
};

struct Level {
    Vector<Lot> lots;       ///< by ascending value
    std::size_t terms = 0;  ///< this many of them make any sum that is needed
};

struct Levels {
    std::vector<Level> all;
    Error rounding;
};

/// The level's own lots, and each value of the level below doubled.
inline Vector<Lot> with_carried(const Vector<Lot>& own, const Vector<Lot>& below) {
    Vector<Lot> carried(own.get_allocator());
    for (const Lot& lot : below) {
        if (carried.empty() || carried.back().value != 2 * lot.value)
            carried.push_back({2 * lot.value, lot.coin, 2 * lot.copies});
    }
    Vector<Lot> lots(own.get_allocator());
    lots.reserve(own.size() + carried.size());
    std::ranges::merge(carried, own, std::back_inserter(lots), {}, &Lot::value, &Lot::value);
    return lots;
}

inline std::size_t distinct_values(const Vector<Lot>& lots) {
    std::size_t count = 0;
    for (std::size_t i = 0; i < lots.size(); ++i)
        count += i == 0 || lots[i].value != lots[i - 1].value ? 1U : 0U;
    return count;
}

/// Lemma 20, with the scaled copies of Lemma 23. Level h holds the coins from 2^h times the
/// smallest; the last holds all the rest, once few enough of them fit.
///
/// By Lemma 19 any sum on a level can be made of about log(coin / grid) distinct coins. Keep one of
/// each that is used an odd number of times; the rest, in pairs, are coins of the next level.
inline Levels round_into_levels(Items coins, Int target, Int budget, Control& control) {
    constexpr double rounding_share = 0.4;  // when there are levels to merge
    constexpr std::size_t alike = 8;  // coins kept of one value, so that later picks have others
    const Int smallest = coins.front();
    const Int reach = target + 2 * budget;
    const Int divisor = common_divisor(coins, control);
    const int support = bit_length(4 * target / std::max(budget, divisor)) + 2;
    const int last = bit_length(reach / (smallest * support));
    const double finest =
        (last > 0 ? rounding_share : 0.95) * real(budget) * real(smallest) / real(reach + smallest);
    Int grid = std::max(static_cast<Int>(finest), divisor);

    std::vector<Level> levels;
    RelativeRounding rounding;
    for (std::size_t start = 0; std::cmp_less_equal(levels.size(), last);) {
        const auto height = static_cast<int>(levels.size());
        if (2 * real(grid) <= std::ldexp(finest, height)) grid *= 2;
        const std::size_t end =
            height == last ? coins.size() : up_to(coins, smallest << (height + 1)).size();
        auto own = control.vector<Lot>();
        polled_for(end - start, 40, control, [&](std::size_t i) {
            const Int value = (coins[start + i] + grid / 2) / grid * grid;
            rounding.note(coins[start + i], value);
            if (own.size() < alike || own[own.size() - alike].value != value)
                own.push_back({value, start + i, 1});
        });
        Level level{levels.empty() ? std::move(own) : with_carried(own, levels.back().lots)};
        const auto bits = static_cast<std::size_t>(bit_length(level.lots.back().value / grid));
        level.terms = height == last ? static_cast<std::size_t>(reach / level.lots.front().value)
                                     : std::min(distinct_values(level.lots), bits + 1);
        levels.push_back(std::move(level));
        start = end;
    }
    return {std::move(levels), rounding.error(reach)};
}

/// Theorem 4 as the paper has it.
inline Found<Counts> approximate_by_levels(const Scaled& scaled, Context& context) {
    Control& control = context.control;
    SchemeStats& stats = context.stats;
    const Levels levels = round_into_levels(scaled.values, scaled.cap, scaled.budget, control);
    stats.levels = stats.groups = levels.all.size();
    stats.spent.rounding = levels.rounding.width();

    Summands summands{.rounding = scaled.error + levels.rounding};
    const Scope scope = context.scope(scaled.cap - summands.rounding.lo);
    const Int squaring =
        stats.levels == 1 ? 0 : (scaled.budget - levels.rounding.width()) / (2 * Int{stats.levels});
    const auto lots = std::make_shared<Vector<Lot>>(control.vector<Lot>());
    for (const Level& level : levels.all) {
        auto values = control.vector<Int>(level.lots.size());
        std::ranges::transform(level.lots, values.begin(), &Lot::value);
        summands.extend({repeated_sums(values, level.terms, scope, squaring, control)},
                        positions_from(lots->size(), values.size(), control));
        lots->insert(lots->end(), level.lots.begin(), level.lots.end());
    }
    stats.spent.squaring = summands.spent() - summands.rounding.width();
    const Found<Positions> found = closest(summands, scaled.cap, stats.budget, context);
    return found.traced(scaled.true_bound(found.bound),
                        [lots, count = scaled.values.size(), &control](const Positions& chosen) {
                            Counts counts = control.vector<Int>(count);
                            for (const std::size_t place : chosen)
                                counts[(*lots)[place].coin] += (*lots)[place].copies;
                            return counts;
                        });
}

}  // namespace sumfit::detail
