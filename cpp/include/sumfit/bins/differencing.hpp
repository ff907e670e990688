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

/// Keeps knots, which are partial splits, and joins the two most uneven so that heavy groups meet
/// light ones. A knot stores only its non-empty groups, so that a join costs the size of the
/// smaller.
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
            Knot first = pop();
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
    struct Knot {
        Vector<Group> groups;  // a heap with the lightest on top
        Int heaviest;
        Int spread;
    };

    // Both orders are total, so the result does not depend on the standard library's heap.
    static constexpr auto heavier = [](const Group& a, const Group& b) {
        return a.total != b.total ? a.total > b.total : a.leader > b.leader;
    };
    static constexpr auto more_even = [](const Knot& a, const Knot& b) {
        return a.spread != b.spread ? a.spread < b.spread : a.groups[0].leader < b.groups[0].leader;
    };

    Knot next_items(std::size_t count) {
        Knot knot{control_.vector<Group>(), 0, 0};
        knot.groups.reserve(std::min(count, unseen_));
        for (; count > 0 && unseen_ > 0; --count) {
            const auto item = static_cast<std::uint32_t>(--unseen_);
            joined_to_[item] = item;
            add(knot, {problem_.items[item], item});
        }
        return knot;
    }

    void add(Knot& knot, const Group& group) {
        knot.groups.push_back(group);
        std::push_heap(knot.groups.begin(), knot.groups.end(), heavier);
        knot.heaviest = std::max(knot.heaviest, group.total);
        control_.poll(60);
    }

    static Group take_lightest(Knot& knot) {
        std::pop_heap(knot.groups.begin(), knot.groups.end(), heavier);
        const Group lightest = knot.groups.back();
        knot.groups.pop_back();
        return lightest;
    }

    void push(Knot knot) {
        const bool full = knot.groups.size() == problem_.parts;
        knot.spread = knot.heaviest - (full ? knot.groups[0].total : 0);
        waiting_.push_back(std::move(knot));
        std::push_heap(waiting_.begin(), waiting_.end(), more_even);
    }

    Knot pop() {
        if (unseen_ > 0 && (waiting_.empty() || problem_.items[unseen_ - 1] > waiting_[0].spread)) {
            return next_items(1);
        }
        std::pop_heap(waiting_.begin(), waiting_.end(), more_even);
        Knot top = std::move(waiting_.back());
        waiting_.pop_back();
        return top;
    }

    /// Empty groups are the lightest, so only the lightest groups that find no empty one pair up.
    Knot join(Knot large, Knot small) {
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
    Vector<Knot> waiting_;  // a heap with the most uneven on top
    std::size_t unseen_;    // the items before this are in no knot yet
};

/// A good split of fewer than 2^32 items, in O(n log n log k).
inline Owners split_by_differencing(const SplitProblem& problem, Control& control) {
    return Differencing(problem, control).run();
}

}  // namespace sumfit::detail::bins
