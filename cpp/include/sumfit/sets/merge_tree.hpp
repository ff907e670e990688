// Merges many sets within one error budget (Corollaries 1 and 2).
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include "exact.hpp"
#include "pairing.hpp"

namespace sumfit {

namespace detail {

/// A tree that joins the shortest sets first, with a grid for each join. It has two sets at least.
///
/// Grids are one base times a power of two, so that a finished join moves up for the difference of
/// the grids only. They either all equal the base, or grow as the square root of a join's length,
/// which minimises the total length of a deep tree; the cheaper schedule is taken.
class MergePlan {
public:
    struct Node {
        double extent;
        std::size_t left = 0;
        std::size_t right = 0;
        Int grid = 0;
    };

    MergePlan(const std::vector<double>& extents, double cap, Int budget)
        : leaves_(extents.size()), cap_(cap) {
        using Entry = std::pair<double, std::size_t>;
        std::priority_queue<Entry, std::vector<Entry>, std::greater<>> shortest;
        for (const double extent : extents) {
            shortest.emplace(extent, nodes_.size());
            nodes_.push_back({std::min(extent, cap)});
        }
        while (shortest.size() > 1) {
            const Entry left = shortest.top();
            shortest.pop();
            const Entry right = shortest.top();
            shortest.pop();
            shortest.emplace(left.first + right.first, nodes_.size());
            nodes_.push_back({std::min(left.first + right.first, cap), left.second, right.second});
        }
        const Work flat = assign_grids(budget, 0);
        if (assign_grids(budget, 0.5) > flat) assign_grids(budget, 0);
    }

    [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }

    /// Predicted work, with the root left as a Pairing.
    [[nodiscard]] Work work() const {
        Work total = 0;
        for (std::size_t i = leaves_; i < nodes_.size(); ++i) {
            const Node& node = nodes_[i];
            const auto grid = static_cast<double>(std::max<Int>(node.grid, 1));
            const double left = nodes_[node.left].extent / grid;
            const double right = nodes_[node.right].extent / grid;
            total += (left + right) / 4;
            if (i + 1 < nodes_.size()) total += transform_work(left, right, cap_ / grid);
        }
        return total;
    }

private:
    Work assign_grids(Int budget, double growth) {
        Int units = 0;  // the error of the whole tree, in bases
        for (std::size_t i = leaves_; i < nodes_.size(); ++i) {
            Node& node = nodes_[i];
            const double ratio = (node.extent + 1) / (nodes_[leaves_].extent + 1);
            node.grid = Int{1} << static_cast<int>(growth * std::log2(std::max(ratio, 1.0)));
            for (const std::size_t child : {node.left, node.right}) {
                units += node.grid - nodes_[child].grid;
            }
        }
        const Int base = budget / std::max<Int>(units, 1);
        for (std::size_t i = leaves_; i < nodes_.size(); ++i) nodes_[i].grid *= base;
        return work();
    }

    std::vector<Node> nodes_;
    std::size_t leaves_;
    double cap_;
};

inline Work merge_work(const std::vector<double>& extents, double cap, Int budget) {
    return extents.size() < 2 ? 0 : MergePlan(extents, cap, budget).work();
}

/// The planned grid, or the sets' common one where that is as coarse: it then costs no error.
inline Int shared_grid(const SumSet& left, const SumSet& right, Int planned) {
    const auto grid_of = [](const SumSet& set) { return set.extent() == 0 ? 0 : set.grid(); };
    return std::max<Int>({gcd(grid_of(left), grid_of(right)), planned, 1});
}

}  // namespace detail

/// Merges `sets` down to two. Their errors add up, plus at most `budget`; 0 merges exactly.
inline Pairing merge_to_pair(std::vector<SetPtr> sets, Scope scope, Int budget, Control& control) {
    detail::check_at_least(budget, 0, "the budget");
    if (sets.size() < 2) budget = 0;
    while (sets.size() < 2) sets.push_back(exact_sums({}, scope, control));
    std::vector<double> extents;
    extents.reserve(sets.size());
    for (const SetPtr& set : sets) extents.push_back(static_cast<double>(set->extent()));
    const detail::MergePlan plan(extents, static_cast<double>(scope.cap), budget);
    for (;;) {
        const detail::MergePlan::Node& node = plan.nodes()[sets.size()];
        const SetPtr left = sets[node.left];
        const SetPtr right = sets[node.right];
        Pairing pair(left, right, detail::shared_grid(*left, *right, node.grid), control);
        if (sets.size() + 1 == plan.nodes().size()) return pair;
        sets.push_back(merge(std::move(pair), scope, control));
    }
}

/// Merges `sets` into one. Their errors add up, plus at most `budget`; 0 merges exactly.
inline SetPtr merge_all(std::vector<SetPtr> sets, Scope scope, Int budget, Control& control) {
    if (sets.size() == 1) return sets.front();
    return merge(merge_to_pair(std::move(sets), scope, budget, control), scope, control);
}

}  // namespace sumfit
