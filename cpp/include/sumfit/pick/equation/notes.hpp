// What the engines that seek a pick on the bound share between their tries.
#pragma once

#include <memory>
#include <utility>

#include "../task.hpp"
#include "coarsened.hpp"

namespace sumfit::detail::equation {

/// They may be handed on to a task with the same items.
struct Notes {
    std::shared_ptr<Seeker> seeker;
    std::shared_ptr<Coarsened> coarsened;  ///< if the tree does better on fewer items
    Int low = 0;
    Int high = 0;
    const Control* control = nullptr;
};

/// About the bits that a pick must get right.
inline int bits_to_match(const Instance& instance) {
    const Items items = instance.items();
    if (items.empty()) return 0;
    return bit_length(items[items.size() / 2]) - bit_length(instance.bound() - instance.goal());
}

/// Seekers of the sums that end the task. They start anew if those have changed.
inline const Notes& seekers_of(Task& task, Control& control) {
    const Int high = task.instance.bound();
    const Int goal = task.instance.goal();
    const Int low = goal == high ? high : goal - 1;  // the goal of a window is rounded inward
    auto& notes = task.notes<Notes>();
    if (!notes.seeker || notes.low != low || notes.high != high || notes.control != &control) {
        Equation equation = equation_of(task.instance.items(), low, high, control);
        notes = {std::make_shared<Seeker>(std::move(equation), control),
                 low == high ? coarsened(task.instance.items(), high, control) : nullptr, low, high,
                 &control};
    }
    return notes;
}

}  // namespace sumfit::detail::equation
