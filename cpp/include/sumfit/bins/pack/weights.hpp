// Bounds from weights that need no linear program: sizes, and numbers of items.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include "certificate.hpp"

namespace sumfit::detail::bins {

/// Running totals over the kinds, from the smallest.
class Totals {
public:
    Totals(const Order& order, Control& control)
        : order_(&order), sizes_(control.vector<Int>(1)), counts_(control.vector<Count>(1)) {
        polled_for(order.kinds.size(), 5, control, [&](std::size_t kind) {
            sizes_.push_back(sizes_.back() + order.kinds[kind].size * order.demand[kind]);
            counts_.push_back(counts_.back() + order.demand[kind]);
        });
    }

    [[nodiscard]] Int size(std::size_t first, std::size_t end) const {
        return sizes_[end] - sizes_[first];
    }
    [[nodiscard]] Count count_from(std::size_t first) const {
        return counts_.back() - counts_[first];
    }
    /// The most items of the kinds from `first` on that a bin holds.
    [[nodiscard]] Count most_items(std::size_t first, Int capacity) const {
        const std::size_t end = up_to(sizes_, sizes_[first] + capacity).size() - 1;
        Count items = counts_[end] - counts_[first];
        if (end < order_->kinds.size())
            items += static_cast<Count>((capacity - size(first, end)) / order_->kinds[end].size);
        return std::min(items, order_->most_pieces);
    }

private:
    const Order* order_;
    Vector<Int> sizes_;
    Vector<Count> counts_;
};

/// After Martello and Toth. Items below some size weigh nothing, those that leave no room for that
/// size weigh as much as the largest bin, and the others weigh their own size.
inline Int bound_by_sizes(const Order& order, const Totals& totals, Control& control) {
    const Int largest = order.largest_room().size;
    Int heaviest = 0;
    Int best_least = 0;
    std::size_t end = order.kinds.size();
    polled_for(order.kinds_within(largest / 2 + largest % 2), 10, control, [&](std::size_t first) {
        const Int least = order.kinds[first].size;
        if (2 * least > largest) return;
        while (order.kinds[end - 1].size > largest - least) --end;
        // Each of the large ones is over half of what it weighs, so this cannot overflow.
        const Int weight = totals.size(first, end) + largest * totals.count_from(end);
        if (weight > heaviest) std::tie(heaviest, best_least) = std::pair(weight, least);
    });
    const auto holds = [&](Int capacity) {
        return capacity > largest - best_least ? largest : capacity;
    };
    return std::max(
        market_of(order, holds, {}, control).least_cost(std::min(heaviest, most_amount)),
        market_of(order, std::identity{}, {}, control)
            .least_cost(totals.size(0, order.kinds.size())));
}

/// Items from some size up weigh 1, and the others nothing.
inline Int bound_by_counts(const Order& order, const Totals& totals, Control& control) {
    const Int largest = order.largest_room().size;
    std::size_t best = 0;
    double most_bins = 0;
    polled_for(order.kinds.size(), 30, control, [&](std::size_t first) {
        const double bins = real(totals.count_from(first)) /
                            real(std::max<Count>(totals.most_items(first, largest), 1));
        if (bins > most_bins) std::tie(most_bins, best) = std::pair(bins, first);
    });
    const auto items = [&](Int capacity) { return totals.most_items(best, capacity); };
    const auto pieces = [&](Int /*capacity*/) { return order.most_pieces; };
    return std::max(market_of(order, items, {}, control).least_cost(totals.count_from(best)),
                    market_of(order, pieces, {}, control).least_cost(order.whole().pieces));
}

inline Int combinatorial_bound(const Order& order, Control& control) {
    if (order.kinds_wanted() == 0) return 0;
    if (order.largest_room().size < 0) return never;
    const Totals totals(order, control);
    return std::max(bound_by_sizes(order, totals, control),
                    bound_by_counts(order, totals, control));
}

}  // namespace sumfit::detail::bins
