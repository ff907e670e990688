// Sorts coins into levels of one size each, on which few terms make any sum (Lemmas 19 to 23).
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <utility>
#include <vector>

#include "../sets/divisor.hpp"
#include "context.hpp"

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
    double share_below = 0;
    double share_above = 0;
    for (std::size_t start = 0; std::cmp_less_equal(levels.size(), last);) {
        const auto height = static_cast<int>(levels.size());
        if (2 * real(grid) <= std::ldexp(finest, height)) grid *= 2;
        const std::size_t end =
            height == last ? coins.size() : up_to(coins, smallest << (height + 1)).size();
        auto own = control.vector<Lot>();
        polled_for(end - start, 40, control, [&](std::size_t i) {
            const Int value = (coins[start + i] + grid / 2) / grid * grid;
            const double share = real(coins[start + i] - value) / real(value);
            share_below = std::max(share_below, -share);
            share_above = std::max(share_above, share);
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
    return {
        std::move(levels),
        {-rounded_outward(share_below * real(reach)), rounded_outward(share_above * real(reach))}};
}

}  // namespace sumfit::detail
