// Guesses a step that amounts are rounded multiples of, as prices times a rate are. This is
// Euclid's algorithm with errors, so it sees steps that are too fine for the spectrum.
#pragma once

#include <algorithm>
#include <cmath>
#include <compare>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "steps.hpp"

namespace sumfit::detail {

/// A sum of amounts with signs, and how far it may be from a multiple of the step.
struct NearMultiple {
    double value;
    double error;

    auto operator<=>(const NearMultiple&) const = default;
};

/// All that comes up as each number is reduced by the next smaller, until one is left. Ascending.
inline std::vector<NearMultiple> remainders_of(std::vector<NearMultiple> level) {
    std::vector<NearMultiple> all;
    while (!level.empty()) {
        std::sort(level.begin(), level.end());
        all.insert(all.end(), level.begin(), level.end());
        std::vector<NearMultiple> next;
        for (std::size_t i = 1; i < level.size(); ++i) {
            const auto [value, error] = level[i - 1];
            const NearMultiple rest{std::abs(std::remainder(level[i].value, value)),
                                    level[i].error + std::rint(level[i].value / value) * error};
            if (rest.value > 4 * rest.error) next.push_back(rest);
        }
        if (!next.empty()) next.push_back(level.front());
        level = std::move(next);
    }
    std::sort(all.begin(), all.end());
    return all;
}

/// `amounts` are distinct.
inline std::optional<Lattice> rounded_lattice(Items amounts, Control& control) {
    constexpr std::size_t sample_size = 48;
    constexpr double rounding = 0x1p-51;  // of a few operations on doubles
    constexpr double clearly = 16;        // times the doubt, which a step must be
    if (amounts.size() < smallest_window) return std::nullopt;
    control.poll(3e4);
    std::vector<NearMultiple> sample;
    for (std::size_t i = 0; i < amounts.size(); i += amounts.size() / sample_size + 1)
        sample.push_back({real(amounts[i]), 1 + rounding * real(amounts[i])});
    const std::vector<NearMultiple> remainders = remainders_of(sample);
    NearMultiple step = remainders.front();
    for (const auto [value, error] : remainders) {
        const double count = std::rint(value / step.value);
        if (clearly * (error + count * step.error) > step.value) continue;
        if (error < count * step.error) step = {value / count, error / count};
    }
    const auto misses = [&](NearMultiple each) {
        const double doubt = each.error + each.value / step.value * step.error;
        return clearly * doubt > step.value ||
               std::abs(std::remainder(each.value, step.value)) > doubt;
    };
    if (std::ranges::any_of(sample, misses)) return std::nullopt;
    return Lattice{step.value, sample.back().value, sample.back().error};
}

}  // namespace sumfit::detail
