// The operations of lanes_scalar.hpp, 16 Words at a time.
#pragma once

#include <cstddef>
#include <cstdint>

#include "../cpu.hpp"
#include "field.hpp"

#ifdef SUMFIT_X86
#include <immintrin.h>

namespace sumfit::detail::ntt::avx512 {

using Lanes = Word __attribute__((vector_size(64)));
using Raw = __m512i;
inline constexpr std::size_t width = 16;
inline constexpr std::size_t leaf = 16;
inline constexpr int index_bits = 4;

SUMFIT_AVX512 inline Raw raw(Lanes x) { return reinterpret_cast<Raw>(x); }
SUMFIT_AVX512 inline Lanes lanes(Raw x) { return reinterpret_cast<Lanes>(x); }

// GCC 12 warns of uninitialised values inside the unmasked forms, so these pass a full mask.
inline constexpr __mmask16 all = 0xFFFF;

SUMFIT_AVX512 inline Lanes load(const Word* from) { return lanes(_mm512_loadu_si512(from)); }
SUMFIT_AVX512 inline void store(Word* to, Lanes x) { _mm512_storeu_si512(to, raw(x)); }
SUMFIT_AVX512 inline Lanes splat(Word x) { return lanes(_mm512_set1_epi32(static_cast<int>(x))); }

SUMFIT_AVX512 inline Lanes look_up(const Word* table, Lanes index) {
    return lanes(_mm512_maskz_permutexvar_epi32(all, raw(index), raw(load(table))));
}

SUMFIT_AVX512 inline Lanes minimum(Lanes x, Lanes y) {
    return lanes(_mm512_maskz_min_epu32(all, raw(x), raw(y)));
}

SUMFIT_AVX512 inline Lanes where_set(std::uint64_t bits, std::size_t first, Word value) {
    return lanes(_mm512_maskz_mov_epi32(static_cast<__mmask16>(bits >> first), raw(splat(value))));
}

SUMFIT_AVX512 inline std::uint64_t nonzero_bits(Lanes x) {
    return _mm512_test_epi32_mask(raw(x), raw(x));
}

SUMFIT_AVX512 inline Raw even_products(Lanes x, Lanes y) {
    return _mm512_maskz_mul_epi32(0xFF, raw(x), raw(y));
}
SUMFIT_AVX512 inline Lanes odd_lanes(Lanes x) {
    return lanes(_mm512_maskz_shuffle_epi32(all, raw(x), _MM_PERM_DDBB));
}
SUMFIT_AVX512 inline Lanes upper_halves(Lanes even, Lanes odd) {
    return lanes(_mm512_mask_shuffle_epi32(raw(odd), 0x5555, raw(even), _MM_PERM_DDBB));
}

#define SUMFIT_LANES SUMFIT_AVX512 inline
#include "vector_products.inc"
#undef SUMFIT_LANES

}  // namespace sumfit::detail::ntt::avx512
#endif
