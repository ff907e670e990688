// Subset sums of smooth numbers, through a trie on their leading factors (Lemmas 8 and 9).
#pragma once

#include <cstddef>
#include <map>
#include <stdexcept>
#include <utility>
#include <vector>

#include "../sets/exact.hpp"
#include "../sets/merge_tree.hpp"
#include "smooth_rounding.hpp"

namespace sumfit {

struct TrieSums {
    std::vector<SetPtr> sets;  ///< one for each scale
    std::size_t leaves = 0;
};

namespace detail {

class FactorTrie {
public:
    using Members = Vector<std::size_t>;

    FactorTrie(const SmoothRounding& rounding, std::size_t depth, Scope scope, Control& control)
        : rounding_(&rounding), depth_(depth), scope_(scope), control_(&control) {}

    /// Level 0 splits by scale, and level k by the k-th factor.
    TrieSums branch(const Members& members, std::size_t level, Int budget) {
        std::map<std::int64_t, Members> children;
        for (const std::size_t i : members) {
            const std::int64_t key =
                level == 0 ? static_cast<std::int64_t>(rounding_->scale_of[i])
                           : rounding_->factors[i * rounding_->factor_count + level - 1];
            children.try_emplace(key, members.get_allocator()).first->second.push_back(i);
            control_->poll(20);
        }
        TrieSums sums;
        for (auto& [key, child] : children) {
            if (level == depth_) {
                sums.sets.push_back(leaf(std::move(child)));
                ++sums.leaves;
                continue;
            }
            // Each level below gets an equal part of the child's share.
            const Int share = budget / Int{members.size()} * Int{child.size()};
            const Int for_merging = share / Int{depth_ - level};
            TrieSums below = branch(child, level + 1, share - for_merging);
            sums.sets.push_back(merge_all(std::move(below.sets), scope_, for_merging, *control_));
            sums.leaves += below.leaves;
        }
        return sums;
    }

private:
    /// The members share a scale and a prefix, which exact_sums divides out.
    SetPtr leaf(Members members) {
        auto values = control_->vector<Int>();
        for (const std::size_t i : members) values.push_back(rounding_->values[i]);
        return restated(exact_sums(values, scope_, *control_), std::move(members));
    }

    const SmoothRounding* rounding_;
    std::size_t depth_;
    Scope scope_;
    Control* control_;
};

}  // namespace detail

/// The subset sums of the rounded values, as one set for each scale. The first `depth` factors form
/// the trie. Its merges add at most `budget` of error in all (Lemma 8). A node merges exactly, on
/// the grid of its own prefix, wherever that is no finer than its share allows; with a budget of 0
/// they all do (Lemma 9).
inline TrieSums trie_sums(const SmoothRounding& rounding, std::size_t depth, Scope scope,
                          Int budget, Control& control) {
    detail::check_at_least(budget, 0, "the budget");
    if (depth >= rounding.factor_count) {
        throw std::invalid_argument("the depth must be less than the number of factors");
    }
    auto members = control.vector<std::size_t>();
    for (std::size_t i = 0; i < rounding.values.size(); ++i) {
        if (rounding.values[i] > 0) members.push_back(i);
    }
    return detail::FactorTrie(rounding, depth, scope, control).branch(members, 0, budget);
}

}  // namespace sumfit
