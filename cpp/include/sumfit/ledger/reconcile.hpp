// The outline of a reconciliation: match as many targets as possible, then make the matches exact
// and short, then ask of each whether it is certain. Each goes in rounds, with longer lists and
// more work.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <stdexcept>
#include <string_view>
#include <utility>
#include <vector>

#include "bounds.hpp"
#include "doubts.hpp"

namespace sumfit::detail::ledger {

/// No assignment matches more than bound(), and the verdicts hold, whenever a call returns or
/// throws.
class Reconciler {
public:
    Reconciler(Book book, PickLister list_picks, Control& control)
        : desk_(std::move(book), std::move(list_picks), control),
          control_(&control),
          walk_(desk_),
          doubts_(desk_),
          is_seen_(control.vector<std::uint8_t>(desk_.book.ties.size())),
          changing_(control.vector<Index>()),
          bound_(std::ssize(desk_.book.targets)) {
        open_.push_back({control.vector<Index>(desk_.book.targets.size()), bound_});
        std::iota(open_[0].targets.begin(), open_[0].targets.end(), Index{0});
    }

    /// If it `persists`, it goes on with more work for as long as more might be matched.
    void run(const bins::SolverMaker& make_solver, double scale, bool persists) {
        const auto targets = real(desk_.book.targets.size());
        try {
            for (int pass = 0; pass == 0 || (persists && !open_.empty() && pass < most_passes);
                 ++pass, scale *= 4) {
                match(make_solver, scale * (1e10 + 1e6 * targets));
                prefer(scale * (1e9 + 1e5 * targets));
                doubt(scale * (2e9 + 1e5 * targets));
            }
        } catch (...) {
            desk_.assignment.undo();
            forget_if_changed();
            review_verdicts();
            throw;
        }
    }

    [[nodiscard]] const Desk& desk() const { return desk_; }
    [[nodiscard]] const Doubts& doubts() const { return doubts_; }
    [[nodiscard]] Count bound() const { return std::min(bound_, least_bound_); }

private:
    static constexpr std::size_t few_targets = 12;  // so many are searched through
    static constexpr int most_passes = 12;
    static constexpr int most_levels = 16;
    static constexpr int last_doubt_level = 4;

    void begin(std::string_view stage, Work effort) {
        const Count matched = desk_.assignment.matched();
        control_->begin_stage(stage, effort,
                              real(bound() - matched) / real(std::max<Count>(bound(), 1)));
        work_limit_ = control_->work() + effort;
    }
    [[nodiscard]] Work left() const { return work_limit_ - control_->work(); }
    [[nodiscard]] bool is_open(const Group& group) const {
        return desk_.matched_in(group) < group.bound;
    }

    /// The first round is never cut short, so that each target is looked at.
    void match(const bins::SolverMaker& make_solver, Work effort) {
        begin("match", effort);
        control_->within_stage([&] {
            for (; !open_.empty() && left() > 0 && level_ < most_levels; ++level_) {
                for (Group& whole : std::exchange(open_, std::vector<Group>{})) {
                    for (Group& group : relisted(std::move(whole))) {
                        changing_ = group.targets;
                        matched_before_ = desk_.assignment.matched();
                        if (level_ == 0 || left() > 0) match_in(group, make_solver);
                        forget_if_changed();
                        (is_open(group) ? open_ : settled_).push_back(std::move(group));
                    }
                }
            }
        });
    }

    void forget_if_changed() {
        if (desk_.assignment.matched() != matched_before_) doubts_.forget(changing_);
        changing_.clear();
    }

    /// With longer lists, a group may fall apart.
    std::vector<Group> relisted(Group whole) {
        const Work spare = left() / 2;
        for (const Index target : whole.targets) {
            if (level_ > 0 && left() < spare) break;
            desk_.list(target, level_);
            if (level_ == 0) take_if_free(target);
        }
        std::vector<Group> groups = desk_.split(whole.targets);
        least_bound_ = bound();
        Count bound = 0;
        for (Group& group : groups) {
            group.bound = std::min(group.bound, whole.bound);
            bound += group.bound;
        }
        bound_ += bound - whole.bound;
        return groups;
    }

