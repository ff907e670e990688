// Packs by splitting the items evenly among as many bins as the bound has. This suits many items a
// bin, where the one-target solver can fill pairs of bins to the last unit.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>

#include "../differencing.hpp"
#include "../pairs.hpp"
#include "fill.hpp"
#include "plan.hpp"

namespace sumfit::detail::bins {

/// For an order with one type.
inline void try_balancing(Partial packing, Plan& plan, Work effort, Control& control) {
    constexpr Work item_work = 1000;
    const Order& order = packing.rest;
    const Kind whole = order.whole();
    const auto [capacity, cost] = order.types[0];
    const Int bins = std::min<Int>((plan.aim() - packing.cost) / cost, order.stock[0]);
    if (item_work * real(whole.pieces) > std::min(effort, 1e11) || bins < 2) return;
    auto items = control.vector<Int>();
    auto kinds = control.vector<std::uint32_t>();
    for (std::uint32_t kind = 0; kind < order.kinds.size(); ++kind) {
        items.insert(items.end(), static_cast<std::size_t>(order.demand[kind]),
                     order.kinds[kind].size);
        kinds.resize(items.size(), kind);
    }
    const bool counts_pieces = order.most_pieces < whole.pieces;
    if (Int{items.size()} < 3 * bins || whole.size > most_native_total(items.size(), counts_pieces))
        return;

    // The capacity stands in for the bound, and any eps above 0 ends the work there.
    const auto parts = static_cast<std::size_t>(bins);
    Split<Int> split({items, parts, counts_pieces, std::numeric_limits<double>::min(), 0}, control);
    split.raise_bound(capacity / split.step() * split.step());
    split.offer(split_by_differencing({items, parts, counts_pieces}, control), control);
    const auto pick = [&](const PickRequest<Int>& request, Control& same) {
        Instance instance(request.items, request.target, request.eps.value_or(0), same);
        solve_in_rounds(instance, effort / 4, same);
        return Picked<Int>{copy_of(instance.marks(), same), instance.total(), instance.bound(),
                           nullptr};
    };
    const double free_share = ratio_of(capacity - whole.size / bins, capacity);
    even_out<Int>(split, std::clamp(free_share / 4, 0.0, 0.25), effort, {pick}, control);

    auto entries = control.vector<Entry>();
    for (const Part<Int>& part : split.parts()) {
        entries.clear();
        for (const std::uint32_t item : part.members) entries.push_back({kinds[item], 1});
        tidy(entries);
        const Room room = order.room_after({0, entries});
        if (room.size >= 0 && room.pieces >= 0 && !entries.empty()) packing.fill({0, entries}, 1);
    }
    Filler(packing, {}, control).run();
    plan.offer(packing);
}

}  // namespace sumfit::detail::bins
