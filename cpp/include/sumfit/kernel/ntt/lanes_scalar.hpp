// The operations that the transform is written in, one Word at a time. The other lane types offer
// the same, with the same meanings.
#pragma once

#include <cstddef>
#include <cstdint>

#include "field.hpp"

namespace sumfit::detail::ntt::scalar {

using Lanes = Word;
inline constexpr std::size_t width = 1;
inline constexpr std::size_t leaf = 8;
inline constexpr int index_bits = 4;

inline Lanes load(const Word* from) { return *from; }
inline void store(Word* to, Lanes x) { *to = x; }

/// The entry at the lowest `index_bits` bits of `index`.
inline Lanes look_up(const Word* table, Lanes index) { return table[index % 16]; }

/// As unsigned numbers.
inline Lanes minimum(Lanes x, Lanes y) { return x < y ? x : y; }

/// `value` in lane i if bit `first + i` is set, else zero.
inline Lanes where_set(std::uint64_t bits, std::size_t first, Word value) {
    return static_cast<Word>((bits >> first) & 1) * value;
}

/// Bit i is set if lane i is not zero.
inline std::uint64_t nonzero_bits(Lanes x) { return x != 0 ? 1 : 0; }

inline std::int64_t wide_product(Word x, Word y) {
    return std::int64_t{static_cast<std::int32_t>(x)} * static_cast<std::int32_t>(y);
}

/// Montgomery's product. It is at most p/2 from x * factor.value / 2^32, so within 0.77 p of zero.
inline Lanes multiply(Lanes x, Factor factor) {
    const std::int64_t multiple = wide_product(x * factor.quotient, prime);
    return static_cast<Word>((wide_product(x, factor.value) - multiple) >> 32);
}

/// out[k] = (sum over i of a[leaf + k - i] * b[i]) / 2^32 modulo p, for i and k below `leaf`. It is
/// at most p/2 from the plain quotient. a[2 * leaf] must be readable.
inline void leaf_product(const Word* a, const Word* b, Word* out) {
    for (std::size_t k = 0; k < leaf; ++k) {
        std::int64_t sum = 0;
        for (std::size_t i = 0; i < leaf; ++i) sum += wide_product(a[leaf + k - i], b[i]);
        const std::int64_t multiple = wide_product(static_cast<Word>(sum) * prime_inverse, prime);
        out[k] = static_cast<Word>((sum - multiple) >> 32);
    }
}

}  // namespace sumfit::detail::ntt::scalar
