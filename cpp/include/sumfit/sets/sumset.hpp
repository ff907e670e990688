// The sumset of two lists of integers.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>

#include "bit_sums.hpp"

namespace sumfit {

namespace detail {

inline Bitset to_bits(std::span<const std::int64_t> members, std::int64_t cap, Control& control) {
    std::int64_t largest = 0;
    std::int64_t signs = 0;
    polled_for(members.size(), 1, control, [&](std::size_t i) {
        largest = std::max(largest, members[i]);
        signs |= members[i];
    });
    if (signs < 0) throw std::invalid_argument("members must not be negative");
    Bitset bits(Int{std::min(cap, largest)} + 1, control);
    polled_for(members.size(), 2, control, [&](std::size_t i) {
        if (members[i] <= cap) bits.set(static_cast<std::size_t>(members[i]));
    });
    return bits;
}

inline Buffer<std::int64_t> list_bits(const Bitset& bits, Control& control) {
    auto values = control.buffer<std::int64_t>(count_bits(bits.words(), control));
    std::int64_t* out = values.data();
    for_each_bit(bits.words(), control,
                 [&](std::size_t bit) { *out++ = static_cast<std::int64_t>(bit); });
    return values;
}

}  // namespace detail

/// Each a + b up to `cap` once, ascending. The members are non-negative, in any order. Memory is a
/// bit for each integer up to the largest sum.
inline Buffer<std::int64_t> sumset(std::span<const std::int64_t> a, std::span<const std::int64_t> b,
                                   std::int64_t cap, Control& control) {
    if (cap < 0) return control.buffer<std::int64_t>(0);
    const Bitset sums =
        detail::sum_bits(detail::to_bits(a, cap, control), detail::to_bits(b, cap, control),
                         Int{cap} + 1, true, control);
    return detail::list_bits(sums, control);
}

}  // namespace sumfit
