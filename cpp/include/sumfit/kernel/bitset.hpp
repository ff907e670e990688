// A fixed-size set of small non-negative integers, one bit each.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <span>

#include "control.hpp"
#include "cpu.hpp"
#include "integer.hpp"
#include "shift_or.hpp"

namespace sumfit {

namespace detail {

inline constexpr Word full_word = ~Word{0};

inline Word reversed(Word word) {
    word = __builtin_bswap64(word);
    word = ((word >> 4) & 0x0F0F0F0F0F0F0F0F) | ((word & 0x0F0F0F0F0F0F0F0F) << 4);
    word = ((word >> 2) & 0x3333333333333333) | ((word & 0x3333333333333333) << 2);
    return ((word >> 1) & 0x5555555555555555) | ((word & 0x5555555555555555) << 1);
}

/// Calls `body(batch, index of its first word)`, polling between batches. `each` is a word's work.
template <class Body>
void polled_batches(Words words, Work each, Control& control, const Body& body) {
    constexpr std::size_t most = 1 << 14;
    for (std::size_t index = 0; index < words.size(); index += most) {
        const Words batch = words.subspan(index, std::min(most, words.size() - index));
        body(batch, index);
        control.poll(each * static_cast<Work>(batch.size()));
    }
}

#ifdef SUMFIT_X86
/// With AVX2 comes an instruction for what is otherwise a call.
SUMFIT_AVX2 inline std::size_t count_bits_avx2(Words words) {
    std::size_t count = 0;
    for (const Word word : words) count += static_cast<std::size_t>(std::popcount(word));
    return count;
}
#endif

inline std::size_t count_bits(Words words) {
#ifdef SUMFIT_X86
    if (use_avx2()) return count_bits_avx2(words);
#endif
    std::size_t count = 0;
    for (const Word word : words) {
        if (word != 0) count += static_cast<std::size_t>(std::popcount(word));
    }
    return count;
}

inline std::size_t count_bits(Words words, Control& control) {
    std::size_t count = 0;
    polled_batches(words, 1, control,
                   [&](Words batch, std::size_t /*index*/) { count += count_bits(batch); });
    return count;
}

/// Calls `visit(position)` for each set bit, ascending.
template <class Visit>
void for_each_bit(Words words, Control& control, const Visit& visit) {
    polled_for(words.size(), 8, control, [&](std::size_t i) {
        for (Word word = words[i]; word != 0; word &= word - 1) {
            visit(64 * i + static_cast<std::size_t>(std::countr_zero(word)));
        }
    });
}

inline void fill_words(std::span<Word> words, Control& control) {
    polled_for(words.size(), 1, control, [&](std::size_t i) { words[i] = full_word; });
}

}  // namespace detail

/// Bits at and past size() are clear, except between a write through words() and trim().
class Bitset {
public:
    using Word = detail::Word;
    static constexpr std::size_t none = ~std::size_t{0};

    /// All clear. Throws ResourceError when `size` bits do not fit the memory limit.
    Bitset(Int size, const Control& control)
        : size_(checked(size, control)), words_(control.buffer<Word>((size_ + 63) / 64)) {}

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] std::span<Word> words() { return words_.span(); }
    [[nodiscard]] detail::Words words() const { return words_.span(); }

    [[nodiscard]] bool test(std::size_t bit) const {
        return bit < size_ && ((words_[bit / 64] >> (bit % 64)) & 1) != 0;
    }
    void set(std::size_t bit) { words_[bit / 64] |= Word{1} << (bit % 64); }

    /// Sets [first, last), as far as it lies inside.
    void fill(std::size_t first, std::size_t last, Control& control) {
        last = std::min(last, size_);
        for (; first < last && first % 64 != 0; ++first) set(first);
        for (; first < last && last % 64 != 0; --last) set(last - 1);
        if (first >= last) return;
        detail::fill_words(words().subspan(first / 64, (last - first) / 64), control);
    }

    void trim() {
        if (size_ % 64 != 0) words_[size_ / 64] &= ~(detail::full_word << (size_ % 64));
    }

    /// The first bit at or after `from` that equals `value`; size() when there is none.
    [[nodiscard]] std::size_t next(std::size_t from, bool value = true) const {
        if (from >= size_) return size_;
        const Word flip = value ? 0 : detail::full_word;
        std::size_t index = from / 64;
        Word word = (words_[index] ^ flip) & (detail::full_word << (from % 64));
        while (word == 0 && ++index < words_.size()) word = words_[index] ^ flip;
        return std::min(size_, 64 * index + static_cast<std::size_t>(std::countr_zero(word)));
    }

    /// The last set bit at or before `from`, or `none`.
    [[nodiscard]] std::size_t previous(std::size_t from) const {
        if (size_ == 0) return none;
        from = std::min(from, size_ - 1);
        std::size_t index = from / 64;
        Word word = words_[index] & (detail::full_word >> (63 - from % 64));
        while (word == 0 && index > 0) word = words_[--index];
        return word == 0 ? none
                         : 64 * index + 63 - static_cast<std::size_t>(std::countl_zero(word));
    }

    /// Sets `pivot - b` for each bit b of `source`, from bit `first` on. `source` may be this set.
    void or_mirrored(const Bitset& source, std::size_t pivot, std::size_t first, Control& control) {
        const std::size_t first_word = first / 64;
        const std::size_t last_word = std::min(words_.size(), pivot / 64 + 1);
        if (first_word >= last_word) return;
        polled_for(last_word - first_word, 3, control, [&](std::size_t i) {
            words_[first_word + i] |=
                detail::reversed(source.ending_at(pivot - 64 * (first_word + i)));
        });
        trim();
    }

private:
    static std::size_t checked(Int size, const Control& control) {
        control.memory().require(static_cast<double>(size) / 8);
        return static_cast<std::size_t>(size);
    }

    /// The 64 bits of which the highest is `bit`.
    [[nodiscard]] Word ending_at(std::size_t bit) const {
        const auto at = [&](std::size_t index) {
            return index < words_.size() ? words_[index] : 0;
        };
        return (at(bit / 64) << (63 - bit % 64)) | ((at(bit / 64 - 1) >> 1) >> (bit % 64));
    }

    std::size_t size_;
    Buffer<Word> words_;
};

}  // namespace sumfit
