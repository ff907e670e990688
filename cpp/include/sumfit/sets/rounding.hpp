// Rounds items to a grid, and measures what that can cost any one subset.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <numeric>
#include <span>
#include <utility>

#include "exact.hpp"
#include "sum_set.hpp"

namespace sumfit {

namespace detail {

inline Int sum_of_largest(Vector<Int>& values, std::size_t count) {
    if (count < values.size()) {
        const auto end = values.begin() + static_cast<std::ptrdiff_t>(count);
        std::nth_element(values.begin(), end, values.end(), std::greater<>());
        values.erase(end, values.end());
    }
    return sum(values);
}

/// The tolerance on each of `count` items, of which `fitting` fit, that should come to an error of
/// `budget` when the residuals are spread evenly.
inline double even_tolerance(double count, double fitting, double budget) {
    const double each_side = std::clamp(fitting, 0.5, std::max(count / 2, 0.5));
    return budget / (2 * each_side * (1 - each_side / std::max(count, 1.0)));
}

inline Vector<std::size_t> positions_from(std::size_t first, std::size_t count,
                                          const Control& control) {
    auto positions = control.vector<std::size_t>(count);
    std::iota(positions.begin(), positions.end(), first);
    return positions;
}

}  // namespace detail

/// Bounds true sum minus rounded sum over all subsets whose true or rounded sum is within `reach`.
inline Error rounding_error(Items items, std::span<const Int> rounded, Int reach,
                            Control& control) {
    if (items.size() != rounded.size()) throw std::invalid_argument("one rounded value an item");
    auto above = control.vector<Int>();
    auto below = control.vector<Int>();
    Int most_lost = 0;
    polled_for(items.size(), 10, control, [&](std::size_t i) {
        const Int residual = items[i] - rounded[i];
        if (residual != 0) (residual > 0 ? above : below).push_back(detail::magnitude(residual));
        most_lost = std::max(most_lost, residual);
    });
    // No rounded value is below its item by more than most_lost, so this counts on both.
    std::size_t fitting = 0;
    for (; fitting < items.size(); ++fitting) {
        reach -= std::max<Int>(items[fitting] - most_lost, 0);
        if (reach < 0) break;
    }
    return {-detail::sum_of_largest(below, fitting), detail::sum_of_largest(above, fitting)};
}

/// The subset sums of `items` up to the cap with an error of at most `budget`: the exact sums of
/// the items rounded to the coarsest grid found whose measured error fits.
inline SetPtr rounded_sums(Items items, Scope scope, Int budget, Control& control) {
    detail::check_items(items, control);
    detail::check_at_least(budget, 0, "the budget");
    detail::check_at_least(scope.cap, 0, "the cap");
    items = detail::up_to(items, scope.cap);
    scope.cap = std::min(scope.cap, detail::sum(items));
    budget = std::min(budget, scope.cap / 2);
    const Int reach = scope.cap + budget;
    const double tolerance = detail::even_tolerance(
        static_cast<double>(items.size()), static_cast<double>(detail::most_that_fit(items, reach)),
        static_cast<double>(budget));
    const Int divisor = detail::common_divisor(items, control);
    auto values = control.vector<Int>(items.size());
    for (auto grid = static_cast<Int>(1.9 * std::min(tolerance, 0x1p124));; grid -= grid / 8 + 1) {
        grid = std::max(grid, divisor);
        polled_for(items.size(), 30, control,
                   [&](std::size_t i) { values[i] = (items[i] + grid / 2) / grid * grid; });
        const Error error = rounding_error(items, values, reach, control);
        if (error.width() > budget) continue;
        const std::size_t zeros = detail::up_to(values, 0).size();
        scope.cap -= error.lo;
        return restated(exact_sums(Items(values).subspan(zeros), scope, control),
                        detail::positions_from(zeros, items.size() - zeros, control), error);
    }
}

}  // namespace sumfit
