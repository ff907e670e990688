// Floating point that gives the same bits on every machine: no fused products, and no libm.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstring>

namespace sumfit::detail::equation {

using Pair = double __attribute__((vector_size(16)));

/// A product that the compiler cannot fuse with an addition, whatever its flags.
template <class Real>
Real times(Real a, Real b) {
    Real product = a * b;
#ifdef __x86_64__
    asm("" : "+x"(product));
#elif defined(__aarch64__)
    asm("" : "+w"(product));
#else
    asm("" : "+m"(product));
#endif
    return product;
}

inline double square(double value) { return times(value, value); }

/// The nearest integer, for magnitudes below 2^51. Plain x86-64 has no instruction for it.
inline double nearest(double value) {
    constexpr double no_fraction = 0x1.8p52;
    return times(value + no_fraction, 1.0) - no_fraction;
}

inline Pair load(const double* from) {
    Pair pair;
    std::memcpy(&pair, from, sizeof pair);
    return pair;
}

inline void store(double* to, Pair pair) { std::memcpy(to, &pair, sizeof pair); }

/// Rows are padded with zeros to a multiple of this, and the two loops below run into the padding.
inline constexpr std::size_t lanes = 8;

inline double dot(const double* a, const double* b, std::size_t size) {
    Pair first{}, second{}, third{}, fourth{};
    for (std::size_t i = 0; i < size; i += lanes) {
        first += times(load(a + i), load(b + i));
        second += times(load(a + i + 2), load(b + i + 2));
        third += times(load(a + i + 4), load(b + i + 4));
        fourth += times(load(a + i + 6), load(b + i + 6));
    }
    const Pair total = (first + second) + (third + fourth);
    return total[0] + total[1];
}

inline void subtract_multiple(double* row, double factor, const double* other, std::size_t size) {
    const Pair both{factor, factor};
    for (std::size_t start = 0; start < size; start += lanes) {
#pragma GCC unroll 4
        for (std::size_t lane = 0; lane < lanes; lane += 2) {
            const std::size_t i = start + lane;
            store(row + i, load(row + i) - times(both, load(other + i)));
        }
    }
}

/// The parabola that is nearest to log2(1 + x) on [0, 1] is x + bend * x * (1 - x).
inline constexpr double bend = 0.3431;

/// Within 0.01, for a positive `value`.
inline double rough_log2(double value) {
    int exponent = 0;
    const double rest = 2 * std::frexp(value, &exponent) - 1;
    return exponent - 1 + rest + times(bend * rest, 1 - rest);
}

/// Within 1%, for a `power` from -1000 to 1000.
inline double rough_exp2(double power) {
    const double whole = std::floor(power);
    const double rest = power - whole;
    return std::ldexp(1 + rest - times(bend * rest, 1 - rest), static_cast<int>(whole));
}

}  // namespace sumfit::detail::equation
