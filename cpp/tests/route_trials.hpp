// Random trials of the routes that the paper lacks, each on its own against brute force.
//
// Steps are drawn, not searched for: a route must be sound for any.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>

#include <sumfit/schemes/unbounded.hpp>

#include "oracle.hpp"

namespace sumfit::trials {

/// Near-multiples of a step, some strays, and a problem on them.
struct NearStep {
    NearStep(Draws& draws, std::size_t count, std::size_t strays)
        : step(draws.among<Int>({1000, 1'000'003, Int{1} << 50, (Int{1} << 100) + 1})) {
        const Int least = draws.among<Int>({1, 3, 20});
        const Int noise = draws.one_in(4) ? 0 : draws.scaled(step / 8, 9);
        const Int below = draws.up_to(noise);
        for (std::size_t i = 0; i < count; ++i)
            items.push_back(step * (least + draws.up_to(least)) + draws.up_to(noise) - below);
        for (std::size_t i = 0; i < strays; ++i)
            items.push_back(step / 2 + draws.scaled(4 * step * least, 3));
        std::sort(items.begin(), items.end());
        target = std::max(draws.scaled(detail::sum(items) - 1, 3), items.back());
        budget = std::min(target >> draws.between(5, 12), items.front() - 1);
    }

    /// Makes the target a sum of the largest item and some others, so that no error is to spare.
    void plant_target(Draws& draws, std::size_t most_others) {
        Ints left = items;
        target = 0;
        for (std::size_t i = std::min(draws.between(0, most_others) + 1, left.size()); i > 0; --i) {
            target += left.back();
            left.pop_back();
            if (i > 1) std::swap(left.back(), left[draws.between(0, left.size() - 1)]);
        }
        budget = std::min(target >> draws.between(5, 12), items.front() - 1);
    }

    /// In the working unit, and perhaps a little off.
    [[nodiscard]] detail::Step proposal(Draws& draws) const {
        const double length = detail::real(step) * draws.among({1.0, 1.0, 1.0001, 0.5});
        return {detail::Shift(target).apply_to_real(length), draws.among({1e-9, 1e-3, 0.2})};
    }

