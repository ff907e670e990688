// The digits that Python prints for a float.
#pragma once

#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>

namespace sumfit::bindings {

struct PrintedDecimal {
    std::int64_t digits;
    int exponent;
};

/// The shortest decimal that reads back as the finite `value`, which is how Python prints it.
template <class Float>
PrintedDecimal printed_decimal(Float value) {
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
