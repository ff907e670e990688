// Picks and bounds that take one pass over the items.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include "../sets/divisor.hpp"
#include "../sets/rounding.hpp"
#include "instance.hpp"

namespace sumfit::detail {

/// Marks unmarked items that add up to nearly `room` without passing it, and returns their sum.
/// They are neighbours in size with one left out, so they miss by about one step between
/// neighbours, even when the items are so alike that only one count of them can work.
inline Int mark_window(Items items, Int room, Marks& marks, Control& control) {
    const auto below = [&](std::size_t i) {
        do {
            --i;
        } while (i < marks.size() && marks[i] != 0);
        return i;  // wraps past size() at the bottom
    };
    const auto mark = [&](std::size_t first, std::size_t last) {
        std::fill(marks.data() + first, marks.data() + last, 1);
    };
    control.poll(2 * static_cast<Work>(items.size()));
    std::size_t first = items.size();
    std::size_t last = items.size();
    Int total = 0;
    while (total <= room) {
        const std::size_t next = below(first);
        if (next >= items.size()) {
            mark(0, items.size());
            return total;
        }
        first = next;
        total += items[first];
    }
    // The window is too heavy. Slide it down until some count of its items is not.
    for (std::size_t next = below(first); next < items.size(); next = below(first)) {
        first = next;
        total += items[first];
        last = below(last);
        if (total - items[last] <= room) {
            std::size_t hole = first + up_to(items.subspan(first), total - room - 1).size();
            while (marks[hole] != 0) ++hole;
            mark(first, hole);
            mark(hole + 1, last + 1);
            return total - items[hole];
        }
        total -= items[last];
    }
    return 0;
}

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
    const Items items = instance.items();
    take_largest_first(instance, control);
    if (instance.done() && items.size() > 4096) return;  // a tighter bound is not worth its passes
    instance.tighten(sum(items.last(most_that_fit(items, instance.bound()))));
    instance.tighten(instance.bound() - instance.bound() % common_divisor(items, control));
    if (instance.done()) return;
    Marks marks = instance.no_marks(control);
    mark_window(items, instance.bound(), marks, control);
    instance.offer(std::move(marks));
}

}  // namespace sumfit::detail
