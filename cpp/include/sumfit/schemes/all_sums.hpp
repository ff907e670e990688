// Every subset sum up to a cap, approximately (Lemma 15).
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "bounded.hpp"

namespace sumfit::detail {

/// The sums of bundles, as sums of the items in the items' own unit.
class Unbundled final : public SumSet {
public:
    Unbundled(SetPtr inner, Reduced reduced, Int grid)
        : SumSet(*inner, grid, in_own_unit(inner->error() + reduced.error, reduced.shift)),
          inner_(std::move(inner)),
          bundles_(std::move(reduced.bundles)) {}

private:
    static Error in_own_unit(Error error, Shift shift) {
        return {shift.undo(error.lo), -shift.undo(-error.hi)};
    }

    void trace(std::size_t cell, Witness& out) const override {
        Witness chosen(out.control());
        inner_->witness(cell, chosen);
        for (const std::size_t place : chosen.positions()) {
            for (std::size_t i = 0; i < bundles_[place].size; ++i)
                out.positions().push_back(bundles_[place].start + i);
        }
    }

    SetPtr inner_;
    Vector<Bundle> bundles_;
};

/// `items` are within the cap. The budget is at least 16, and 2^-44 of the cap.
inline SetPtr approximate_all_sums(Items items, Int cap, Int budget, Control& control) {
    Context context{control};
    const Shift shift(cap);
    const Int grid = shift.undo(shift.apply(budget / 8));  // whole in both units
    Reduced reduced = reduce_items(items, cap, budget - 2 * grid, context);
    Grouping grouping = cheapest_grouping(items, cap, budget, reduced, context);
    certify_all(grouping, context);
    const SetPtr sums = sums_of_groups(grouping, false, context)
                            .merged(reduced.items.size(), reduced.target, reduced.budget, context);
    return std::make_shared<Unbundled>(regrid(sums, shift.apply(grid), control), std::move(reduced),
                                       grid);
}

}  // namespace sumfit::detail
