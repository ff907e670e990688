// What the engines that approximate the set of sums share. Their picks may pass the target.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "../schemes/unbounded.hpp"
#include "task.hpp"

namespace sumfit::detail {

/// eps times a sum that is known to exist, so that it is at most eps times any bound.
inline Int weak_budget(const Instance& instance) { return instance.slack(instance.total()); }

/// A pick that is sure not to pass the target starts a grid lower, so the sets must be finer.
inline Int strong_budget(const Instance& instance) { return share_of(weak_budget(instance), 0.8); }

inline Marks lesser_side(const Task& task, Marks marks) {
    if (task.is_partition() &&
        marked_sum(task.instance.items(), marks.span()) > task.instance.target()) {
        for (std::uint8_t& mark : marks.span()) mark ^= 1;
    }
    return marks;
}

/// Ends the task with the first pick, which has the weak guarantee.
inline void accept(Task& task, const Found<Marks>& found) {
    task.weak_marks = lesser_side(task, found.pick(0));
    task.instance.tighten(found.bound);
}

inline void accept(Task& task, const Found<Counts>& found) {
    task.weak_counts = found.pick(0);
    task.instance.tighten(found.bound);
}

}  // namespace sumfit::detail
