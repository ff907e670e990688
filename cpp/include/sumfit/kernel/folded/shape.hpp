// How a product is laid out for the folded transform, and which products it can take.
//
// With n = 2 * rows * columns, the product is computed modulo x^n + 1 - 2^-21. Term s then holds
// low - high + high / 2^21, where low and high are the counts at s and s + n. The modulus has its
// roots on a circle of radius r, just under 1, and a real polynomial modulo it is a complex one
// modulo x^(n/2) - i r^(n/2). Row k holds it modulo x^columns - turn(4k + 1, 4 * rows) r^columns.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "../cpu.hpp"
#include "roots.hpp"

#ifdef SUMFIT_X86
namespace sumfit::detail::folded {

inline constexpr int count_width = 21;  // in bits
inline constexpr std::size_t min_rows = 5;
inline constexpr std::size_t max_rows = 8;
inline constexpr std::size_t max_levels = 22;
inline constexpr std::size_t min_points = 10'000;  // padded to 20,480, which here starts to pay
inline constexpr std::size_t max_points = 4 * max_rows << max_levels;
static_assert(max_levels - 2 <= node_digits * digit_bits);

/// Whether sets of m and n members give counts that fit, and an error that rounding removes.
/// docs/kernels.md has the proof, which also depends on max_rows and max_levels.
constexpr bool is_exact(std::uint64_t m, std::uint64_t n) {
    return std::min(m, n) < std::uint64_t{1} << count_width && m * n <= std::uint64_t{1} << 43;
}

struct Shape {
    explicit Shape(std::size_t words) {
        while (4 * max_rows * columns < 64 * words) columns *= 2;
        rows = std::max(min_rows, (64 * words - 1) / (4 * columns) + 1);
    }

    /// In Lines. Padded, so that a column's rows fall into different cache sets.
    [[nodiscard]] std::size_t stride() const { return columns / width + 24; }

    /// r^power, for a power within n of zero.
    [[nodiscard]] long double radius_to(long double power) const {
        constexpr long double gap = 1.0L / (1 << count_width);
        constexpr long double logarithm = -gap * (1 + gap / 2 + gap * gap / 3);  // of 1 - gap
        const long double x = logarithm * power / static_cast<long double>(2 * rows * columns);
        return 1 + x * (1 + x / 2 * (1 + x / 3));
    }

    std::size_t columns = 4 * block_terms;
    std::size_t rows;
};

}  // namespace sumfit::detail::folded
#endif
