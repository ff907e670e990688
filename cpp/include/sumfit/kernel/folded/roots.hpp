// The folded transform's constants. They are made in long double, so that rounding them to doubles
// is nearly their whole error.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numbers>

#include "../cpu.hpp"

#ifdef SUMFIT_X86
namespace sumfit::detail::folded {

inline constexpr bool has_long_digits = std::numeric_limits<long double>::digits >= 64;

/// While it lives, this thread's long doubles keep all their digits and round to nearest. Threads
/// on Windows begin with 53 bits, and any host program may choose fewer.
class FullPrecision {
public:
    FullPrecision() {
        asm volatile("fnstcw %0" : "=m"(before_));
        set(0x37F);
    }
    FullPrecision(const FullPrecision&) = delete;
    FullPrecision& operator=(const FullPrecision&) = delete;
    ~FullPrecision() { set(before_); }

private:
    static void set(std::uint16_t x87_mode) {
        asm volatile("fldcw %0" : : "m"(x87_mode) : "memory");
    }

    std::uint16_t before_ = 0;
};

/// Arithmetic on these at run time needs a FullPrecision.
struct Precise {
    constexpr Precise operator*(Precise other) const {
        return {re * other.re - im * other.im, re * other.im + im * other.re};
    }

    constexpr Precise operator*(long double scale) const { return {re * scale, im * scale}; }

    long double re = 1;
    long double im = 0;
};

/// The point of the unit circle at `part / whole` of a turn.
constexpr Precise turn(std::size_t part, std::size_t whole) {
    const std::size_t quarters = (8 * part + whole) / (2 * whole);  // the nearest number of them
    const long double rest =
        static_cast<long double>(4 * part) - static_cast<long double>(quarters * whole);
    const long double angle =
        rest / static_cast<long double>(whole) * (std::numbers::pi_v<long double> / 2);
    Precise sum{1, angle};
    long double term = 1;
    for (int k = 2; term * term > 0x1p-130L; k += 2) {
        term *= -angle * angle / (k * (k - 1));
        sum = {sum.re + term, sum.im + term * (angle / (k + 1))};
    }
    for (std::size_t i = 0; i < quarters % 4; ++i) sum = {-sum.im, sum.re};
    return sum;
}

inline constexpr std::size_t width = 4;

/// Four complex numbers as they lie in memory: one cache line.
struct alignas(64) Line {
    constexpr void set(std::size_t lane, Precise value) {
        re[lane] = static_cast<double>(value.re);
        im[lane] = static_cast<double>(value.im);
    }

    std::array<double, width> re;
    std::array<double, width> im;
};

/// 1, w, w^2 and w^3.
constexpr Line powers_of(Precise w) {
    Line line{};
    Precise power;
    for (std::size_t lane = 0; lane < width; ++lane, power = power * w) line.set(lane, power);
    return line;
}

/// A row's transform is a tree. A node holds a polynomial modulo x^n - w^4, and its grandchildren
/// hold it modulo x^(n/4) - w, + w, - iw and + iw. For node k of a level, w is that of node 0,
/// turned by 2^-(b + 3) for each bit b of k. These tables hold the turns, by digits of k.
inline constexpr std::size_t digit_bits = 7;
inline constexpr std::size_t digit_values = std::size_t{1} << digit_bits;
inline constexpr std::size_t node_digits = 3;
inline constexpr auto digit_turns = [] {
    std::array<std::array<Line, digit_values>, node_digits> tables{};
    for (std::size_t digit = 0; digit < node_digits; ++digit) {
        std::array<Precise, digit_values> turns{};
        for (std::size_t bit = 1; bit < digit_values; bit *= 2) {
            const Precise added = turn(1, (8 * bit) << (digit * digit_bits));
            for (std::size_t k = 0; k < bit; ++k) turns[bit + k] = turns[k] * added;
        }
        for (std::size_t k = 0; k < digit_values; ++k) tables[digit][k] = powers_of(turns[k]);
    }
    return tables;
}();

/// A node of this many terms is a block, which is taken down level by level to leaves,
/// polynomials of one Line that are multiplied directly.
inline constexpr std::size_t block_terms = 256;
inline constexpr std::size_t block_lines = block_terms / width;

/// w, w^2 and w^3 for four neighbouring nodes, one in each lane.
using FourNodes = std::array<Line, 3>;

/// The turns of the nodes on one level of a block, from the first of them.
inline constexpr auto block_turns = [] {
    std::array<FourNodes, block_lines / 4 / width> turns{};
    for (std::size_t k = 0; k < block_lines / 4; ++k) {
        for (std::size_t power = 1; power < width; ++power) {
            turns[k / width][power - 1].re[k % width] = digit_turns[0][k].re[power];
            turns[k / width][power - 1].im[k % width] = digit_turns[0][k].im[power];
        }
    }
    return turns;
}();

}  // namespace sumfit::detail::folded
#endif
