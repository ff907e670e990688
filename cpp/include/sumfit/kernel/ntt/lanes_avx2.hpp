// The operations of lanes_scalar.hpp, eight Words at a time.
#pragma once

#include <cstddef>
#include <cstdint>

#include "../cpu.hpp"
#include "layout.hpp"

#ifdef SUMFIT_X86
#include <immintrin.h>

namespace sumfit::detail::ntt::avx2 {

using Lanes = Word __attribute__((vector_size(32)));
inline constexpr std::size_t width = 8;

SUMFIT_AVX2 inline __m256i raw(Lanes x) { return reinterpret_cast<__m256i>(x); }
SUMFIT_AVX2 inline Lanes lanes(__m256i x) { return reinterpret_cast<Lanes>(x); }

SUMFIT_AVX2 inline Lanes load(const Word* from) {
    return lanes(_mm256_loadu_si256(reinterpret_cast<const __m256i*>(from)));
}
SUMFIT_AVX2 inline void store(Word* to, Lanes x) {
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(to), raw(x));
}
SUMFIT_AVX2 inline Lanes splat(Word x) { return lanes(_mm256_set1_epi32(static_cast<int>(x))); }

SUMFIT_AVX2 inline __m256i odd_lanes(__m256i x) { return _mm256_shuffle_epi32(x, 0xF5); }
SUMFIT_AVX2 inline Lanes upper_halves(__m256i even, __m256i odd) {
    return lanes(_mm256_blend_epi32(odd_lanes(even), odd, 0xAA));
}

SUMFIT_AVX2 inline Lanes high_product(Lanes x, Lanes y) {
    return upper_halves(_mm256_mul_epi32(raw(x), raw(y)),
                        _mm256_mul_epi32(odd_lanes(raw(x)), raw(y)));
}

SUMFIT_AVX2 inline Lanes look_up(const Word* table, Lanes index) {
    return lanes(_mm256_permutevar8x32_epi32(raw(load(table)), raw(index)));
}

SUMFIT_AVX2 inline Lanes exceeds(Lanes x, Lanes y) {
    return lanes(_mm256_cmpgt_epi32(raw(x), raw(y)));
}

SUMFIT_AVX2 inline Lanes mask_from_bits(Word bits, std::size_t first) {
    const Lanes bit = Lanes{1, 2, 4, 8, 16, 32, 64, 128} << static_cast<Word>(first);
    return lanes(_mm256_cmpeq_epi32(raw(splat(bits) & bit), raw(bit)));
}

SUMFIT_AVX2 inline std::uint64_t nonzero_bits(Lanes x) {
    const __m256i zero = _mm256_cmpeq_epi32(raw(x), _mm256_setzero_si256());
    return static_cast<std::uint64_t>(_mm256_movemask_ps(_mm256_castsi256_ps(zero)) ^ 0xFF);
}

/// Subtracts from each 64-bit sum the multiple of p that clears its lower half.
SUMFIT_AVX2 inline __m256i clear_lower_halves(__m256i sums) {
    const __m256i multiple = _mm256_mul_epi32(sums, raw(splat(prime_inverse)));
    return _mm256_sub_epi64(sums, _mm256_mul_epi32(multiple, raw(splat(prime))));
}

SUMFIT_AVX2 inline void leaf_product(const Word* a, const Word* b, Word* out) {
    __m256i even = _mm256_setzero_si256();
    __m256i odd = even;
#pragma GCC unroll 8
    for (std::size_t i = 0; i < leaf; ++i) {
        const __m256i factor = raw(splat(b[i]));
        even = _mm256_add_epi64(even, _mm256_mul_epi32(raw(load(a + leaf - i)), factor));
        odd = _mm256_add_epi64(odd, _mm256_mul_epi32(raw(load(a + leaf + 1 - i)), factor));
    }
    store(out, upper_halves(clear_lower_halves(even), clear_lower_halves(odd)));
}

}  // namespace sumfit::detail::ntt::avx2
#endif
