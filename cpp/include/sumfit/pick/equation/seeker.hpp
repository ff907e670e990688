// The two searches for a match of an equation, with what they keep between their tries.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>

#include "k_tree.hpp"
#include "lll.hpp"

namespace sumfit::detail::equation {

/// Each search predicts the work of its next try, which is unlimited once it has given up. Neither
/// proves anything by failing. After an exception a search has given up.
class Seeker {
public:
    /// `control` must outlive this.
    Seeker(Equation equation, Control& control)
        : equation_(std::move(equation)),
          control_(&control),
          lll_work_(equation::lll_work(equation_)) {}
    Seeker(const Seeker&) = delete;  // the lattice refers to the equation
    Seeker& operator=(const Seeker&) = delete;
    ~Seeker() = default;

    [[nodiscard]] const Equation& equation() const { return equation_; }

    /// LLL stops after `most` work in all, and does not start unless that lets it get far.
    void limit_lll(Work most) { most_lll_ = most; }
    [[nodiscard]] Work lll_work() const {
        return std::max(lll_work_, lll_spent_) < most_lll_ ? lll_work_ : unlimited;
    }

    /// A match, added up again.
    std::optional<Marks> try_lll(Work effort) {
        if (lll_work() == unlimited) return {};
        const Work step = std::exchange(lll_work_, unlimited);
        const Work before = control_->work();
        if (!lll_) lll_.emplace(equation_, *control_);
        std::optional<Marks> match = lll_->advance(std::min(effort, most_lll_ - lll_spent_));
        lll_spent_ += control_->work() - before;
        if (!lll_->is_over()) lll_work_ = step;
        return match;
    }

    /// It counts a try more heavily after each failure, which suggests that there is no match.
    [[nodiscard]] Work tree_work() {
        if (trees_ >= most_trees) return unlimited;
        if (!plan_) {
            const int tried = std::exchange(trees_, most_trees);
            plan_ = plan_tree(equation_, spare_bits + more_spare_bits * tried, *control_);
            trees_ = tried;
        }
        return plan_->work * real(1 << trees_);
    }

    /// A pick near the target, which the caller must add up.
    std::optional<Marks> try_tree(Work effort) {
        if (const Work work = tree_work(); work > effort || work == unlimited) return {};
        const TreePlan plan = *std::exchange(plan_, std::nullopt);
        const int tried = std::exchange(trees_, most_trees);
        auto pick =
            KTree(equation_, plan, static_cast<std::uint64_t>(tried), *control_).nearest_pick();
        trees_ = tried + 1;
        return pick;
    }

private:
    static constexpr int most_trees = 5;
    static constexpr double spare_bits = 2.5;
    static constexpr double more_spare_bits = 2;

    Equation equation_;
    Control* control_;
    Work lll_work_;
    Work lll_spent_ = 0;
    Work most_lll_ = unlimited;
    std::optional<Lll> lll_;
    std::optional<TreePlan> plan_;
    int trees_ = 0;
};

}  // namespace sumfit::detail::equation
