// All the sums of a dense group: its low end, its middle, and the low end mirrored (Claim 4).
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <utility>

#include "dense_group.hpp"

namespace sumfit {

namespace detail {

class DenseSums final : public SumSet {
public:
    DenseSums(DenseGroup group, SetPtr low, Control& control)
        : SumSet(join(group, *low, control), group.grid_, widest(group, *low)),
          group_(std::move(group)),
          low_(std::move(low)) {}

private:
    static Error widest(const DenseGroup& group, const SumSet& low) {
        const Error middle = group.middle_error();
        const Error error{std::min(middle.lo, low.error().lo), std::max(middle.hi, low.error().hi)};
        if (!group.mirrored_) return error;
        const Int remainder = group.total_ % group.grid_;
        return {std::min(error.lo, remainder - low.error().hi),
                std::max(error.hi, remainder - low.error().lo)};
    }

    static Bitset join(const DenseGroup& group, const SumSet& low, Control& control) {
        const Int size =
            cells_to_cover(std::min(group.cap_, group.total_), group.grid_, widest(group, low));
        Bitset cells(size, control);
        or_shifted(low.cells().words(), 0, cells.words(), 0, cells.words().size(), control);
        cells.trim();
        cells.fill(static_cast<std::size_t>(group.first_),
                   static_cast<std::size_t>(std::min(group.last_ + 1, size)), control);
        if (group.mirrored_) {
            cells.or_mirrored(low.cells(), static_cast<std::size_t>(group.total_ / group.grid_), 0,
                              control);
        }
        return cells;
    }

    void trace(std::size_t cell, Witness& out) const override {
        if (group_.holds(cell * grid())) {
            group_.middle_witness(cell, out);
            return;
        }
        const bool high = !low_->cells().test(cell);
        Witness found(out.control());
        low_->witness(high ? static_cast<std::size_t>(group_.total_ / grid()) - cell : cell, found);
        auto taken = out.control().buffer<bool>(group_.members_.size());
        for (const std::size_t place : found.positions()) taken[place] = true;
        for (std::size_t place = 0; place < taken.size(); ++place) {
            if (taken[place] != high) out.positions().push_back(group_.members_[place]);
        }
    }

    DenseGroup group_;
    SetPtr low_;
};

}  // namespace detail

/// The sums of the group's members up to its cap. `low` covers their sums up to low_cap() with an
/// error of at most low_budget(), and names them by their place in members().
inline SetPtr dense_sums(const DenseGroup& group, SetPtr low, Control& control) {
    if (low->error().width() > group.low_budget()) {
        throw std::invalid_argument("the low end's error is over the group's low_budget()");
    }
    return std::make_shared<detail::DenseSums>(group, regrid(std::move(low), group.grid(), control),
                                               control);
}

}  // namespace sumfit
