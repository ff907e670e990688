// Bounds the optimum by a step that nearly all items lie close to a multiple of.
//
// The step is only a guess. The bounds in lattice/ are exact for any.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "../../smooth/rounded_lattice.hpp"
#include "../copies.hpp"
#include "../lattice/counted_steps.hpp"
#include "../lattice/divisors.hpp"

namespace sumfit::detail {

struct LatticeNotes {
    DivisorNotes divisors;
    bool step_has_helped = false;
    std::size_t scanned = 0;  ///< frequencies in which nothing new was found
    std::vector<double> useless_steps;
};

inline Work lattice_work(Task& task, Control& /*control*/) {
    constexpr double most_sampled = 4096;  // for the spectrum, which costs the most for each item
    if (task.solve_inner == nullptr) return unlimited;
    const double size = real(task.instance.items().size());
    return 1e5 + 50 * size + 200 * std::min(real(task.values().size()), most_sampled);
}

/// Whether the step is wider than the slack, and than what a typical pick's items miss by.
inline bool leaves_gaps(const Task& task, const Lattice& lattice, Items amounts) {
    const Int target = task.instance.target();
    if (lattice.step < real(task.instance.slack(target)) + 1.5) return false;
    double count = real(target) * real(amounts.size()) / real(sum(amounts));
    if (!task.coins) count = std::min(count, real(amounts.size()) - count);
    return count * lattice.typical_miss <= lattice.step / 2;
}

/// A lattice that misses zero by a simple fraction of its step is part of a finer one.
inline std::optional<double> step_through_zero(const Lattice& lattice) {
    constexpr int most_subdivisions = 32;
    const double steps = lattice.origin / lattice.step;
    int parts = 1;
    while (parts < most_subdivisions && std::abs(steps * parts - std::round(steps * parts)) >= 0.1)
        ++parts;
    const double multiple = std::round(steps * (parts == most_subdivisions ? 1 : parts));
    return 0 < multiple && multiple < 0x1p50 ? std::optional(lattice.origin / multiple)
                                             : std::nullopt;
}

/// The nearest multiples, and -1 for those of the `suspects` furthest from theirs that are much
/// further than the rest.
inline Vector<std::int64_t> nearest_multiples(Items values, double step, std::size_t suspects,
                                              Control& control) {
    auto weights = control.vector<std::int64_t>(values.size());
    auto misses = control.vector<double>(values.size());
    polled_for(values.size(), 25, control, [&](std::size_t i) {
        const double multiple = std::min(std::rint(real(values[i]) / step), 0x1p61);
        weights[i] = static_cast<std::int64_t>(multiple);
        misses[i] = std::abs(real(values[i]) - multiple * step);
    });
    Vector<double> ranked = misses;
    const auto usual = ranked.end() - 1 - static_cast<std::ptrdiff_t>(suspects);
    std::nth_element(ranked.begin(), usual, ranked.end());
    for (std::size_t i = 0; i < values.size(); ++i) {
        if (misses[i] > 4 * *usual) weights[i] = -1;
    }
    return weights;
}

inline Vector<std::int64_t> weights_of_lots(const CoinLots& lots,
                                            const Vector<std::int64_t>& weights) {
    Vector<std::int64_t> scaled(weights.get_allocator());
    for (const auto [coin, level] : lots.origins()) {
        scaled.push_back(static_cast<std::int64_t>(
            std::clamp(std::ldexp(real(weights[coin]), level), -1.0, 0x1p61)));
    }
    return scaled;
}

/// False if `effort` was too little for the copies of the coins.
inline bool try_counted_steps(Task& task, const Lattice& lattice, Work effort, Control& control) {
    const auto whole = [](double value) {
        return static_cast<Int>(std::min(std::abs(std::round(value)), 0x1p126));
    };
    const auto improve = [&](Instance& instance) {
        if (!CountedSteps::suits(instance.items(), whole(lattice.step))) return;
        CountedSteps(instance, whole(lattice.step), whole(lattice.origin), control)
            .improve(instance, effort / 16, task.solve_inner, control);
    };
    if (!task.coins) {
        improve(task.instance);
        return true;
    }
    const Items coins = task.values();
    const Int fitting = task.instance.bound() / coins.front();
    if (100 * real(fitting) * real(coins.size()) > std::min(effort, 1e10)) return false;
    if (const auto copies = static_cast<std::size_t>(fitting); can_copy(coins, copies))
        task.instance.tighten(solve_on_copies(task, {copies, 0}, control, improve));
    return true;
}

/// Strays are as many as `effort` can list the sums of. False if that left some out.
inline bool try_multiples(Task& task, double step, Work effort, Control& control) {
    const std::size_t most = (task.values().size() - 1) / 3;
    for (std::size_t suspects = most;; suspects /= 4) {
        auto weights = nearest_multiples(task.values(), step, suspects, control);
        if (task.coins) weights = weights_of_lots(*task.coins->lots, weights);
        if (try_weights(task.instance, weights, effort, control)) return suspects == most;
        if (suspects == 0) return false;
        suspects = std::min(suspects, static_cast<std::size_t>(std::ranges::count(weights, -1)));
    }
}

/// False if more effort might do more.
inline bool try_lattice(Task& task, const Lattice& lattice, Work effort, Control& control) {
    bool is_whole = task.coins || try_counted_steps(task, lattice, effort, control);
    if (const auto step = step_through_zero(lattice); step && !task.done())
        is_whole = try_multiples(task, *step, effort, control);
    if (task.coins && !task.done() && !try_counted_steps(task, lattice, effort, control))
        return false;
    return is_whole;
}

/// The `values` with one for each stretch that is no wider than `slack`.
inline Vector<Int> distinct_amounts(Items values, Int slack, Control& control) {
    auto amounts = control.vector<Int>();
    polled_for(values.size(), 3, control, [&](std::size_t i) {
        if (amounts.empty() || values[i] - amounts.back() > slack) amounts.push_back(values[i]);
    });
    return amounts;
}

/// False if the lattice is of no use, or is known to be.
inline bool try_new_lattice(Task& task, const Lattice& lattice, Items amounts, Work effort,
                            Control& control) {
    auto& notes = task.notes<LatticeNotes>();
    const auto is_alike = [&](double other) { return std::abs(other / lattice.step - 1) <= 0.01; };
    if (!leaves_gaps(task, lattice, amounts) || std::ranges::any_of(notes.useless_steps, is_alike))
        return false;
    const Int bound = task.instance.bound();
    const bool is_whole = try_lattice(task, lattice, effort, control);
    // A step that lowered the bound is tried again, as its pick may only need more effort.
    notes.step_has_helped = notes.step_has_helped || task.instance.bound() < bound;
    if (is_whole && !notes.step_has_helped) notes.useless_steps.push_back(lattice.step);
    return true;
}

inline void run_lattice(Task& task, Work effort, Control& control) {
    Instance& instance = task.instance;
    auto& notes = task.notes<LatticeNotes>();
    try_common_divisors(instance, notes.divisors, effort, control);
    const auto frequencies =
        static_cast<std::size_t>(std::clamp(effort / (64 * frequency_work), 0x1p11, 0x1p18));
    if (instance.done() || notes.scanned == frequencies) return;
    const Int slack = instance.slack(instance.target());
    const Items amounts = task.values().subspan(up_to(task.values(), slack).size());
    const auto tries = [&](const std::optional<Lattice>& lattice) {
        return lattice && try_new_lattice(task, *lattice, amounts, effort, control);
    };
    const auto tries_spectrum_of = [&](Items seen) {
        return std::ranges::any_of(windows_of(seen), [&](const Window& window) {
            const std::optional<double> step = rough_step(window, frequencies, control);
            return step && tries(refined(seen, window, *step, control));
        });
    };
    if (tries_spectrum_of(amounts)) return;
    const Vector<Int> distinct = distinct_amounts(amounts, slack, control);
    if (tries(rounded_lattice(distinct, control))) return;
    if (2 * distinct.size() <= amounts.size() && tries_spectrum_of(distinct)) return;
    notes.scanned = frequencies;
}

}  // namespace sumfit::detail
