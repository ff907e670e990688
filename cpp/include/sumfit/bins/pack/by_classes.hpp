// Packs and bounds an order with many kinds, by linear programs over classes of them.
#pragma once

#include <cstddef>
#include <utility>

#include "../lp/search.hpp"
#include "classes.hpp"
#include "greedy.hpp"

namespace sumfit::detail::bins {

class ByClasses {
public:
    /// Some best packing has the bins that `start` has filled. The arguments outlive this.
    ByClasses(const Partial& start, Plan& plan, const SolverMaker& make_solver, Control& control)
        : start_(&start), plan_(&plan), make_solver_(&make_solver), control_(&control) {}

    /// Half of what is left is packed at a time, so that each packing of the classes sees what the
    /// last has won back.
    void pack(std::size_t classes, Work effort) {
        const Work work_limit = control_->work() + effort;
        Partial packing = *start_;
        const Order& rest = packing.rest;
        // `odd` carries the half bins from one pattern to the next.
        for (Count odd = 1; !packing.is_whole() && rest.largest_room().size >= 0;) {
            const bool is_last = rest.kinds_wanted() <= classes;
            const Order classed = in_classes(rest, classes, Rounding::up, *control_);
            if (!classed.is_countable()) break;
            const Plan guide = relaxed(classed, (work_limit - control_->work()) / 3);
            if (!guide.layout()) break;
            if (is_last) fill_by_sums(packing, *plan_, 30 * usual_steps, effort / 16, *control_);
            GuidedFiller filler(packing, classed, *control_);
            const std::size_t before = packing.filled.size();
            for (std::size_t row = 0; row < guide.layout()->size(); ++row) {
                odd += guide.layout()->bins(row) * (is_last ? 2 : 1);
                filler.fill((*guide.layout())[row], odd / 2);
                odd %= 2;
            }
            if (packing.filled.size() == before) break;
        }
        fill_by_sums(std::move(packing), *plan_, usual_steps, effort / 16, *control_);
    }

    void bound(std::size_t classes, Work effort) {
        const Order lower = in_classes(start_->rest, classes, Rounding::down, *control_);
        plan_->raise_bound(start_->cost + relaxed(lower, effort).bound());
    }

private:
    static constexpr double close_enough = 2e-5;  // far less than what the classes lose

    /// What the linear program and its rounding make of an order with few kinds.
    Plan relaxed(const Order& order, Work effort) {
        Plan plan(order, {.eps = close_enough});
        start_plan(plan, order, *control_);
        if (plan.is_open() && *make_solver_) {
            if (auto solver = (*make_solver_)(*control_))
                PatternSearch({order, *control_}, plan, std::move(solver), *control_).bound(effort);
        }
        plan_->stats += plan.stats;
        return plan;
    }

    const Partial* start_;
    Plan* plan_;
    const SolverMaker* make_solver_;
    Control* control_;
};

}  // namespace sumfit::detail::bins
