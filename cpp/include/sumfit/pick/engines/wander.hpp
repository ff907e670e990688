// Random steps, for a pick that meets the bound among items with a pattern. It proves nothing.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "../../sets/wanderers.hpp"
#include "../copies.hpp"
#include "../search/polish.hpp"

namespace sumfit::detail {

inline constexpr Work longest_wandering = 3e9;  // its tries have long stopped growing by then

struct WanderNotes {
    std::optional<Vector<std::size_t>> order;
    std::uint64_t tries = 0;
};

/// A wanderer repeats coins a few times each, and a fixed number of every coin makes up the rest.
inline Copies copies_to_wander(const Task& task) {
    constexpr Int fewest = 4;
    constexpr Int most = 128;
    const Int sets = task.instance.bound() / sum(task.values());
    return {static_cast<std::size_t>(std::clamp(2 * sets + 2, fewest, most)),
            std::max<Int>(sets - most / 2, 0)};
}

/// Two wanderers meet once the square of their steps is about the windows in an item.
inline Work wander_work(Task& task, Control& /*control*/) {
    const Instance& instance = task.instance;
    const Items values = task.values();
    if (values.size() < 2) return unlimited;
    const std::size_t copies = task.coins ? copies_to_wander(task).free : 1;
    if (task.coins && !can_copy(values, copies)) return unlimited;
    const double windows =
        real(values[values.size() / 2]) / real(instance.bound() - instance.goal() + 1);
    return 300 * real(copies * values.size()) + 3 * wandered_sum_work * std::sqrt(windows);
}

/// Wandering cannot cross a gap that only many small differences add up to, so exchanges follow it.
inline void try_wandering(Instance& instance, std::span<const std::size_t> order,
                          std::uint64_t seed, Work effort, Control& control) {
    const Items items = instance.items();
    if (items.size() < 2 || instance.bound() >= instance.item_sum()) return;
    const auto length = static_cast<std::size_t>(
        std::clamp(effort / (3 * wandered_sum_work), 32.0, real(most_wandered_steps)));
    const TwoWanderers pair(items, instance.bound(), order, seed, control);
    if (const auto taken =
            pair.meet(length, instance.bound(), instance.bound() - instance.goal() + 1))
        instance.offer(marks_at(*taken, items.size(), control));
    if (instance.done()) return;
    if (const auto taken = pair.meet(length / 16, instance.bound(), instance.bound())) {
        polish(instance, marks_at(*taken, items.size(), control), effort / 8, control);
    }
}

inline void run_wander(Task& task, Work effort, Control& control) {
    // Failing with many times the steps that should do suggests that the bound is at fault.
    effort = std::min(effort, 16 * wander_work(task, control) + effort / 4);
    auto& notes = task.notes<WanderNotes>();
    const auto wander = [&](Instance& instance) {
        if (!notes.order || notes.order->size() != instance.items().size())
            notes.order = by_oddness(instance.items(), control);
        try_wandering(instance, *notes.order, ++notes.tries, effort, control);
    };
    if (task.coins) {
        solve_on_copies(task, copies_to_wander(task), control, wander);
    } else {
        wander(task.instance);
    }
}

}  // namespace sumfit::detail
