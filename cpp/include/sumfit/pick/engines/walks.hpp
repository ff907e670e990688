// Random walks, for a pick that meets the bound among items with a pattern. They prove nothing.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "../copies.hpp"
#include "../search/walks.hpp"

namespace sumfit::detail {

inline constexpr Work longest_walks = 3e9;  // they have long stopped growing by then

struct WalksNotes {
    std::optional<Vector<std::size_t>> order;
    std::uint64_t tries = 0;
};

/// A walk repeats coins a few times each, and a fixed number of every coin makes up the rest.
inline Copies copies_to_walk(const Task& task) {
    constexpr Int fewest = 4;
    constexpr Int most = 128;
    const Int sets = task.instance.bound() / sum(task.values());
    return {static_cast<std::size_t>(std::clamp(2 * sets + 2, fewest, most)),
            std::max<Int>(sets - most / 2, 0)};
}

/// Two walks meet once the square of their length is about the windows in an item.
inline Work walks_work(Task& task, Control& /*control*/) {
    const Instance& instance = task.instance;
    const Items values = task.values();
    if (values.size() < 2) return unlimited;
    const std::size_t copies = task.coins ? copies_to_walk(task).free : 1;
    if (task.coins && !can_copy(values, copies)) return unlimited;
    const double windows =
        real(values[values.size() / 2]) / real(instance.bound() - instance.goal() + 1);
    return 100 * real(copies * values.size()) + 3 * walked_sum_work * std::sqrt(windows);
}

inline void run_walks(Task& task, Work effort, Control& control) {
    // Walks that fail at many times the length that should do suggest that the bound is at fault.
    effort = std::min(effort, 16 * walks_work(task, control) + effort / 4);
    auto& notes = task.notes<WalksNotes>();
    const auto walk = [&](Instance& instance) {
        if (!notes.order || notes.order->size() != instance.items().size())
            notes.order = by_oddness(instance.items(), control);
        try_walks(instance, *notes.order, ++notes.tries, effort, control);
    };
    if (task.coins) {
        solve_on_copies(task, copies_to_walk(task), control, walk);
    } else {
        walk(task.instance);
    }
}

}  // namespace sumfit::detail
