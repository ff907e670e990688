// The lowest frequency at which some points nearly all have the same phase.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <numbers>
#include <optional>
#include <span>
#include <vector>

#include "../kernel/control.hpp"
#include "../kernel/integer.hpp"

namespace sumfit::detail {

inline constexpr Work frequency_work = 8;  // scanning one frequency

inline std::complex<double> turned(double turns) {
    return std::polar(1.0, 2 * std::numbers::pi * (turns - std::floor(turns)));
}

/// From 0 to 1: how well the points agree in phase, at `frequency` turns for each unit.
inline double coherence(std::span<const double> points, double frequency) {
    std::complex<double> all;
    for (const double point : points) all += turned(point * frequency);
    return std::abs(all) / real(points.size());
}

/// The coherence of a few of the points at frequencies 0, 1, 2, ..., a block at a time. There are
/// too few points for a transform to pay.
class CoherenceScan {
public:
    static constexpr std::size_t block = 128;

    explicit CoherenceScan(std::span<const double> points)
        : waves_(std::min(points.size(), most_points)) {
        for (std::size_t i = 0; i < waves_.size(); ++i) {
            Wave& wave = waves_[i];
            const double point = points[(2 * i + 1) * points.size() / (2 * waves_.size())];
            const std::complex<double> one = turned(point);
            for (std::size_t j = 0; j < block; ++j, wave.stride = times(wave.stride, one)) {
                wave.cosines[j] = static_cast<float>(wave.stride.real());
                wave.sines[j] = static_cast<float>(wave.stride.imag());
            }
        }
    }

    /// The squares of the next block's coherences.
    std::array<float, block> next() {
        std::array<float, block> across{};
        std::array<float, block> up{};
        for (Wave& wave : waves_) {
            const auto x = static_cast<float>(wave.start.real() / real(waves_.size()));
            const auto y = static_cast<float>(wave.start.imag() / real(waves_.size()));
            for (std::size_t j = 0; j < block; ++j) {
                across[j] += x * wave.cosines[j] - y * wave.sines[j];
                up[j] += x * wave.sines[j] + y * wave.cosines[j];
            }
            wave.start = times(wave.start, wave.stride);
        }
        for (std::size_t j = 0; j < block; ++j) across[j] = across[j] * across[j] + up[j] * up[j];
        return across;
    }

private:
    static constexpr std::size_t most_points = 24;  // one in 400 frequencies gets 0.5 by chance

    struct Wave {
        std::array<float, block> cosines{};
        std::array<float, block> sines{};
        std::complex<double> start{1};
        std::complex<double> stride{1};
    };

    /// Spelt out, because operator* spends time on infinities.
    static std::complex<double> times(std::complex<double> a, std::complex<double> b) {
        return {a.real() * b.real() - a.imag() * b.imag(),
                a.real() * b.imag() + a.imag() * b.real()};
    }

    std::vector<Wave> waves_;
};

/// The whole frequency below `end` of the first peak of at least `least` that is about as strong as
/// any. Harmonics are about as strong as the fundamental, which comes first.
inline std::optional<double> fundamental(std::span<const double> points, std::size_t end,
                                         double least, Control& control) {
    constexpr double nearly = 0.9;
    constexpr float promising = 0.5F * 0.5F;
    constexpr float main_lobe = 0.7F * 0.7F;
    CoherenceScan scan(points);
    std::optional<double> best;
    double strongest = least * nearly;
    bool is_past_main_lobe = false;
    std::array<float, 2> before{1, 1};
    std::size_t looks = 16 + end / 128;  // clustered points are promising almost everywhere
    for (std::size_t first = 0; first < end && looks > 0 && strongest < nearly;
         first += CoherenceScan::block) {
        control.poll(frequency_work * CoherenceScan::block);
        double frequency = real(first) - 1;
        for (const float square : scan.next()) {
            const bool is_peak =
                before[1] >= promising && before[1] >= before[0] && before[1] > square;
            if (is_peak && is_past_main_lobe && looks > 0 && strongest < nearly) {
                --looks;
                control.poll(30 * real(points.size()));
                if (const double strength = coherence(points, frequency);
                    strength * nearly > strongest) {
                    strongest = strength;
                    best = frequency;
                }
            }
            is_past_main_lobe = is_past_main_lobe || before[1] < main_lobe;
            before = {before[1], square};
            ++frequency;
        }
    }
    return best;
}

}  // namespace sumfit::detail
