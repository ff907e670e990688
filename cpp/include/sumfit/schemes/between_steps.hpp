// A target between two multiples of a step: the step bounds the optimum in one pass, and the items
// that miss it most come close to that bound.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "../sets/exchange.hpp"
#include "../smooth/surrogate.hpp"
#include "root.hpp"
#include "shift.hpp"

namespace sumfit::detail {

/// Each item's multiple of the step, or -1 for a stray.
inline Vector<std::int64_t> multiples_of_step(Items items, Shift shift, const Step& step,
                                              Control& control) {
    auto weights = control.vector<std::int64_t>(items.size());
    polled_for(items.size(), 25, control, [&](std::size_t i) {
        const Int item = shift.apply(items[i]);
        const double multiple = std::min(std::rint(real(item) / step.length), 0x1p61);
        weights[i] = step.holds(item) ? static_cast<std::int64_t>(multiple) : -1;
    });
    return weights;
}

/// A few large items may be near a multiple by chance, and yet miss it by more than many others
/// together. Makes strays of them, and returns whether there were any.
inline bool set_far_misses_aside(Items items, Shift shift, const Step& step,
                                 std::span<std::int64_t> weights, Control& control) {
    constexpr std::size_t most_suspects = 12;
    constexpr double far = 4;
    if (items.size() <= most_suspects) return false;
    auto misses = control.vector<std::pair<double, std::size_t>>(items.size());
    polled_for(items.size(), 30, control, [&](std::size_t i) {
        const double miss = step.miss(real(shift.apply(items[i])));
        misses[i] = {weights[i] < 0 ? 0 : std::abs(miss), i};
    });
    std::ranges::nth_element(misses, misses.begin() + most_suspects, std::greater{});
    bool any = false;
    for (const auto& [miss, i] : std::span(misses).first(most_suspects)) {
        if (miss <= far * misses[most_suspects].first) continue;
        weights[i] = -1;
        any = true;
    }
    return any;
}

/// The bound by `weights`, if a pick within the target comes within `budget` of it.
inline std::optional<Found<Marks>> steer_to_bound(Items items,
                                                  std::span<const std::int64_t> weights, Int target,
                                                  Int budget, Work effort, Control& control) {
    constexpr Work steering_work = 2000;  // for each item
    if (!Surrogate::suits(items, weights)) return std::nullopt;
    const Surrogate surrogate(items, weights, control);
    const auto best = surrogate.best(target, budget / 4, effort / 8, control);
    if (!best) return std::nullopt;
    // The strays stay as they are, since the bound may be out of reach with any others.
    Marks marks = copy_of(best->strays.span(), control);
    const Int rest = best->bound - marked_sum(items, marks.span());
    Positions members = control.vector<std::size_t>();
    Positions place_among_members = control.vector<std::size_t>(items.size());
    for (std::size_t i = 0; i < items.size(); ++i) {
        place_among_members[i] = members.size();
        if (weights[i] >= 0) members.push_back(i);
    }
    auto fullest = control.vector<std::size_t>();
    for (const std::size_t i : surrogate.order().first(surrogate.count_within(best->weight)))
        fullest.push_back(place_among_members[i]);
    const Vector<Int> amounts = items_at(items, members, control);
    const Marks taken =
        Exchanger(amounts, rest - budget, rest, control)
            .from(fullest, std::min(effort / 2, steering_work * real(items.size())));
    for (std::size_t i = 0; i < members.size(); ++i) marks[members[i]] = taken[i];
    return if_within(std::move(marks), items, best->bound - budget, best->bound, control);
}

/// By the context's first step. Alike items may lie on a fine one, and yet leave their widest gaps
/// between one number of them and the next, so their size is tried too.
inline std::optional<Found<Marks>> between_steps(Items items, Int target, Int budget, Work effort,
                                                 Context& context) {
    constexpr Work sorting_work = 300;  // for each item
    if (context.steps.empty() || sorting_work * real(items.size()) > effort) return std::nullopt;
    Control& control = context.control;
    const Shift shift(target);
    std::vector<Step> steps{context.steps.front()};
    if (std::optional<Step> size = alike_step(items)) {
        size->length = shift.apply_to_real(size->length);
        if (size->length > 1.5 * steps.front().length) steps.push_back(*size);
    }
    for (const Step& step : steps) {
        Vector<std::int64_t> weights = multiples_of_step(items, shift, step, control);
        auto found = steer_to_bound(items, weights, target, budget, effort, control);
        if (!found && set_far_misses_aside(items, shift, step, weights, control))
            found = steer_to_bound(items, weights, target, budget, effort, control);
        if (!found) continue;
        ++context.stats.lattice_groups;
        return found;
    }
    return std::nullopt;
}

}  // namespace sumfit::detail
