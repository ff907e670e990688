// Sums that lie in clusters a step apart are computed with the gaps squeezed out, and then spread.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include "sum_set.hpp"

namespace sumfit::detail {

/// Turns each sum `from * w + r` into `to * w + r`, with no new error.
///
/// Every cell of cluster w, times the grid, must lie in [from * w - below, from * (w + 1) - below),
/// and the grid must divide `to - from`.
class Spread final : public SumSet {
public:
    struct Clusters {
        Int from;
        Int to;
        Int below;
    };

    Spread(SetPtr inner, Clusters clusters, Control& control)
        : SumSet(moved(*inner, clusters, control), inner->grid(), inner->error()),
          inner_(std::move(inner)),
          clusters_(clusters) {}

private:
    static Bitset moved(const SumSet& set, Clusters clusters, Control& control) {
        const auto [from, to, below] = clusters;
        const Bitset& cells = set.cells();
        const Int gap = (to - from) / set.grid();
        Bitset out(cells.size() + (set.extent() + below) / from * gap, control);
        for (std::size_t cell = 0; cell < cells.size();) {
            const Int cluster = (cell * set.grid() + below) / from;
            const auto end = static_cast<std::size_t>(
                std::min<Int>(ceil_div((cluster + 1) * from - below, set.grid()), cells.size()));
            const auto shift = static_cast<std::size_t>(cluster * gap);
            control.poll(30 + real(end - cell) / 32);
            for (; cell < end; cell += 64) {
                const Word own = end - cell < 64 ? ~(full_word << (end - cell)) : full_word;
                or_word(word_from(cells.words(), cell) & own, out.words(), cell + shift);
            }
            cell = cells.next(end);
        }
        return out;
    }

    static Word word_from(Words words, std::size_t bit) {
        const Word next = bit / 64 + 1 < words.size() ? words[bit / 64 + 1] : 0;
        return (words[bit / 64] >> (bit % 64)) | ((next << 1) << (63 - bit % 64));
    }

    static void or_word(Word word, std::span<Word> words, std::size_t bit) {
        words[bit / 64] |= word << (bit % 64);
        if (const Word spill = (word >> 1) >> (63 - bit % 64); spill != 0)
            words[bit / 64 + 1] |= spill;
    }

    void trace(std::size_t cell, Witness& out) const override {
        const Int cluster = (cell * grid() + clusters_.below) / clusters_.to;
        const Int shift = cluster * ((clusters_.to - clusters_.from) / grid());
        inner_->witness(cell - static_cast<std::size_t>(shift), out);
    }

    SetPtr inner_;
    Clusters clusters_;
};

}  // namespace sumfit::detail
