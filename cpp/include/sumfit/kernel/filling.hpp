// The sumset of two dense sets without a transform. Where nearly every integer is a sum, a few
// shifts of one set fill each block of the result, and the other shifts can add nothing to it.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstring>
#include <span>

#include "control.hpp"
#include "shift_or.hpp"

namespace sumfit::detail {

class FilledBlock {
public:
    static constexpr std::size_t words = 8;
    static constexpr Work word_work = 2;
    static constexpr Work shift_work = 4;

    /// ORs in `words` words, from `from[1]` on, shifted left by each set bit of `shifts`. True if
    /// it has seen the block full.
    bool add(Word shifts, const Word* from) {
        constexpr std::size_t shifts_per_look = 8;
        work_ += word_work;
        for (; shifts != 0; shifts &= shifts - 1) {
            const auto bits = static_cast<unsigned>(std::countr_zero(shifts));
#pragma GCC unroll 4
            for (std::size_t i = 0; i < sums_.size(); ++i) {
                sums_[i] |=
                    (load(from + 2 * i + 1) << bits) | (load(from + 2 * i) >> 1 >> (63 - bits));
            }
            work_ += shift_work;
            if (++shifts_ % shifts_per_look == 0 && is_full()) return true;
        }
        return false;
    }

    void or_into(std::span<Word> out) const {
        for (std::size_t i = 0; i < std::min(words, out.size()); ++i) out[i] |= sums_[i / 2][i % 2];
    }

    [[nodiscard]] Work work() const { return work_; }

private:
    using Two = Word __attribute__((vector_size(16)));

    static Two load(const Word* from) {
        Two two;
        std::memcpy(&two, from, sizeof two);
        return two;
    }

    [[nodiscard]] bool is_full() const {
        const Two all = (sums_[0] & sums_[1]) & (sums_[2] & sums_[3]);
        return (all[0] & all[1]) == ~Word{0};
    }

    std::array<Two, words / 2> sums_{};
    std::size_t shifts_ = 0;
    Work work_ = 0;
};

/// As convolve_or, for non-empty sets. It returns false, having written only some of the sums, as
/// soon as it falls behind the pace that would finish within `effort`.
inline bool or_by_filling(Words a, Words b, std::span<Word> out, Work effort, Control& control) {
    constexpr std::size_t step = FilledBlock::words;
    constexpr double head_start = 1.0 / 64;  // the ends have few sums, and do not fill
    constexpr Work longest_block = 1e6;      // between two polls
    const std::size_t end = std::min(out.size(), a.size() + b.size());
    const Work for_each_block = effort * step / static_cast<Work>(end + step);
    if (for_each_block < 16 * FilledBlock::shift_work) return false;

    std::array<Word, step + 1> edge{};
    // The words of `b` from `last - step` to `last`, with zeros for those outside it.
    const auto window = [&](std::size_t last) -> const Word* {
        if (last >= step && last < b.size()) return &b[last - step];
        for (std::size_t i = 0; i <= step; ++i) {
            edge[i] = last + i >= step && last + i - step < b.size() ? b[last + i - step] : 0;
        }
        return edge.data();
    };
    Work left = head_start * effort;
    for (std::size_t at = 0; at < end; at += step) {
        left += for_each_block;
        // The words of `a` that reach the block, from their middle, since sets thin out at the
        // ends.
        const std::size_t first = at - std::min(at, b.size());
        const std::size_t last = std::min(a.size(), at + step);
        FilledBlock block;
        for (std::size_t i = (first + last) / 2, count = last - first; count != 0; --count) {
            if (block.add(a[i], window(at + step - 1 - i))) break;
            if (block.work() > std::min(left, longest_block)) {
                control.poll(block.work());
                return false;
            }
            i = i + 1 == last ? first : i + 1;
        }
        block.or_into(out.subspan(at));
        left -= block.work();
        control.poll(block.work());
    }
    return true;
}

}  // namespace sumfit::detail
