// Approximate divisors: steps that many items are near multiples of.
//
// Many distinct items either have dense sums or lie near such a step. It is only a proposal: what
// rounding to it costs is measured by whoever uses it.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "steps.hpp"

namespace sumfit::detail {

struct Step {
    double length;
    double miss_share;  ///< its items miss a multiple by no more than this share of themselves

    [[nodiscard]] double miss(double item) const {
        return item - std::rint(item / length) * length;
    }
    [[nodiscard]] bool holds(Int item) const {
        const double amount = real(item);
        return amount > length / 2 &&
               std::abs(miss(amount)) <= std::min(miss_share * amount, length / 4);
    }
    [[nodiscard]] Int whole() const { return static_cast<Int>(std::round(length)); }
    [[nodiscard]] Int nearest(Int item) const { return (item + whole() / 2) / whole() * whole(); }
};

/// Fits multiples of about `length` to the items near them, and measures how near they are. It goes
/// by quartiles, which strays do not move.
inline std::optional<Step> fitted_step(Items items, double length) {
    constexpr std::size_t sample_size = 512;
    constexpr double stray = 3;  // times the spread between the quartiles
    Step step{length, 1};
    for (int pass = 0; pass < 2; ++pass) {
        std::vector<double> shares;
        for (std::size_t i = 0; i < items.size(); i += items.size() / sample_size + 1) {
            if (step.holds(items[i])) shares.push_back(step.miss(real(items[i])) / real(items[i]));
        }
        if (shares.size() < smallest_window / 2) return std::nullopt;
        std::ranges::sort(shares);
        const double low = shares[shares.size() / 4];
        const double high = shares[shares.size() * 3 / 4];
        step = {step.length * (1 + (low + high) / 2), stray * (high - low) + 0x1p-48};
    }
    return step;
}

/// The part of `step` that the items miss least, counted in that part. A lattice that misses zero,
/// or that has a finer one beside it, lies near the multiples of such a part.
inline std::optional<Step> best_part(Items items, const Window& window, double step,
                                     std::size_t most_parts, Control& control) {
    constexpr double poor_miss = 0.08;  // of a step; chance gives 0.25
    constexpr double clearly = 0.75;
    std::vector<double> phases;
    for (const double item : window) phases.push_back(item / step - std::floor(item / step));
    // A quarter may be strays, so misses count only up to a point.
    const auto missing = [&](double parts) {
        double misses = 0;
        std::size_t strays = 0;
        for (std::size_t i = 0; i < phases.size(); ++i) {
            const double miss = std::abs(phases[i] * parts - std::rint(phases[i] * parts));
            misses += std::min(miss, 2 * poor_miss);
            if (miss > 2 * poor_miss && ++strays > 2 + i / 4) return unlimited;
        }
        return misses / real(phases.size());
    };
    std::optional<Step> best;
    for (std::size_t first = 1; first <= most_parts; first *= 2) {
        std::pair<double, std::size_t> least{poor_miss, 0};
        polled_for(std::min(first, most_parts + 1 - first), 30, control, [&](std::size_t i) {
            least = std::min(least, {missing(real(first + i)), first + i});
        });
        if (least.second == 0) continue;
        const std::optional<Step> part = fitted_step(items, step / real(least.second));
        if (part &&
            (!best || part->miss_share / part->length < clearly * best->miss_share / best->length))
            best = part;
    }
    return best;
}

/// The size of the items around the median, if they are so alike that each is one step long.
inline std::optional<Step> alike_step(Items items) {
    constexpr double alike = 1.0 / 256;
    const double middle = real(items[items.size() / 2]);
    const double spread = real(items[items.size() * 5 / 8] - items[items.size() * 3 / 8]);
    return spread <= alike * middle ? fitted_step(items, middle) : std::nullopt;
}

/// A step of at least `shortest` for the items around the median.
inline std::optional<Step> median_step(Items items, double shortest, std::size_t frequencies,
                                       Control& control) {
    for (const Window& window : windows_of(items)) {
        const std::optional<double> rough = rough_step(window, frequencies, control);
        if (!rough) continue;
        // Items of another kind may lie further out, so the fit may have to stay near the window.
        std::optional<Lattice> lattice = refined(items, window, *rough, control);
        const std::size_t first = up_to(items, static_cast<Int>(window.front())).size();
        const std::size_t last = up_to(items, static_cast<Int>(window.back())).size();
        if (!lattice)
            lattice = refined(items.subspan(first, last - first), window, *rough, control);
        if (!lattice) continue;
        const auto most_parts =
            static_cast<std::size_t>(std::min(lattice->step / shortest, real(frequencies) / 8));
        if (auto step = best_part(items, window, lattice->step, most_parts, control)) return step;
    }
    return alike_step(items);
}

/// A step for most of the items, then one for most of the rest, and so on.
inline std::vector<Step> near_divisors(Items items, double shortest, Work effort,
                                       Control& control) {
    constexpr std::size_t most_steps = 3;
    const auto frequencies =
        static_cast<std::size_t>(std::clamp(effort / (8 * frequency_work), 0x1p11, 0x1p20));
    std::vector<Step> steps;
    auto rest = control.vector<Int>();
    while (steps.size() < most_steps && items.size() >= smallest_window) {
        const std::optional<Step> step = median_step(items, shortest, frequencies, control);
        if (!step) break;
        steps.push_back(*step);
        auto strays = control.vector<Int>();
        polled_for(items.size(), 15, control, [&](std::size_t i) {
            if (!step->holds(items[i])) strays.push_back(items[i]);
        });
        rest = std::move(strays);
        items = rest;
    }
    return steps;
}

}  // namespace sumfit::detail
