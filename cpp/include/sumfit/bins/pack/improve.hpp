// The outline of a packing, cheapest proof first: greedy packings against combinatorial bounds, the
// linear program over patterns with its dives, and exact searches.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "../cover/tight.hpp"
#include "../lp/search.hpp"
#include "balance.hpp"
#include "by_classes.hpp"
#include "completion.hpp"
#include "dominance.hpp"
#include "greedy.hpp"

namespace sumfit::detail::bins {

/// Counted work. A time limit takes the place of the limit on a proof.
inline Work pack_effort(bool has_eps, double seconds) {
    return !has_eps ? 4e9 : seconds < unlimited ? unlimited : 3e10;
}

struct Means {
    Work effort;
    SolverMaker make_solver = {};
    std::vector<std::string> only_steps = {};  ///< for tests and measurements; empty for all
    bool balances = true;                      ///< not for a split, which has done that already
};

class Improver {
public:
    /// `plan` has been started on `order`.
    Improver(Plan& plan, const Order& order, const Means& means, Control& control)
        : plan_(&plan),
          means_(&means),
          control_(&control),
          work_limit_(control.work() + means.effort),
          start_(order, control) {}

    /// Ends when the plan is settled or the effort is spent. A limit throws, and leaves the plan at
    /// its best.
    void run() && {
        attempt("fill", first_round, [&](Work effort) {
            fill_dominant_pairs(start_, *control_);
            plan_->offer(start_);
            plan_->raise_bound(start_.cost + combinatorial_bound(start_.rest, *control_));
            if (plan_->is_open()) fill_by_sums(start_, *plan_, usual_steps, effort, *control_);
        });
        const Work first = std::min(first_round, left() / 3);
        search_plainly(std::min(first_round / 100, first / 4));
        const std::size_t kinds = start_.rest.kinds_wanted();
        for (Work round = first; goes_on() && rounds_ < most_rounds; round *= 3, ++rounds_) {
            const bool covers_first = goes_on() && TightFit(start_, *plan_, *control_).is_sparse();
            if (covers_first) cover(round);
            if (kinds > many_kinds && (rounds_ == 0 || kinds > most_kinds)) by_classes(4 * round);
            if (kinds <= most_kinds) by_program(round);
            search_plainly(search_ ? round / 3 : round, !covers_first);
        }
    }

private:
    // Timed on the public sets, and on 1,000 to 100,000 items from several distributions.
    static constexpr Work first_round = 1e9;
    static constexpr std::size_t first_classes = 240;
    static constexpr std::size_t many_kinds = 600;   // more go by classes first
    static constexpr std::size_t most_kinds = 3000;  // in a linear program
    static constexpr std::size_t most_rounds = 17;   // over a year, unless every step ends early

    [[nodiscard]] Work left() const { return work_limit_ - control_->work(); }
    [[nodiscard]] bool goes_on() const { return plan_->is_open() && left() > 0; }

    /// Calls `step(effort)` as a named stage, unless the run is over.
    template <class Step>
    void attempt(std::string_view name, Work effort, const Step& step) {
        const std::vector<std::string>& only = means_->only_steps;
        if (!goes_on() || !(only.empty() || std::ranges::count(only, name) > 0)) return;
        plan_->begin(name, std::min(effort, left()), *control_);
        control_->check();
        control_->within_stage([&] { step(std::min(effort, left())); });
    }

    void cover(Work work) {
        attempt("cover", work, [&](Work effort) {
            if (TightFit fit(start_, *plan_, *control_); fit.suits()) fit.run(effort);
        });
    }

    /// The steps that need no linear program.
    void search_plainly(Work work, bool covers = true) {
        if (start_.rest.types.size() == 1 && means_->balances)
            attempt("balance", work / 4,
                    [&](Work effort) { try_balancing(start_, *plan_, effort, *control_); });
        if (covers) cover(work);
        attempt("search", search_ ? work / 16 : work / 4,
                [&](Work effort) { Completion(start_, *plan_, *control_).run(effort); });
        if (search_ || work < first_round) return;
        attempt("fill", work / 2, [&](Work effort) {
            fill_by_sums(start_, *plan_,
                         usual_steps << (2 * std::min<std::size_t>(rounds_ + 1, 20)), effort,
                         *control_);
        });
    }

    void by_classes(Work work) {
        const std::size_t classes = first_classes << std::min<std::size_t>(rounds_, 2);
        ByClasses route(start_, *plan_, means_->make_solver, *control_);
        attempt("classes", work / 4, [&](Work effort) { route.bound(2 * classes, effort); });
        attempt("classes", 0.75 * work, [&](Work effort) { route.pack(classes, effort); });
    }

    void by_program(Work round) {
        attempt("lp", 2 * round, [&](Work effort) {
            if (!search_ && means_->make_solver) {
                if (auto solver = means_->make_solver(*control_))
                    search_.emplace(start_, *plan_, std::move(solver), *control_);
            }
            if (search_ && !has_bound_)
                has_bound_ = search_->bound(rounds_ == 0 ? effort / 2 : effort);
        });
        if (!has_bound_) return;
        attempt("dive", dives_ == 0 ? round : round / 8,
                [&](Work effort) { search_->dive(dives_++, effort); });
        attempt("branch", round, [&](Work effort) { prove(effort); });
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

    Plan* plan_;
    const Means* means_;
    Control* control_;
    Work work_limit_;
    Partial start_;  // with the bins that some best packing has
    std::optional<PatternSearch> search_;
    bool has_bound_ = false;  // that of the linear program, in full
    std::size_t rounds_ = 0;
    std::size_t dives_ = 0;
};

}  // namespace sumfit::detail::bins
