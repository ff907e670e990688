// The one argument behind every bound on a packing.
//
// Give each item any weight. If a bin of each type holds some weight at most, the bins of a packing
// must be enough for the weight of all the items, and the cheapest such bins bound its cost.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "../../kernel/products.hpp"
#include "order.hpp"

namespace sumfit::detail::bins {

/// The bins in an order's stock, each with what it holds at most.
class BinMarket {
public:
    /// `holds` has a weight for each type. `least` is empty, or has the bins of each type that are
    /// paid for in any case.
    BinMarket(const Order& order, std::span<const Int> holds, std::span<const Count> least,
              Control& control)
        : offers_(control.vector<Offer>()), control_(&control) {
        for (std::size_t type = 0; type < holds.size(); ++type) {
            const Count paid = least.empty() ? 0 : std::max<Count>(least[type], 0);
            paid_cost_ += order.types[type].cost * paid;
            paid_weight_ += capped_product(holds[type], paid, most_amount - paid_weight_);
            if (holds[type] > 0 && order.stock[type] > paid)
                offers_.push_back({order.types[type].cost, holds[type], order.stock[type] - paid});
        }
        std::ranges::stable_sort(offers_, [](const Offer& a, const Offer& b) {
            return full_product(a.cost, b.holds) < full_product(b.cost, a.holds);
        });
        control.poll(20 * real(holds.size()) * bit_length(holds.size()));
    }

    /// No bins that hold `weight` cost less. It is `never` if there are none.
    [[nodiscard]] Int least_cost(Int weight) const {
        Search search;
        cover(0, weight - paid_weight_, 0, search);
        control_->poll(20 * real(search.steps));
        const Int cost = search.steps > most_steps ? in_fractions(0, weight - paid_weight_, search)
                                                   : search.best;
        return cost == never ? never : paid_cost_ + cost;
    }

    /// No bins within `budget` hold more, or else it is most_amount.
    [[nodiscard]] Int most_weight(Int budget) const {
        const Int spare = std::max<Int>(budget - paid_cost_, 0);
        Int weight = paid_weight_;
        Int left = spare;
        for (const auto& [cost, holds, stock] : offers_) {
            const Int affordable = cost == 0 ? stock : std::min<Int>(stock, spare / cost);
            const Int whole = cost == 0 ? stock : std::min(affordable, left / cost);
            weight += capped_product(holds, whole, most_amount - weight);
            left -= whole * cost;
            if (whole < affordable)
                return std::min(weight + part_of(holds, left, cost), most_amount);
        }
        return weight;
    }

private:
    static constexpr std::size_t most_steps = 1 << 13;

    struct Offer {
        Int cost;
        Int holds;
        Count stock;
    };
    struct Search {
        Int best = never;
        std::size_t steps = 0;
    };

    /// With the offers from `first` on, and a part of the last bin.
    [[nodiscard]] Int in_fractions(std::size_t first, Int weight, Search& search) const {
        Int total = 0;
        for (const auto& [cost, holds, stock] : std::span(offers_).subspan(first)) {
            if (weight <= 0) break;
            ++search.steps;
            const Int whole = std::min<Int>(weight / holds, stock);
            total += whole * cost;
            weight -= whole * holds;
            if (whole < stock) return total + part_of(cost, weight, holds);
        }
        return weight <= 0 ? total : never;
    }

    void cover(std::size_t first, Int weight, Int spent, Search& search) const {
        if (weight <= 0) search.best = std::min(search.best, spent);
        if (weight <= 0 || first == offers_.size()) return;
        const auto& [cost, holds, stock] = offers_[first];
        for (Int bins = std::min<Int>(ceil_div(weight, holds), stock);
             bins >= 0 && (search.steps += 4) <= most_steps; --bins) {
            const Int left = weight - bins * holds;
            // With fewer bins of the best offer, the cost in fractions only rises.
            if (left > 0 &&
                spent + bins * cost + in_fractions(first + 1, left, search) >= search.best)
                return;
            cover(first + 1, left, spent + bins * cost, search);
        }
    }

    Vector<Offer> offers_;  // by cost for their weight, ascending
    Control* control_;
    Int paid_cost_ = 0;
    Int paid_weight_ = 0;
};

/// `holds(capacity)` is the most weight in one bin.
template <class Holds>
BinMarket market_of(const Order& order, const Holds& holds, std::span<const Count> least,
                    Control& control) {
    auto weights = control.vector<Int>();
    for (const BinType& type : order.types) weights.push_back(holds(type.capacity));
    return {order, weights, least, control};
}

/// The most room that all bins together leave free, in a packing within `budget`. If it is
/// negative, there is no such packing.
inline Int most_waste(const Order& order, Int budget, std::span<const Count> least,
                      Control& control) {
    const Int room = market_of(order, std::identity{}, least, control).most_weight(budget);
    return room == most_amount ? room : room - order.whole().size;
}

}  // namespace sumfit::detail::bins
