// Two sets side by side: asked for one target directly, or merged into one set (Lemmas 4 and 5).
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <stdexcept>
#include <utility>

#include "bit_sums.hpp"
#include "regrid.hpp"
#include "sum_set.hpp"

namespace sumfit {

/// The sums of two sets, unmerged. A single target needs no transform.
class Pairing {
public:
    /// Moves both sets to `grid`.
    Pairing(const SetPtr& left, const SetPtr& right, Int grid, Control& control)
        : left_(regrid(left, grid, control)),
          right_(left == right ? left_ : regrid(right, grid, control)) {}

    [[nodiscard]] const SumSet& left() const { return *left_; }
    [[nodiscard]] const SumSet& right() const { return *right_; }
    [[nodiscard]] Int grid() const { return left_->grid(); }
    [[nodiscard]] Error error() const { return left_->error() + right_->error(); }

    /// The largest cell whose position, cell * grid, does not exceed `limit`; 0 at the least.
    [[nodiscard]] std::size_t cell_at_most(Int limit, Control& control) const {
        const Int last = left_->cells().size() + right_->cells().size() - 2;
        const auto cell = static_cast<std::size_t>(std::clamp<Int>(limit / grid(), 0, last));
        return detail::best_cell_pair(left_->cells(), right_->cells(), cell, 0, control).total();
    }

    /// Appends the subset behind `cell`. No pairs are stored: a scan finds one.
    void witness(std::size_t cell, Witness& out) const {
        const std::size_t start = out.start_among(std::min(cell, left_->cells().size() - 1) + 1);
        for (const std::size_t from : {start, std::size_t{0}}) {
            const detail::CellPair pair =
                detail::best_cell_pair(left_->cells(), right_->cells(), cell, from, out.control());
            if (pair.total() != cell) continue;
            left_->witness(pair.left, out);
            right_->witness(pair.right, out);
            return;
        }
        throw std::invalid_argument("the cell is not in the set");
    }

private:
    SetPtr left_;
    SetPtr right_;
};

namespace detail {

class Merged final : public SumSet {
public:
    Merged(Pairing parts, Scope scope, Control& control)
        : SumSet(sum_bits(parts.left().cells(), parts.right().cells(),
                          cells_to_cover(scope.cap, parts.grid(), parts.error()), scope.skip_full,
                          control),
                 parts.grid(), parts.error()),
          parts_(std::move(parts)) {}

private:
    void trace(std::size_t cell, Witness& out) const override { parts_.witness(cell, out); }

    Pairing parts_;
};

}  // namespace detail

/// Every sum of one member of each of the two sets, up to the cap.
inline SetPtr merge(Pairing parts, Scope scope, Control& control) {
    detail::check_at_least(scope.cap, 0, "the cap");
    return std::make_shared<detail::Merged>(std::move(parts), scope, control);
}

}  // namespace sumfit
