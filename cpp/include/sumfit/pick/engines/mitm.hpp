// The exact meet-in-the-middle engine, for few items or few that fit.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include "../meet/aim.hpp"
#include "../meet/quarters.hpp"
#include "../task.hpp"

namespace sumfit::detail {

/// Predicted work to see every subset.
inline Work mitm_work(Task& task, Control& control) {
    const Instance& instance = task.instance;
    constexpr std::size_t most_groups = 1024;  // with more, predicting costs too much
    const Items items = instance.items();
    auto groups = equal_groups(items, instance.bound(), most_groups, control);
    if (groups.size() == most_groups) return unlimited;
    return 400 * static_cast<double>(groups.size()) + 10 * static_cast<double>(items.size()) +
           deal_quarters(items, groups, instance.bound(), control);
}

inline void run_mitm(Task& task, Work /*effort*/, Control& control) {
    Instance& instance = task.instance;
    const Items items = instance.items();
    auto groups = equal_groups(items, instance.bound(), items.size(), control);
    // Each group makes its list longer, and every stage of a list is kept.
    const auto count = static_cast<double>(groups.size());
    control.memory().require(count * (count + 160) + 16 * static_cast<double>(items.size()));
    deal_quarters(items, groups, instance.bound(), control);
    ChoiceProblem problem;
    for (const EqualGroup& group : groups) {
        Options& options = problem.quarters[group.quarter].emplace_back(group.size + 1);
        polled_for(options.size(), 2, control,
                   [&](std::size_t i) { options[i] = i * items[group.first]; });
    }
    const auto to_marks = [&](const Choices& choices) {
        Marks marks = instance.no_marks(control);
        std::array<std::size_t, 4> seen{};
        for (const auto& [first, size, quarter] : groups)
            std::fill_n(marks.data() + first, choices[quarter][seen[quarter]++], 1);
        return marks;
    };
    if (aim(instance, std::move(problem), 0, unlimited, control, to_marks))
        instance.tighten(instance.total());
}

}  // namespace sumfit::detail
