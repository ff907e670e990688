// The sumset of two lists of integers.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>

#include "../kernel/bit_lists.hpp"
#include "../kernel/filling.hpp"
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

/// As sum_bits, but it first tries filling, with a share of what the other ways would take.
inline Bitset fill_or_sum(const Bitset& a, const Bitset& b, Int size, Control& control) {
    constexpr double filling_share = 0.25;  // so a try that fails late loses little
    const auto a_count = static_cast<Work>(count_bits(a.words(), control));
    const auto b_count = static_cast<Work>(count_bits(b.words(), control));
    const Work without_transform =
        std::min({pair_work * a_count * b_count,
                  a_count * shift_or_work(static_cast<double>(b.words().size())),
                  b_count * shift_or_work(static_cast<double>(a.words().size()))});
    {
        Bitset sums(std::min<Int>(size, a.size() + b.size() - 1), control);
        const Work otherwise =
            std::min(without_transform,
                     convolution_work(a.words().size(), b.words().size(), sums.words().size()));
        if (or_by_filling(a.words(), b.words(), sums.words(), filling_share * otherwise, control)) {
            sums.trim();
            return sums;
        }
    }
    return sum_bits(a, b, size, true, control);
}

/// The sums up to `room` above a.low + b.low, moved so that this becomes `origin`.
inline Buffer<std::int64_t> add_terms(const Term& a, const Term& b, std::int64_t room,
                                      std::int64_t origin, Control& control) {
    const auto bits = [&](const Term& term) {
        const Int span = std::min<Int>(room, Int{term.high} - term.low);
        return to_bits(term.members, term.low, span + 1, control);
    };
    const Bitset sums = fill_or_sum(bits(a), bits(b), Int{room} + 1, control);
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
