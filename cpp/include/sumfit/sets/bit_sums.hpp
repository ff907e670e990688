// The sumset of two bitsets, by whichever of pairs, shift-and-or and a transform is cheapest.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>

#include "../kernel/bitset.hpp"
#include "../kernel/convolution.hpp"

namespace sumfit::detail {

inline constexpr Work pair_work = 2;  // one scattered bit set, in L2

inline Words head(Words words, std::size_t count) {
    return words.first(std::min(words.size(), count));
}

/// Drops the empty words at both ends, and returns how many went from the front.
inline std::size_t strip(Words& words) {
    while (!words.empty() && words.back() == 0) words = words.first(words.size() - 1);
    std::size_t leading = 0;
    while (leading < words.size() && words[leading] == 0) ++leading;
    words = words.subspan(leading);
    return leading;
}

struct WordRange {
    std::size_t first = 0;
    std::size_t last = 0;
    [[nodiscard]] std::size_t size() const { return last - first; }
};

inline WordRange longest_repeat(Words words, Word value, Control& control) {
    WordRange longest;
    std::size_t start = 0;
    polled_for(words.size(), 1, control, [&](std::size_t i) {
        if (words[i] != value) {
            start = i + 1;
        } else if (i + 1 - start > longest.size()) {
            longest = {start, i + 1};
        }
    });
    return longest;
}

inline void or_by_pairs(Words few, Words many, std::size_t many_count, std::span<Word> out,
                        Control& control) {
    auto positions = control.vector<std::size_t>();
    positions.reserve(many_count);
    for_each_bit(many, control, [&](std::size_t bit) { positions.push_back(bit); });
    for_each_bit(few, control, [&](std::size_t bit) {
        for (const std::size_t other : positions) {
            const std::size_t total = bit + other;
            if (total / 64 >= out.size()) break;
            out[total / 64] |= Word{1} << (total % 64);
        }
        control.poll(pair_work * static_cast<Work>(many_count));
    });
}

inline void or_by_cheapest(Words a, Words b, std::span<Word> out, Control& control) {
    const std::size_t offset = strip(a) + strip(b);
    if (a.empty() || b.empty() || offset >= out.size()) return;
    out = out.subspan(offset);
    a = head(a, out.size());
    b = head(b, out.size());
    std::size_t a_count = count_bits(a, control);
    std::size_t b_count = count_bits(b, control);
    const auto shifting = [](std::size_t shifts, Words words) {
        return static_cast<Work>(shifts) * (20 + shift_or_work(static_cast<double>(words.size())));
    };
    if (shifting(b_count, a) < shifting(a_count, b)) {
        std::swap(a, b);
        std::swap(a_count, b_count);
    }
    const Work by_pairs = pair_work * static_cast<Work>(a_count) * static_cast<Work>(b_count);
    const Work by_shifts = shifting(a_count, b);
    if (convolution_work(a.size(), b.size(), out.size()) < std::min(by_pairs, by_shifts)) {
        convolve_or(a, b, out, control);
    } else if (by_pairs < by_shifts) {
        or_by_pairs(a, b, b_count, out, control);
    } else {
        for_each_bit(a, control,
                     [&](std::size_t bit) { or_shifted(b, bit, out, 0, out.size(), control); });
    }
}

/// A full stretch of `a` that is longer than every gap of `b` fills the middle of the result, so
/// only the two ends need work. False, with nothing written, when there is no such stretch.
inline bool or_around_stretch(Words a, Words b, std::span<Word> out, Control& control) {
    const std::size_t offset = strip(b);
    if (b.empty() || offset >= out.size()) return false;
    out = out.subspan(offset);
    const WordRange full = longest_repeat(a, full_word, control);
    if (2 * (a.size() - full.size()) >= a.size() + b.size() / 2) return false;
    if (full.size() < longest_repeat(b, 0, control).size() + 2) return false;

    const std::size_t low_end = std::min(out.size(), full.first + 1);
    const std::size_t high_start = std::min(out.size(), full.last + b.size() - 1);
    or_by_cheapest(head(a, low_end), head(b, low_end), out.first(low_end), control);
    fill_words(out.subspan(low_end, high_start - low_end), control);
    if (high_start == out.size()) return true;
    const Words a_tail = a.subspan(full.last - 1);
    const Words b_tail = b.last(std::min(b.size(), a_tail.size()));
    or_by_cheapest(a_tail, b_tail, out.subspan(full.last - 1 + b.size() - b_tail.size()), control);
    return true;
}

/// Sets of sums start with a lone zero. Without it, the gap that follows costs nothing.
inline void or_apart_from_zero(Words a, Words b, std::span<Word> out, Control& control) {
    if (a.front() != 1 || b.front() != 1 || out.size() <= 2) {
        or_by_cheapest(a, b, out, control);
        return;
    }
    or_shifted(a, 0, out, 0, out.size(), control);
    or_shifted(b, 0, out, 0, out.size(), control);
    or_by_cheapest(a.subspan(1), b.subspan(1), out.subspan(2), control);
}

/// {i + j : i in a, j in b} below `size`. None of the three sizes is 0.
inline Bitset sum_bits(const Bitset& a, const Bitset& b, Int size, bool skip_full,
                       Control& control) {
    Bitset sums(std::min<Int>(size, a.size() + b.size() - 1), control);
    const std::span<Word> out = sums.words();
    const Words left = head(a.words(), out.size());
    const Words right = head(b.words(), out.size());
    const bool skipped = skip_full && (or_around_stretch(left, right, out, control) ||
                                       or_around_stretch(right, left, out, control));
    if (!skipped) or_apart_from_zero(left, right, out, control);
    sums.trim();
    return sums;
}

struct CellPair {
    std::size_t left = 0;
    std::size_t right = 0;
    [[nodiscard]] std::size_t total() const { return left + right; }
};

/// The pair from `a` and `b` with the largest total up to `limit`, among those whose left part is
/// at least `from`; or else (0, 0). Each step jumps over all that cannot beat the best so far.
inline CellPair best_cell_pair(const Bitset& a, const Bitset& b, std::size_t limit,
                               std::size_t from, Control& control) {
    CellPair best;
    for (std::size_t left = a.next(from); left < a.size() && left <= limit;) {
        const std::size_t right = b.previous(limit - left);
        if (right == Bitset::none) break;
        left = a.previous(limit - right);
        if (left + right > best.total()) best = {left, right};
        if (left + right == limit) break;
        left = a.next(left + 1);
        control.poll(25);
    }
    return best;
}

}  // namespace sumfit::detail
