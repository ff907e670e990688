// Ranks items by how unlike the others they are, whatever pattern those follow.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "../kernel/sorting.hpp"

namespace sumfit::detail {

/// The positions of the items, the oddest first. Under any additive pattern the gaps between
/// neighbours recur, so an item is as odd as a gap beside it is far from all other gaps.
inline Vector<std::size_t> by_oddness(Items items, Control& control) {
    constexpr double isolation = 0x1p-10;  // what a gap's own width counts for
    auto gaps = control.vector<std::pair<double, std::size_t>>(items.size());
    polled_for(items.size(), 5, control,
               [&](std::size_t i) { gaps[i] = {real(items[i] - (i > 0 ? items[i - 1] : 0)), i}; });
    polled_sort(gaps, control, std::less<>());
    auto ranked = control.vector<std::pair<double, std::size_t>>(items.size());
    for (std::size_t i = 0; i < items.size(); ++i) ranked[i].second = i;
    polled_for(gaps.size(), 10, control, [&](std::size_t k) {
        const auto [gap, after] = gaps[k];
        const double below = gap - (k > 0 ? gaps[k - 1].first : 0);
        const double above = k + 1 < gaps.size() ? gaps[k + 1].first - gap : below;
        for (const std::size_t i : {after, std::max<std::size_t>(after, 1) - 1})
            ranked[i].first = std::min(ranked[i].first, -std::min(below, above) - isolation * gap);
    });
    polled_sort(ranked, control, std::less<>());
    auto places = control.vector<std::size_t>(items.size());
    std::ranges::transform(ranked, places.begin(), [](const auto& each) { return each.second; });
    return places;
}

}  // namespace sumfit::detail
