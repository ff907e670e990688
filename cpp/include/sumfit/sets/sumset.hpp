// The sumset of two lists of integers.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>

#include "../kernel/bit_lists.hpp"
#include "bit_sums.hpp"

namespace sumfit {

namespace detail {

/// A list whose members lie from `low` to `high`.
struct Term {
    std::span<const std::int64_t> members;
    std::int64_t low;
    std::int64_t high;
};

inline Term from_zero(std::span<const std::int64_t> members, Control& control) {
    std::int64_t largest = 0;
    std::int64_t signs = 0;
    polled_for(members.size(), 1, control, [&](std::size_t i) {
        largest = std::max(largest, members[i]);
        signs |= members[i];
    });
    if (signs < 0) throw std::invalid_argument("members must not be negative");
    return {members, 0, largest};
}

/// The sums up to `room` above a.low + b.low, moved so that this becomes `origin`.
inline Buffer<std::int64_t> add_terms(const Term& a, const Term& b, std::int64_t room,
                                      std::int64_t origin, Control& control) {
    const auto bits = [&](const Term& term) {
        const Int span = std::min<Int>(room, Int{term.high} - term.low);
        return to_bits(term.members, term.low, span + 1, control);
    };
    const Bitset sums = sum_bits(bits(a), bits(b), Int{room} + 1, true, control);
    return list_bits(sums, control, origin);
}

}  // namespace detail

/// Each a + b up to `cap` once, ascending. The members are non-negative, in any order. Memory is a
/// bit for each integer up to the largest sum.
inline Buffer<std::int64_t> sumset(std::span<const std::int64_t> a, std::span<const std::int64_t> b,
                                   std::int64_t cap, Control& control) {
    if (cap < 0) return control.buffer<std::int64_t>(0);
    return detail::add_terms(detail::from_zero(a, control), detail::from_zero(b, control), cap, 0,
                             control);
}

}  // namespace sumfit
