// The best split of a few dozen wide numbers, by cached iterative weakening (Schreiber, Korf and
// Moffitt). The subsets near an even share are listed once. Each is tried as the largest part, from
// the smallest up, with the other parts from the same list. So the first success is optimal.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include "cover/exact.hpp"
#include "cover/full_patterns.hpp"
#include "problem.hpp"

namespace sumfit::detail::bins {

class Weakening {
public:
    /// `problem` outlives it.
    Weakening(const SplitProblem& problem, Control& control)
        : problem_(&problem),
          control_(&control),
          parts_(static_cast<Count>(problem.parts)),
          order_{control.vector<Kind>(), control.vector<Count>(), control.vector<BinType>(1),
                 control.vector<Count>(1), most_count} {
        if (problem.items.size() > most_items || parts_ < 3 ||
            sum(problem.items) > most_amount / parts_)
            return;
        bound_ = ceil_div(sum(problem.items), parts_);
        for (const Int item : problem.items) {
            if (item == 0 && !problem.equal_sizes) continue;
            if (order_.kinds.empty() || order_.kinds.back().size != item) {
                order_.kinds.push_back({item, 1});
                order_.demand.push_back(0);
            }
            ++order_.demand.back();
        }
    }

    /// No split has a largest total below this.
    [[nodiscard]] Int bound() const { return bound_; }

    /// Goes on from `bound` towards `highest`, and returns a best split if it comes to one.
    std::optional<Owners> advance(Int bound, Int highest, Work effort) {
        const Work work_limit = control_->work() + effort;
        bound_ = std::max(bound_, bound);
        while (bound_ <= highest && !order_.kinds.empty()) {
            if (bound_ > listed_ && !list(highest, work_limit)) break;
            // Of several equal totals, any may be the one with the earliest rank.
            rank_ = std::min(rank_, search_->ranks_above(bound_ - 1));
            bound_ = rank_ == 0 ? listed_ + 1 : search_->loads()[rank_ - 1];
            if (rank_ == 0 || bound_ > highest) continue;
            const auto outcome =
                search_->run_with_fullest(rank_ - 1, parts_, work_limit - control_->work());
            if (outcome == CoverSearch::Outcome::found) return owners();
            if (outcome == CoverSearch::Outcome::undecided) break;
            --rank_;
            if (control_->work() > work_limit) break;
        }
        return std::nullopt;
    }

private:
    static constexpr std::size_t most_items = 100;
    static constexpr double most_patterns = 0x1p21;

    /// Each list is several times as long as the last, and takes the same time to make.
    bool list(Int highest, Work work_limit) {
        const Int whole = order_.whole().size;
        order_.types[0].capacity =
            std::min(highest, (whole - 1) / (parts_ - 1));  // no part is empty
        if (order_.types[0].capacity < bound_) return false;
        const Quarters quarters(order_, *control_);
        const Work effort = work_limit - control_->work();
        if (quarters.work > effort) return false;
        most_ = std::min(std::max({8 * most_, quarters.work / 2e4, 2000.0}), most_patterns);
        const auto listed =
            full_patterns(order_, quarters,
                          {parts_, bound_, static_cast<std::size_t>(most_), 2 * effort}, *control_);
        if (!listed) return false;
        search_.emplace(order_,
                        problem_->equal_sizes ? of_equal_sizes(listed->patterns) : listed->patterns,
                        *control_);
        listed_ = listed->capacity;
        rank_ = search_->loads().size();
        return true;
    }

    [[nodiscard]] Layout of_equal_sizes(const Layout& patterns) const {
        Layout kept(*control_);
        for (std::size_t row = 0; row < patterns.size(); ++row) {
            const Count size = most_count - order_.room_after(patterns[row]).pieces;
            if (std::abs(size * parts_ - std::ssize(problem_->items)) < parts_)
                kept.add(patterns[row]);
        }
        return kept;
    }

    /// Zeros that were left out go to the first part.
    [[nodiscard]] Owners owners() const {
        Owners owners = control_->buffer<std::uint32_t>(problem_->items.size());
        auto ends = control_->vector<std::size_t>();
        for (const Kind& kind : order_.kinds)
            ends.push_back(up_to(problem_->items, kind.size).size());
        std::uint32_t part = 0;
        search_->for_each_bin([&](Pattern pattern) {
            for (const auto [kind, copies] : pattern.entries) {
                for (Count copy = 0; copy < copies; ++copy) owners[--ends[kind]] = part;
            }
            ++part;
        });
        return owners;
    }

    const SplitProblem* problem_;
    Control* control_;
    Count parts_;
    Order order_;  // with no kinds, if the problem does not suit
    std::optional<CoverSearch> search_;
    double most_ = 0;       // patterns in the list
    Int listed_ = -1;       // the capacity for which the list is whole
    std::size_t rank_ = 0;  // the patterns from here on have been tried
    Int bound_ = 0;
};

}  // namespace sumfit::detail::bins
