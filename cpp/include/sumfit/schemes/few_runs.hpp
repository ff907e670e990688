// Sums that lie in few clusters, on whatever pattern: listing the clusters costs less than a grid.
#pragma once

#include <optional>
#include <utility>

#include "../sets/two_run_lists.hpp"
#include "root.hpp"

namespace sumfit::detail {

/// Nothing if the runs, with gaps of up to `budget` closed, are too many for `effort`.
inline std::optional<Found<Marks>> by_few_runs(Items items, Int target, Int budget, Work effort,
                                               Control& control) {
    return with_narrowest(sum(items), [&]<class T>(T) -> std::optional<Found<Marks>> {
        const Run<T> window{static_cast<T>(target - budget), static_cast<T>(target)};
        RunListSolver<T> solver(items, target, 1, window, control);
        if (!solver.solve(effort)) return std::nullopt;
        const Int bound = solver.optimum_below().value_or(target);
        return if_within(std::move(solver).pick(), items, bound - budget, bound, control);
    });
}

}  // namespace sumfit::detail
