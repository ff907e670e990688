// Bounds the optimum by a step that nearly all items lie close to a multiple of.
//
// The step is only a guess. Both bounds, in weighted.hpp and counted_steps.hpp, are exact for any.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "../../smooth/steps.hpp"
#include "../lattice/counted_steps.hpp"
#include "../lattice/weighted.hpp"
#include "../task.hpp"

namespace sumfit::detail {

inline constexpr std::size_t most_lattice_outliers = 10;

struct LatticeNotes {
    std::optional<Int> bound_without_steps;
    std::size_t scanned = 0;  ///< frequencies in which nothing new was found
    std::vector<double> useless_steps;
};

inline Work lattice_work(Task& task, Control& /*control*/) {
    return task.solve_inner == nullptr ? unlimited : 1e5 + 100 * real(task.instance.items().size());
}

inline void try_common_divisor(Instance& instance, Work effort, Control& control) {
    const Items items = instance.items();
    const Int divisor =
        almost_common_divisor(items, std::min(most_lattice_outliers, items.size() / 4), control);
    if (divisor == 1 || bit_length(items.back() / divisor) > 62) return;
    auto weights = control.vector<std::int64_t>(items.size());
    polled_for(items.size(), 20, control, [&](std::size_t i) {
        weights[i] = items[i] % divisor == 0 ? static_cast<std::int64_t>(items[i] / divisor) : -1;
    });
    try_weights(instance, weights, effort, control);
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

/// The nearest multiples, and -1 for the few values that are much further from theirs.
inline Vector<std::int64_t> nearest_multiples(Items values, double step, Control& control) {
    auto weights = control.vector<std::int64_t>(values.size());
    auto misses = control.vector<double>(values.size());
    polled_for(values.size(), 25, control, [&](std::size_t i) {
        const double multiple = std::min(std::rint(real(values[i]) / step), 0x1p61);
        weights[i] = static_cast<std::int64_t>(multiple);
        misses[i] = std::abs(real(values[i]) - multiple * step);
    });
    Vector<double> ranked = misses;
    const std::size_t outliers = std::min(most_lattice_outliers, (values.size() - 1) / 2);
    const auto usual = ranked.end() - 1 - static_cast<std::ptrdiff_t>(outliers);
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

inline void try_lattice(Task& task, const Lattice& lattice, Work effort, Control& control) {
    Instance& instance = task.instance;
    const auto whole = [](double value) {
        return static_cast<Int>(std::min(std::abs(std::round(value)), 0x1p126));
    };
    if (!task.coins && CountedSteps::suits(instance.items(), whole(lattice.step))) {
        CountedSteps(instance, whole(lattice.step), whole(lattice.origin), control)
            .improve(instance, effort / 16, task.solve_inner, control);
    }
    const std::optional<double> step = step_through_zero(lattice);
    if (instance.done() || !step) return;
    const Vector<std::int64_t> weights = nearest_multiples(task.values(), *step, control);
    try_weights(instance, task.coins ? weights_of_lots(*task.coins->lots, weights) : weights,
                effort, control);
}

inline void run_lattice(Task& task, Work effort, Control& control) {
    Instance& instance = task.instance;
    auto& notes = task.notes<LatticeNotes>();
    if (!notes.bound_without_steps) {
        try_common_divisor(instance, effort, control);
        notes.bound_without_steps = instance.bound();
    }
    const auto frequencies =
        static_cast<std::size_t>(std::clamp(effort / (64 * frequency_work), 0x1p11, 0x1p18));
    if (instance.done() || notes.scanned == frequencies) return;
    const Items amounts =
        task.values().subspan(up_to(task.values(), instance.slack(instance.target())).size());
    for (const Window& window : windows_of(amounts)) {
        const std::optional<double> step = rough_step(window, frequencies, control);
        const std::optional<Lattice> lattice =
            step ? refined(amounts, window, *step, control) : std::nullopt;
        if (!lattice || !leaves_gaps(task, *lattice, amounts)) continue;
        const auto is_alike = [&](double other) {
            return std::abs(other / lattice->step - 1) <= 0.01;
        };
        if (std::ranges::any_of(notes.useless_steps, is_alike)) continue;
        try_lattice(task, *lattice, effort, control);
        // A step that lowered the bound is tried again, as its pick may only need more effort.
        if (instance.bound() == notes.bound_without_steps)
            notes.useless_steps.push_back(lattice->step);
        return;
    }
    notes.scanned = frequencies;
}

}  // namespace sumfit::detail
