// Exact arithmetic on products of non-negative Ints, which may pass 128 bits.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include "integer.hpp"

namespace sumfit::detail {

/// The high half and the low half, so that products compare as pairs do.
inline std::pair<UInt, UInt> full_product(Int a, Int b) {
    const auto low = [](auto value) { return UInt{static_cast<std::uint64_t>(value)}; };
    const auto high = [](auto value) { return static_cast<UInt>(value) >> 64; };
    const UInt bottom = low(a) * low(b);
    const UInt middle = high(a) * low(b) + low(a) * high(b) + high(bottom);
    return {high(a) * high(b) + high(middle), middle << 64 | low(bottom)};
}

/// `a * b`, or `cap` if that is less.
inline Int capped_product(Int a, Int b, Int cap) {
    const auto [high, low] = full_product(a, b);
    return high != 0 || low > static_cast<UInt>(cap) ? cap : static_cast<Int>(low);
}

/// `amount * part / whole`, rounded up. 0 <= part <= whole, and `whole` is positive.
inline Int part_of(Int amount, Int part, Int whole) {
    if (bit_length(amount) + bit_length(part) <= 126) return ceil_div(amount * part, whole);
    const auto product = full_product(amount, part);
    Int below = -1;
    for (int bit = bit_length(amount); bit-- > 0;) {
        if (full_product(below + (Int{1} << bit), whole) < product) below += Int{1} << bit;
    }
    return below + 1;
}

}  // namespace sumfit::detail
