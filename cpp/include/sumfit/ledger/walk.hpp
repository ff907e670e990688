// Matches more targets by letting them take items from each other. It proves nothing.
//
// An unmatched target takes the candidate that disturbs least, and those in its way wait in turn.
// Targets that had to move get heavier and ties that were fought over dearer, which ends cycles.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "desk.hpp"

namespace sumfit::detail::ledger {

class Walk {
public:
    explicit Walk(Desk& desk)
        : desk_(&desk),
          assignment_(&desk.assignment),
          weights_(desk.control->vector<double>(desk.book.targets.size())),
          prices_(desk.control->vector<double>(desk.book.ties.size())),
          waiting_(desk.control->vector<Index>()),
          evicted_(waiting_),
          priced_(waiting_),
          banned_(desk.control->vector<Use>()) {}

    /// Keeps each state that matches more, up to the group's bound.
    void match_more(const Group& group, Work effort) {
        const Count goal = assignment_->matched() + group.bound - desk_->matched_in(group);
        begin(group, effort);
        banned_.clear();
        for (Count best = assignment_->matched(); best < goal && step();) {
            if (assignment_->matched() <= best) continue;
            assignment_->keep();
            best = assignment_->matched();
        }
        assignment_->undo();
    }

    /// Looks for other items for `target`, with as many targets matched. The caller undoes it.
    bool vary(const Group& group, Index target, Work effort) {
        const Count goal = assignment_->matched();
        banned_.assign(assignment_->of(target).uses.begin(), assignment_->of(target).uses.end());
        varied_ = target;
        assignment_->unmatch(target);
        begin(group, effort);
        while (step()) {
            if (assignment_->matched() >= goal && assignment_->has_match(target)) return true;
        }
        return false;
    }

private:
    static constexpr std::size_t no_row = SIZE_MAX;

    void begin(const Group& group, Work effort) {
        for (const Index tie : priced_) prices_[tie] = 0;
        priced_.clear();
        waiting_.clear();
        for (const Index target : group.targets) {
            weights_[target] = 1;
            if (!assignment_->has_match(target)) waiting_.push_back(target);
        }
        desk_->control->poll(5 * real(group.targets.size()));
        // The shortest lists go first, from the back.
        std::ranges::stable_sort(waiting_, std::greater{}, [&](Index target) {
            return std::pair(desk_->lists[target].size(), desk_->book.targets[target].least_weight);
        });
        in_order_ = waiting_.size();
        effort_ = effort;
        work_limit_ = desk_->control->work() + effort;
    }

    std::size_t random_below(std::size_t end) { return scramble(++clock_) % end; }

    bool step() {
        if (waiting_.empty() || (in_order_ == 0 && desk_->control->work() > work_limit_))
            return false;
        const std::size_t place = in_order_ > 0 ? --in_order_ : random_below(waiting_.size());
        const Index target = waiting_[place];
        std::size_t row = best_row(target);
        const bool is_free =
            row != no_row && assignment_->has_room_for(desk_->lists[target][row].uses);
        // Listing is dear, so a target that has candidates does it less and less often.
        const bool may_list =
            row == no_row || real(random_below(1 << 20)) * weights_[target] < 1 << 20;
        if (!is_free && may_list && !desk_->lists[target].is_whole && list_anew(target))
            row = best_row(target);
        ++weights_[target];
        if (row == no_row) return true;
        waiting_[place] = waiting_.back();
        waiting_.pop_back();
        const Candidate candidate = desk_->lists[target][row];
        for (const auto [tie, copies] : candidate.uses) {
            if (copies <= assignment_->free(tie)) continue;
            if (prices_[tie] == 0) priced_.push_back(tie);
            ++prices_[tie];
        }
        weight_in_the_way(candidate.uses);
        for (const Index other : evicted_) {
            assignment_->unmatch(other);
            waiting_.push_back(other);
        }
        assignment_->give(target, candidate);
        desk_->control->poll(500);
        return true;
    }

