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
#include <optional>
#include <span>
#include <stdexcept>
#include <utility>

#include "../kernel/sorting.hpp"
#include "../sets/marks.hpp"
#include "../sets/runs.hpp"

namespace sumfit::detail {

class Surrogate {
public:
    /// No sum within the target exceeds `bound`. These strays, with `weight` of the rest, come
    /// nearest.
    struct Best {
        Int bound;
        Int weight;
        Marks strays;
    };

    /// Whether the arithmetic stays within max_total.
    static bool suits(Items items, std::span<const std::int64_t> weights) {
        return !items.empty() &&
               bit_length(std::max<Int>(std::ranges::max(weights), 0)) + bit_length(items.back()) <=
                   126;
    }

    /// A negative weight marks a stray. Their sums are listed, and each is bounded on its own.
    Surrogate(Items items, std::span<const std::int64_t> weights, Control& control)
        : items_(items),
          weights_(weights),
          order_(control.vector<std::size_t>()),
          strays_(control.vector<std::size_t>()),
          amount_before_(control.vector<Int>(1)),
          weight_before_(control.vector<Int>(1)) {
        if (weights.size() != items.size()) throw std::invalid_argument("one weight an item");
        if (!suits(items, weights)) throw std::invalid_argument("a weight is too large");
        polled_for(items.size(), 5, control,
                   [&](std::size_t i) { (weights[i] < 0 ? strays_ : order_).push_back(i); });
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

    /// Nothing if listing the strays' sums, with gaps of up to `slack` closed, would pass `effort`.
    [[nodiscard]] std::optional<Best> best(Int target, Int slack, Work effort,
                                           Control& control) const {
        constexpr Work bounding_work = 80;  // of one run
        auto amounts = control.vector<Int>();
        RunList<Int> sums(target, slack, control);
        for (const std::size_t i : strays_) {
            amounts.push_back(items_[i]);
            sums.add(items_[i]);
            effort -= 2 * run_work * real(sums.size());
            const Work ahead = run_work * real(strays_.size() - amounts.size()) + bounding_work;
            if (2 * ahead * real(sums.size()) > effort) return std::nullopt;
        }
        Best best{-1, 0, control.buffer<std::uint8_t>(items_.size())};
        Int stray_sum = 0;
        for (const auto [lo, hi] : sums.runs()) {
            control.poll(bounding_work);
            const Int weight = most_weight(target - lo);
            const Int amount = std::min(target - lo, most_amount(weight));
            if (std::min(target - amount, hi) + amount <= best.bound) continue;
            stray_sum = std::min(target - amount, hi);
            best.bound = stray_sum + amount;
            best.weight = weight;
            if (best.bound == target) break;
        }
        auto taken = control.buffer<std::uint8_t>(amounts.size());
        flip_window<Int>(amounts, stray_sum - slack, slack, taken.span(), control);
        for (std::size_t i = 0; i < amounts.size(); ++i) best.strays[strays_[i]] = taken[i];
        return best;
    }

    /// The items with a weight, by amount for their weight, descending.
    [[nodiscard]] std::span<const std::size_t> order() const { return order_; }
    /// How many of them, in that order, are within `weight`.
    [[nodiscard]] std::size_t count_within(Int weight) const {
        return up_to(weight_before_, weight).size() - 1;
    }
    [[nodiscard]] Int weight_of_first(std::size_t count) const { return weight_before_[count]; }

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
        const std::size_t split = count_within(weight);
        if (split == order_.size()) return amount_before_.back();
        const std::size_t item = order_[split];
        return amount_before_[split] +
               (weight - weight_before_[split]) * items_[item] / weights_[item];
    }

    Items items_;
    std::span<const std::int64_t> weights_;
    Vector<std::size_t> order_;
    Vector<std::size_t> strays_;
    Vector<Int> amount_before_;
    Vector<Int> weight_before_;
};

}  // namespace sumfit::detail
