// Brings a pick that is near the bound nearer.
#pragma once

#include <cstddef>
#include <utility>

#include "../../sets/exchange.hpp"
#include "../instance.hpp"

namespace sumfit::detail {

/// Adds the largest items that still fit, and then exchanges items. `marks` may pass the target.
inline void polish(Instance& instance, Marks marks, Work effort, Control& control) {
    const Items items = instance.items();
    Int room = instance.bound() - marked_sum(items, marks.span());
    auto taken = control.vector<std::size_t>();
    polled_for(items.size(), 4, control, [&](std::size_t done) {
        const std::size_t i = items.size() - 1 - done;
        if (marks[i] == 0 && items[i] <= room) {
            marks[i] = 1;
            room -= items[i];
        }
        if (marks[i] != 0) taken.push_back(i);
    });
    instance.offer(std::move(marks));
    if (instance.done()) return;
    instance.offer(
        Exchanger(items, instance.goal(), instance.bound(), control).from(taken, effort));
}

}  // namespace sumfit::detail
