// The digits that Python prints for a float.
#pragma once

#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <type_traits>

#include <sumfit/kernel/integer.hpp>

namespace sumfit::bindings {

struct PrintedDecimal {
    std::int64_t digits;
    int exponent;
};

/// As printed_decimal, in a fifth of the time, for magnitudes from 2^-50 to 2^52. Nothing for
/// others, for powers of two, whose neighbours are not equally far, and for ties.
inline std::optional<PrintedDecimal> printed_by_integers(double value) {
    static constexpr auto powers_of_five = [] {
        std::array<UInt, 32> powers{1};
        for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 5 * powers[i - 1];
        return powers;
    }();
    constexpr std::uint64_t leading = std::uint64_t{1} << 52;
    const auto bits = std::bit_cast<std::uint64_t>(std::abs(value));
    const int halvings = 1075 - static_cast<int>(bits / leading);  // a last place is 2^-halvings
    if (halvings < 1 || halvings > 102 || bits % leading == 0) return std::nullopt;
    // At so many places, from one to ten integers read back as the value. So at most one ends in 0.
    int places = (halvings * 78913 >> 18) + 1;  // the factor is log10(2)
    const int shift = halvings + 1 - places;
    const UInt half_gap = powers_of_five[static_cast<std::size_t>(places)];
    const UInt centre = 2 * half_gap * (leading + bits % leading);
    auto digits = static_cast<std::int64_t>((centre + half_gap) >> shift) / 10;
    if (10 * digits > static_cast<std::int64_t>((centre - half_gap) >> shift)) {
        for (--places; digits % 10 == 0; --places) digits /= 10;
    } else {
        const UInt raised = centre + (UInt{1} << (shift - 1));
        if (raised >> shift << shift == raised) return std::nullopt;
        digits = static_cast<std::int64_t>(raised >> shift);
    }
    return PrintedDecimal{value < 0 ? -digits : digits, -places};
}

/// The shortest decimal that reads back as the finite `value`, which is how Python prints it.
template <class Float>
PrintedDecimal printed_decimal(Float value) {
    if constexpr (std::is_same_v<Float, double>) {
        if (const auto printed = printed_by_integers(value)) return *printed;
    }
    std::array<char, 32> text{};
    const char* end = std::to_chars(text.data(), text.data() + text.size(), std::abs(value),
                                    std::chars_format::scientific)
                          .ptr;
    std::int64_t digits = 0;
    int places = -1;
    const char* next = text.data();
    for (; next != end && *next != 'e'; ++next) {
        if (*next == '.') continue;
        digits = digits * 10 + (*next - '0');
        ++places;
    }
    int exponent = 0;
    if (next != end) std::from_chars(next + (next[1] == '+' ? 2 : 1), end, exponent);
    return {value < 0 ? -digits : digits, exponent - places};
}

}  // namespace sumfit::bindings
