// Moves a set to another grid, widening its error by what that drops.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <memory>
#include <utility>

#include "sum_set.hpp"

namespace sumfit {

namespace detail {

/// {floor(c * from / to) : c in cells}, with no division in the loop. T holds 2 * to.
template <class T>
Bitset rescale_cells(const Bitset& cells, Int from, T to, Control& control) {
    Bitset moved(Int{cells.size() - 1} * from / to + 1, control);
    struct Position {
        std::size_t cell;
        T remainder;
    };
    const auto add = [to](Position a, Position b) {
        const bool carry = a.remainder + b.remainder >= to;
        return Position{a.cell + b.cell + (carry ? 1 : 0),
                        a.remainder + b.remainder - (carry ? to : 0)};
    };
    std::array<Position, 65> step{};
    const Position one{static_cast<std::size_t>(from / to), static_cast<T>(from % to)};
    for (std::size_t bit = 1; bit < step.size(); ++bit) step[bit] = add(step[bit - 1], one);

    const Words words = cells.words();
    const std::span<Word> out = moved.words();
    Position base{0, 0};
    const auto offset = [&](int bit) {
        return add(base, step[static_cast<std::size_t>(bit)]).cell - base.cell;
    };
    polled_for(words.size(), 20, control, [&](std::size_t i) {
        Word word = words[i];
        if (from > to) {
            for (; word != 0; word &= word - 1)
                moved.set(base.cell + offset(std::countr_zero(word)));
        } else if (word != 0) {
            Word near = 0;  // the 64 cells from base on hold all that this word maps to
            if (word == full_word) near = std::exchange(word, 0) >> (63 - offset(63));
            for (; word != 0; word &= word - 1) near |= Word{1} << offset(std::countr_zero(word));
            out[base.cell / 64] |= near << (base.cell % 64);
            const Word spill = (near >> 1) >> (63 - base.cell % 64);
            if (spill != 0) out[base.cell / 64 + 1] |= spill;
        }
        base = add(base, step[64]);
    });
    return moved;
}

class Regridded final : public SumSet {
public:
    Regridded(SetPtr inner, Int grid, Control& control)
        : SumSet(move_cells(*inner, grid, control), grid,
                 inner->error() + Error{0, dropped(*inner, grid)}),
          inner_(std::move(inner)) {}

private:
    static Bitset move_cells(const SumSet& set, Int grid, Control& control) {
        if (bit_length(grid) > 62) return rescale_cells(set.cells(), set.grid(), grid, control);
        return rescale_cells(set.cells(), set.grid(), static_cast<std::int64_t>(grid), control);
    }

    static Int dropped(const SumSet& set, Int grid) {
        return std::min(set.extent(), grid - gcd(set.grid(), grid));
    }

    void trace(std::size_t cell, Witness& out) const override {
        const auto first = static_cast<std::size_t>(ceil_div(cell * grid(), inner_->grid()));
        inner_->witness(inner_->cells().next(first), out);
    }

    SetPtr inner_;
};

}  // namespace detail

/// `set` on `grid`. The error grows by less than `grid`, and not at all if that divides the old
/// one.
inline SetPtr regrid(SetPtr set, Int grid, Control& control) {
    detail::check_at_least(grid, 1, "the grid");
    if (set->grid() == grid) return set;
    return std::make_shared<detail::Regridded>(std::move(set), grid, control);
}

}  // namespace sumfit
