// The surrogate bound, and a search for a pick with the weight that it has.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "../../smooth/surrogate.hpp"
#include "../search/cores.hpp"
#include "../search/polish.hpp"

namespace sumfit::detail {

/// Follows the fractional pick of `weight`, except within `radius` places of where it breaks off.
inline void mark_weight(const Surrogate& surrogate, std::span<const std::int64_t> weights,
                        Int weight, std::size_t radius, Work effort, Marks& marks,
                        Control& control) {
    const auto order = surrogate.order();
    const std::size_t split = surrogate.count_within(weight);
    const std::size_t first = std::max(split - std::min(split, radius), surrogate.count_within(0));
    for (const std::size_t i : order.first(first)) marks[i] = 1;
    auto core = control.vector<std::size_t>();
    for (std::size_t place = first; place < std::min(split + radius, order.size()); ++place)
        core.push_back(order[place]);
    polled_sort(core, control, [&](std::size_t a, std::size_t b) {
        return std::pair(weights[a], a) < std::pair(weights[b], b);
    });
    auto core_weights = control.vector<Int>();
    for (const std::size_t i : core) core_weights.push_back(weights[i]);

    Instance by_weight(core_weights, weight - surrogate.weight_of_first(first), 0, control);
    try_greedy(by_weight, control);
    for (Work round = 1e4; round <= effort && !by_weight.done(); round *= 8)
        search_cores(by_weight, round, control);
    for (std::size_t i = 0; i < by_weight.marks().size(); ++i)
        marks[core[i]] = by_weight.marks()[i];
}

/// False if `effort` was too little for the strays, which have negative weights.
inline bool try_weights(Instance& instance, std::span<const std::int64_t> weights, Work effort,
                        Control& control) {
    if (!Surrogate::suits(instance.items(), weights)) return true;
    const Surrogate surrogate(instance.items(), weights, control);
    const auto best =
        surrogate.best(instance.bound(), instance.slack(instance.total()) / 2, effort / 4, control);
    if (!best) return false;
    instance.tighten(best->bound);
    for (std::size_t radius = 8; !instance.done(); radius *= 4) {
        Marks marks = copy_of(best->strays.span(), control);
        mark_weight(surrogate, weights, best->weight, radius, effort / 4, marks, control);
        polish(instance, std::move(marks), effort / 64, control);
        if (radius >= surrogate.order().size()) break;
    }
    return true;
}

}  // namespace sumfit::detail
