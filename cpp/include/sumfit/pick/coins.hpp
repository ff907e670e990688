// The copies of coins that need no search.
#pragma once

#include <algorithm>
#include <cstddef>

#include "../schemes/lots.hpp"

namespace sumfit::detail {

/// Copies of one coin that some optimum is sure to have.
struct Bulk {
    std::size_t coin = 0;
    Int copies = 0;
};

/// Any v other coins hold a multiple of the coin v, so some optimum has fewer of them.
inline Bulk bulk_of(Items coins, std::size_t coin, Int target) {
    return {coin, coins.empty() ? 0 : std::max<Int>(target / coins[coin] - coins.back(), 0)};
}

/// As a cashier makes change. Where that works, it is the answer that people expect.
inline Counts largest_coins_first(Items coins, Int room, const Control& control) {
    Counts counts = control.vector<Int>(coins.size());
    for (Items left = up_to(coins, room); !left.empty(); left = up_to(left, room)) {
        counts[left.size() - 1] = room / left.back();
        room %= left.back();
    }
    return counts;
}

}  // namespace sumfit::detail
