// The packings that take one pass over the bins.
#pragma once

#include <algorithm>
#include <cstddef>

#include "fill.hpp"
#include "plan.hpp"
#include "weights.hpp"

namespace sumfit::detail::bins {

inline constexpr std::size_t usual_steps = 300;  // more settled no further public instance

/// First-fit decreasing, and a bound.
inline void start_plan(Plan& plan, const Order& order, Control& control) {
    Partial packing(order, control);
    Filler(packing, {}, control).run();
    plan.offer(packing);
    plan.raise_bound(combinatorial_bound(order, control));
}

/// By a subset-sum search of up to `steps` for each bin, or as many as `effort` allows.
inline void fill_by_sums(Partial packing, Plan& plan, std::size_t steps, Work effort,
                         Control& control) {
    constexpr Work step_work = 100;
    const Order& rest = packing.rest;
    const double bins = std::min(real(rest.kinds_wanted()),
                                 real(rest.whole().size) / real(rest.largest_room().size + 2) + 1);
    const double affordable =
        std::max(effort, 0.0) / (step_work * bins * real(rest.types.size()) + 1);
    const Int waste = most_waste(rest, std::max<Int>(plan.aim() - packing.cost, 0), {}, control);
    Filler(packing,
           {static_cast<std::size_t>(std::min(real(steps), affordable)), std::max<Int>(waste, 0)},
           control)
        .run();
    plan.offer(packing);
}

}  // namespace sumfit::detail::bins