    void take_if_free(Index target) {
        const Candidates& list = desk_.lists[target];
        if (list.size() == 0 || !desk_.assignment.has_room_for(list[0].uses)) return;
        desk_.assignment.give(target, list[0]);
        desk_.assignment.keep();
    }

    void lower_bound(Group& group, Count bound) {
        if (bound < desk_.matched_in(group))
            throw std::logic_error("sumfit: a bound fell below the matches found");
        bound_ -= std::max<Count>(group.bound - bound, 0);
        group.bound = std::min(group.bound, bound);
    }

    void keep_if_more(Count before) {
        if (desk_.assignment.matched() > before) desk_.assignment.keep();
        desk_.assignment.undo();
    }

    /// Where the items are too few for all, this is often best.
    void match_lightest_first(const Group& group) {
        Assignment& assignment = desk_.assignment;
        const Count before = assignment.matched();
        Vector<Index> targets = group.targets;
        std::ranges::stable_sort(
            targets, {}, [&](Index target) { return desk_.book.targets[target].least_weight; });
        for (const Index target : targets) assignment.unmatch(target);
        for (const Index target : targets) {
            const Candidates& list = desk_.lists[target];
            std::size_t row = 0;
            while (row < list.size() && !assignment.has_room_for(list[row].uses)) ++row;
            if (row < list.size()) assignment.give(target, list[row]);
            control_->poll(500 + 10 * real(row));
        }
        keep_if_more(before);
    }

    void match_in(Group& group, const bins::SolverMaker& make_solver) {
        if (!is_open(group)) return;
        const auto size = real(group.targets.size());
        const Work effort =
            std::min(Desk::work_at(level_) * size, level_ == 0 ? unlimited : left() / 2);
        const Vector<Index> listed = fully_listed(desk_, group);
        lower_bound(group, bound_by_weight(desk_, group.targets,
                                           usable_ties(desk_, group.targets, is_seen_)));
        if (is_open(group)) match_lightest_first(group);
        walk_.match_more(group, effort / 16);
        if (is_open(group)) search(group, listed, effort / 16);
        if (is_open(group)) walk_.match_more(group, effort);
        if (is_open(group) && level_ > 0) relax(group, listed, make_solver, effort);
        if (is_open(group)) search(group, listed, effort / 4);
    }

    void relax(Group& group, const Vector<Index>& listed, const bins::SolverMaker& make_solver,
               Work effort) {
        constexpr Work column_work = 1e5;
        double columns = 0;
        for (const Index target : listed) columns += real(desk_.lists[target].size());
        const auto solver = listed.size() > few_targets && column_work * columns <= effort
                                ? make_solver(*control_)
                                : nullptr;
        if (!solver) return;
        const Vector<Index> ties = usable_ties(desk_, listed, is_seen_);
        const Relaxation relaxation(desk_, listed, ties, *solver, effort);
        lower_bound(group, relaxation.bound() + std::ssize(group.targets) - std::ssize(listed));
        const Count before = desk_.assignment.matched();
        relaxation.round_off();
        keep_if_more(before);
    }

    /// Each search asks for the bound, and so finds the optimum or lowers the bound.
    void search(Group& group, const Vector<Index>& listed, Work effort) {
        const Work work_limit = control_->work() + effort;
        const Count unlisted = std::ssize(group.targets) - std::ssize(listed);
        Search search(desk_, listed);
        while (is_open(group)) {
            const auto outcome =
                search.run({group.bound - unlisted}, work_limit - control_->work());
            if (outcome == Search::Outcome::found && unlisted == 0) {
                search.apply();
                desk_.assignment.keep();
            }
            if (outcome != Search::Outcome::none) return;
            lower_bound(group, group.bound - 1);
        }
    }