    [[nodiscard]] bool is_banned(Index target, std::span<const Use> uses) const {
        return target == varied_ && is_same(uses, banned_);
    }

    std::size_t best_row(Index target) {
        constexpr double for_free = 0.3;  // of a tie's price; chosen on ledgers of 300 invoices
        constexpr double for_taken = 0.8;
        const Candidates& list = desk_->lists[target];
        std::size_t best = no_row;
        double least = unlimited;
        for (std::size_t row = 0; row < list.size(); ++row) {
            const std::span<const Use> uses = list[row].uses;
            double score = weight_in_the_way(uses, least);
            if (score >= least) continue;
            for (const auto [tie, copies] : uses)
                score += prices_[tie] * (copies > assignment_->free(tie) ? for_taken : for_free);
            if (score < least && !is_banned(target, uses))
                std::tie(best, least) = std::pair(row, score);
        }
        desk_->control->poll(100 + 20 * real(list.size()));
        return best;
    }

    /// Leaves in evicted_ the lightest targets that must give way, unless they reach `enough`.
    double weight_in_the_way(std::span<const Use> uses, double enough = unlimited) {
        evicted_.clear();
        double total = 0;
        for (const auto [tie, copies] : uses) {
            Count missing = copies - assignment_->free(tie);
            if (missing <= 0) continue;
            for (const Index other : evicted_) missing -= held_by(other, tie);
            while (missing > 0) {
                const Index other = lightest_holder(tie);
                total += weights_[other];
                if (total >= enough) return total;
                evicted_.push_back(other);
                missing -= copies == 1 ? 1 : held_by(other, tie);
            }
        }
        return total;
    }

    [[nodiscard]] Count held_by(Index target, Index tie) const {
        const std::span<const Use> uses = assignment_->of(target).uses;
        const auto found = std::ranges::find(uses, tie, &Use::tie);
        return found == uses.end() ? 0 : found->copies;
    }

    /// Among a few of those that stay so far.
    [[nodiscard]] Index lightest_holder(Index tie) const {
        const std::span<const Index> holders = assignment_->holders(tie);
        if (holders.size() == 1) return holders[0];
        Index best = 0;
        double least = unlimited;
        for (std::size_t i = 0; i < std::min(holders.size(), evicted_.size() + 8); ++i) {
            const Index other = holders[(clock_ + i) % holders.size()];
            if (weights_[other] < least && std::ranges::count(evicted_, other) == 0)
                std::tie(best, least) = std::pair(other, weights_[other]);
        }
        return best;
    }

    /// Adds to a list that was cut short: from the free items, and more of the others the longer
    /// the target has waited.
    bool list_anew(Index target) {
        const std::uint64_t seed = scramble(++clock_);
        const auto sixteenths =
            static_cast<std::uint64_t>(std::min(weights_[target] - 1, real(seed % 8)));
        const auto available = [&](Index tie) {
            return scramble(seed + tie) % 16 < sixteenths ? desk_->book.ties[tie].stock
                                                          : assignment_->free(tie);
        };
        const Candidates found =
            desk_->lister.list(target, available, 4, std::max(Desk::work_at(0), effort_ / 256));
        Candidates& list = desk_->lists[target];
        const std::size_t before = list.size();
        for (std::size_t row = 0; row < found.size(); ++row) {
            if (!list.has(found[row].uses)) list.add(found[row]);
        }
        desk_->control->poll(3 * real(found.size() * before));
        return list.size() > before;
    }

    Desk* desk_;
    Assignment* assignment_;
    Vector<double> weights_;  // of each target
    Vector<double> prices_;   // of each tie
    Vector<Index> waiting_;
    Vector<Index> evicted_;
    Vector<Index> priced_;  // the ties with a price
    Vector<Use> banned_;
    Index varied_ = 0;
    std::size_t in_order_ = 0;  // the leading targets that wait for their first turn
    std::uint64_t clock_ = 0;
    Work effort_ = 0;
    Work work_limit_ = 0;
};

}  // namespace sumfit::detail::ledger
