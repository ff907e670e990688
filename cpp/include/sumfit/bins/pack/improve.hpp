// The outline of a packing, cheapest proof first: greedy packings against combinatorial bounds, the
// linear program over patterns with its dives, and exact searches.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>

#include "../cover/tight.hpp"
#include "../lp/search.hpp"
#include "balance.hpp"
#include "classes.hpp"
#include "dominance.hpp"

namespace sumfit::detail::bins {

/// Counted work. A time limit takes the place of the limit on a proof.
inline Work pack_effort(bool has_eps, double seconds) {
    return !has_eps ? 4e9 : seconds < unlimited ? unlimited : 3e10;
}

/// First-fit decreasing, and a bound.
inline void start_plan(Plan& plan, const Order& order, Control& control) {
    Partial packing(order, control);
    Filler(packing, {}, control).run();
    plan.offer(packing);
    plan.raise_bound(combinatorial_bound(order, control));
}

class Improver {
public:
    /// `plan` has been started on `order`.
    Improver(Plan& plan, const Order& order, const OutsideSolver& outside, Work effort,
             Control& control)
        : plan_(&plan),
          outside_(&outside),
          control_(&control),
          work_limit_(control.work() + effort),
          start_(order, control) {}

    /// Ends when the plan is settled or the effort is spent. A limit throws, and leaves the plan at
    /// its best.
    void run() && {
        if (!goes_on()) return;
        plan_->begin("fill", first_round, *control_);
        fill_dominant_pairs(start_, *control_);
        plan_->offer(start_);
        plan_->raise_bound(start_.cost + combinatorial_bound(start_.rest, *control_));
        if (goes_on()) fill(start_, 300);
        for (Work round = first_round; goes_on(); round *= 3, ++rounds_) {
            if (!play_round(round) && round > 1e3 * first_round) return;
        }
    }

private:
    // Timed on the public sets, and on 100,000 items from several distributions.
    static constexpr Work first_round = 1e9;
    static constexpr std::size_t first_classes = 240;
    static constexpr std::size_t many_kinds = 1200;  // more go by classes first
    static constexpr std::size_t most_kinds = 3000;  // in a linear program

    [[nodiscard]] Work left() const { return work_limit_ - control_->work(); }
    [[nodiscard]] bool goes_on() const { return plan_->is_open() && left() > 0; }
    [[nodiscard]] bool has_one_type() const { return start_.rest.types.size() == 1; }

    /// Calls `step(effort)` as a named stage, unless the run is over.
    template <class Step>
    void attempt(std::string_view name, Work effort, const Step& step) {
        if (!goes_on()) return;
        plan_->begin(name, std::min(effort, left()), *control_);
        step(std::min(effort, left()));
    }

    /// Returns whether another round, with more work, could see more.
    bool play_round(Work round) {
        const std::size_t kinds = start_.rest.kinds_wanted();
        const auto fit_tightly = [&](Work effort) {
            if (TightFit fit(start_, *plan_, *control_); fit.suits()) fit.run(effort);
        };
        if (has_one_type() && !plan_->is_inner())
            attempt("balance", round / 200,
                    [&](Work effort) { try_balancing(start_, *plan_, effort, *control_); });
        if (kinds > many_kinds)
            attempt("classes", 4 * round, [&](Work effort) { by_classes(effort); });
        if (kinds <= most_kinds) {
            if (!search_ && goes_on()) search_.emplace(start_, *plan_, *outside_, *control_);
            if (rounds_ == 0)
                attempt("lp", round / 10,
                        [&](Work effort) { has_bound_ = search_->bound(effort); });
            if (!has_bound_) attempt("cover", round / 10, fit_tightly);
            if (!has_bound_)
                attempt("lp", 2 * round, [&](Work effort) { has_bound_ = search_->bound(effort); });
            if (has_bound_)
                attempt("dive", round / (dives_ == 0 ? 1 : 8),
                        [&](Work effort) { search_->dive(dives_++, effort); });
        }
        attempt("cover", round / 3, fit_tightly);
        if (has_bound_) attempt("branch", round, [&](Work effort) { prove(effort); });
        return kinds <= most_kinds;
    }

