// Random trials of the schemes' reductions, and of the whole schemes, against brute force.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <sumfit/schemes/all_sums.hpp>
#include <sumfit/schemes/unbounded.hpp>

#include "oracle.hpp"

namespace sumfit::trials {

/// Some near-equal items, so that there is something to bundle.
inline Ints draw_crowds(Draws& draws, std::size_t most, int bits) {
    Ints items = draw_items(draws, draws.between(1, most), bits);
    for (std::size_t i = 1; i < items.size(); ++i) {
        if (!draws.one_in(3)) items[i] = items[i - 1] + draws.scaled(items[i - 1] / 64, 12);
    }
    std::sort(items.begin(), items.end());
    return items;
}

inline void try_bundles(Draws& draws) {
    Control control;
    const Ints items = draw_crowds(draws, 10, draws.among({4, 10, 40, 110}));
    const Int tight = detail::sum(Items(items).first(draws.between(1, items.size())));
    const Int cap =
        std::max(draws.among({draws.scaled(detail::sum(items), 1), tight}), items.back());
    const Int budget = cap / draws.among<Int>({3, 30, 1000});
    const auto [bundles, error] = detail::bundle(items, cap, budget, control);
    expect(error.width() <= budget, "bundling keeps to its budget");
    Ints totals;
    for (std::size_t subset = 0; subset >> bundles.size() == 0; ++subset) {
        Int rounded = 0;
        Int exact = 0;
        for (std::size_t i = 0; i < bundles.size(); ++i) {
            if ((subset >> i & 1) == 0) continue;
            rounded += bundles[i].value;
            exact += detail::sum(Items(items).subspan(bundles[i].start, bundles[i].size));
        }
        expect(rounded > cap - error.lo || within(exact - rounded, error),
               "bundles unpack to a sum");
        totals.push_back(rounded);
    }
    for (const Int sum : all_sums(items, cap)) {
        expect(std::ranges::any_of(
                   totals, [&, error = error](Int total) { return within(sum - total, error); }),
               "bundles cover every sum");
    }
}

inline void try_levels(Draws& draws) {
    Control control;
    Ints coins(3);
    for (Int& coin : coins) coin = 1'000'000'000 + draws.up_to(2'000'000'000);
    std::sort(coins.begin(), coins.end());
    const Int target = draws.among<Int>({5, 400}) * 1'000'000'000;
    const detail::Levels levels = detail::round_into_levels(coins, target, target / 1000, control);
    expect(levels.rounding.width() <= target / 1000, "levels keep to their budget");
    for (const detail::Level& level : levels.all) {
        for (const auto& [value, coin, copies] : level.lots) {
            expect(within(target / value * (coins[coin] * copies - value), levels.rounding),
                   "a lot stays within the error, however often it is used");
        }
    }
}

inline void try_groups(Draws& draws) {
    Control control;
    detail::Context context{control, {.pool = false}};
    const Ints items = draw_items(draws, draws.between(1, 30), draws.among({10, 40}));
    std::vector<int> seen(items.size());
    Int budget = 1000;
    const auto grouping = detail::grouped_by_size(items, detail::sum(items), budget, context);
    for (const detail::Group& group : grouping.groups) {
        expect(group.items.back() < 2 * group.items.front(), "a group is an octave");
        for (const std::size_t position : group.positions) ++seen[position];
        budget -= group.budget;
    }
    expect(budget >= 0, "groups share one budget");
    expect(std::ranges::all_of(seen, [](int count) { return count == 1; }),
           "each item has a group");
}

inline void try_merged_summands(Draws& draws) {
    Control control;
    detail::Context context{control, {.factors = 2}};
    const Ints items = draw_items(draws, 8, 40);
    const Int cap = std::max(detail::sum(items) / 2, items.back());
    const SetPtr merged = detail::sparse_sums(items, cap, cap / 300, true, context)
                              .merged(items.size(), cap, cap / 300, context);
    expect(merged->error().width() <= cap / 300, "summands keep to their budget");
    check_subset_sums(*merged, items, cap, draws);
}

inline void try_all_sums(Draws& draws) {
    Control control;
    const Ints items = draw_crowds(draws, 11, draws.among({20, 40, 80}));
    const Int cap = std::max({draws.scaled(detail::sum(items), 1), items.back(), Int{100}});
    const Int budget = std::max<Int>(cap >> draws.between(3, 12), 16);
    const SetPtr sums = detail::approximate_all_sums(items, cap, budget, control);
    expect(sums->error().width() <= budget, "all the sums keep to their budget");
    check_subset_sums(*sums, items, cap, draws);
}

}  // namespace sumfit::trials