    Int step;
    Ints items;
    Int target;
    Int budget;
};

/// The weak guarantee, and that the bound is one.
inline void check_answer(Int total, Int bound, Int optimum, const NearStep& problem) {
    expect(optimum <= bound && bound <= problem.target, "the bound holds");
    expect(bound - problem.budget <= total && total <= problem.target + problem.budget,
           "the pick is within the budget");
}

/// True if the route gave an answer.
inline bool check_pick(const std::optional<detail::Found<detail::Marks>>& found,
                       const NearStep& problem) {
    if (!found) return false;
    check_answer(detail::marked_sum(problem.items, found->pick(0).span()), found->bound,
                 all_sums(problem.items, problem.target).back(), problem);
    return true;
}

/// Every sum of at most `terms` coins, up to `cap`.
inline Ints all_coin_sums(const Ints& coins, Int cap, Int terms) {
    Ints sums{0};
    for (std::size_t before = 0; terms > 0 && before < sums.size(); --terms) {
        before = sums.size();
        for (std::size_t i = 0; i < before; ++i) {
            for (const Int coin : coins) {
                if (sums[i] + coin <= cap) sums.push_back(sums[i] + coin);
            }
        }
        std::sort(sums.begin(), sums.end());
        sums.erase(std::unique(sums.begin(), sums.end()), sums.end());
    }
    return sums;
}

inline void try_halving(Draws& draws) {
    Control control;
    detail::Context context{control};
    const Ints coins = draw_items(draws, draws.between(1, 3), draws.among({5, 30, 100}));
    const Int cap = coins.front() + draws.scaled(30 * coins.front(), 3);
    const detail::CoinRange range{draws.among({Int{0}, cap - coins.front(), draws.up_to(cap)}), cap,
                                  draws.among({max_total, 1 + draws.up_to(12)})};
    const Int budget = cap >> draws.between(3, 10);
    const Scope scope{cap, !draws.one_in(4)};
    const SetPtr set =
        merge_all(detail::Halving(coins, range, budget, control).sums(context), scope, 0, control);
    expect(set->error().width() <= budget, "halving keeps to its budget");
    Ints sums = all_coin_sums(coins, cap, range.terms);
    std::erase_if(sums, [&](Int sum) { return sum < range.from; });
    check_set(*set, sums, coins, draws, true);
}

/// The range is one sum, so that each of its ends is needed.
inline void try_one_coin_sum(Draws& draws) {
    Control control;
    detail::Context context{control};
    NearStep problem(draws, draws.between(1, 5), 0);
    Ints& coins = problem.items;
    if (draws.one_in(2)) {
        context.steps.push_back({detail::real(problem.step), 0.2});
    } else {
        coins.insert(coins.begin(), 1 + coins.front() / 16);
    }
    const Int terms = draws.between(1, 6);
    Int sum = 0;
    for (Int i = 0; i < terms; ++i) sum += coins[draws.between(0, coins.size() - 1)];
    const Int budget = sum >> draws.between(5, 14);
    const detail::CoinSums sums(coins, {sum, sum, draws.among({terms, max_total})}, budget,
                                context);
    check_set(*sums.sums(context).merged(coins.size(), sum, budget, context), {sum}, coins, draws,
              true);
}

/// By levels, or by halving with the drawn step.
inline void try_coin_scheme(Draws& draws) {
    Control control;
    NearStep problem(draws, draws.between(1, 3), draws.between(0, 1));
    problem.target = problem.items.back() + draws.scaled(20 * problem.items.front(), 2);
    if (draws.one_in(2)) {
        problem.target = problem.items.back();
        for (std::size_t i = draws.between(0, 20); i > 0; --i)
            problem.target += problem.items[draws.between(0, problem.items.size() - 1)];
    }
    problem.budget = std::max<Int>(problem.target >> draws.between(3, 11), 1);
    detail::Context context{control};
    context.settings.pool = !draws.one_in(4);
    context.steps.push_back(problem.proposal(draws));
    const auto found =
        detail::approximate_unbounded(problem.items, problem.target, problem.budget, context);
    check_answer(detail::counted_sum(problem.items, found.pick(0)), found.bound,
                 all_coin_sums(problem.items, problem.target, max_total).back(), problem);
}

/// True if it was built.
inline bool try_squeezed_tree(Draws& draws) {
    Control control;
    detail::Context context{control};
    NearStep problem(draws, draws.between(8, 16), 0);
    const Int cap = draws.among({problem.target, detail::sum(problem.items)});
    const detail::SqueezedTree tree(problem.items, problem.step, cap, problem.budget, control);
    if (tree.work() == unlimited) return false;
    const int depth = problem.items.size() >= 12 && problem.budget >= 64
                          ? static_cast<int>(draws.between(0, 2))
                          : 0;
    const SetPtr set = merge_all(tree.sums(depth, context).sets, {cap}, 0, control);
    expect(set->error().width() <= problem.budget, "the squeezed tree keeps to its budget");
    check_subset_sums(*set, problem.items, cap, draws);
    return true;
}

/// True if a group was given to the step.
inline bool try_groups_on_a_step(Draws& draws) {
    Control control;
    NearStep problem(draws, draws.between(1, 12), draws.between(0, 3));
    if (draws.one_in(2)) problem.plant_target(draws, 6);
    const auto& [step, items, target, budget] = problem;
    detail::Context context{control};
    context.steps.push_back({detail::real(step), draws.among({1e-3, 0.2})});
    if (draws.one_in(2)) context.steps.push_back({detail::real(step) / 4, 0.2});
    detail::Grouping grouping = detail::grouped_by_size(items, target, budget, context);
    grouping.work = unlimited;
    detail::regroup_by_steps(grouping, items, target, budget, context);
    detail::certify_all(grouping, context);
    const detail::Summands summands = detail::sums_of_groups(grouping, true, context);
    const SetPtr set = summands.merged(items.size(), target, budget, context);
    expect(all_sums(items, target).back() <= closest(summands, target, budget, context).bound,
           "the bound holds");
    expect(set->error().width() <= budget, "groups keep to their budget");
    check_subset_sums(*set, items, target, draws);
    return context.stats.lattice_groups > 0;
}

/// Some items are within the budget, and are set aside.
inline void try_small_items(Draws& draws) {
    Control control;
    NearStep problem(draws, draws.between(1, 6), 0);
    for (std::size_t i = draws.between(1, 4); i > 0; --i)
        problem.items.push_back(1 + draws.up_to(problem.budget));
    std::ranges::sort(problem.items);
    detail::Context context{control};
    check_pick(detail::approximate_pick(problem.items, problem.target, problem.budget, context),
               problem);
}

inline bool try_between_steps(Draws& draws) {
    Control control;
    const NearStep problem(draws, draws.between(2, 10), draws.between(0, 5));
    detail::Context context{control};
    context.steps.push_back(problem.proposal(draws));
    return check_pick(
        detail::between_steps(problem.items, problem.target, problem.budget, 1e7, context),
        problem);
}

template <auto route>
bool try_at_target(Draws& draws) {
    Control control;
    const NearStep problem(draws, draws.between(36, 60), draws.between(0, 5));
    const auto& [step, items, target, budget] = problem;
    detail::Context context{control};
    const auto found = route(items, target - budget, target, 1e6, context);
    if (found)
        check_answer(detail::marked_sum(items, found->pick(0).span()), found->bound, target,
                     problem);
    return found.has_value();
}

inline bool try_few_runs(Draws& draws) {
    Control control;
    const NearStep problem(draws, draws.between(2, 10), draws.between(0, 5));
    return check_pick(
        detail::by_few_runs(problem.items, problem.target, problem.budget, 1e9, control), problem);
}

/// Its bound holds even when it gives no answer.
inline bool try_relaxation(Draws& draws) {
    Control control;
    NearStep problem(draws, draws.between(24, 36), draws.between(0, 3));
    problem.target = problem.items.back() + draws.up_to(2 * problem.items[8]);
    if (draws.one_in(3)) problem.plant_target(draws, 2);
    problem.budget = std::max<Int>(problem.target >> draws.between(8, 12), 1);
    detail::Context context{control};
    context.steps.push_back(problem.proposal(draws));
    detail::Relaxation relaxation(problem.items, problem.target, problem.budget, context);
    const bool has_answer = check_pick(relaxation.solve(1e8), problem);
    expect(all_sums(problem.items, problem.target).back() <= relaxation.bound(), "the bound holds");
    return has_answer;
}

}  // namespace sumfit::trials
