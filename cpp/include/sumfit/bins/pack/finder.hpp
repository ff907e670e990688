// Finds the largest kind that is still wanted and fits a room, in logarithmic time.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <limits>

#include "order.hpp"

namespace sumfit::detail::bins {

inline constexpr std::size_t no_kind = std::numeric_limits<std::size_t>::max();

/// A tree over the kinds, whose nodes have the fewest pieces of a wanted kind below them.
class KindFinder {
public:
    /// `order` outlives it. Whoever changes a demand calls `update`.
    KindFinder(const Order& order, const Control& control)
        : order_(&order),
          leaves_(std::bit_ceil(order.kinds.size() + 1)),
          fewest_(control.vector<Count>()) {
        fewest_.resize(2 * leaves_, absent);
        for (std::size_t kind = 0; kind < order.kinds.size(); ++kind)
            fewest_[leaves_ + kind] = leaf(kind);
        for (std::size_t node = leaves_; --node > 0;) fewest_[node] = below(node);
    }

    void update(std::size_t kind) {
        Count fewest = leaf(kind);
        for (std::size_t node = leaves_ + kind; node > 0 && fewest_[node] != fewest; node /= 2) {
            fewest_[node] = fewest;
            fewest = std::min(fewest, fewest_[node ^ 1]);
        }
    }

    /// Among the kinds before `end`, whatever their size.
    [[nodiscard]] std::size_t before(std::size_t end, Count pieces = most_count) const {
        std::size_t node = leaves_ + end;
        while (node > 1 && (node % 2 == 0 || fewest_[node - 1] > pieces)) node /= 2;
        if (node == 1) return no_kind;
        for (--node; node < leaves_;) node = 2 * node + (fewest_[2 * node + 1] <= pieces ? 1 : 0);
        return node - leaves_;
    }
    [[nodiscard]] std::size_t largest() const { return before(order_->kinds.size()); }
    [[nodiscard]] std::size_t largest_in(Room room, std::size_t end = no_kind) const {
        if (end > order_->kinds.size() || (end > 0 && order_->kinds[end - 1].size > room.size))
            end = order_->kinds_within(room.size);
        return before(end, room.pieces);
    }
    /// Among the kinds from `first` on.
    [[nodiscard]] std::size_t smallest(std::size_t first = 0) const {
        std::size_t node = leaves_ + first;
        if (fewest_[node] != absent) return first;
        while (node > 1 && (node % 2 == 1 || fewest_[node + 1] == absent)) node /= 2;
        if (node == 1) return no_kind;
        for (++node; node < leaves_;) node = 2 * node + (fewest_[2 * node] == absent ? 1 : 0);
        return node - leaves_;
    }

private:
    static constexpr Count absent = std::numeric_limits<Count>::max();

    [[nodiscard]] Count leaf(std::size_t kind) const {
        return order_->demand[kind] > 0 ? order_->kinds[kind].pieces : absent;
    }
    [[nodiscard]] Count below(std::size_t node) const {
        return std::min(fewest_[2 * node], fewest_[2 * node + 1]);
    }

    const Order* order_;
    std::size_t leaves_;
    Vector<Count> fewest_;
};

}  // namespace sumfit::detail::bins
