// Random trials of each way to build a sum set.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include <sumfit/sets/merge_tree.hpp>
#include <sumfit/sets/repeats.hpp>
#include <sumfit/sets/rounding.hpp>

#include "oracle.hpp"

namespace sumfit::trials {

/// Runs of full, empty, sparse and mixed words, which reach each shortcut of a merge.
inline Bitset draw_bits(Draws& draws, Control& control) {
    Bitset bits(1 + draws.scaled(1500, 3), control);
    for (std::size_t bit = 0; bit < bits.size();) {
        const std::size_t end = std::min(bits.size(), bit + draws.between(1, bits.size()));
        const int sparseness = draws.among({0, 1, 1, 3, 60});
        for (; bit < end; ++bit) {
            if (sparseness != 0 && draws.one_in(sparseness)) bits.set(bit);
        }
    }
    if (draws.one_in(3)) bits.words()[0] = 1;
    return bits;
}

inline void check_bit_sums(const Bitset& a, const Bitset& b, const Bitset& sums, std::size_t size) {
    std::vector<std::size_t> b_bits;
    for (std::size_t j = 0; j < b.size(); ++j) {
        if (b.test(j)) b_bits.push_back(j);
    }
    std::vector<char> expected(a.size() + b.size() + size);
    for (std::size_t i = 0; i < a.size(); ++i) {
        if (!a.test(i)) continue;
        for (const std::size_t j : b_bits) expected[i + j] = 1;
    }
    for (std::size_t bit = 0; bit < expected.size(); ++bit) {
        expect(sums.test(bit) == (bit < size && expected[bit] != 0), "a sumset is exact");
    }
}

inline void try_bit_sums(Draws& draws) {
    Control control;
    const Bitset a = draw_bits(draws, control);
    const Bitset b = draw_bits(draws, control);
    const std::size_t size = draws.between(1, 2 * (a.size() + b.size()));
    check_bit_sums(a, b, detail::sum_bits(a, b, size, !draws.one_in(4), control), size);
}

inline void try_exact_sums(Draws& draws) {
    Control control;
    Ints items = draw_items(draws, draws.between(0, 40), draws.among({2, 6, 9}));
    magnify(items, draws);
    const Scope scope = draw_scope(draws, items);
    const SetPtr set = exact_sums(items, scope, control);
    const Ints sums = all_sums(items, scope.cap);
    expect(set->error().width() == 0, "exact sums have no error");
    expect(detail::count_bits(set->cells().words(), control) == sums.size(), "no cell is spare");
    check_set(*set, sums, items, draws);
}

inline void try_rounding_error(Draws& draws) {
    Control control;
    const Ints items = draw_items(draws, draws.between(0, 8), draws.among({4, 8, 100}));
    Ints rounded;
    for (const Int item : items) rounded.push_back(draws.up_to(item) + draws.up_to(item));
    const Int reach = draws.up_to(detail::sum(items));
    const Error error = rounding_error(items, rounded, reach, control);
    for (std::size_t subset = 0; subset >> items.size() == 0; ++subset) {
        Int true_sum = 0;
        Int rounded_sum = 0;
        for (std::size_t i = 0; i < items.size(); ++i) {
            true_sum += items[i] * (subset >> i & 1);
            rounded_sum += rounded[i] * (subset >> i & 1);
        }
        expect(std::min(true_sum, rounded_sum) > reach || within(true_sum - rounded_sum, error),
               "the rounding error holds for each subset within reach");
    }
}

/// At least a 2^12th of the total, so that the set stays small.
inline Int draw_budget(Draws& draws, Items items) {
    return (detail::sum(items) >> 12) + draws.scaled(detail::sum(items), 10);
}

inline void try_rounded_sums_and_regrid(Draws& draws) {
    Control control;
    const Ints items = draw_items(draws, draws.between(0, 11), draws.among({5, 10, 40, 63, 120}));
    const Scope scope = draw_scope(draws, items);
    const Int budget = draw_budget(draws, items);
    const Ints sums = all_sums(items, scope.cap);
    const SetPtr set = rounded_sums(items, scope, budget, control);
    expect(set->error().width() <= budget, "rounding keeps to its budget");
    check_set(*set, sums, items, draws);

    const Int old = set->grid();
    const Int grid =
        draws.among({old, 3 * old, old / 2 + 1, old / 8 + 1 + draws.scaled(9 * old, 4)});
    const SetPtr moved = regrid(set, grid, control);
    const Int growth = moved->error().width() - set->error().width();
    expect(moved->grid() == grid && growth < (old % grid == 0 ? 1 : grid), "a move costs a cell");
    check_set(*moved, sums, items, draws);
}

/// A set, and the amounts behind it: 0 for the items of other sets.
struct Subtree {
    SetPtr set;
    Ints amounts;
};

inline std::vector<Subtree> draw_leaves(Draws& draws, const Ints& items, Scope scope, bool exact,
                                        Control& control) {
    std::vector<std::size_t> owners;
    const std::size_t count = draws.between(1, 7);
    while (owners.size() < items.size()) owners.push_back(draws.between(0, count - 1));
    std::vector<Subtree> leaves;
    for (std::size_t leaf = 0; leaf < count; ++leaf) {
        Ints amounts(items.size());
        Ints own;
        auto names = control.vector<std::size_t>();
        for (std::size_t i = 0; i < items.size(); ++i) {
            if (owners[i] != leaf) continue;
            own.push_back(amounts[i] = items[i]);
            names.push_back(i);
        }
        const Int budget = exact ? 0 : draw_budget(draws, own);
        leaves.push_back({restated(rounded_sums(own, scope, budget, control), names), amounts});
    }
    return leaves;
}

inline Ints both_amounts(Ints left, const Ints& right) {
    for (std::size_t i = 0; i < left.size(); ++i) left[i] += right[i];
    return left;
}

/// A tree of any shape with any grids, checked at every node.
inline void try_merges(Draws& draws) {
    Control control;
    const bool exact = draws.one_in(2);
    const Ints items = draw_items(draws, draws.between(0, 11), exact ? 8 : draws.among({40, 118}));
    const Scope scope = draw_scope(draws, items);
    std::vector<Subtree> open = draw_leaves(draws, items, scope, exact, control);
    while (open.size() > 1) {
        const Subtree right = open.back();
        open.pop_back();
        Subtree& node = open[draws.between(0, open.size() - 1)];
        const Int grid = 1 + draw_budget(draws, items) / 4;
        node = {merge({node.set, right.set, grid, control}, scope, control),
                both_amounts(node.amounts, right.amounts)};
        check_subset_sums(*node.set, node.amounts, scope.cap, draws);
    }
}

inline void check_one_target(const Pairing& pair, const Ints& items, Int target, Draws& draws) {
    Control control;
    const std::size_t cell = pair.cell_at_most(target - pair.error().lo, control);
    expect(all_sums(items, target).back() <= cell * pair.grid() + pair.error().hi,
           "the last cell bounds the optimum");
    Witness witness(control, draws.between(0, 2));
    pair.witness(cell, witness);
    expect(within(witnessed_sum(witness, items) - cell * pair.grid(), pair.error()),
           "a pairing's cell has a subset");
}

/// The planned tree: its budget, the two nodes below its root, and the root.
inline void try_merge_tree(Draws& draws) {
    Control control;
    const bool exact = draws.one_in(2);
    const Ints items = draw_items(draws, draws.between(0, 11), exact ? 8 : draws.among({40, 118}));
    const Scope scope = draw_scope(draws, items);
    const Int budget = exact && draws.one_in(3) ? 0 : draw_budget(draws, items);
    std::vector<Subtree> nodes = draw_leaves(draws, items, scope, exact, control);
    std::vector<SetPtr> sets;
    std::vector<double> extents;
    Int allowed = budget;
    for (const Subtree& leaf : nodes) {
        sets.push_back(leaf.set);
        extents.push_back(static_cast<double>(leaf.set->extent()));
        allowed += leaf.set->error().width();
    }
    const SetPtr root = merge_all(sets, scope, budget, control);
    expect(root->error().width() <= allowed, "a tree keeps to its budget");
    check_subset_sums(*root, items, scope.cap, draws);

    const Pairing pair = merge_to_pair(sets, scope, budget, control);
    expect(pair.error().width() <= allowed, "a pairing keeps to its budget");
    check_one_target(pair, items, draws.up_to(std::min(scope.cap, detail::sum(items))), draws);
    if (sets.size() < 2) return;
    const detail::MergePlan plan(extents, static_cast<double>(scope.cap), budget);
    while (nodes.size() < plan.nodes().size()) {
        const detail::MergePlan::Node& node = plan.nodes()[nodes.size()];
        nodes.push_back({{}, both_amounts(nodes[node.left].amounts, nodes[node.right].amounts)});
    }
    check_subset_sums(pair.left(), nodes[plan.nodes().back().left].amounts, scope.cap, draws);
    check_subset_sums(pair.right(), nodes[plan.nodes().back().right].amounts, scope.cap, draws);
}

inline void try_repeated_sums(Draws& draws) {
    Control control;
    Ints items = draw_items(draws, draws.between(0, 5), 7);
    const Int factor = magnify(items, draws);
    const std::size_t terms = draws.between(1, 18);
    const Scope scope{draws.one_in(4) ? max_total : draws.up_to(1500 * factor)};
    const Int budget = draws.one_in(4) ? 0 : draws.scaled(400 * factor, 3);
    const SetPtr set =
        merge_all(repeated_sums(items, terms, scope, budget, control), scope, 0, control);
    expect(set->error().width() <= budget, "squaring keeps to its budget");

    Ints sums{0};
    for (std::size_t term = 0; term < terms; ++term) {
        for (const Int sum : Ints(sums)) {
            for (const Int item : detail::up_to(items, scope.cap - sum)) sums.push_back(sum + item);
        }
        std::sort(sums.begin(), sums.end());
        sums.erase(std::unique(sums.begin(), sums.end()), sums.end());
    }
    check_set(*set, sums, items, draws, true);
}

}  // namespace sumfit::trials