    /// By a subset-sum search of up to `steps` for each bin.
    void fill(Partial packing, std::size_t steps) {
        constexpr Work step_work = 100;
        const Order& rest = packing.rest;
        const double bins =
            std::min(real(rest.kinds_wanted()),
                     real(rest.whole().size) / real(rest.largest_room().size + 2) + 1);
        const double affordable =
            std::clamp(left(), 0.0, first_round) / (step_work * bins * real(rest.types.size()) + 1);
        const Int waste =
            most_waste(rest, std::max<Int>(plan_->aim() - packing.cost, 0), {}, *control_);
        Filler(
            packing,
            {static_cast<std::size_t>(std::min(real(steps), affordable)), std::max<Int>(waste, 0)},
            *control_)
            .run();
        plan_->offer(packing);
    }

    /// Low budgets are sooner searched, and what lies within them is worth the most.
    void prove(Work effort) {
        const Work work_limit = control_->work() + effort;
        Int step = (plan_->budget() - plan_->bound()) / 16;
        for (; goes_on() && plan_->bound() + step < plan_->budget(); step = 2 * step + 1) {
            if (!search_->prove(plan_->bound() + step, (work_limit - control_->work()) / 2)) break;
        }
        if (goes_on()) search_->prove(plan_->budget(), work_limit - control_->work());
    }

    /// What the linear program and its rounding make of an order with few kinds.
    Plan relaxed(const Order& order, Work effort) {
        Plan plan(order, {.eps = 2e-5, .is_inner = true});
        start_plan(plan, order, *control_);
        if (plan.is_open())
            PatternSearch({order, *control_}, plan, *outside_, *control_).bound(effort);
        plan_->stats += plan.stats;
        return plan;
    }

    /// Half of what is left is packed at a time, so that each packing of the classes sees what the
    /// last has won back.
    void by_classes(Work effort) {
        const std::size_t classes = first_classes << std::min<std::size_t>(rounds_, 3);
        Partial packing = start_;
        for (Count odd = 1;
             packing.rest.kinds_wanted() > classes && packing.rest.largest_room().size >= 0;) {
            const Order classed = in_classes(packing.rest, classes, Rounding::up, *control_);
            const Plan guide = relaxed(classed, std::min(effort / 8, left()));
            if (!guide.layout() || left() <= 0) break;
            GuidedFiller filler(packing, classed, *control_);
            const std::size_t before = packing.filled.size();
            for (std::size_t row = 0; row < guide.layout()->size(); ++row) {
                odd += guide.layout()->bins(row);
                filler.fill((*guide.layout())[row], odd / 2);
                odd %= 2;
            }
            if (packing.filled.size() == before) break;
        }
        if (packing.rest.kinds_wanted() <= classes) {
            Partial whole = packing;
            if (const Plan last = relaxed(packing.rest, std::min(effort / 8, left()));
                last.layout()) {
                for (std::size_t row = 0; row < last.layout()->size(); ++row)
                    whole.fill((*last.layout())[row], last.layout()->bins(row));
            }
            plan_->offer(whole);
        }
        fill(packing, 300);
        if (!goes_on()) return;
        const Order lower = in_classes(start_.rest, 2 * classes, Rounding::down, *control_);
        plan_->raise_bound(start_.cost + relaxed(lower, std::min(effort / 2, left())).bound());
    }

    Plan* plan_;
    const OutsideSolver* outside_;
    Control* control_;
    Work work_limit_;
    Partial start_;  // with the bins that some best packing has
    std::optional<PatternSearch> search_;
    bool has_bound_ = false;  // that of the linear program, in full
    std::size_t rounds_ = 0;
    std::size_t dives_ = 0;
};

}  // namespace sumfit::detail::bins
