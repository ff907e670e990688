// Word-parallel shift-and-or, the inner loop of subset-sum dynamic programming.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

#include "control.hpp"
#include "cpu.hpp"

namespace sumfit::detail {

using Word = std::uint64_t;
using Words = std::span<const Word>;

/// Work for one word of a pass over `words` words; measured in L2 and in main memory.
inline Work shift_or_work(double words) { return words * (words < 1e5 ? 0.35 : 0.8); }

/// to[i] |= the top of from[i] and from[i + 1] joined and shifted left by `bits`, for i descending.
template <class Lanes>
[[gnu::always_inline]] inline void or_joined(Word* to, const Word* from, std::size_t count,
                                             unsigned bits) {
    constexpr std::size_t lanes = sizeof(Lanes) / sizeof(Word);
    for (; count >= lanes; count -= lanes) {
        Lanes low;
        Lanes high;
        Lanes kept;
        std::memcpy(&low, from + count - lanes, sizeof low);
        std::memcpy(&high, from + count - lanes + 1, sizeof high);
        std::memcpy(&kept, to + count - lanes, sizeof kept);
        kept |= (high << bits) | ((low >> 1) >> (63 - bits));
        std::memcpy(to + count - lanes, &kept, sizeof kept);
    }
    for (; count > 0; --count) {
        to[count - 1] |= (from[count] << bits) | ((from[count - 1] >> 1) >> (63 - bits));
    }
}

#ifdef SUMFIT_X86
SUMFIT_AVX2 inline void or_joined_avx2(Word* to, const Word* from, std::size_t count,
                                       unsigned bits) {
    using Lanes = Word __attribute__((vector_size(32)));
    or_joined<Lanes>(to, from, count, bits);
}
#endif

inline void or_joined_best(Word* to, const Word* from, std::size_t count, unsigned bits) {
#ifdef SUMFIT_X86
    if (use_avx2()) {
        or_joined_avx2(to, from, count, bits);
        return;
    }
#endif
    using Lanes = Word __attribute__((vector_size(16)));
    or_joined<Lanes>(to, from, count, bits);
}

/// ORs `from << shift` into the words [first, last) of `to`. It works downwards, so `from` may be
/// the start of `to` itself.
inline void or_shifted(Words from, std::size_t shift, std::span<Word> to, std::size_t first,
                       std::size_t last, Control& control) {
    constexpr std::size_t batch = std::size_t{1} << 20;
    const std::size_t skip = shift / 64;
    const auto bits = static_cast<unsigned>(shift % 64);
    first = std::max(first, skip);
    last = std::min({last, to.size(), skip + from.size() + 1});
    if (from.empty() || first >= last) return;
    if (last == skip + from.size() + 1) to[--last] |= (from.back() >> 1) >> (63 - bits);
    const std::size_t lowest_joined = std::max(first, skip + 1);
    while (last > lowest_joined) {
        const std::size_t count = std::min(batch, last - lowest_joined);
        last -= count;
        or_joined_best(&to[last], &from[last - skip - 1], count, bits);
        control.poll(shift_or_work(static_cast<double>(count)));
    }
    if (first == skip) to[skip] |= from.front() << bits;
}

}  // namespace sumfit::detail
