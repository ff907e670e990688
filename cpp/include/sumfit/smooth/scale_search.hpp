// Proposes the scale that puts the most items near a product: step 2 of Lemma 6.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <span>

#include "../kernel/bitset.hpp"
#include "../kernel/convolution.hpp"
#include "products.hpp"

namespace sumfit::detail {

/// Scales run over one octave from twice the tolerance. On a logarithmic grid a scale is a shift,
/// so the votes for all of them are the cross-correlation of the items with the products.
class ScaleSearch {
public:
    /// `items` is ascending and not empty.
    ScaleSearch(std::span<const double> items, double tolerance, const Products& products,
                Control& control)
        : items_(items),
          tolerance_(tolerance),
          lowest_(2 * tolerance),
          cell_(std::min(tolerance / items.back(), 1.0 / 32)),
          products_(&products),
          control_(&control) {}

    /// The best scale of the whole octave, or of the window with this number. On items without
    /// structure the best of a window is nearly as good, and needs no transform. Windows are far
    /// apart, since the items that one leaves are near no product in its neighbours either.
    [[nodiscard]] Int best(bool whole_octave, std::size_t window) const {
        const double cells =
            std::clamp(window_votes / static_cast<double>(items_.size()), 32.0, 65536.0);
        if (cells * cell_ >= 1) return best_between(lowest_, 2 * lowest_);
        if (!whole_octave) {
            const double place = std::fmod(real(window) * std::numbers::phi, 1.0);
            const double start = lowest_ * (1 + place * windows_span);
            return best_between(start, start * (1 + cells * cell_));
        }
        const double peak = correlation_peak();
        return best_between(peak * (1 - 8 * cell_), peak * (1 + 8 * cell_));
    }

    /// A scale that fits the largest item, if any product is small enough.
    [[nodiscard]] Int fitting_largest() const {
        std::int64_t product = largest_product();
        while (product > 1 && !products_->contains(product)) --product;
        return to_scale(items_.back() / static_cast<double>(product));
    }

private:
    static constexpr double window_votes = 1 << 22;  // about 4 ms
    static constexpr double windows_span = 1.0 / 8;  // larger scales are near fewer items

    static Int to_scale(double scale) {
        return std::max<Int>(static_cast<Int>(std::round(scale)), 1);
    }

    [[nodiscard]] std::int64_t largest_product() const {
        return std::min(products_->largest(),
                        static_cast<std::int64_t>(items_.back() / lowest_) + 1);
    }

    /// Only the top two octaves vote: smaller items are near a product at almost any shift.
    [[nodiscard]] double correlation_peak() const {
        const double largest = items_.back();
        const double smallest = *std::lower_bound(items_.begin(), items_.end(), largest / 4);
        const double step = 2 * cell_;  // the width of the largest item's tolerance
        const auto steps = [&](double ratio) {
            return static_cast<std::size_t>(std::log(ratio) / step);
        };

        Bitset item_logs(steps(largest / smallest) + 1, *control_);
        polled_for(items_.size(), 20, *control_, [&](std::size_t i) {
            if (items_[i] >= smallest) item_logs.set(steps(items_[i] / smallest));
        });
        const std::int64_t top = largest_product();
        const auto bottom =
            std::max<std::int64_t>(static_cast<std::int64_t>(smallest / (2 * lowest_)), 1);
        const auto reversed_log = [&](std::int64_t product) {
            return steps(static_cast<double>(top) / static_cast<double>(product));
        };
        Bitset product_logs(reversed_log(bottom) + 1, *control_);
        polled_for(static_cast<std::size_t>(top - bottom + 1), 5, *control_, [&](std::size_t i) {
            const std::int64_t product = bottom + static_cast<std::int64_t>(i);
            if (products_->contains(product)) product_logs.set(reversed_log(product));
        });

        // Shift s stands for the scale origin * exp(s * step). Both logarithms were rounded down,
        // so the votes for one scale are spread over two neighbouring shifts.
        const auto votes = convolve_counts(item_logs.words(), product_logs.words(), *control_);
        const double origin = smallest / static_cast<double>(top);
        const std::size_t first =
            std::min(steps(std::max(lowest_ / origin, 1.0)), votes.size() - 2);
        std::size_t peak = first;
        polled_for(std::min(steps(2), votes.size() - 1 - first), 1, *control_, [&](std::size_t i) {
            if (votes[first + i] + votes[first + i + 1] > votes[peak] + votes[peak + 1]) {
                peak = first + i;
            }
        });
        return origin * std::exp((static_cast<double>(peak) + 1.5) * step);
    }

    /// Counts the votes directly, and returns the middle of the best stretch of scales.
    [[nodiscard]] Int best_between(double low, double high) const {
        const double width = low * cell_ / 4;
        const double cells = std::ceil((high - low) / width);
        const auto cell_of = [&](double scale) {
            return static_cast<std::size_t>(std::clamp((scale - low) / width, 0.0, cells));
        };
        auto change = control_->buffer<std::int32_t>(static_cast<std::size_t>(cells) + 1);
        for (const double item : items_) {
            const auto first = static_cast<std::int64_t>((item - tolerance_) / high) + 1;
            const auto last = static_cast<std::int64_t>((item + tolerance_) / low);
            for (std::int64_t product = first; product <= last; ++product) {
                if (!products_->contains(product)) continue;
                const double inverse = 1 / static_cast<double>(product);
                ++change[cell_of((item - tolerance_) * inverse + width / 2)];
                --change[cell_of((item + tolerance_) * inverse + width / 2)];
            }
            control_->poll(10 + 2 * static_cast<Work>(std::max<std::int64_t>(last - first, 0)));
        }
        std::int32_t votes = 0;
        std::int32_t most = 0;
        std::size_t start = 0;
        std::size_t end = 0;
        for (std::size_t i = 0; i < change.size(); ++i) {
            votes += change[i];
            if (votes > most) start = end = i;
            most = std::max(most, votes);
            if (votes == most && i == end) ++end;
        }
        return to_scale(low + width * static_cast<double>(start + end) / 2);
    }

    std::span<const double> items_;
    double tolerance_;
    double lowest_;
    double cell_;  // the largest item's tolerance, as a share of it
    const Products* products_;
    Control* control_;
};

}  // namespace sumfit::detail
