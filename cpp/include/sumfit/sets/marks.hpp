// A subset of some items.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "../kernel/integer.hpp"
#include "../kernel/memory.hpp"

namespace sumfit::detail {

/// One byte for each item: 1 if it is taken.
using Marks = Buffer<std::uint8_t>;

inline Int marked_sum(Items items, std::span<const std::uint8_t> marks) {
    Int total = 0;
    for (std::size_t i = 0; i < items.size(); ++i) total += marks[i] != 0 ? items[i] : 0;
    return total;
}

}  // namespace sumfit::detail
