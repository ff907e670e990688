// What the steps of a reconciliation share, and how its targets fall into independent groups.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "assignment.hpp"
#include "listing.hpp"

namespace sumfit::detail::ledger {

/// Targets that compete with no others.
struct Group {
    Vector<Index> targets;
    Count bound;  ///< no more of them can be matched
};

struct Desk {
    Desk(Book given, PickLister list_picks, Control& run)
        : book(std::move(given)),
          control(&run),
          lister(book, std::move(list_picks), run),
          lists(book.targets.size(), Candidates(run)),
          assignment(book, run),
          levels_(run.vector<int>(book.targets.size())),
          owners_(run.vector<Index>(book.ties.size())) {}
    Desk(const Desk&) = delete;
    Desk& operator=(const Desk&) = delete;
    ~Desk() = default;

    /// Each level lists eight times as many, with eight times the work. What the target has stays
    /// listed.
    void list(Index target, int level) {
        constexpr int last_longer_level = 3;
        if (lists[target].is_whole || levels_[target] > level) return;
        const auto stock = [&](Index tie) { return book.ties[tie].stock; };
        Candidates found =
            lister.list(target, stock, std::size_t{64} << 3 * std::min(level, last_longer_level),
                        work_at(level));
        const Candidate own = assignment.of(target);
        if (assignment.has_match(target) && !found.is_whole && !found.has(own.uses)) found.add(own);
        lists[target] = std::move(found);
        levels_[target] = level + 1;
    }
    /// For one target.
    static Work work_at(int level) { return std::ldexp(2e5, 3 * level); }

    [[nodiscard]] bool may_match(Index target) const {
        return !lists[target].is_whole || lists[target].size() > 0;
    }
    [[nodiscard]] Count matched_in(const Group& group) const {
        return std::ranges::count_if(group.targets,
                                     [&](Index target) { return assignment.has_match(target); });
    }

    /// Calls `visit(tie)` for each that a target could use, perhaps many times.
    template <class Visit>
    void for_each_usable(Index target, const Visit& visit) const {
        const Candidates& own = lists[target];
        if (!own.is_whole) {
            for (Index tie = book.targets[target].first; tie < book.targets[target].end; ++tie)
                visit(tie);
            return control->poll(5 * real(book.targets[target].end - book.targets[target].first));
        }
        for (std::size_t row = 0; row < own.size(); ++row) {
            for (const Use& use : own[row].uses) visit(use.tie);
        }
        control->poll(30 * real(own.size()));
    }

    /// Without the targets that have no match at all. Each group's bound is its size.
    [[nodiscard]] std::vector<Group> split(std::span<const Index> targets) {
        constexpr Index nobody = UINT32_MAX;
        auto parents = control->vector<Index>(targets.size());
        std::iota(parents.begin(), parents.end(), Index{0});
        const auto root = [&](Index place) {
            while (parents[place] != place) place = parents[place] = parents[parents[place]];
            return place;
        };
        for (const Index target : targets)
            for_each_usable(target, [&](Index tie) { owners_[tie] = nobody; });
        for (Index place = 0; place < targets.size(); ++place) {
            for_each_usable(targets[place], [&](Index tie) {
                if (const Index other = std::exchange(owners_[tie], place); other != nobody)
                    parents[root(other)] = root(place);
            });
        }
        std::vector<Group> groups;
        auto numbers = control->vector<std::size_t>(targets.size());
        for (Index place = 0; place < targets.size(); ++place) {
            if (!may_match(targets[place])) continue;
            std::size_t& number = numbers[root(place)];
            if (number == 0) {
                groups.push_back({control->vector<Index>(), 0});
                number = groups.size();
            }
            groups[number - 1].targets.push_back(targets[place]);
            ++groups[number - 1].bound;
        }
        return groups;
    }

    Book book;
    Control* control;
    CandidateLister lister;
    std::vector<Candidates> lists;  ///< of each target
    Assignment assignment;

private:
    Vector<int> levels_;  // how many have been listed, for each target
    Vector<Index> owners_;
};

}  // namespace sumfit::detail::ledger
