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
    auto bundled = bundle(items, target, budget / bundling_share, control);
    auto& bundles = bundled.all;
    budget = context.stats.budget = shift.apply(budget);
    const Error scaling = shift.error(bundles.size(), budget, control);
    const Error bundling{shift.apply(bundled.error.lo), -shift.apply(-bundled.error.hi)};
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

/// A result on `reduced`, as one on the `count` items that it came from.
inline Found<Marks> unreduced(const Found<Positions>& found,
                              const std::shared_ptr<const Reduced>& reduced, std::size_t count,
                              Int target, const Control& control) {
    const Int bound = std::min(target, reduced->shift.undo(found.bound + reduced->error.hi));
    return found.traced(bound, [=, &control](const Positions& chosen) {
        Marks marks = control.buffer<std::uint8_t>(count);
        for (const std::size_t place : chosen) {
            const Bundle& taken = reduced->bundles[place];
            std::fill_n(marks.data() + taken.start, taken.size, 1);
        }
        return marks;
    });
}

/// Runs `solve(large, leeway)` on the items above the budget. The others add up to `leeway`.
///
/// They are set aside and filled in at the end, which loses nothing: either they all fit, or the
/// pick comes within one of them of the target. `items` are within the target, and outlive the
/// result.
template <class Solve>
Found<Marks> beside_small_items(Items items, Int target, Int budget, Context& context,
                                const Solve& solve) {
    Control& control = context.control;
    const Items small = up_to(items, budget);
    const Items large = items.subspan(small.size());
    context.stats.small_items = small.size();
    const auto all_large = [=, &control](std::size_t) {
        Marks marks = control.buffer<std::uint8_t>(large.size());
        std::ranges::fill(marks.span(), 1);
        return marks;
    };
    const Int leeway = std::min(sum(small), target);
    const Found<Marks> found =
        sum(large) <= target ? Found<Marks>{sum(large), all_large} : solve(large, leeway);
    return found.traced(
        found.bound + std::min(target - found.bound, leeway), [=, &control](const Marks& chosen) {
            Marks marks = control.buffer<std::uint8_t>(items.size());
            std::ranges::copy(chosen.span(), marks.data() + small.size());
            std::fill_n(marks.data(),
                        most_that_fit(small, target - marked_sum(large, chosen.span())), 1);
            return marks;
        });
}

}  // namespace sumfit::detail
