// Picks and bounds that take one pass over the items.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include "../sets/divisor.hpp"
#include "../sets/neighbours.hpp"
#include "../sets/rounding.hpp"
#include "instance.hpp"

namespace sumfit::detail {

/// The largest item that still fits, again and again.
inline void take_largest_first(Instance& instance, Control& control) {
    Marks marks = instance.no_marks(control);
    Int room = instance.bound();
    for (Items left = instance.items(); !left.empty();) {
        if (left.back() > room) left = up_to(left, room);
        if (left.empty()) break;
        marks[left.size() - 1] = 1;
        room -= left.back();
        left = left.first(left.size() - 1);
    }
    instance.offer(std::move(marks));
}

/// Bounds by the common divisor and by the number of items that can fit, and two greedy picks.
inline void try_greedy(Instance& instance, Control& control) {
    constexpr std::size_t many_items = 4096;  // a tighter bound is then not worth its passes
    const Items items = instance.items();
    take_largest_first(instance, control);
    if (instance.done() && items.size() > many_items) return;
    instance.tighten(sum(items.last(most_that_fit(items, instance.bound()))));
    instance.tighten(instance.bound() - instance.bound() % common_divisor(items, control));
    if (instance.done()) return;
    Marks marks = instance.no_marks(control);
    mark_neighbours(items, instance.bound(), marks, control);
    instance.offer(std::move(marks));
}

}  // namespace sumfit::detail
