// Coins as so many single items each, for engines to which lots would hide the coins' pattern.
#pragma once

#include <algorithm>
#include <cstddef>

#include "task.hpp"

namespace sumfit::detail {

/// Of every coin.
struct Copies {
    std::size_t free;
    Int fixed;  ///< are taken in any case. They fit within the bound
};

inline bool can_copy(Items coins, std::size_t copies) {
    return bit_length(sum(coins)) + bit_length(Int{copies}) <= 125;
}

/// Calls `solve(instance)` on the free copies, and offers the task its pick. Returns its bound,
/// which holds for the task if none are fixed and the free ones are all that fit.
template <class Solve>
Int solve_on_copies(Task& task, Copies copies, Control& control, const Solve& solve) {
    const Items coins = task.values();
    auto items = control.vector<Int>(copies.free * coins.size());
    polled_for(items.size(), 5, control, [&](std::size_t i) { items[i] = coins[i / copies.free]; });
    const Int room = task.instance.bound() - copies.fixed * sum(coins);
    const double eps = real(task.instance.bound() - task.instance.goal()) / (real(room) + 1);
    Instance rest(items, room, std::min(0.5, eps), control);
    solve(rest);
    Counts counts = control.vector<Int>(coins.size());
    std::ranges::fill(counts, copies.fixed);
    for (std::size_t i = 0; i < rest.marks().size(); ++i)
        counts[i / copies.free] += rest.marks()[i];
    task.offer(counts, control);
    return rest.bound();
}

}  // namespace sumfit::detail
