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

inline constexpr std::size_t most_squared_terms =
    16;  // with more, a search finds a pick far sooner

/// The unbounded scheme's work: close for one level of few terms. Each further level is about as
/// long as the last.
inline Work squaring_work(Items values, Int target, Int budget, double terms) {
    constexpr double square_share = 0.7;  // a square takes two transforms, not three
    constexpr double most = most_squared_terms;
    const double cap = real(target);
    const double smallest = real(values.front());
    const double per_amount = std::min(std::floor(cap / smallest), 4 * most) / real(budget);
    Work work = per_amount * cap / 16;
    for (double half = 1; 2 * half < std::min(terms, 2 * most); half *= 2) {
        const double cells = per_amount * (std::min(half * real(values.back()), cap) - smallest);
        work += square_share * transform_work(cells, cells, per_amount * cap);
    }
    return 60 * real(values.size()) + (1 + 2 * std::max(0.0, std::log2(terms / most))) * work;
}

}  // namespace sumfit::detail
