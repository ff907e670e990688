// Guesses, in floating point, a lattice that nearly all amounts lie close to.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <numbers>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "spectrum.hpp"

namespace sumfit::detail {

struct Lattice {
    double step;
    double origin;  ///< one of its points, among the amounts
    double typical_miss;
};

using Window = std::vector<double>;
inline constexpr std::size_t smallest_window = 16;

/// Amounts around the median, from wide to narrow, so that one spans a handy number of steps.
inline std::vector<Window> windows_of(Items amounts) {
    constexpr std::size_t size = 64;
    std::vector<Window> windows;
    const std::size_t middle = amounts.size() / 2;
    for (std::size_t stride = 3 * amounts.size() / (4 * size);; stride /= 16) {
        stride = std::max<std::size_t>(stride, 1);
        const std::size_t reach = stride * size / 2;
        Window& window = windows.emplace_back();
        for (std::size_t i = middle - std::min(middle, reach);
             i < std::min(middle + reach, amounts.size()); i += stride) {
            window.push_back(real(amounts[i]));
        }
        if (stride == 1) break;
    }
    const std::span<const double> last = windows.back();
    if (last.size() > 2 * smallest_window) {
        std::size_t start = 0;
        const auto width = [&](std::size_t i) { return last[i + smallest_window] - last[i]; };
        for (std::size_t i = 1; i + smallest_window < last.size(); ++i)
            start = width(i) < width(start) ? i : start;
        const auto closest = last.subspan(start, smallest_window);
        Window narrowest(closest.begin(), closest.end());  // `last` ends as `windows` grows
        windows.push_back(std::move(narrowest));
    }
    return windows;
}

/// The window's period, if one stands out. Steps down to 4 / `frequencies` of its span are seen.
inline std::optional<double> rough_step(const Window& window, std::size_t frequencies,
                                        Control& control) {
    constexpr double padding = 4;  // frequencies to a peak's width
    if (window.size() < smallest_window || window.back() <= window.front()) return std::nullopt;
    const double unit = padding * (window.back() - window.front());
    std::vector<double> points;
    points.reserve(window.size());
    for (const double amount : window) points.push_back((amount - window.front()) / unit);
    const double coherent = window.size() > 2 * smallest_window ? 0.7 : 0.85;  // seldom by chance
    const std::optional<double> frequency = fundamental(points, frequencies, coherent, control);
    return frequency ? std::optional(unit / *frequency) : std::nullopt;
}

inline double median(std::vector<double> values) {
    const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
    std::nth_element(values.begin(), middle, values.end());
    return *middle;
}

/// Fits a line through the `offsets` from the lattice's origin. False if they do not lie on it.
inline bool refit(Lattice& lattice, const std::vector<double>& offsets) {
    const double step = lattice.step;
    std::vector<double> misses;
    misses.reserve(offsets.size());
    for (const double offset : offsets)
        misses.push_back(std::abs(offset - std::rint(offset / step) * step));
    const auto close = std::ranges::count_if(misses, [&](double miss) { return miss < step / 4; });
    if (offsets.empty() || real(close) < 0.8 * real(offsets.size())) return false;
    lattice.typical_miss = median(misses);
    // A distant stray would tilt the line, so it must be about as close as the others are.
    const double allowed = std::min(step / 4, 10 * lattice.typical_miss + step * 1e-6);
    double count = 0;
    double mean_multiple = 0;
    double mean_rest = 0;
    double spread = 0;
    double covariance = 0;
    for (std::size_t i = 0; i < offsets.size(); ++i) {
        if (misses[i] >= allowed) continue;
        const double multiple = std::rint(offsets[i] / step);
        const double rest = offsets[i] - multiple * step;
        const double deviation = multiple - mean_multiple;
        mean_multiple += deviation / ++count;
        mean_rest += (rest - mean_rest) / count;
        spread += deviation * (multiple - mean_multiple);
        covariance += deviation * (rest - mean_rest);
    }
    if (spread == 0) return false;
    lattice.step += covariance / spread;
    lattice.origin += mean_rest - mean_multiple * covariance / spread;
    return true;
}

/// Fits a line through ever wider circles of amounts.
inline std::optional<Lattice> refined(Items amounts, const Window& window, double step,
                                      Control& control) {
    constexpr std::size_t sample_size = 2048;
    std::vector<double> sample = window;
    for (std::size_t i = 0; i < amounts.size(); i += amounts.size() / sample_size + 1)
        sample.push_back(real(amounts[i]));
    Lattice lattice{step, window[window.size() / 2], 0};
    std::complex<double> turns;
    for (const double amount : window) turns += turned((amount - lattice.origin) / step);
    lattice.origin += step * std::arg(turns) / (2 * std::numbers::pi);
    double radius = window.back() - window.front();
    for (int last_circles = 2; last_circles > 0; radius *= 4) {  // the second drops strays
        std::vector<double> offsets;
        for (const double amount : sample) {
            if (std::abs(amount - lattice.origin) <= radius)
                offsets.push_back(amount - lattice.origin);
        }
        control.poll(real(sample.size()) + 30 * real(offsets.size()));
        if (offsets.size() == sample.size()) --last_circles;
        if (!refit(lattice, offsets)) return std::nullopt;
    }
    return lattice;
}

}  // namespace sumfit::detail
