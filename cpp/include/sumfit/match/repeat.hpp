// Gives amounts that may be used freely a finite stock, which loses no match that is wanted.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "request.hpp"

namespace sumfit::detail::match {

/// Whether some of the ascending values, repeated, add up to zero. One match then leads to
/// endlessly many.
inline bool can_cancel(std::span<const Int> values) {
    return !values.empty() && values.front() <= 0 && values.back() >= 0;
}

/// As list_matches with any number of copies of each value: every match once, or at least `wanted`.
template <class Receiver>
bool list_with_repeat(std::span<const Int> values, const Query& query, Count wanted,
                      Control& control, const Receiver& receive) {
    auto stock = control.vector<Count>(values.size());
    const auto stocked = [&](Count copies) {
        // Where a match has more zeros than this, dropping some gives `wanted` shorter ones.
        const Count zeros = std::min(query.fewest + wanted, countless);
        for (std::size_t i = 0; i < values.size(); ++i) stock[i] = values[i] == 0 ? zeros : copies;
        return Request{values, stock, query};
    };
    const bool both_signs = !values.empty() && values.front() < 0 && values.back() > 0;
    if (query.fewest_first || !both_signs)
        return list_matches(stocked(std::max<Count>(query.most, 1)), control, receive);

    // With both signs every multiple of the divisor is a sum, though it may take many copies.
    const Int divisor = divisor_of(values, control);
    if (floor_div(query.high, divisor) * divisor < query.low) return true;
    for (Count tried = -1, copies = 1;; tried = copies, copies = std::min(4 * copies, countless)) {
        const auto receive_new = [&](Turn turn) {
            Count most = 0;
            for (const Take& take : turn.value_or(std::span<const Take>{})) {
                if (values[take.position] != 0) most = std::max(most, take.copies);
            }
            return receive(most > tried ? turn : Turn{});
        };
        if (!list_matches(stocked(copies), control, receive_new)) return false;
        control.check();
    }
}

}  // namespace sumfit::detail::match