    /// Calls `visit(group)` for each, within the present stage.
    template <class Visit>
    void for_each_group(const Visit& visit) {
        control_->within_stage([&] {
            for (const Group& group : settled_) visit(group);
            for (const Group& group : open_) visit(group);
        });
    }

    /// A group that has been judged stays as it is.
    void prefer(Work effort) {
        begin("prefer", effort);
        for_each_group([&](const Group& group) {
            if (doubts_.has_judged(group)) return;
            for (const Index target : group.targets) take_cheaper(target);
            search_cheaper(group);
        });
    }

    void take_cheaper(Index target) {
        Assignment& assignment = desk_.assignment;
        Candidates& list = desk_.lists[target];
        list.put_cheapest_first();
        const double cost = assignment.of(target).cost;
        if (!assignment.has_match(target) || list[0].cost >= cost) return;
        assignment.unmatch(target);
        for (std::size_t row = 0; row < list.size() && list[row].cost < cost; ++row) {
            if (!assignment.has_room_for(list[row].uses)) continue;
            assignment.give(target, list[row]);
            assignment.keep();
            break;
        }
        assignment.undo();
        control_->poll(500 + 20 * real(list.size()));
    }

    void search_cheaper(const Group& group) {
        constexpr double gain = 1e-7;  // above the rounding error of a sum of costs
        const Count matched = desk_.matched_in(group);
        double cost = 0;
        bool is_cheapest = matched == std::ssize(group.targets);
        for (const Index target : group.targets) {
            cost += desk_.assignment.of(target).cost;
            is_cheapest =
                is_cheapest && desk_.assignment.of(target).cost <= desk_.lists[target][0].cost;
        }
        if (is_cheapest || left() <= 0) return;
        for (const Index target : group.targets) {
            if (group.targets.size() <= few_targets) desk_.list(target, 2);
            desk_.lists[target].put_cheapest_first();
        }
        const Work work_limit = control_->work() + std::min(1e8, left() / 8);
        for (Search search(desk_, group.targets);
             search.run({matched, {}, cost - gain}, work_limit - control_->work()) ==
             Search::Outcome::found;) {
            search.apply();
            desk_.assignment.keep();
            cost = search.cost();
            if (desk_.matched_in(group) > matched) return;
        }
    }

    void review_verdicts() {
        doubts_.forget_outdated_trades();
        for (Index target = 0; target < desk_.book.targets.size(); ++target)
            doubts_.glance_at(target);
    }

    void doubt(Work effort) {
        begin("doubt", effort);
        review_verdicts();
        for (int level = 0; level <= last_doubt_level && left() > 0; ++level)
            for_each_group([&](const Group& group) { doubt_in(group, level); });
    }

    void doubt_in(const Group& group, int level) {
        if (std::ranges::none_of(group.targets,
                                 [&](Index target) { return doubts_.is_open(target); }))
            return;
        for (const Index target : group.targets) {
            if (left() > 0) desk_.list(target, doubts_.is_open(target) ? level : level - 1);
        }
        const Count elsewhere =
            bound_ - desk_.assignment.matched() - (group.bound - desk_.matched_in(group));
        doubts_.settle(group, elsewhere, walk_, Desk::work_at(level), work_limit_);
    }

    Desk desk_;
    Control* control_;
    Walk walk_;
    Doubts doubts_;
    Vector<std::uint8_t> is_seen_;  // of each tie; all 0 between uses
    std::vector<Group> open_;
    std::vector<Group> settled_;
    Vector<Index> changing_;  // the group that may be getting more matches
    Count matched_before_ = 0;
    Count bound_;  // the sum of the groups' bounds
    Count least_bound_ = bound_;
    int level_ = 0;
    Work work_limit_ = 0;
};

}  // namespace sumfit::detail::ledger
