// A subset of some items.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "../kernel/control.hpp"
#include "../kernel/integer.hpp"

namespace sumfit::detail {

/// One byte for each item: 1 if it is taken.
using Marks = Buffer<std::uint8_t>;

inline Int marked_sum(Items items, std::span<const std::uint8_t> marks) {
    Int total = 0;
    for (std::size_t i = 0; i < items.size(); ++i) total += marks[i] != 0 ? items[i] : 0;
    return total;
}

inline Marks copy_of(std::span<const std::uint8_t> marks, const Control& control) {
    Marks copy = control.buffer<std::uint8_t>(marks.size());
    std::ranges::copy(marks, copy.data());
    return copy;
}

inline Marks marks_at(std::span<const std::size_t> positions, std::size_t size,
                      const Control& control) {
    Marks marks = control.buffer<std::uint8_t>(size);
    for (const std::size_t position : positions) marks[position] = 1;
    return marks;
}

}  // namespace sumfit::detail
