// For each match: could its target take other items, while as many targets are matched?
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <stdexcept>
#include <vector>

#include "search.hpp"
#include "walk.hpp"

namespace sumfit::detail::ledger {

enum class Verdict : std::int8_t { open = -1, certain = 0, ambiguous = 1 };

/// The targets whose lists are whole. If the others count as matched, a proof about these holds.
inline Vector<Index> fully_listed(const Desk& desk, const Group& group) {
    Vector<Index> targets = group.targets;
    std::erase_if(targets, [&](Index target) { return !desk.lists[target].is_whole; });
    return targets;
}

class Doubts {
public:
    explicit Doubts(Desk& desk)
        : desk_(&desk),
          verdicts_(desk.book.targets.size(), Verdict::open),
          others_(desk.book.targets.size(), desk.control->vector<Use>()),
          traded_(desk.control->vector<Index>()) {}

    [[nodiscard]] Verdict of(Index target) const { return verdicts_[target]; }
    /// What an ambiguous target could take. The same uses stand for other items of their ties.
    [[nodiscard]] std::span<const Use> other(Index target) const { return others_[target]; }
    [[nodiscard]] bool is_open(Index target) const {
        return verdicts_[target] == Verdict::open && desk_->assignment.has_match(target);
    }

    [[nodiscard]] bool has_judged(const Group& group) const {
        return std::ranges::any_of(
            group.targets, [&](Index target) { return verdicts_[target] != Verdict::open; });
    }

    /// For a group whose matches have changed.
    void forget(std::span<const Index> targets) {
        for (const Index target : targets) verdicts_[target] = Verdict::open;
    }

    /// An alternative may unmatch one target and match another. Their group can fall apart later,
    /// and once the other is matched for good, nothing makes up for the loss.
    void forget_outdated_trades() {
        if (matched_at_trades_ == desk_->assignment.matched()) return;
        matched_at_trades_ = desk_->assignment.matched();
        forget(traded_);
        traded_.clear();
    }

    /// What needs no search: equal items to swap with, a free candidate, or no other candidate.
    void glance_at(Index target) {
        if (!is_open(target)) return;
        const std::span<const Use> own = desk_->assignment.of(target).uses;
        const auto has_stand_in = [&](const Use& use) {
            return use.copies < desk_->book.ties[use.tie].stock;
        };
        if (std::ranges::any_of(own, has_stand_in)) return note(target, own);
        if (desk_->lists[target].is_whole && desk_->lists[target].size() == 1)
            verdicts_[target] = Verdict::certain;
    }

    /// `elsewhere` more targets might yet be matched in other groups, and make up for as many here.
    void settle(const Group& group, Count elsewhere, Walk& walk, Work each, Work work_limit) {
        Assignment& assignment = desk_->assignment;
        const Count matched = assignment.matched();
        const Count unlisted = std::ssize(group.targets) - std::ssize(fully_listed(*desk_, group));
        const Count needed = desk_->matched_in(group) - unlisted;
        std::optional<Search> search;
        for (const Index target : group.targets) {
            glance_at(target);
            if (!is_open(target) || desk_->control->work() > work_limit) continue;
            bool is_varied = walk.vary(group, target, each / 8);
            if (!is_varied && desk_->lists[target].is_whole) {
                assignment.undo();
                if (!search) search.emplace(*desk_, fully_listed(*desk_, group));
                auto outcome = search->run({needed - elsewhere, target}, each);
                if (outcome == Search::Outcome::none) verdicts_[target] = Verdict::certain;
                if (outcome != Search::Outcome::none && elsewhere > 0)
                    outcome = search->run({needed, target}, each);
                is_varied = outcome == Search::Outcome::found && unlisted == 0;
                if (is_varied) search->apply();
            }
            if (!is_varied && verdicts_[target] == Verdict::open) {
                assignment.undo();
                is_varied = walk.vary(group, target, each);
            }
            if (is_varied && assignment.matched() >= matched) note_changes();
            assignment.undo();
        }
    }

private:
    void note(Index target, std::span<const Use> other) {
        others_[target].assign(other.begin(), other.end());
        verdicts_[target] = Verdict::ambiguous;
    }

    void note_changes() {
        bool is_trade = false;
        desk_->assignment.for_each_change([&](Index target, std::span<const Use> before) {
            is_trade = is_trade || (!before.empty() && !desk_->assignment.has_match(target));
        });
        desk_->assignment.for_each_change([&](Index target, std::span<const Use> before) {
            const std::span<const Use> now = desk_->assignment.of(target).uses;
            if (before.empty() || now.empty() || is_same(before, now)) return;
            if (verdicts_[target] == Verdict::certain)
                throw std::logic_error("sumfit: a certain match has an alternative");
            if (verdicts_[target] != Verdict::open) return;
            if (is_trade) traded_.push_back(target);
            note(target, now);
        });
    }

    Desk* desk_;
    std::vector<Verdict> verdicts_;
    std::vector<Vector<Use>> others_;
    Vector<Index> traded_;  // the targets whose alternative unmatches another
    Count matched_at_trades_ = 0;
};

}  // namespace sumfit::detail::ledger
