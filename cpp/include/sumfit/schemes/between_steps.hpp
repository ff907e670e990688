// A target between two multiples of a step: the step bounds the optimum in one pass, and the items
// that miss it most come close to that bound.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "../sets/exchange.hpp"
#include "../smooth/surrogate.hpp"
#include "root.hpp"
#include "shift.hpp"

namespace sumfit::detail {

/// Each item's multiple of the context's first step, or -1 for a stray.
inline Vector<std::int64_t> multiples_of_step(Items items, Int target, Context& context) {
    const Shift shift(target);
    const Step& step = context.steps.front();
    auto weights = context.control.vector<std::int64_t>(items.size());
    polled_for(items.size(), 25, context.control, [&](std::size_t i) {
        const Int item = shift.apply(items[i]);
        const double multiple = std::min(std::rint(real(item) / step.length), 0x1p61);
        weights[i] = step.holds(item) ? static_cast<std::int64_t>(multiple) : -1;
    });
    return weights;
}

/// The bound, if a pick within the target comes within `budget` of it.
inline std::optional<Found<Marks>> between_steps(Items items, Int target, Int budget, Work effort,
                                                 Context& context) {
    constexpr Work sorting_work = 300;  // for each item
    constexpr Work steering_work = 2000;
    Control& control = context.control;
    if (context.steps.empty() || sorting_work * real(items.size()) > effort) return std::nullopt;
    const Vector<std::int64_t> weights = multiples_of_step(items, target, context);
    if (!Surrogate::suits(items, weights)) return std::nullopt;
    const Surrogate surrogate(items, weights, control);
    const auto best = surrogate.best(target, budget / 4, effort / 8, control);
    if (!best) return std::nullopt;
    auto chosen = control.vector<std::size_t>();
    for (std::size_t i = 0; i < items.size(); ++i) {
        if (best->strays[i] != 0) chosen.push_back(i);
    }
    const auto fullest = surrogate.order().first(surrogate.count_within(best->weight));
    chosen.insert(chosen.end(), fullest.begin(), fullest.end());
    const Int least = best->bound - budget;
    auto found =
        if_within(Exchanger(items, least, best->bound, control)
                      .from(chosen, std::min(effort / 2, steering_work * real(items.size()))),
                  items, least, best->bound, control);
    context.stats.lattice_groups += found ? 1U : 0U;
    return found;
}

}  // namespace sumfit::detail
