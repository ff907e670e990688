// Which items each target has, with a way back to an earlier state.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "book.hpp"

namespace sumfit::detail::ledger {

/// No item is used twice, whenever a call returns or throws.
class Assignment {
public:
    Assignment(const Book& book, Control& control)
        : control_(&control),
          free_(control.vector<Count>()),
          holders_(book.ties.size(), control.vector<Index>()),
          held_(book.targets.size(), Held{control.vector<Use>(), 0}),
          is_saved_(control.vector<std::uint8_t>(book.targets.size())) {
        for (const Tie& tie : book.ties) free_.push_back(tie.stock);
    }

    [[nodiscard]] Count free(Index tie) const { return free_[tie]; }
    [[nodiscard]] std::span<const Index> holders(Index tie) const { return holders_[tie]; }
    /// It has no uses if the target is unmatched.
    [[nodiscard]] Candidate of(Index target) const {
        return {held_[target].uses, held_[target].cost};
    }
    [[nodiscard]] bool has_match(Index target) const { return !held_[target].uses.empty(); }
    [[nodiscard]] Count matched() const { return matched_; }
    [[nodiscard]] bool has_room_for(std::span<const Use> uses) const {
        return std::ranges::all_of(uses,
                                   [&](const Use& use) { return use.copies <= free_[use.tie]; });
    }

    /// In place of what it has. There is room, once it has given that up.
    void give(Index target, Candidate candidate) {
        for (const Use& use : held_[target].uses)
            control_->poll(real(holders_[use.tie].size()) / 2);
        Held next{held_[target].uses, candidate.cost};
        next.uses.assign(candidate.uses.begin(), candidate.uses.end());
        for (const Use& use : next.uses) reserve_one_more(holders_[use.tie]);
        reserve_one_more(saved_);
        Held before = exchange(target, std::move(next));
        if (std::exchange(is_saved_[target], 1) == 0) saved_.push_back({target, std::move(before)});
    }
    void unmatch(Index target) { give(target, {{}, 0}); }

    /// Calls `visit(target, uses)` for the targets changed since `keep`, with what they had then.
    template <class Visit>
    void for_each_change(const Visit& visit) const {
        for (const auto& [target, before] : saved_)
            visit(target, std::span<const Use>(before.uses));
    }
    void keep() {
        for (const auto& [target, before] : saved_) is_saved_[target] = 0;
        saved_.clear();
    }
    /// Back to the last `keep`.
    void undo() {
        for (const auto& [target, before] : saved_) release(target);
        for (auto& [target, before] : saved_) exchange(target, std::move(before));
        keep();
    }

private:
    struct Held {
        Vector<Use> uses;
        double cost;
    };

    struct Saved {
        Index target;
        Held held;
    };

    template <class List>
    static void reserve_one_more(List& list) {
        if (list.size() == list.capacity()) list.reserve(2 * list.size() + 1);
    }

    Held release(Index target) {
        for (const auto [tie, copies] : held_[target].uses) {
            free_[tie] += copies;
            Vector<Index>& holders = holders_[tie];
            *std::find(holders.rbegin(), holders.rend(), target) = holders.back();
            holders.pop_back();
        }
        matched_ -= has_match(target) ? 1 : 0;
        return std::exchange(held_[target],
                             Held{Vector<Use>(held_[target].uses.get_allocator()), 0});
    }

    Held exchange(Index target, Held next) {
        Held before = release(target);
        held_[target] = std::move(next);
        for (const auto [tie, copies] : held_[target].uses) {
            free_[tie] -= copies;
            holders_[tie].push_back(target);
        }
        matched_ += has_match(target) ? 1 : 0;
        return before;
    }

    Control* control_;
    Vector<Count> free_;
    std::vector<Vector<Index>> holders_;  // of each tie
    std::vector<Held> held_;
    std::vector<Saved> saved_;
    Vector<std::uint8_t> is_saved_;
    Count matched_ = 0;
};

}  // namespace sumfit::detail::ledger
