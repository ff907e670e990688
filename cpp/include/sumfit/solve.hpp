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
#include <type_traits>
#include <utility>
#include <vector>

#include "search/residues.hpp"
#include "search/rounds.hpp"

namespace sumfit {

struct Settings {
    double eps = 0;  ///< total >= (1 - eps) * bound; 0 asks for the optimum
    Limits limits = {};
};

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

inline Vector<Int> sorted_amounts(Vector<Piece>& pieces, Control& control) {
    std::sort(pieces.begin(), pieces.end(), [](const Piece& a, const Piece& b) {
        return std::pair(a.amount, a.index) < std::pair(b.amount, b.index);
    });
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
    const Vector<Int> amounts = sorted_amounts(pieces, control);
    Control unhurried(
        {.bytes = control.memory().available()});  // so that there is always an answer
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
    constexpr Int few_residue_steps = 1 << 22;  // about 25 ms
    Control control(settings.limits);
    Vector<detail::Piece> pieces = detail::pieces_within(values, target, control);
    const Vector<Int> amounts = detail::sorted_amounts(pieces, control);
    if (settings.eps == 0 && !amounts.empty() &&
        amounts.front() <= few_residue_steps / Int{amounts.size()}) {
        Control unhurried({.bytes = control.memory().available()});
        const Vector<Int> counts = detail::counts_by_residues(amounts, target, unhurried);
        return detail::gather(pieces, [&](std::size_t i) { return counts[i]; });
    }
    // Any count is a sum of distinct powers of two.
    for (std::size_t i = 0; i < pieces.size(); ++i) {
        const detail::Piece piece = pieces[i];
        if (piece.amount <= target / 2)
            pieces.push_back({2 * piece.amount, piece.index, 2 * piece.copies});
    }
    return detail::solve_pieces(std::move(pieces), target, settings.eps, unlimited, control);
}

}  // namespace sumfit
