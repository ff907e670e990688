// The operations of lanes_scalar.hpp, 8 Words at a time.
#pragma once

#include <cstddef>
#include <cstdint>

#include "../cpu.hpp"
#include "field.hpp"

#ifdef SUMFIT_X86
#include <immintrin.h>

namespace sumfit::detail::ntt::avx2 {

using Lanes = Word __attribute__((vector_size(32)));
using Raw = __m256i;
inline constexpr std::size_t width = 8;
inline constexpr std::size_t leaf = 8;
inline constexpr int index_bits = 3;

SUMFIT_AVX2 inline Raw raw(Lanes x) { return reinterpret_cast<Raw>(x); }
SUMFIT_AVX2 inline Lanes lanes(Raw x) { return reinterpret_cast<Lanes>(x); }

SUMFIT_AVX2 inline Lanes load(const Word* from) {
    return lanes(_mm256_loadu_si256(reinterpret_cast<const Raw*>(from)));
}
SUMFIT_AVX2 inline void store(Word* to, Lanes x) {
    _mm256_storeu_si256(reinterpret_cast<Raw*>(to), raw(x));
}
SUMFIT_AVX2 inline Lanes splat(Word x) { return lanes(_mm256_set1_epi32(static_cast<int>(x))); }

SUMFIT_AVX2 inline Lanes look_up(const Word* table, Lanes index) {
    return lanes(_mm256_permutevar8x32_epi32(raw(load(table)), raw(index)));
}

SUMFIT_AVX2 inline Lanes minimum(Lanes x, Lanes y) {
    return lanes(_mm256_min_epu32(raw(x), raw(y)));
}

SUMFIT_AVX2 inline Lanes where_set(std::uint64_t bits, std::size_t first, Word value) {
    const Lanes half = splat(static_cast<Word>(bits >> (first / 32 * 32)));
    const Lanes bit = Lanes{1, 2, 4, 8, 16, 32, 64, 128} << static_cast<Word>(first % 32);
    return lanes(_mm256_cmpeq_epi32(raw(half & bit), raw(bit))) & value;
}

SUMFIT_AVX2 inline std::uint64_t nonzero_bits(Lanes x) {
    const Raw zero = _mm256_cmpeq_epi32(raw(x), _mm256_setzero_si256());
    return static_cast<std::uint64_t>(_mm256_movemask_ps(_mm256_castsi256_ps(zero)) ^ 0xFF);
}

SUMFIT_AVX2 inline Raw even_products(Lanes x, Lanes y) { return _mm256_mul_epi32(raw(x), raw(y)); }
SUMFIT_AVX2 inline Lanes odd_lanes(Lanes x) { return lanes(_mm256_shuffle_epi32(raw(x), 0xF5)); }
SUMFIT_AVX2 inline Lanes upper_halves(Lanes even, Lanes odd) {
    return lanes(_mm256_blend_epi32(raw(odd_lanes(even)), raw(odd), 0xAA));
}

#define SUMFIT_LANES SUMFIT_AVX2 inline
#include "vector_products.inc"
#undef SUMFIT_LANES

}  // namespace sumfit::detail::ntt::avx2
#endif
