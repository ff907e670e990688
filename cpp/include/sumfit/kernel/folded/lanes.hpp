// Four complex numbers at a time, in AVX2 registers.
#pragma once

#include <array>
#include <cstddef>

#include "../cpu.hpp"
#include "roots.hpp"

#ifdef SUMFIT_X86
#include <immintrin.h>

#define SUMFIT_FMA __attribute__((target("avx2,fma"))) inline
#define SUMFIT_FMA_INLINE __attribute__((always_inline)) SUMFIT_FMA

namespace sumfit::detail::folded {

struct Complex {
    __m256d re;
    __m256d im;
};
using Four = std::array<Complex, 4>;

SUMFIT_FMA_INLINE __m256d splat(double x) { return _mm256_set1_pd(x); }
SUMFIT_FMA_INLINE Complex splat(const Line& line, std::size_t lane) {
    return {splat(line.re[lane]), splat(line.im[lane])};
}
SUMFIT_FMA_INLINE Complex load(const Line& line) {
    return {_mm256_load_pd(line.re.data()), _mm256_load_pd(line.im.data())};
}
SUMFIT_FMA_INLINE void store(Line& line, const Complex& x) {
    _mm256_store_pd(line.re.data(), x.re);
    _mm256_store_pd(line.im.data(), x.im);
}
SUMFIT_FMA_INLINE Four load(const Line* x, std::size_t step) {
    return {load(x[0]), load(x[step]), load(x[2 * step]), load(x[3 * step])};
}
SUMFIT_FMA_INLINE void store(Line* x, std::size_t step, const Four& values) {
    store(x[0], values[0]);
    store(x[step], values[1]);
    store(x[2 * step], values[2]);
    store(x[3 * step], values[3]);
}

SUMFIT_FMA_INLINE Complex operator+(const Complex& x, const Complex& y) {
    return {x.re + y.re, x.im + y.im};
}
SUMFIT_FMA_INLINE Complex operator-(const Complex& x, const Complex& y) {
    return {x.re - y.re, x.im - y.im};
}
/// x + iy and x - iy.
SUMFIT_FMA_INLINE Complex plus_i(const Complex& x, const Complex& y) {
    return {x.re - y.im, x.im + y.re};
}
SUMFIT_FMA_INLINE Complex minus_i(const Complex& x, const Complex& y) {
    return {x.re + y.im, x.im - y.re};
}

/// Its two roundings each move it by at most 2^-53 |xy|.
SUMFIT_FMA_INLINE Complex operator*(const Complex& x, const Complex& y) {
    return {_mm256_fmsub_pd(x.re, y.re, x.im * y.im), _mm256_fmadd_pd(x.re, y.im, x.im * y.re)};
}
/// sum + x * y.
SUMFIT_FMA_INLINE Complex add_product(const Complex& sum, const Complex& x, const Complex& y) {
    return {_mm256_fnmadd_pd(x.im, y.im, _mm256_fmadd_pd(x.re, y.re, sum.re)),
            _mm256_fmadd_pd(x.im, y.re, _mm256_fmadd_pd(x.re, y.im, sum.im))};
}
/// 2 * centre - x.
SUMFIT_FMA_INLINE Complex mirrored(const Complex& x, const Complex& centre) {
    return {_mm256_fmsub_pd(splat(2), centre.re, x.re), _mm256_fmsub_pd(splat(2), centre.im, x.im)};
}
/// x times the conjugate of w.
SUMFIT_FMA_INLINE Complex turned_back(const Complex& x, const Complex& w) {
    return {_mm256_fmadd_pd(x.re, w.re, x.im * w.im), _mm256_fnmadd_pd(x.re, w.im, x.im * w.re)};
}
/// sum + x * factor.
SUMFIT_FMA_INLINE Complex add_scaled(const Complex& sum, const Complex& x, double factor) {
    return {_mm256_fmadd_pd(x.re, splat(factor), sum.re),
            _mm256_fmadd_pd(x.im, splat(factor), sum.im)};
}

}  // namespace sumfit::detail::folded
#endif
