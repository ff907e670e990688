// Bins that some best packing has, whatever else is in it (after Martello and Toth).
#pragma once

#include <cstddef>

#include "finder.hpp"
#include "layout.hpp"

namespace sumfit::detail::bins {

/// Whether a smaller item may take the place of a larger one in any bin.
inline bool sizes_decide(const Order& order) {
    return order.most_pieces >= order.whole().pieces ||
           std::ranges::all_of(order.kinds, [](const Kind& kind) { return kind.pieces == 1; });
}

/// An item goes with the largest that fits beside it, if that one could be swapped for any others:
/// no two fit, or it fills the bin and the swap cannot bring too many pieces together.
inline void fill_dominant_pairs(Partial& packing, Control& control) {
    Order& order = packing.rest;
    if (order.types.size() != 1 || !sizes_decide(order)) return;
    // Items of size 0 may have no other bin to go to.
    const bool may_fill_exactly =
        order.most_pieces >= order.whole().pieces && order.kinds_within(0) == 0;
    KindFinder finder(order, control);
    auto entries = control.vector<Entry>();
    const auto change = [&](std::size_t kind, Count by) {
        order.demand[kind] += by;
        finder.update(kind);
    };
    const auto holds_two = [&](Room room) {
        const std::size_t first = finder.smallest();
        const std::size_t second = order.demand[first] > 1 ? first : finder.smallest(first + 1);
        return second != no_kind &&
               room.without(order.kinds[first], 1).size >= order.kinds[second].size &&
               room.pieces > 1;
    };
    for (std::size_t kind = finder.largest(); kind != no_kind; kind = finder.before(kind)) {
        while (order.demand[kind] > 0 && order.room_of(0).holds(order.kinds[kind])) {
            control.poll(150);
            const Room room = order.room_of(0).without(order.kinds[kind], 1);
            change(kind, -1);
            const std::size_t partner = finder.largest_in(room);
            const bool is_dominant = partner == no_kind || !holds_two(room) ||
                                     (order.kinds[partner].size == room.size && may_fill_exactly);
            change(kind, 1);
            if (!is_dominant) break;
            entries.assign({entry_of(kind, 1)});
            if (partner != no_kind) entries.push_back(entry_of(partner, 1));
            tidy(entries);
            if (packing.fill_up_to({0, entries}) == 0) return;
            for (const Entry& entry : entries) finder.update(entry.kind);
        }
    }
}

}  // namespace sumfit::detail::bins
