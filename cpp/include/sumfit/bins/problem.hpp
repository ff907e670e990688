// What the native steps of a split into k parts take and give.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "../kernel/integer.hpp"
#include "../kernel/memory.hpp"

namespace sumfit::detail::bins {

/// Non-negative `items`, ascending, to be split into `parts` parts; 1 <= parts <= items.size().
struct SplitProblem {
    std::span<const Int> items;
    std::size_t parts;
    bool equal_sizes;  ///< sizes differ by at most one
};

/// For each item, the part that it is in.
using Owners = Buffer<std::uint32_t>;

}  // namespace sumfit::detail::bins
