// The exact meet-in-the-middle engine, for few items or few that fit.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "four_lists.hpp"
#include "instance.hpp"

namespace sumfit::detail {

/// Each item may be taken or left. Item i is group i / 4 of quarter i % 4.
inline ChoiceProblem take_or_leave(Items items) {
    ChoiceProblem problem;
    for (std::size_t i = 0; i < items.size(); ++i) problem.quarters[i % 4].push_back({0, items[i]});
    return problem;
}

inline bool is_taken(const Choices& choices, std::size_t item) {
    return choices[item % 4][item / 4] != 0;
}

/// Offers the instance the best choices that `effort` finds, where `base` is already taken and
/// `to_marks` turns choices into a pick. Returns true if no better choices exist.
template <class ToMarks>
bool aim(Instance& instance, ChoiceProblem problem, Int base, Work effort, Control& control,
         const ToMarks& to_marks) {
    problem.limit = instance.bound() - base;
    problem.floor = instance.total() - base;
    problem.enough = instance.goal() - base;
    return meet_in_middle(std::move(problem), effort, control,
                          [&](const Choices& choices) { instance.offer(to_marks(choices)); });
}

/// About how many subsets of every `stride`-th item fit `room`: Chernoff's bound at its best tilt.
inline double subsets_that_fit(Items items, std::size_t stride, Int room) {
    const std::size_t thinning = items.size() / 256 + 1;
    double least = unlimited;
    for (double tilt = 0;; tilt = 1.5 * tilt + 0.5) {
        double logarithm = tilt;
        for (std::size_t i = 0; i < items.size(); i += stride * thinning) {
            const double share = static_cast<double>(items[i]) / static_cast<double>(room + 1);
            logarithm += static_cast<double>(thinning) * std::log1p(std::exp(-tilt * share));
        }
        if (logarithm >= least) return std::exp(least);
        least = logarithm;
    }
}

/// Predicted work to see every subset.
inline Work mitm_work(const Instance& instance) {
    constexpr double overestimate = 4;  // of Chernoff's bound, on uniform items
    const auto count = static_cast<double>(instance.items().size());
    const double capped =
        count <= 24 ? unlimited
                    : subsets_that_fit(instance.items(), 2, instance.bound()) / overestimate;
    return 200 * count + 2 * listed_sum_work * std::min(std::exp2(count / 2), capped);
}

inline void run_mitm(Instance& instance, Control& control) {
    const Items items = instance.items();
    control.memory().require(160 * static_cast<double>(items.size()));  // the groups and levels
    const bool seen_all =
        aim(instance, take_or_leave(items), 0, unlimited, control, [&](const Choices& choices) {
            Marks marks = instance.no_marks(control);
            for (std::size_t i = 0; i < items.size(); ++i) marks[i] = is_taken(choices, i) ? 1 : 0;
            return marks;
        });
    if (seen_all) instance.tighten(instance.total());
}

}  // namespace sumfit::detail
