// The engines that a problem small enough for brute force never reaches by itself.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <vector>

#include "../../cpp/tests/pick_trials.hpp"
#include "matches.hpp"
#include "trial.hpp"

namespace sumfit::trials {

/// Lattice reduction and the k-tree need many wide items, so the target is a known sum.
inline void try_seekers(Trial& trial) {
    const bool is_tree = trial.one_in(2);
    const Ints items =
        draw_items(trial, is_tree ? trial.between(64, 300) : trial.between(32, 44),
                   is_tree ? trial.among({41, 44, 110}) : trial.among({36, 63, 118}));
    const int rarity = trial.among({2, 3, 8});
    Int target = 0;
    for (const Int item : items) target += trial.one_in(rarity) ? item : 0;
    trial.show("items", items);
    trial.show("target", target);
    Control control({.threads = 1});
    detail::Instance instance(items, target, trial.among({0.0, 0.0, 0x1p-50}), control);
    if (instance.done()) return;
    detail::Task task{.instance = instance, .solve_inner = detail::solve_inner};
    detail::engine_named(is_tree ? "k-tree" : "lll")
        .run(task, trial.among({1e5, 1e6, 1e7}), control);
    expect(detail::marked_sum(instance.items(), instance.marks()) == instance.total(),
           "the total is that of the marks");
    expect(instance.total() <= target, "the pick is within the target");
    expect(instance.bound() == target, "no pick passes the bound");
}

/// It runs only by name, and its pick may pass the target.
inline void try_fft(Trial& trial) {
    const bool is_exact = trial.one_in(3);
    const Ints items = draw_items(trial, trial.between(1, 18), is_exact ? 8 : draw_width(trial));
    const Int target = trial.up_to(detail::sum(items));
    const Share eps = is_exact ? Share{} : draw_eps(trial, 10, false);
    trial.show("items", items);
    trial.show("target", target);
    Control control({.threads = 1});
    detail::Instance instance(items, target, eps.real(), control);
    detail::take_largest_first(instance, control);
    if (instance.done()) return;
    detail::Task task{.instance = instance, .solve_inner = detail::solve_inner};
    detail::engine_named("fft").run(task, unlimited, control);
    const Int total = detail::marked_sum(instance.items(), task.weak_marks->span());
    expect(optimum(items, target) <= instance.bound(), "no pick passes the bound");
    expect(instance.bound() - total <= eps.of(instance.bound()), "the gap is within eps");
    expect(total - target <= eps.of(target), "the overshoot is within eps");
}

/// The matcher, at a pace that gives its scout turns at once.
inline void try_scout(Trial& trial) {
    namespace match = detail::match;
    MatchCall call = draw_match_call(trial);
    call.settings.distinct = true;
    Stocked amounts = told_apart(call, call.stock);
    std::erase_if(amounts, [](const auto& each) { return each.second == 0; });
    std::ranges::sort(amounts);
    if (amounts.empty()) return;
    std::vector<match::Count> stock;
    call.values.clear();
    for (const auto& [amount, copies] : amounts) {
        call.values.push_back(amount);
        stock.push_back(static_cast<match::Count>(copies));
    }
    call.stock.assign(stock.begin(), stock.end());
    call.settings.counts = call.stock;
    show_call(trial, call);

    const MatchSettings& settings = call.settings;
    const match::Query query{call.target - settings.tolerance, call.target + settings.tolerance,
                             match::capped(settings.min_items),
                             match::capped(settings.max_items.value_or(match::countless)),
                             settings.max_items.has_value()};
    Control control({.threads = 1});
    match::Matcher matcher(call.values, stock, query, control, {100, 0, 1e5, 1});
    std::vector<Match> found;
    while (!matcher.finished() && found.size() < 50) {
        if (!trial.one_in(3)) control.poll(100);
        if (!matcher.advance()) continue;
        std::vector<match::Take> takes(matcher.match().begin(), matcher.match().end());
        found.push_back(match::checked_match(takes, call.values, query, control));
    }
    std::map<Int, Int> unseen = matches_by_length(call);
    check_matches(found, call, unseen);
    expect(!matcher.finished() || unseen.empty(), "no match is lost");
}

inline void any_rare_engine(Trial& trial) {
    trial.among({try_seekers, try_fft, try_fft, try_scout, try_scout})(trial);
}

}  // namespace sumfit::trials
