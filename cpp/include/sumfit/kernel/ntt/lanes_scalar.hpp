// The operations that the transform is written in, one Word at a time.
#pragma once

#include <cstddef>
#include <cstdint>

#include "layout.hpp"

namespace sumfit::detail::ntt::scalar {

using Lanes = Word;
inline constexpr std::size_t width = 1;

inline std::int64_t signed_value(Word x) { return static_cast<std::int32_t>(x); }

inline Lanes load(const Word* from) { return *from; }
inline void store(Word* to, Lanes x) { *to = x; }
inline Lanes splat(Word x) { return x; }

/// The upper half of the signed product. `y` is the same in every lane.
inline Lanes high_product(Lanes x, Lanes y) {
    return static_cast<Word>((signed_value(x) * signed_value(y)) >> 32);
}

inline Lanes look_up(const Word* table, Lanes index) { return table[index % 8]; }

/// All ones where x > y as signed numbers, else zero.
inline Lanes exceeds(Lanes x, Lanes y) { return signed_value(x) > signed_value(y) ? ~Word{0} : 0; }

/// All ones in lane i if bit `first + i` is set, else zero.
inline Lanes mask_from_bits(Word bits, std::size_t first) { return 0 - ((bits >> first) & 1); }

/// Bit i is set if lane i is not zero.
inline std::uint64_t nonzero_bits(Lanes x) { return x != 0 ? 1 : 0; }

/// out[k] = (sum over i < 8 of a[8 + k - i] * b[i]) / 2^32 modulo p, for k < 8. The result is at
/// most p/2 away from the plain quotient. a[16] must be readable.
inline void leaf_product(const Word* a, const Word* b, Word* out) {
    for (std::size_t k = 0; k < leaf; ++k) {
        std::int64_t sum = 0;
        for (std::size_t i = 0; i < leaf; ++i) {
            sum += signed_value(a[leaf + k - i]) * signed_value(b[i]);
        }
        const std::int64_t multiple = signed_value(static_cast<Word>(sum) * prime_inverse);
        out[k] = static_cast<Word>((sum - multiple * prime) >> 32);
    }
}

}  // namespace sumfit::detail::ntt::scalar
