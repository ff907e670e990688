// Sums in which an item may be used more than once, by squaring (Lemma 23).
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "exact.hpp"
#include "pairing.hpp"

namespace sumfit {

namespace detail {

/// Nothing, or any one item.
class OneOf final : public SumSet {
public:
    /// Each item is rounded down to `grid`.
    static SetPtr of(Items items, Int grid, Control& control) {
        Vector<Int> steps = divided(items, grid, control);
        Int lost = 0;
        for (std::size_t i = 0; i < items.size(); ++i)
            lost = std::max(lost, items[i] - steps[i] * grid);
        return std::make_shared<OneOf>(std::move(steps), grid, Error{0, lost}, control);
    }

    OneOf(Vector<Int> steps, Int grid, Error error, Control& control)
        : SumSet(mark(steps, control), grid, error), steps_(std::move(steps)) {}

private:
    static Bitset mark(Items steps, Control& control) {
        Bitset cells(steps.empty() ? 1 : steps.back() + 1, control);
        cells.set(0);
        polled_for(steps.size(), 2, control,
                   [&](std::size_t i) { cells.set(static_cast<std::size_t>(steps[i])); });
        return cells;
    }

    void trace(std::size_t cell, Witness& out) const override {
        if (cell == 0) return;
        const std::size_t first = up_to(steps_, cell - 1).size();
        out.positions().push_back(first + out.start_among(up_to(steps_, cell).size() - first));
    }

    Vector<Int> steps_;
};

}  // namespace detail

/// One or two sets whose merge holds every sum of at most `terms` items, repeats allowed, up to the
/// cap. Their errors come to at most `budget`. A witness lists an item once for each use.
inline std::vector<SetPtr> repeated_sums(Items items, std::size_t terms, Scope scope, Int budget,
                                         Control& control) {
    detail::check_items(items, control);
    detail::check_at_least(budget, 0, "the budget");
    if (terms == 0 || terms > (std::size_t{1} << 20)) {
        throw std::invalid_argument("terms must be from 1 to 2^20");
    }
    items = detail::up_to(items, scope.cap);
    const Int divisor = detail::common_divisor(items, control);
    // powers[j] holds the sums of at most 2^j items.
    std::vector<SetPtr> powers{detail::OneOf::of(items, divisor, control)};
    if (terms == 1) return powers;
    const int squarings = std::countr_zero(std::bit_ceil(terms)) - 1;
    for (int j = 0; j < squarings; ++j) {
        // What is dropped here is dropped from each of the 2^(squarings + 1 - j) uses of this set.
        const Int allowed = (budget / squarings) >> (squarings + 1 - j);
        const Int old_grid = powers.back()->grid();
        const Int grid = (allowed / old_grid + 1) * old_grid;
        powers.push_back(merge({powers.back(), powers.back(), grid, control}, scope, control));
    }
    const std::size_t rest = terms - (std::size_t{1} << squarings);
    return {powers.back(), powers[static_cast<std::size_t>(std::countr_zero(std::bit_ceil(rest)))]};
}

}  // namespace sumfit
