// The exact searches for a split into k parts, against trying every owner for every item.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <sumfit/bins/packed_fit.hpp>
#include <sumfit/bins/weakening.hpp>

#include "oracle.hpp"

namespace sumfit::trials {

namespace bins = detail::bins;

inline Int largest_of(const bins::SplitProblem& problem, std::span<const std::uint32_t> owners) {
    Ints totals(problem.parts);
    std::vector<int> sizes(problem.parts);
    for (std::size_t i = 0; i < owners.size(); ++i) {
        totals.at(owners[i]) += problem.items[i];
        ++sizes[owners[i]];
    }
    const auto [fewest, most] = std::ranges::minmax(sizes);
    return problem.equal_sizes && most - fewest > 1 ? max_total : std::ranges::max(totals);
}

/// By trying each owner for each item.
inline Int least_largest_total(const bins::SplitProblem& problem) {
    std::vector<std::uint32_t> owners(problem.items.size());
    Int best = max_total;
    while (owners.back() == 0) {
        best = std::min(best, largest_of(problem, owners));
        for (std::size_t i = 0; ++owners[i] == problem.parts && i + 1 < owners.size(); ++i)
            owners[i] = 0;
    }
    return best;
}

/// Returns whether weakening found the split.
inline bool try_splits_by_packing(Draws& draws) {
    Control control;
    const Ints items = draw_items(draws, draws.between(4, 8), draws.among({3, 8, 40, 100}));
    const bins::SplitProblem problem{items, draws.between(3, 4), draws.one_in(3)};
    const Int best = least_largest_total(problem);
    const bins::Fit fit = fit_by_packing(problem, best, 1e9, {}, control);
    expect(fit.owners && largest_of(problem, fit.owners->span()) == best, "a split was missed");
    if (best > items.back()) {
        const bins::Fit none = fit_by_packing(problem, best - 1, 1e9, {}, control);
        expect(none.complete && !none.owners, "a capacity was not refuted");
    }
    bins::Weakening weakening(problem, control);
    const auto owners = weakening.advance(items.back(), best - 1 + draws.scaled(best, 8), 1e9);
    expect(weakening.bound() <= best, "weakening passed the best split");
    expect(!owners || (largest_of(problem, owners->span()) == best && weakening.bound() == best),
           "weakening is not optimal");
    return owners.has_value();
}

/// Too many items for brute force, or for one list of patterns. The plain search has the last word.
/// Returns whether weakening found the split.
inline bool try_splits_in_turns(Draws& draws) {
    Control control;
    Ints items(26);
    for (Int& item : items) item = 1 + draws.up_to(Int{1} << 40);
    std::ranges::sort(items);
    const bins::SplitProblem problem{items, 6, false};
    bins::Weakening weakening(problem, control);
    const auto owners = weakening.advance(items.back(), detail::sum(items), 1e9);
    expect(!fit_within(problem, weakening.bound() - 1, unlimited, control).owners,
           "weakening passed the best split");
    if (!owners) return false;
    const Int best = largest_of(problem, owners->span());
    expect(weakening.bound() == best, "weakening is not optimal");

    weakening.advance(best, best, 0);
    expect(weakening.advance(best, best, 1e9).has_value(), "a turn with no work lost the split");

    for (const int shift : {0, 124 - detail::bit_length(detail::sum(items))}) {
        for (Int& item : items) item <<= shift;
        const bins::Fit hasty = fit_by_packing(problem, best << shift, 2e4, {}, control);
        expect(hasty.owners || !hasty.complete, "a packing that gave up refuted a capacity");
    }
    return true;
}

}  // namespace sumfit::trials
