// A bound from giving each item a whole weight, such as its nearest multiple of some step.
//
// Within the target the weights can add up to some whole number at most, and with that weight the
// items can add up to some amount at most; both are fractional knapsacks. The bound holds for any
// weights. It is tight when they are nearly proportional to the items and the target lies between
// two multiples.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <utility>

#include "../instance.hpp"
#include "../search/cores.hpp"

namespace sumfit::detail {

class Surrogate {
public:
    static constexpr std::size_t most_outliers = 12;

    /// A negative weight marks an outlier: each subset of those is bounded on its own. Every item
    /// times the largest weight must be within max_total.
    Surrogate(Items items, std::span<const std::int64_t> weights, Control& control)
        : items_(items),
          weights_(weights),
          order_(control.vector<std::size_t>()),
          outliers_(control.vector<std::size_t>()),
          amount_before_(control.vector<Int>(1)),
          weight_before_(control.vector<Int>(1)) {
        if (weights.size() != items.size()) throw std::invalid_argument("one weight an item");
        polled_for(items.size(), 5, control, [&](std::size_t i) {
            (weights[i] < 0 ? outliers_ : order_).push_back(i);
            if (bit_length(std::max<Int>(weights[i], 0)) + bit_length(items.back()) > 126) {
                throw std::invalid_argument("a weight is too large");
            }
        });
        if (outliers_.size() > most_outliers) throw std::invalid_argument("too many outliers");
        // Ties are scattered, so that any stretch of the order has items of all sizes.
        polled_sort(order_, control, [&](std::size_t a, std::size_t b) {
            const Int ahead = items[a] * weights[b] - items[b] * weights[a];
            return ahead != 0 ? ahead > 0 : std::pair(scramble(a), a) < std::pair(scramble(b), b);
        });
        polled_for(order_.size(), 20, control, [&](std::size_t place) {
            amount_before_.push_back(amount_before_.back() + items[order_[place]]);
            weight_before_.push_back(weight_before_.back() + weights[order_[place]]);
        });
    }

    /// Tightens the bound, then looks for a pick with the weight that the bound has.
    void improve(Instance& instance, Work effort, Control& control) const {
        Int bound = 0;
        std::size_t best_subset = 0;
        Int best_weight = 0;
        for (std::size_t subset = 0; subset < (std::size_t{1} << outliers_.size()); ++subset) {
            Int base = 0;
            for (std::size_t i = 0; i < outliers_.size(); ++i)
                base += ((subset >> i) & 1) != 0 ? items_[outliers_[i]] : 0;
            if (base > instance.bound()) continue;
            const Int weight = most_weight(instance.bound() - base);
            const Int reach = std::min(instance.bound(), base + most_amount(weight));
            if (reach <= bound) continue;
            bound = reach;
            best_subset = subset;
            best_weight = weight;
        }
        instance.tighten(bound);
        for (std::size_t radius = 8; !instance.done(); radius *= 4) {
            Marks marks = pick(best_weight, radius, effort / 4, control);
            for (std::size_t i = 0; i < outliers_.size(); ++i)
                marks[outliers_[i]] = (best_subset >> i) & 1;
            instance.offer(std::move(marks));
            if (radius >= order_.size()) break;
        }
    }

private:
    /// Takes the items with the most weight for their amount first.
    [[nodiscard]] Int most_weight(Int room) const {
        const Int left_out = amount_before_.back() - room;
        if (left_out <= 0) return weight_before_.back();
        const std::size_t split = up_to(amount_before_, left_out - 1).size() - 1;
        const std::size_t item = order_[split];
        return weight_before_.back() - weight_before_[split + 1] +
               (amount_before_[split + 1] - left_out) * weights_[item] / items_[item];
    }

    /// Takes the items with the most amount for their weight first.
    [[nodiscard]] Int most_amount(Int weight) const {
        const std::size_t split = up_to(weight_before_, weight).size() - 1;
        if (split == order_.size()) return amount_before_.back();
        const std::size_t item = order_[split];
        return amount_before_[split] +
               (weight - weight_before_[split]) * items_[item] / weights_[item];
    }

    /// Follows the fractional pick, except within `radius` places of where it breaks off.
    [[nodiscard]] Marks pick(Int weight, std::size_t radius, Work effort, Control& control) const {
        const std::size_t split = up_to(weight_before_, weight).size() - 1;
        const std::size_t weightless = up_to(weight_before_, 0).size() - 1;
        const std::size_t first = std::max(split - std::min(split, radius), weightless);
        auto marks = control.buffer<std::uint8_t>(items_.size());
        for (std::size_t place = 0; place < first; ++place) marks[order_[place]] = 1;
        auto core = control.vector<std::size_t>();
        for (std::size_t place = first; place < std::min(split + radius, order_.size()); ++place)
            core.push_back(order_[place]);
        polled_sort(core, control, [&](std::size_t a, std::size_t b) {
            return std::pair(weights_[a], a) < std::pair(weights_[b], b);
        });
        auto core_weights = control.vector<Int>();
        for (const std::size_t i : core) core_weights.push_back(weights_[i]);

        Instance by_weight(core_weights, weight - weight_before_[first], 0, control);
        try_greedy(by_weight, control);
        for (Work round = 1e4; round <= effort && !by_weight.done(); round *= 8)
            search_cores(by_weight, round, control);
        for (std::size_t i = 0; i < by_weight.marks().size(); ++i)
            marks[core[i]] = by_weight.marks()[i];
        return marks;
    }

    Items items_;
    std::span<const std::int64_t> weights_;
    Vector<std::size_t> order_;  // by amount for their weight, descending
    Vector<std::size_t> outliers_;
    Vector<Int> amount_before_;
    Vector<Int> weight_before_;
};

}  // namespace sumfit::detail
