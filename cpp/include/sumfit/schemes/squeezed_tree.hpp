// The sums of near-multiples of a step whose misses add up to more than the budget.
//
// This is the sparse side of the tree of Chen, Lian, Mao and Zhang. A node with half the items has
// clusters half as wide, so with their gaps squeezed out, each level is about as long as the root.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <utility>

#include "../sets/spread.hpp"
#include "planner.hpp"
#include "summands.hpp"

namespace sumfit::detail {

class SqueezedTree {
public:
    /// Each item is at least half a step.
    SqueezedTree(Items items, Int step, Int cap, Int budget, Control& control)
        : step_(step),
          cap_(cap),
          budget_(budget),
          multiples_(control.vector<Int>()),
          misses_(control.vector<Int>()) {
        double width = 0;
        polled_for(items.size(), 30, control, [&](std::size_t i) {
            multiples_.push_back((items[i] + step / 2) / step);
            misses_.push_back(items[i] - multiples_.back() * step);
            width += real(magnitude(misses_.back()));
        });
        const Profile group(items, cap, budget, control);
        for (int depth = 0; items.size() >> (depth + 1) >= smallest_leaf; ++depth) {
            const Work work = work_at(depth, group, width);
            if (work >= work_ || root_grid(depth) >> depth < 1) continue;
            work_ = work;
            depth_ = depth;
        }
    }

    /// Unlimited if there are too few items, or too small a budget, to build it.
    [[nodiscard]] Work work() const { return work_; }

    /// The two children of the root, with errors of at most the budget in all.
    [[nodiscard]] Summands sums(Context& context) const { return sums(depth_, context); }

    /// The same with `depth` levels below each.
    [[nodiscard]] Summands sums(int depth, Context& context) const {
        Summands summands;
        for (const std::size_t first : {0U, 1U}) {
            const Node child{first, 2, depth, step_, cap_, root_grid(depth), budget_ / 2};
            summands.sets.push_back(sums_of(child, context));
        }
        return summands;
    }

private:
    static constexpr std::size_t smallest_leaf = 4;

    /// The items first, first + stride, ..., as multiples of `step` plus their misses.
    struct Node {
        std::size_t first;
        std::size_t stride;
        int depth;
        Int step;
        Int cap;
        Int grid;
        Int budget;
    };

    /// Each level's move to its parent's grid, and the leaves' rounding, get like shares.
    [[nodiscard]] Int root_grid(int depth) const { return budget_ / (depth + 6) >> depth << depth; }

    [[nodiscard]] Work work_at(int depth, const Profile& group, double width) const {
        constexpr Work cluster_work = 40;
        const double step = real(step_);
        const double leaves = std::ldexp(2, depth);
        const auto squeezed = [&](double nodes) {
            return std::min(1.0, (width + 2 * real(budget_)) / nodes / step);
        };
        const double count = group.count / leaves;
        const double grid =
            2 * even_tolerance(count, group.fitting, real(budget_) * 4 / (depth + 6) / leaves);
        const double scale = squeezed(leaves) / std::max(grid, 1.0);
        Work work =
            leaves * 1.5 * exact_work(count, group.total / leaves * scale, group.cap * scale);
        for (double nodes = 2; nodes <= leaves; nodes *= 2) {
            const double extent = std::min(group.total / nodes, group.cap);
            const double cells = extent * squeezed(nodes) * nodes / real(root_grid(depth) + 1);
            work += nodes * (cluster_work * extent / step + cells / 2);
            if (nodes < leaves) work += nodes * transform_work(cells / 2, cells / 2, cells);
        }
        return work;
    }

    [[nodiscard]] SetPtr sums_of(Node node, Context& context) const {
        Error misses;
        for (std::size_t i = node.first; i < misses_.size(); i += node.stride)
            (misses_[i] < 0 ? misses.lo : misses.hi) += misses_[i];
        const Int wide = node.step;
        const Int spare = wide - misses.width() - node.budget - 1;
        if (spare < wide / 8) return regrid(unsqueezed(node, context), node.grid, context.control);
        node.step -= spare / node.grid * node.grid;
        node.cap = std::min(node.cap, (node.cap - misses.lo) / wide * node.step + misses.hi);
        SetPtr inner = regrid(unsqueezed(node, context), node.grid, context.control);
        const Spread::Clusters clusters{node.step, wide, inner->error().hi - misses.lo};
        return std::make_shared<Spread>(std::move(inner), clusters, context.control);
    }

    /// Leaves enough of the budget for the move to the node's grid.
    [[nodiscard]] SetPtr unsqueezed(const Node& node, Context& context) const {
        Control& control = context.control;
        if (node.depth > 0) {
            const Int grid = node.grid / 2;
            Node child{node.first, 2 * node.stride,         node.depth - 1, node.step, node.cap,
                       grid,       (node.budget - grid) / 2};
            const SetPtr left = sums_of(child, context);
            child.first += node.stride;
            return merge({left, sums_of(child, context), grid, control}, context.scope(node.cap),
                         control);
        }
        auto positions = control.vector<std::size_t>();
        auto values = control.vector<Int>();
        for (std::size_t i = node.first; i < misses_.size(); i += node.stride) {
            positions.push_back(i);
            values.push_back(multiples_[i] * node.step + misses_[i]);
        }
        ++context.stats.leaves;
        return restated(
            rounded_sums(values, context.scope(node.cap), node.budget - node.grid, control),
            std::move(positions));
    }

    Int step_;
    Int cap_;
    Int budget_;
    Vector<Int> multiples_;
    Vector<Int> misses_;
    int depth_ = 0;  // of each child of the root
    Work work_ = unlimited;
};

}  // namespace sumfit::detail
