// Karmarkar and Karp's largest differencing method for k parts, and its balanced form.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "../kernel/control.hpp"
#include "../kernel/integer.hpp"
#include "problem.hpp"

namespace sumfit::detail::bins {

/// Keeps partial splits, and joins the two most uneven so that heavy groups meet light ones.
/// A partial split stores only its non-empty groups, so that a join costs the size of the smaller.
class Differencing {
public:
    Differencing(const SplitProblem& problem, Control& control)
        : problem_(problem),
          control_(control),
          joined_to_(control.buffer<std::uint32_t>(problem.items.size())),
          waiting_(control.vector<Group>().get_allocator()),
          unseen_(problem.items.size()) {}

    Owners run() && {
        // Rows of k neighbours keep the sizes equal: a join gives each group one from either side.
        while (problem_.equal_sizes && unseen_ > 0) push(next_items(problem_.parts));
        while (unseen_ + waiting_.size() > 1) {
            Partial first = pop();
            push(join(std::move(first), pop()));
        }
        pop();  // a lone item has not been seen yet
        return owners();
    }

private:
    struct Group {
        Int total;
        std::uint32_t leader;  // its earliest item
    };
    struct Partial {
        Vector<Group> groups;  // a heap with the lightest on top
        Int heaviest;
        Int spread;
    };

    // Both orders are total, so the result does not depend on the standard library's heap.
    static constexpr auto heavier = [](const Group& a, const Group& b) {
        return a.total != b.total ? a.total > b.total : a.leader > b.leader;
    };
    static constexpr auto more_even = [](const Partial& a, const Partial& b) {
        return a.spread != b.spread ? a.spread < b.spread : a.groups[0].leader < b.groups[0].leader;
    };

    Partial next_items(std::size_t count) {
        Partial partial{control_.vector<Group>(), 0, 0};
        partial.groups.reserve(std::min(count, unseen_));
        for (; count > 0 && unseen_ > 0; --count) {
            const auto item = static_cast<std::uint32_t>(--unseen_);
            joined_to_[item] = item;
            add(partial, {problem_.items[item], item});
        }
        return partial;
    }

    void add(Partial& partial, const Group& group) {
        partial.groups.push_back(group);
        std::push_heap(partial.groups.begin(), partial.groups.end(), heavier);
        partial.heaviest = std::max(partial.heaviest, group.total);
        control_.poll(60);
    }

    static Group take_lightest(Partial& partial) {
        std::pop_heap(partial.groups.begin(), partial.groups.end(), heavier);
        const Group lightest = partial.groups.back();
        partial.groups.pop_back();
        return lightest;
    }

    void push(Partial partial) {
        const bool full = partial.groups.size() == problem_.parts;
        partial.spread = partial.heaviest - (full ? partial.groups[0].total : 0);
        waiting_.push_back(std::move(partial));
        std::push_heap(waiting_.begin(), waiting_.end(), more_even);
    }

    Partial pop() {
        if (unseen_ > 0 && (waiting_.empty() || problem_.items[unseen_ - 1] > waiting_[0].spread)) {
            return next_items(1);
        }
        std::pop_heap(waiting_.begin(), waiting_.end(), more_even);
        Partial top = std::move(waiting_.back());
        waiting_.pop_back();
        return top;
    }

    /// Empty groups are the lightest, so only the lightest groups that find no empty one pair up.
    Partial join(Partial large, Partial small) {
        if (large.groups.size() < small.groups.size()) std::swap(large, small);
        const std::size_t groups = large.groups.size() + small.groups.size();
        const std::size_t pairs = groups > problem_.parts ? groups - problem_.parts : 0;
        std::sort(small.groups.begin(), small.groups.end(), heavier);
        for (Group& group : std::span(small.groups).last(pairs)) {
            const Group partner = take_lightest(large);
            const auto [leader, follower] = std::minmax(group.leader, partner.leader);
            joined_to_[follower] = leader;
            group = {group.total + partner.total, leader};
        }
        for (const Group& group : small.groups) add(large, group);
        return large;
    }

    /// Every item points to an earlier one or is a leader, so one pass resolves them all.
    Owners owners() {
        std::uint32_t next_part = 0;
        polled_for(joined_to_.size(), 5, control_, [&](std::size_t i) {
            joined_to_[i] = joined_to_[i] == i ? next_part++ : joined_to_[joined_to_[i]];
        });
        return std::move(joined_to_);
    }

    SplitProblem problem_;
    Control& control_;
    Owners joined_to_;
    Vector<Partial> waiting_;  // a heap with the most uneven on top
    std::size_t unseen_;       // the items before this are in no partial split yet
};

/// A good split of fewer than 2^32 items, in O(n log n log k).
inline Owners split_by_differencing(const SplitProblem& problem, Control& control) {
    return Differencing(problem, control).run();
}

}  // namespace sumfit::detail::bins
