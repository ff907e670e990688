// Packs orders that leave hardly any room free, from a list of the patterns that are full enough.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>

#include "../pack/plan.hpp"
#include "../pack/weights.hpp"
#include "beam.hpp"
#include "exact.hpp"
#include "full_patterns.hpp"
#include "short_patterns.hpp"

namespace sumfit::detail::bins {

/// Aims at the plan's bound, for an order with one type.
class TightFit {
public:
    /// Some best packing has the bins that `start` has filled. It outlives this.
    TightFit(const Partial& start, Plan& plan, Control& control)
        : start_(&start), order_(&start.rest), plan_(&plan), control_(&control) {
        if (order_->types.size() != 1) return;
        const BinType& type = order_->types[0];
        const Totals totals(*order_, control);
        bins_ = static_cast<Count>(
            std::min<Int>((plan.aim() - start.cost) / type.cost, order_->stock[0]));
        items_ = totals.count_from(0);
        most_items_ = totals.most_items(0, type.capacity);
        if (items_ > largest_order ||
            capped_product(type.capacity, items_, most_amount) == most_amount)
            bins_ = 0;
        waste_ = type.capacity * bins_ - order_->whole().size;
    }

    /// With a bin's worth of room free, any pattern would be full enough.
    [[nodiscard]] bool suits() const {
        return bins_ >= 2 && waste_ >= 0 && waste_ < order_->types[0].capacity / 2;
    }

    /// Few sums of few items fill a bin, so lists of them are short, while a linear program's
    /// knapsacks are dear.
    [[nodiscard]] bool is_sparse() const {
        if (!suits() || usual_items() > most_short) return false;
        const Int capacity = order_->types[0].capacity;
        return capacity / (waste_ / bins_ + 1) > sparseness * Int{items_} &&
               real(capacity) * real(order_->kinds_wanted()) > cheap_knapsack;
    }

    void run(Work effort) {
        const auto most =
            static_cast<std::size_t>(std::clamp(effort / pattern_work, 2000.0, 0x1p19));
        if (const std::optional<Layout> all = all_patterns(4 * most, effort / 4)) {
            const auto outcome = cover(*all, effort / 4);
            if (outcome == CoverSearch::Outcome::none)
                plan_->raise_bound(start_->cost + (bins_ + 1) * order_->types[0].cost);
            if (outcome != CoverSearch::Outcome::undecided) return;
        }
        const Count usual = usual_items();
        if (usual <= most_short) by_short_patterns(usual, most, effort);
        if (usual < std::min(most_items_, most_short) && plan_->is_open())
            by_short_patterns(usual + 1, most, effort / 4);
    }

private:
    static constexpr Count largest_order = 4000;  // in items; each is a level of recursion at worst
    static constexpr Count most_short = 5;        // longer patterns are too many to walk through
    // Timed on the public sets, and on planted packings.
    static constexpr Int sparseness = 20;          // capacity, in a bin's free room, for each item
    static constexpr double cheap_knapsack = 1e6;  // cells of its table
    static constexpr Work pattern_work = 1e4;      // what a useful search spends for each pattern

    [[nodiscard]] Count usual_items() const { return (items_ - 1) / bins_ + 1; }  // in a bin

    [[nodiscard]] std::optional<Layout> all_patterns(std::size_t most, Work effort) const {
        if (const Quarters quarters(*order_, *control_); quarters.work <= effort) {
            auto list = full_patterns(
                *order_, quarters, {bins_, order_->types[0].capacity, most, 2 * effort}, *control_);
            return list ? std::optional(std::move(list->patterns)) : std::nullopt;
        }
        const ShortPatterns listed(
            *order_, {waste_, most_items_, most_items_ * bins_ - items_, most, false, effort / 2},
            *control_);
        return listed.has_ended() ? std::optional(listed.patterns()) : std::nullopt;
    }

    CoverSearch::Outcome cover(const Layout& patterns, Work effort) {
        CoverSearch search(*order_, patterns, *control_);
        const auto outcome = search.run(order_->types[0].capacity, bins_, effort);
        if (outcome == CoverSearch::Outcome::found) {
            Partial packing = *start_;
            search.for_each_bin([&](Pattern pattern) { packing.fill(pattern, 1); });
            plan_->offer(packing);
        }
        return outcome;
    }

    /// With patterns of at most `items`. While they are too many to list, it goes by a sample.
    void by_short_patterns(Count items, std::size_t most, Work effort) {
        Partial packing = *start_;
        const Order& rest = packing.rest;
        const Work work_limit = control_->work() + effort;
        for (Count bins = bins_; bins > 0 && !packing.is_whole();) {
            const Int waste = rest.types[0].capacity * bins - rest.whole().size;
            const Count spare = items * bins - Totals(rest, *control_).count_from(0);
            const ShortPatterns listed(
                rest, {waste, items, spare, most, true, work_limit - control_->work()}, *control_);
            if (!listed.has_ended()) return;
            const bool is_all = bins == bins_ && !listed.is_sample();
            if (is_all && cover(listed.patterns(), effort / 4) != CoverSearch::Outcome::undecided)
                return;
            Beam beam(rest, listed.patterns(), bins, *control_);
            const Count steps = listed.is_sample() ? (bins + 3) / 4 : bins;
            if (!beam.advance(steps, listed.is_sample() ? 0 : effort / 2)) return;
            beam.fill(packing);
            bins -= steps;
        }
        plan_->offer(packing);
    }

    const Partial* start_;
    const Order* order_;
    Plan* plan_;
    Control* control_;
    Count bins_ = 0;
    Count items_ = 0;
    Count most_items_ = 0;  // in a bin
    Int waste_ = 0;
};

}  // namespace sumfit::detail::bins
