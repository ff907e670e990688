// Reads a bound and picks for one target from the sets of all the groups.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <utility>

#include "../sets/marks.hpp"
#include "groups.hpp"

namespace sumfit::detail {

/// No sum within the target exceeds `bound`.
///
/// pick(0) has the weak guarantee: it is at least bound - budget, and at most target + budget. The
/// later ones, up to `tries`, are tries at the same without passing the target.
template <class Pick>
struct Found {
    Int bound;
    std::function<Pick(std::size_t)> pick;
    std::size_t tries = 1;

    /// The same result one reduction further out.
    template <class Backtrack>
    [[nodiscard]] auto traced(Int outer_bound, const Backtrack& backtrack) const {
        using Outer = decltype(backtrack(pick(0)));
        return Found<Outer>{
            outer_bound,
            [backtrack, inner = pick](std::size_t attempt) { return backtrack(inner(attempt)); },
            tries};
    }
};

/// `marks` as the answer, if their sum is from `least` to the proven `bound`.
inline std::optional<Found<Marks>> if_within(Marks marks, Items items, Int least, Int bound,
                                             const Control& control) {
    const Int total = marked_sum(items, marks.span());
    if (total < least || total > bound) return std::nullopt;
    return Found<Marks>{bound, [kept = std::make_shared<const Marks>(std::move(marks)),
                                &control](std::size_t) { return copy_of(kept->span(), control); }};
}

/// Merges the summands with what is left of `budget` (Corollaries 1 and 2).
inline Found<Positions> closest(const Summands& summands, Int target, Int budget,
                                Context& context) {
    constexpr std::size_t tries = 9;
    Control& control = context.control;
    const Pairing pair = merge_to_pair(summands.sets, context.scope(target - summands.rounding.lo),
                                       budget - summands.spent(), control);
    const Error error = pair.error() + summands.rounding;
    context.stats.spent.merging += error.width() - summands.spent();
    const std::size_t top = pair.cell_at_most(target - error.lo, control);
    const auto pick = [=, &control](std::size_t attempt) {
        const bool is_safe = attempt == 1;  // its cell is low enough for any witness
        Witness out(control, is_safe ? 0 : attempt);
        pair.witness(is_safe ? pair.cell_at_most(target - error.hi, control) : top, out);
        return std::move(out.positions());
    };
    return {std::min(target, Int{top} * pair.grid() + error.hi), pick, tries};
}

/// A dense group whose middle holds the target answers alone, as in Theorem 2.
inline std::optional<Found<Positions>> in_the_middle(const Group& group, Int target, Int budget,
                                                     Context& context) {
    if (!group.dense || group.is_snapped) return std::nullopt;
    const DenseGroup& dense = *group.dense;
    const Error error = dense.middle_error();
    const Int cell = (target - error.hi) / dense.grid();
    if (!dense.holds(target - error.hi) || cell * dense.grid() + error.lo < target - budget) {
        return std::nullopt;
    }
    context.stats.spent.dense += error.width();
    Witness out(context.control);
    dense.middle_witness(cell, out);
    for (std::size_t& position : out.positions()) position = group.positions[position];
    return Found<Positions>{target,
                            [pick = std::move(out.positions())](std::size_t) { return pick; }};
}

}  // namespace sumfit::detail
