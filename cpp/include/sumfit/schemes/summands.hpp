// Sum sets that wait to be merged.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "../sets/merge_tree.hpp"
#include "../sets/rounding.hpp"
#include "context.hpp"

namespace sumfit::detail {

/// Sets over disjoint items. They hold rounded items, at a cost of `rounding` to any subset.
struct Summands {
    std::vector<SetPtr> sets = {};
    Error rounding = {};

    [[nodiscard]] Int spent() const {
        Int width = rounding.width();
        for (const SetPtr& set : sets) width += set->error().width();
        return width;
    }

    /// Takes in the sets of `other`, whose position i is names[i] here.
    void extend(const Summands& other, Positions names) {
        const auto shared = std::make_shared<const Positions>(std::move(names));
        for (const SetPtr& set : other.sets)
            sets.push_back(std::make_shared<Restated>(set, shared, Error{}));
        rounding = rounding + other.rounding;
    }

    /// One set of the `count` true items, with an error of at most `budget` in all.
    [[nodiscard]] SetPtr merged(std::size_t count, Int cap, Int budget, Context& context) const {
        SetPtr set =
            merge_all(sets, context.scope(cap - rounding.lo), budget - spent(), context.control);
        return restated(std::move(set), positions_from(0, count, context.control), rounding);
    }
};

}  // namespace sumfit::detail
