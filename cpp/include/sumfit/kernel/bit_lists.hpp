// From lists of integers to bitsets, and back.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <span>

#include "bitset.hpp"
#include "cpu.hpp"

#ifdef SUMFIT_X86
#include <immintrin.h>
#endif

namespace sumfit::detail {

struct Extremes {
    std::int64_t least = std::numeric_limits<std::int64_t>::max();
    std::int64_t greatest = std::numeric_limits<std::int64_t>::min();
};

inline Extremes widened(Extremes found, std::span<const std::int64_t> members) {
    for (const std::int64_t member : members) {
        found = {std::min(found.least, member), std::max(found.greatest, member)};
    }
    return found;
}

#ifdef SUMFIT_X86
SUMFIT_AVX2 inline Extremes extremes_avx2(std::span<const std::int64_t> members) {
    using Values = std::int64_t __attribute__((vector_size(32)));
    constexpr std::size_t together = 4;  // since each comparison waits for the one before it
    Extremes found;
    std::array<Values, together> least;
    std::array<Values, together> greatest;
    least.fill(Values{} + found.least);
    greatest.fill(Values{} + found.greatest);
    for (; members.size() >= 4 * together; members = members.subspan(4 * together)) {
#pragma GCC unroll 4
        for (std::size_t i = 0; i < together; ++i) {
            Values next;
            std::memcpy(&next, &members[4 * i], sizeof next);
            least[i] = next < least[i] ? next : least[i];
            greatest[i] = next > greatest[i] ? next : greatest[i];
        }
    }
    for (std::size_t i = 0; i < 4 * together; ++i) {
        found = {std::min<std::int64_t>(found.least, +least[i / 4][i % 4]),
                 std::max<std::int64_t>(found.greatest, +greatest[i / 4][i % 4])};
    }
    return widened(found, members);
}
#endif

inline Extremes extremes_of(std::span<const std::int64_t> members) {
#ifdef SUMFIT_X86
    if (use_avx2()) return extremes_avx2(members);
#endif
    return widened({}, members);
}

/// The members from `low` to `low + size - 1`, each less `low`. That range must fit 64 bits.
inline Bitset to_bits(std::span<const std::int64_t> members, std::int64_t low, Int size,
                      Control& control) {
    Bitset bits(size, control);
    const auto set = [words = bits.words().data(), low, end = bits.size()](std::int64_t member) {
        const std::uint64_t bit =
            static_cast<std::uint64_t>(member) - static_cast<std::uint64_t>(low);
        if (bit < end) words[bit / 64] |= Word{1} << (bit % 64);
    };
    // Neighbours in a sorted list would wait for each other's writes to one word.
    constexpr std::size_t streams = 6;
    const std::size_t each = members.size() / streams;
    polled_for(each, streams, control, [set, each, first = members.data()](std::size_t i) {
#pragma GCC unroll 6
        for (std::size_t stream = 0; stream < streams; ++stream) set(first[stream * each + i]);
    });
    for (const std::int64_t member : members.subspan(streams * each)) set(member);
    return bits;
}

/// Writes `first + b` for each set bit b, and returns the end of what it wrote.
inline std::uint64_t* list_word(Word word, std::uint64_t first, std::uint64_t* out) {
    for (; word != 0; word &= word - 1) {
        *out++ = first + static_cast<std::uint64_t>(std::countr_zero(word));
    }
    return out;
}

inline std::uint64_t* list_words(Words words, std::uint64_t first, std::uint64_t* out) {
    for (std::size_t i = 0; i < words.size(); ++i) out = list_word(words[i], first + 64 * i, out);
    return out;
}

#ifdef SUMFIT_X86
inline constexpr auto bits_of_bytes = [] {
    std::array<std::array<std::uint8_t, 8>, 256> lists{};
    for (std::size_t byte = 0; byte < lists.size(); ++byte) {
        std::size_t count = 0;
        for (std::uint8_t bit = 0; bit < 8; ++bit) {
            if ((byte >> bit) % 2 == 1) lists[byte][count++] = bit;
        }
    }
    return lists;
}();

/// As list_words. It writes eight values for each byte, where `end` leaves room for that.
SUMFIT_AVX2 inline std::uint64_t* list_words_avx2(Words words, std::uint64_t first,
                                                  std::uint64_t* out, const std::uint64_t* end) {
    using Values = std::uint64_t __attribute__((vector_size(32)));
    constexpr int few_bits = 6;  // up to here, a loop over the bits was the faster
    for (std::size_t i = 0; i < words.size(); ++i, first += 64) {
        Word word = words[i];
        if (std::popcount(word) <= few_bits || end - out < 64) {
            out = list_word(word, first, out);
            continue;
        }
        Values start = Values{} + first;
#pragma GCC unroll 8
        for (int byte = 0; byte < 8; ++byte, word >>= 8, start += 8) {
            for (std::size_t half = 0; half < 8; half += 4) {
                const __m256i bits =
                    _mm256_cvtepu8_epi64(_mm_loadu_si32(&bits_of_bytes[word % 256][half]));
                _mm256_storeu_si256(
                    reinterpret_cast<__m256i*>(out + half),
                    reinterpret_cast<__m256i>(start + reinterpret_cast<Values>(bits)));
            }
            out += std::popcount(word % 256);
        }
    }
    return out;
}
#endif

/// `origin + b` for each set bit b, ascending. They must fit 64 bits.
inline Buffer<std::int64_t> list_bits(const Bitset& bits, Control& control,
                                      std::int64_t origin = 0) {
    const std::size_t count = count_bits(bits.words(), control);
    const std::size_t padded = in_whole_pages(count * sizeof(std::int64_t));
    const bool is_roomy = padded <= control.memory().available() / 2;
    auto values = control.buffer<std::int64_t>(is_roomy ? padded / sizeof(std::int64_t) : count);
    values.truncate(count);
    auto* const begin = reinterpret_cast<std::uint64_t*>(values.data());
    std::uint64_t* out = begin;
    polled_batches(bits.words(), 8, control, [&](Words batch, std::size_t index) {
        const std::uint64_t first = static_cast<std::uint64_t>(origin) + 64 * index;
#ifdef SUMFIT_X86
        if (use_avx2()) {
            out = list_words_avx2(batch, first, out, begin + values.size());
            return;
        }
#endif
        out = list_words(batch, first, out);
    });
    return values;
}

}  // namespace sumfit::detail
