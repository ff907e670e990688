// Reduces Subset-Sum to few, large, nearly distinct items (Lemmas 1 and 10), and backtracks.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <utility>

#include "../sets/marks.hpp"
#include "bundles.hpp"
#include "root.hpp"
#include "shift.hpp"

namespace sumfit::detail {

/// Bundles in the working unit, whose sums are within `error` of those of the items.
struct Reduced {
    Vector<Bundle> bundles;
    Vector<Int> items;  ///< their values
    Shift shift;
    Error error;
    Int target;
    Int budget;
};

/// `items` are within the target.
inline Reduced reduce_items(Items items, Int target, Int budget, Context& context) {
    constexpr Int bundling_share = 6;  // at most this part of the budget
    Control& control = context.control;
    const Shift shift(target);
    auto [bundles, crowding] = bundle(items, target, budget / bundling_share, control);
    budget = context.stats.budget = shift.apply(budget);
    const Error scaling = shift.error(bundles.size(), budget, control);
    const Error bundling{shift.apply(crowding.lo), -shift.apply(-crowding.hi)};
    std::erase_if(bundles, [&](const Bundle& each) { return shift.apply(each.value) == 0; });
    auto values = control.vector<Int>(bundles.size());
    context.stats.bundles = 0;
    polled_for(bundles.size(), 10, control, [&](std::size_t i) {
        values[i] = shift.apply(bundles[i].value);
        if (bundles[i].size > 1) ++context.stats.bundles;
    });
    context.stats.spent.scaling = scaling.width();
    context.stats.spent.bundling = bundling.width();
    const Error error = scaling + bundling;
    return {std::move(bundles),    std::move(values), shift, error, shift.apply(target) - error.lo,
            budget - error.width()};
}

using Scheme = Found<Positions> (*)(Items items, Int target, Int budget, Context& context);

/// Runs `scheme` on the reduced problem. `items` are within the target, and outlive the result.
///
/// Items within the budget are set aside and filled in at the end, which loses nothing: either they
/// all fit, or the pick comes within one of them of the target.
inline Found<Marks> solve_reduced(Scheme scheme, Items items, Int target, Int budget,
                                  Context& context) {
    Control& control = context.control;
    const Items small = up_to(items, budget);
    const Items large = items.subspan(small.size());
    context.stats.small_items = small.size();
    const auto filled = [=](Marks marks) {
        Int room = target;
        for (std::size_t i = small.size(); i < items.size(); ++i)
            room -= marks[i] != 0 ? items[i] : 0;
        std::fill_n(marks.data(), most_that_fit(small, room), 1);
        return marks;
    };
    if (sum(large) <= target) {
        return {std::min(target, sum(items)), [=, &control](std::size_t) {
                    Marks marks = control.buffer<std::uint8_t>(items.size());
                    std::fill_n(marks.data() + small.size(), large.size(), 1);
                    return filled(std::move(marks));
                }};
    }
    const auto reduced =
        std::make_shared<const Reduced>(reduce_items(large, target, budget, context));
    const Found<Positions> found =
        scheme(reduced->items, reduced->target, reduced->budget, context);
    const Int bound = std::min(target, reduced->shift.undo(found.bound + reduced->error.hi));
    return found.traced(std::min(target, bound + std::min(target - bound, sum(small))),
                        [=, &control](const Positions& chosen) {
                            Marks marks = control.buffer<std::uint8_t>(items.size());
                            for (const std::size_t place : chosen) {
                                const Bundle& taken = reduced->bundles[place];
                                std::fill_n(marks.data() + small.size() + taken.start, taken.size,
                                            1);
                            }
                            return filled(std::move(marks));
                        });
}

}  // namespace sumfit::detail
