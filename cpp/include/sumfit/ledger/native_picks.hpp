// Lists a target's picks with the matcher, for amounts that fit it.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <utility>

#include "../match/request.hpp"
#include "listing.hpp"
#include "short_sums.hpp"

namespace sumfit::detail::ledger {

/// The exact sums are from `centre` up to `above`: one, or none if the target lies between two.
struct Sums {
    Int low;
    Int centre;
    Int above;
    Int end;
};

/// The magnitudes of the items add up to a Shelf's max_magnitude at most, and no sum is larger.
struct NativePicks {
    std::span<const Int> amounts;  ///< by rank
    std::span<const Sums> sums;    ///< by target
    Count most_items;

    bool operator()(const Question& question, const Receiver& receive, Control& control) const {
        const Sums& own = sums[question.target];
        const auto [low, end] =
            std::array{std::pair(own.centre, own.above), std::pair(own.low, own.centre),
                       std::pair(own.above, own.end)}[static_cast<std::size_t>(question.window)];
        if (low >= end) return true;
        auto values = control.vector<Int>();
        for (const Index rank : question.ranks) values.push_back(amounts[rank]);
        const Work work_limit = control.work() + question.effort;
        const match::Query query{low, end - 1, 1, most_items, question.is_shortest_first};
        const match::Request request{values, question.stock, query};
        const auto pass_on = [&](const match::Turn& turn) {
            if (!turn) return control.work() <= work_limit;
            Int total = -own.centre;
            for (const auto [position, copies] : *turn) total += values[position] * copies;
            return receive(*turn, real(magnitude(total)) / real(own.end - own.low));
        };
        if (short_sums_work(request) <= question.effort)
            return ShortSums(request, pass_on, control).run();
        return match::list_matches(request, control, pass_on);
    }
};

}  // namespace sumfit::detail::ledger
