// Bounds on the targets that can be matched, from weights on the items. Any weights give one.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>

#include "../bins/lp/program.hpp"
#include "desk.hpp"

namespace sumfit::detail::ledger {

/// Of `targets`, ascending. `is_seen` is all 0, before and after.
inline Vector<Index> usable_ties(const Desk& desk, std::span<const Index> targets,
                                 Vector<std::uint8_t>& is_seen) {
    auto ties = desk.control->vector<Index>();
    for (const Index target : targets) {
        desk.for_each_usable(target, [&](Index tie) {
            if (std::exchange(is_seen[tie], 1) == 0) ties.push_back(tie);
        });
    }
    for (const Index tie : ties) is_seen[tie] = 0;
    std::ranges::sort(ties);
    return ties;
}

/// The book's own weights need no list: the items must be enough for the lightest targets.
inline Count bound_by_weight(const Desk& desk, std::span<const Index> targets,
                             std::span<const Index> ties) {
    Int supply = 0;
    for (const Index tie : ties)
        supply += Int{desk.book.ties[tie].weight} * desk.book.ties[tie].stock;
    auto needs = desk.control->vector<Count>();
    for (const Index target : targets) needs.push_back(desk.book.targets[target].least_weight);
    std::ranges::sort(needs);
    Count matched = 0;
    for (const Count need : needs) {
        supply -= need;
        matched += supply >= 0 ? 1 : 0;
    }
    return matched;
}

/// The linear program over whole lists. Its prices, rounded to integers, are the weights.
class Relaxation {
public:
    /// `ties` are those that `targets` can use.
    Relaxation(Desk& desk, std::span<const Index> targets, std::span<const Index> ties,
               bins::ProgramSolver& solver, Work effort)
        : desk_(&desk),
          targets_(targets),
          ties_(ties),
          values_(desk.control->vector<double>()),
          prices_(desk.control->vector<double>(ties.size() + targets.size())) {
        bins::Program program(*desk.control);
        for (const Index tie : ties) program.needs.push_back(-real(desk.book.ties[tie].stock));
        for (const Index target : targets) {
            const bins::Term own{static_cast<Index>(program.needs.size()), 1};
            program.needs.push_back(1);
            polled_for(desk.lists[target].size(), 300, *desk.control, [&](std::size_t row) {
                for (const auto [tie, copies] : desk.lists[target][row].uses)
                    program.terms.push_back({row_of(tie), -real(copies)});
                program.terms.push_back(own);
                program.end_column(0);
            });
            program.terms.push_back(own);
            program.end_column(1);  // it stays unmatched
        }
        values_.resize(program.costs.size());
        solver.solve(program, effort, values_, prices_);
    }

    /// A match is worth `unit`: what its items weigh, and at most the rest beside that.
    [[nodiscard]] Count bound() const {
        Int worth = 0;
        for (const Index tie : ties_) worth += weight_of(tie) * desk_->book.ties[tie].stock;
        for (const Index target : targets_) {
            Int lightest = unit;
            polled_for(desk_->lists[target].size(), 200, *desk_->control, [&](std::size_t row) {
                Int weight = 0;
                for (const auto [tie, copies] : desk_->lists[target][row].uses)
                    weight += weight_of(tie) * copies;
                lightest = std::min(lightest, weight);
            });
            worth += unit - lightest;
        }
        return static_cast<Count>(worth / unit);
    }

    /// Matches the targets anew, with the candidates that the solution takes more than half of.
    void round_off() const {
        Assignment& assignment = desk_->assignment;
        for (const Index target : targets_) assignment.unmatch(target);
        const double* values = values_.data();
        for (const Index target : targets_) {
            const Candidates& list = desk_->lists[target];
            for (std::size_t row = 0; row < list.size(); ++row) {
                if (values[row] > 0.5 && assignment.has_room_for(list[row].uses))
                    assignment.give(target, list[row]);
            }
            values += list.size() + 1;
        }
    }

private:
    static constexpr Int unit = Int{1} << 40;

    [[nodiscard]] Index row_of(Index tie) const {
        return static_cast<Index>(std::ranges::lower_bound(ties_, tie) - ties_.begin());
    }
    [[nodiscard]] Int weight_of(Index tie) const {
        const double price = prices_[row_of(tie)];
        return price > 0 ? std::llround(std::min(price, 1.0) * real(unit)) : 0;
    }

    Desk* desk_;
    std::span<const Index> targets_;
    std::span<const Index> ties_;
    Vector<double> values_;
    Vector<double> prices_;
};

}  // namespace sumfit::detail::ledger
