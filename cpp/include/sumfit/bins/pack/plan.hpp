// The best packing so far, and the bound on its cost. Every step improves one.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string_view>
#include <utility>

#include "../number.hpp"
#include "layout.hpp"

namespace sumfit::detail::bins {

struct PackStats {
    std::size_t programs = 0;  ///< linear programs solved
    std::size_t patterns = 0;  ///< given to them
    std::size_t nodes = 0;

    void operator+=(const PackStats& other) {
        programs += other.programs;
        patterns += other.patterns;
        nodes += other.nodes;
    }
};

/// No packing costs less than bound(), whenever a step returns or throws.
class Plan {
public:
    struct Goal {
        double eps = 0;
        Int enough = 0;  ///< a cost that settles it, whatever the bound
    };

    Plan(const Order& order, Goal goal) : goal_(goal) {
        for (std::size_t type = 0; type < order.types.size(); ++type)
            budget_ += order.types[type].cost * order.stock[type];
    }

    [[nodiscard]] const std::optional<Layout>& layout() const { return layout_; }
    [[nodiscard]] Int cost() const { return cost_; }
    /// `never`, if the stock cannot hold the items.
    [[nodiscard]] Int bound() const { return bound_; }
    /// Were there no packing at this cost or below, the plan would be settled.
    [[nodiscard]] Int budget() const { return budget_; }
    /// No packing need cost less.
    [[nodiscard]] Int aim() const { return std::max(bound_, goal_.enough); }
    [[nodiscard]] bool is_open() const { return bound_ <= budget_; }
    [[nodiscard]] double gap() const {
        return cost_ == bound_ ? 0 : layout_ ? ratio_of(cost_ - bound_, bound_) : unlimited;
    }
    /// The last step that improved it.
    [[nodiscard]] std::string_view method() const { return method_; }

    void begin(std::string_view step, Work expected, Control& control) {
        step_ = step;
        control.begin_stage(step, expected, gap());
    }

    void offer(const Partial& packed) {
        if (packed.cost >= cost_ || !packed.is_whole()) return;
        if (packed.cost < bound_) throw std::logic_error("sumfit: a packing passed a proven bound");
        layout_ = Layout(packed.filled);
        cost_ = packed.cost;
        budget_ = cost_ <= goal_.enough ? -1 : least_bound_within_eps() - 1;
        method_ = step_;
    }

    void raise_bound(Int bound) {
        if (layout_ && bound > cost_)
            throw std::logic_error("sumfit: a bound rose above a known packing");
        if (bound <= bound_) return;
        bound_ = !layout_ && bound > budget_ ? never : bound;
        method_ = step_;
    }

    PackStats stats;

private:
    [[nodiscard]] Int least_bound_within_eps() const {
        Int low = cost_ - share_of(goal_.eps, cost_);
        for (Int high = cost_; low < high;) {
            const Int middle = low + (high - low) / 2;
            if (cost_ - middle <= share_of(goal_.eps, middle)) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    Goal goal_;
    std::optional<Layout> layout_;
    Int cost_ = never;
    Int bound_ = 0;
    Int budget_ = 0;
    std::string_view step_ = "greedy";
    std::string_view method_ = step_;
};

}  // namespace sumfit::detail::bins
