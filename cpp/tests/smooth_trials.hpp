// Random trials of smooth rounding, the factor trie and dense groups.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include <sumfit/smooth/dense_sums.hpp>
#include <sumfit/smooth/factor_trie.hpp>

#include "oracle.hpp"

namespace sumfit::trials {

inline SmoothShape draw_shape(Draws& draws, std::size_t leading) {
    SmoothShape shape;
    while (shape.leading.size() < leading) {
        const auto low = static_cast<std::int64_t>(draws.between(1, 3));
        shape.leading.push_back({low, low + static_cast<std::int64_t>(draws.between(0, 3))});
    }
    if (draws.one_in(4)) shape.largest_last = static_cast<std::int64_t>(draws.between(1, 60));
    if (draws.one_in(4)) shape.most_scales = draws.between(0, 3);
    return shape;
}

inline void check_rounding(const SmoothRounding& rounding, Items items, Int tolerance,
                           const SmoothShape& shape) {
    const std::size_t count = shape.leading.size() + 1;
    expect(rounding.factor_count == count, "each range has a factor, and one is free");
    expect(rounding.scales.size() - 1 <= shape.most_scales || items.empty(), "scales are few");
    for (std::size_t i = 0; i < items.size(); ++i) {
        const auto row = std::span(rounding.factors).subspan(i * count, count);
        Int product = rounding.scales.at(rounding.scale_of[i]) * row.back();
        bool in_range = row.back() <= shape.largest_last;
        bool plain = rounding.scale_of[i] + 1 == rounding.scales.size();
        for (std::size_t k = 0; k + 1 < count; ++k) {
            product *= row[k];
            in_range =
                in_range && shape.leading[k].low <= row[k] && row[k] <= shape.leading[k].high;
            plain = plain && row[k] == 1;
        }
        expect(in_range || plain, "factors are in range, or the item is rounded plainly");
        expect(product == rounding.values[i], "a value is its scale times its factors");
        expect(detail::magnitude(product - items[i]) <= tolerance, "an item moves little");
    }
}

inline void try_smooth_round(Draws& draws) {
    Control control;
    const int bits = draws.among({6, 14, 40, 63, 118});
    const Ints items = draw_items(draws, draws.between(0, 40), bits);
    const Int tolerance = ((Int{1} << bits) >> 11) + draws.scaled(Int{1} << bits, 11);
    const SmoothShape shape = draw_shape(draws, draws.between(0, 4));
    check_rounding(smooth_round(items, tolerance, shape, control), items, tolerance, shape);
}

/// True if the trie had more leaves than scales, so that it merged.
inline bool try_trie(Draws& draws, std::size_t depth, bool exact) {
    Control control;
    const int bits = draws.among({30, 60, 110});
    const Ints items = draw_items(draws, draws.between(0, 12), bits);
    const Int tolerance = (Int{1} << bits) >> draws.between(6, 10);
    const SmoothRounding rounding =
        smooth_round(items, tolerance, draw_shape(draws, depth + draws.between(0, 1)), control);
    const Scope scope = draw_scope(draws, items);
    const Int budget = exact ? 0 : draws.scaled(detail::sum(items), 6);
    const TrieSums trie = trie_sums(rounding, depth, scope, budget, control);

    std::size_t next = 0;
    Int spent = 0;
    for (std::size_t scale = 0; scale < rounding.scales.size(); ++scale) {
        Ints amounts(items.size());
        for (std::size_t i = 0; i < items.size(); ++i) {
            if (rounding.scale_of[i] == scale) amounts[i] = rounding.values[i];
        }
        if (detail::sum(amounts) == 0) continue;
        const SumSet& set = *trie.sets.at(next++);
        check_subset_sums(set, amounts, scope.cap, draws);
        spent += set.error().width();
    }
    expect(next == trie.sets.size(), "each scale has one set");
    expect(spent <= budget, "the trie keeps to its budget");
    return trie.leaves > trie.sets.size();
}

inline void check_middle(const DenseGroup& group, const Ints& amounts, Draws& draws) {
    Control control;
    for (Int probe = 0; probe < 64; ++probe) {
        const Int target =
            probe < 40 ? probe * group.grid() : draws.scaled(detail::sum(amounts), 2);
        if (!group.holds(target)) continue;
        const Int cell = target / group.grid();
        Witness witness(control);
        group.middle_witness(cell, witness);
        expect(within(witnessed_sum(witness, amounts) - cell * group.grid(), group.middle_error()),
               "each cell of the middle has a subset");
    }
}

/// Returns the group's set, if the items were dense.
inline SetPtr check_dense(const Ints& items, Int cap, Int budget, Draws& draws) {
    Control control;
    const std::optional<DenseGroup> group = DenseGroup::certify(items, cap, budget, 1e6, control);
    if (!group) return nullptr;

    Ints amounts(items.size());
    Ints members;
    for (const std::size_t i : group->members()) members.push_back(amounts.at(i) = items.at(i));
    const SetPtr low = rounded_sums(members, {group->low_cap()}, group->low_budget(), control);
    SetPtr set = dense_sums(*group, low, control);
    expect(set->error().width() <= budget, "a dense group keeps to its budget");
    check_subset_sums(*set, amounts, cap, draws);
    check_middle(*group, amounts, draws);
    return set;
}

/// The items are multiples of `divisor` but for `exceptions`.
inline SetPtr try_dense(Draws& draws, Int divisor, std::size_t exceptions, bool exact) {
    Ints items = draw_items(draws, draws.between(16, 70), draws.among({4, 7}));
    for (Int& item : items) item *= divisor;
    for (std::size_t i = 0; i < exceptions; ++i) items[draws.between(0, items.size() - 1)] += 1;
    std::sort(items.begin(), items.end());
    const Int cap = draw_scope(draws, items).cap;
    return check_dense(items, cap, exact ? 0 : draws.scaled(200 * divisor, 4), draws);
}

/// Eight small items, and others so near to their total that they just do or do not extend it.
inline SetPtr try_barely_dense(Draws& draws) {
    const Int grid = draws.one_in(3) ? 0 : 2 + draws.up_to(10);
    Ints items(8);
    for (Int& item : items) item = std::max<Int>(grid - draws.up_to(grid / 2), 1);
    const Int total = detail::sum(items);
    items.resize(17, total + draws.up_to(2 * grid + 2));
    std::sort(items.begin(), items.end());
    return check_dense(items, max_total, 5 * grid, draws);
}

/// A core with no error of its own, and an item that bridges a gap of under a cell.
inline bool try_dense_with_a_bridge(Draws& draws) {
    constexpr Int grid = 16;
    Ints items(8, grid);
    items.push_back(5 * grid + draws.up_to(grid));
    items.resize(17, detail::sum(items) + draws.up_to(grid));
    return check_dense(items, max_total, 5 * grid, draws) != nullptr;
}

/// A core with no error of its own, and a low end with all that it may have, so that no term of the
/// group's error hides behind another. True if the items were dense.
inline bool try_dense_at_its_limits(Draws& draws) {
    constexpr Int grid = 16;
    Control control;
    Ints items(40);
    for (std::size_t i = 0; i < items.size(); ++i)
        items[i] = i < 30 ? grid * (8 + draws.up_to(12)) : grid * 90 + draws.up_to(30 * grid);
    const Int odd = items[0] += 1 + draws.up_to(grid - 2);
    std::sort(items.begin(), items.end());
    const auto group = DenseGroup::certify(items, max_total, 5 * grid, 1e6, control);
    if (!group || group->members().size() < items.size()) return false;

    Ints moved = items;
    const Int offset = draws.among({-grid, grid});
    *std::ranges::find(moved, odd) -= offset;
    auto names = detail::positions_from(0, items.size(), control);
    std::ranges::sort(names, {}, [&](std::size_t i) { return moved[i]; });
    std::sort(moved.begin(), moved.end());
    const Error error{std::min<Int>(offset, 0), std::max<Int>(offset, 0)};
    const SetPtr low = exact_sums(moved, {group->low_cap() - error.lo}, control);
    const SetPtr set = dense_sums(*group, restated(low, names, error), control);
    check_subset_sums(*set, items, max_total, draws);
    check_every_witness(*set, items);
    return true;
}

}  // namespace sumfit::trials
