// Lower bounds on the largest total of a split into k parts.
#pragma once

#include <algorithm>
#include <cstddef>

#include "../kernel/control.hpp"
#include "../kernel/integer.hpp"
#include "problem.hpp"

namespace sumfit::detail::bins {

/// No split has a largest total below this. It rests on counting: some r parts must hold so many
/// items of such a size that their average is at least the bound. O(n).
inline Int counting_bound(const SplitProblem& problem, Control& control) {
    const std::size_t size = problem.items.size();
    const std::size_t parts = problem.parts;
    Buffer<Int> before = control.buffer<Int>(size + 1);
    polled_for(size, 2, control,
               [&](std::size_t i) { before[i + 1] = before[i] + problem.items[i]; });

    Int bound = 0;
    const auto shared_by = [&bound](Int total, std::size_t holders) {
        bound = std::max(bound, (total + static_cast<Int>(holders) - 1) / holders);
    };
    // Of the q * parts + r largest items, with 1 <= r <= parts, some r parts hold r * (q + 1).
    polled_for(size, 10, control, [&](std::size_t first) {
        const std::size_t count = size - first;
        const std::size_t holders = (count - 1) % parts + 1;
        const std::size_t held = holders * ((count - 1) / parts + 1);
        shared_by(before[first + held] - before[first], holders);
    });
    if (problem.equal_sizes) {
        // Some r parts hold the r largest items, and enough others to reach their sizes.
        polled_for(parts, 10, control, [&](std::size_t fewer) {
            const std::size_t holders = parts - fewer;
            const std::size_t longer = size % parts > fewer ? size % parts - fewer : 0;
            const std::size_t others = holders * (size / parts - 1) + longer;
            shared_by(before[size] - before[size - holders] + before[others], holders);
        });
    }
    return bound;
}

}  // namespace sumfit::detail::bins
