// The exact word-parallel engine, for small targets.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include "../../sets/exact.hpp"
#include "../task.hpp"

namespace sumfit::detail {

/// Predicted work. A target near the total costs as little as one near zero.
inline Work bitset_work(Task& task, Control& control) {
    const Instance& instance = task.instance;
    const auto divisor = static_cast<double>(common_divisor(instance.items(), control));
    return 1.5 * exact_work(static_cast<double>(instance.items().size()),
                            static_cast<double>(instance.item_sum()) / divisor,
                            static_cast<double>(instance.bound()) / divisor);
}

inline void run_bitset(Task& task, Work /*effort*/, Control& control) {
    Instance& instance = task.instance;
    const Int divisor = common_divisor(instance.items(), control);
    const Vector<Int> steps = divided(instance.items(), divisor, control);
    const Int cap = instance.bound() / divisor;
    // Two halves and a scan find the optimum, and are the first level of its witness too.
    const std::size_t middle = steps.size() / 2;
    const Items small = Items(steps).first(middle);
    const Items large = Items(steps).subspan(middle);
    control.memory().require(
        static_cast<double>(std::min(cap, sum(small)) + std::min(cap, sum(large))) / 8);
    const CellPair pair =
        best_cell_pair(exact_bits(small, {cap}, control), exact_bits(large, {cap}, control),
                       static_cast<std::size_t>(cap), 0, control);
    instance.tighten(pair.total() * divisor);
    if (instance.total() == instance.bound()) return;
    Marks marks = instance.no_marks(control);
    flip_subset(small, pair.left, true, marks.span(), control);
    flip_subset(large, pair.right, true, marks.span().subspan(middle), control);
    instance.offer(std::move(marks));
}

}  // namespace sumfit::detail
