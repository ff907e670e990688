// The outline of a split into k parts: differencing makes one, the one-target solver evens out
// pairs of its parts, and exact fits close what is left between the largest total and the bound.
#pragma once

#include <cstddef>
#include <optional>

#include "bound.hpp"
#include "differencing.hpp"
#include "gap.hpp"
#include "halves.hpp"
#include "next_sum.hpp"
#include "pairs.hpp"
#include "split.hpp"
#include "units.hpp"

namespace sumfit::detail::bins {

/// Counted work.
struct SplitEffort {
    Work stage = 4e8;   ///< for each round of evening out or of fitting
    Work proof = 1e10;  ///< for each again, while an explicit eps is unproven
};

/// A time limit takes the place of the limit on proofs.
inline SplitEffort effort_within(double seconds) {
    return seconds < unlimited ? SplitEffort{.proof = unlimited} : SplitEffort{};
}

template <class Number>
void try_differencing(Split<Number>& split, const Units<Number>& units, Control& control) {
    constexpr Work work_an_item = 200;
    const auto natively = [&](const auto& step) {
        [[maybe_unused]] const NativeStep<Number> native;
        return step(units.problem(), control);
    };
    control.begin_stage("differencing", work_an_item * static_cast<Work>(split.items().size()),
                        split.gap());
    control.check();
    split.raise_bound(units.amount_of(natively(counting_bound)));
    split.offer(natively(split_by_differencing), control);
}

/// Ends when the split meets its eps or the effort is spent. A limit throws, and leaves the split
/// at its best.
template <class Number>
void improve(Split<Number>& split, const Picker<Number>& picker, SplitEffort effort,
             Control& control) {
    constexpr std::size_t early_fit_items = 1000;  // more are fitted only for an unproven eps
    constexpr double coarse_eps = 1e-8;  // pairs are solved this well in about a millisecond
    const bool approximate = split.eps().value_or(0) > 0;
    if (approximate && !split.is_open()) return;
    const bool has_pairs = split.parts().size() > 2;
    const Eps pair_eps = approximate ? Eps(*split.eps() / 4) : std::nullopt;
    const Units<Number> units(split, control);

    try_differencing(split, units, control);
    if (has_pairs) {
        const bool is_fine = share_of(coarse_eps, split.bound()) > split.step();
        if (!approximate && is_fine && picker.has_all_engines) {
            even_out(split, coarse_eps, effort.stage, picker, control);
        }
        even_out(split, pair_eps, effort.stage, picker, control);
    } else if (split.is_open()) {
        const auto allowed = split.eps() ? Allowed<Number>(split.slack()) : std::nullopt;
        halve_pair(split, 0, 1, allowed, picker, control);
    }
    bool refitted = split.items().size() <= early_fit_items &&
                    close_gap(split, units, effort.stage, picker, control);
    if (has_pairs) bound_by_sums(split, picker, control);
    if (split.eps() && split.is_open()) {
        if (has_pairs) even_out(split, pair_eps, effort.proof, picker, control);
        refitted |= close_gap(split, units, effort.proof, picker, control);
    }
    if (has_pairs && refitted) even_out(split, pair_eps, effort.stage, picker, control);
}

}  // namespace sumfit::detail::bins
