// The three problems, for C++ callers:
//
//     const sumfit::Solution best = sumfit::subset_sum({15, 79, 99, 6, 69, 82, 32}, 150);
//     // best.total == 148 and best.bound == 148: no subset comes closer to 150
//
// Each returns a pick that is within the target, and a bound that no such pick exceeds. Bad
// arguments throw std::invalid_argument, and work too big for the memory limit ResourceError.
#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <ranges>
#include <stdexcept>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include "pick/engines/residues.hpp"
#include "pick/rounds.hpp"
#include "settings.hpp"

namespace sumfit {

struct Solution {
    std::vector<std::size_t> indices;  ///< ascending positions in the values
    std::vector<Int> counts;           ///< copies of each
    Int total = 0;
    Int bound = 0;
    bool stopped = false;  ///< the time limit came before eps was reached

    [[nodiscard]] bool optimal() const { return total == bound; }
};

namespace detail {

/// `copies` of the caller's value at `index`, taken together or not at all.
struct Piece {
    Int amount;
    std::size_t index;
    Int copies;
};

template <class Values>
Vector<Piece> pieces_within(const Values& values, Int target, Control& control) {
    using Value = std::ranges::range_value_t<Values>;
    static_assert(std::is_integral_v<Value> || std::is_same_v<Value, Int>,
                  "values must be integers");
    check_at_least(target, 0, "the target");
    auto pieces = control.vector<Piece>();
    std::size_t index = 0;
    for (const Value value : values) {
        check_at_least(value, 0, "each value");
        if (value != 0 && Int{value} <= target) pieces.push_back({value, index, 1});
        ++index;
    }
    return pieces;
}

inline void sort_pieces(Vector<Piece>& pieces) {
    std::sort(pieces.begin(), pieces.end(), [](const Piece& a, const Piece& b) {
        return std::tuple(a.amount, a.copies, a.index) < std::tuple(b.amount, b.copies, b.index);
    });
}

inline Vector<Int> amounts_of(const Vector<Piece>& pieces, const Control& control) {
    auto amounts = control.vector<Int>(pieces.size());
    for (std::size_t i = 0; i < pieces.size(); ++i) amounts[i] = pieces[i].amount;
    return amounts;
}

/// `copies(i)` is how often piece i is taken.
template <class Copies>
Solution gather(const Vector<Piece>& pieces, const Copies& copies) {
    std::vector<std::pair<std::size_t, Int>> taken;
    Solution solution;
    for (std::size_t i = 0; i < pieces.size(); ++i) {
        if (copies(i) == 0) continue;
        taken.emplace_back(pieces[i].index, copies(i) * pieces[i].copies);
        solution.total += copies(i) * pieces[i].amount;
    }
    std::sort(taken.begin(), taken.end());
    for (const auto& [index, count] : taken) {
        if (solution.indices.empty() || solution.indices.back() != index) {
            solution.indices.push_back(index);
            solution.counts.push_back(0);
        }
        solution.counts.back() += count;
    }
    solution.bound = solution.total;
    return solution;
}

inline Solution solve_pieces(Vector<Piece> pieces, Int target, double eps, Work last_effort,
                             Control& control) {
    sort_pieces(pieces);
    const Vector<Int> amounts = amounts_of(pieces, control);
    // Setting up ignores the time limit, so that there is always an answer.
    Control unhurried({.bytes = control.memory().available()});
    Instance instance(amounts, target, eps, unhurried);
    try {
        solve_in_rounds(instance, last_effort, control);
    } catch (const TimeUp&) {  // NOLINT(bugprone-empty-catch): reported as `stopped`
    }
    Solution solution = gather(pieces, [&](std::size_t i) { return Int{instance.marks()[i]}; });
    solution.bound = instance.bound();
    solution.stopped = !instance.done();
    return solution;
}

/// Any count is a sum of distinct powers of two, so each coin becomes pieces of 1, 2, 4, ...
/// copies.
inline Vector<Piece> doubled(Vector<Piece> pieces, Int target) {
    for (std::size_t i = 0; i < pieces.size(); ++i) {
        const Piece piece = pieces[i];
        if (piece.amount <= target / 2)
            pieces.push_back({2 * piece.amount, piece.index, 2 * piece.copies});
    }
    return pieces;
}

/// As a cashier makes change. Where that works, it is the answer that people expect.
inline Solution largest_coins_first(const Vector<Piece>& coins, Int room, const Control& control) {
    auto counts = control.vector<Int>(coins.size());
    for (std::size_t i = coins.size(); i-- > 0;) {
        if (coins[i].amount > room) continue;
        counts[i] = room / coins[i].amount;
        room %= coins[i].amount;
    }
    return gather(coins, [&](std::size_t i) { return counts[i]; });
}

/// The rounds come first even where residues are quick, since their picks have fewer coins.
inline Solution solve_coins(Vector<Piece> coins, Int target, double eps, Work last_effort,
                            Control& control) {
    constexpr Work most_residue_work = 1e9;
    check_eps(eps);
    sort_pieces(coins);
    const auto equal = [](const Piece& a, const Piece& b) { return a.amount == b.amount; };
    coins.erase(std::unique(coins.begin(), coins.end(), equal), coins.end());
    Solution solution = largest_coins_first(coins, target, control);
    if (solution.total == target) return solution;
    solution.bound = target;
    solution.stopped = true;
    const Vector<Int> amounts = amounts_of(coins, control);
    const Work by_residues = residues_work(amounts);
    const bool affordable =
        by_residues <= std::min(8 * last_effort, most_residue_work) &&
        residues_bytes(amounts) <= static_cast<double>(control.memory().available());
    if (!affordable) return solve_pieces(doubled(coins, target), target, eps, last_effort, control);
    if (target <= max_total / 2 / Int{coins.size() + 1})
        solution = solve_pieces(doubled(coins, target), target, eps, by_residues / 8, control);
    if (!solution.stopped) return solution;
    try {
        const Vector<Int> counts = counts_by_residues(amounts, target, control);
        return gather(coins, [&](std::size_t i) { return counts[i]; });
    } catch (const TimeUp&) {
        return solution;
    }
}

}  // namespace detail

/// The largest sum of non-negative `values` that does not exceed `target`.
template <class Values = std::initializer_list<Int>>
Solution subset_sum(const Values& values, Int target, Settings settings = {}) {
    Control control(settings.limits);
    return detail::solve_pieces(detail::pieces_within(values, target, control), target,
                                settings.eps, unlimited, control);
}

/// The smaller side of the most even split in two.
template <class Values = std::initializer_list<Int>>
Solution partition(const Values& values, Settings settings = {}) {
    Int total = 0;
    for (const auto value : values) {
        detail::check_at_least(value, 0, "each value");
        if (Int{value} > max_total - total)
            throw std::invalid_argument("values add up to over 2^126");
        total += value;
    }
    return subset_sum(values, total / 2, settings);
}

/// As subset_sum, with any number of copies of each value. Twice the target times the number of
/// values must be within max_total.
template <class Values = std::initializer_list<Int>>
Solution unbounded_subset_sum(const Values& values, Int target, Settings settings = {}) {
    Control control(settings.limits);
    return detail::solve_coins(detail::pieces_within(values, target, control), target, settings.eps,
                               unlimited, control);
}

}  // namespace sumfit
