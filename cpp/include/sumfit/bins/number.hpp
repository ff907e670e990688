// What this folder asks of its `Number`, as Int does it. The Python module supplies the same for
// integers of any width, beside the arithmetic operators, bit_length and common_divisor.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "../kernel/control.hpp"
#include "../kernel/integer.hpp"

namespace sumfit::detail::bins {

/// The largest gap to accept. Nothing asks for the best that a bounded effort finds.
using Eps = std::optional<double>;

/// `eps * amount` rounded down, exactly. 0 <= eps < 1, and `amount` is not negative.
inline Int share_of(double eps, Int amount) {
    int exponent = 0;
    const auto digits = static_cast<std::uint64_t>(std::ldexp(std::frexp(eps, &exponent), 53));
    const int shift = 53 - exponent;
    const UInt high = static_cast<UInt>(amount >> 64) * digits;
    const UInt low = UInt{static_cast<std::uint64_t>(amount)} * digits;
    if (shift < 64) return static_cast<Int>((high << (64 - shift)) + (low >> shift));
    return shift < 192 ? static_cast<Int>((high + (low >> 64)) >> (shift - 64)) : 0;
}

inline double ratio_of(Int amount, Int divisor) {
    return divisor == 0 ? unlimited : static_cast<double>(amount) / static_cast<double>(divisor);
}

/// How many times as long as Int's the arithmetic on numbers of this size takes.
inline Work slowness_of(Int /*amount*/) { return 1; }

/// What a number of this size takes beyond its sizeof.
inline double heap_bytes_of(Int /*amount*/) { return 0; }

/// Lives while a long step touches no Number.
template <class Number>
struct NativeStep {};

/// An eps whose share of `new_base` is at most the share `eps` of `base`.
template <class Number>
double rebased(double eps, const Number& base, const Number& new_base) {
    constexpr double margin = 1 - 0x1p-40;  // outweighs the floating-point error
    const double ratio = ratio_of(base, std::max(new_base, Number(1)));
    return std::min(0.5, eps * margin * std::min(ratio, 0x1p64));
}

template <class Number>
Number total_of(std::span<const Number> amounts) {
    Number total{};
    for (const Number& amount : amounts) total = total + amount;
    return total;
}

}  // namespace sumfit::detail::bins
