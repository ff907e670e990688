// The integer type of amounts and sums, and the arithmetic that the standard library lacks for it.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>

#ifndef __SIZEOF_INT128__
#error "sumfit needs 128-bit integers: use GCC or Clang, for a 64-bit processor"
#endif

namespace sumfit {

__extension__ using Int = __int128;
__extension__ using UInt = unsigned __int128;

/// No total may exceed this, which leaves room to add a total to anything smaller.
inline constexpr Int max_total = Int{1} << 126;

/// Positive amounts in ascending order.
using Items = std::span<const Int>;

namespace detail {

/// For estimates and proposals. No bound rests on one unless it is rounded outward.
template <class Number>
double real(Number value) {
    return static_cast<double>(value);
}

inline bool fits_word(Int value) { return (value >> 63) == 0; }

inline int bit_length(Int value) {
    const auto high = static_cast<std::uint64_t>(value >> 64);
    const auto low = static_cast<std::uint64_t>(value);
    return high != 0 ? 128 - std::countl_zero(high) : 64 - std::countl_zero(low);
}

inline Int magnitude(Int value) { return value < 0 ? -value : value; }

/// Rounds towards minus infinity. `divisor` is positive.
inline Int floor_div(Int value, Int divisor) {
    const Int quotient = value / divisor;
    return quotient * divisor > value ? quotient - 1 : quotient;
}

inline Int ceil_div(Int value, Int divisor) { return -floor_div(-value, divisor); }

/// Of non-negative numbers; gcd(0, b) is b.
inline Int gcd(Int a, Int b) {
    while (b != 0) a = std::exchange(b, a % b);
    return a;
}

inline Int sum(Items items) {
    Int total = 0;
    for (const Int item : items) total += item;
    return total;
}

/// The leading items that do not exceed `limit`.
inline Items up_to(Items items, Int limit) {
    const auto end = std::upper_bound(items.begin(), items.end(), limit);
    return items.first(static_cast<std::size_t>(end - items.begin()));
}

/// A fixed scrambling of 64 bits, for choices that must look random and be repeatable.
inline std::uint64_t scramble(std::uint64_t bits) {
    for (int round = 0; round < 3; ++round) bits = (bits ^ (bits >> 31)) * 0x9E3779B97F4A7C15 + 1;
    return bits ^ (bits >> 29);
}

inline constexpr int word_bits = 61;

/// Calls `body(T{})` with the narrowest signed type that holds four times `largest`, or else Int.
template <class Body>
auto with_narrowest(Int largest, const Body& body) {
    return bit_length(largest) <= word_bits ? body(std::int64_t{}) : body(Int{});
}

}  // namespace detail

/// Decimal digits of `value`, since streams cannot print an Int.
inline std::string to_string(Int value) {
    UInt rest = value < 0 ? -static_cast<UInt>(value) : static_cast<UInt>(value);
    std::string digits;
    for (; rest != 0 || digits.empty(); rest /= 10) digits += static_cast<char>('0' + rest % 10);
    if (value < 0) digits += '-';
    return {digits.rbegin(), digits.rend()};
}

}  // namespace sumfit
