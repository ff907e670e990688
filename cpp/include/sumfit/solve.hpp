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
#include <memory>
#include <utility>
#include <vector>

#include "pick/change.hpp"
#include "sets/sorted_values.hpp"
#include "settings.hpp"

namespace sumfit {

struct Solution {
    std::vector<std::size_t> indices = {};  ///< ascending positions in the values
    std::vector<Int> counts = {};           ///< copies of each
    Int total = 0;
    Int bound = 0;
    bool stopped = false;  ///< the time limit came before eps was reached

    [[nodiscard]] bool optimal() const { return total == bound; }
};

namespace detail {

template <class Values>
SortedValues usable_values(const Values& values, Int target, Control& control) {
    check_at_least(target, 0, "the target");
    return {values, 1, target, control};
}

/// Takes `copies[i]` of item i, but of equal items the earliest.
template <class Copies>
Solution solution_of(const SortedValues& values, const Copies& copies, Int bound, bool stopped) {
    const Items items = values.items;
    std::vector<std::pair<std::size_t, Int>> taken;
    Solution found{.bound = bound, .stopped = stopped};
    for (std::size_t i = 0, earliest = 0; i < copies.size(); ++i) {
        if (items[earliest] != items[i]) earliest = i;
        if (copies[i] == 0) continue;
        taken.emplace_back(values.positions[earliest], copies[i]);
        found.total += copies[i] * items[i];
        if (earliest + 1 < items.size()) ++earliest;
    }
    sort_by_first(taken);
    found.indices.reserve(taken.size());
    found.counts.reserve(taken.size());
    for (const auto& [position, count] : taken) {
        found.indices.push_back(position);
        found.counts.push_back(count);
    }
    return found;
}

inline Solution solve_once_each(const SortedValues& values, Int target, double eps,
                                Work last_effort, Control& control) {
    // Setting up ignores the time limit, so that there is always an answer.
    Control unhurried({.bytes = control.memory().available()});
    Instance instance(values.items, target, eps, unhurried);
    try {
        solve_in_rounds(instance, last_effort, control);
    } catch (const TimeUp&) {  // NOLINT(bugprone-empty-catch): reported as `stopped`
    }
    return solution_of(values, instance.marks(), instance.bound(), !instance.done());
}

inline Solution solve_coins(SortedValues values, Int target, double eps, Work last_effort,
                            Control& control) {
    constexpr Work most_residue_work = 1e9;
    check_eps(eps);
    values.drop_repeats();
    const Items coins = values.items;
    const Counts cashiers = largest_coins_first(coins, target, control);
    if (counted_sum(coins, cashiers) == target) return solution_of(values, cashiers, target, false);
    std::unique_ptr<Change> change;
    try {
        // Residues need no lots, and so take a target that is too large for those.
        if (!CoinLots::fit(coins, target) &&
            round_robin_work(coins) <= std::min(sure * last_effort, most_residue_work)) {
            const Counts counts =
                coins.empty() ? cashiers : counts_by_residues(coins, target, control);
            return solution_of(values, counts, counted_sum(coins, counts), false);
        }
        change = open_change(coins, target, eps, control);
        if (!change->task().done()) solve_in_rounds(change->task(), last_effort, control);
    } catch (const TimeUp&) {
        if (!change) return solution_of(values, cashiers, target, true);
    }
    return solution_of(values, change->counts(control), change->bound(), !change->task().done());
}

}  // namespace detail

/// The largest sum of non-negative `values` that does not exceed `target`.
template <class Values = std::initializer_list<Int>>
Solution subset_sum(const Values& values, Int target, const Settings& settings = {}) {
    Control control(settings.limits, settings.progress);
    return detail::solve_once_each(detail::usable_values(values, target, control), target,
                                   settings.eps, unlimited, control);
}

/// The smaller side of the most even split in two.
template <class Values = std::initializer_list<Int>>
Solution partition(const Values& values, const Settings& settings = {}) {
    return subset_sum(values, detail::checked_total(values) / 2, settings);
}

/// As subset_sum, with any number of copies of each value. Twice the target times the number of
/// values must be within max_total.
template <class Values = std::initializer_list<Int>>
Solution unbounded_subset_sum(const Values& values, Int target, const Settings& settings = {}) {
    Control control(settings.limits, settings.progress);
    return detail::solve_coins(detail::usable_values(values, target, control), target, settings.eps,
                               unlimited, control);
}

}  // namespace sumfit
