// Rounds items to scale * h1 * ... * hd with few scales (Lemma 6).
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <stdexcept>
#include <utility>
#include <vector>

#include "../sets/rounding.hpp"
#include "products.hpp"
#include "scale_search.hpp"

namespace sumfit {

struct SmoothShape {
    std::vector<FactorRange> leading;  ///< the range of each factor but the last
    std::int64_t largest_last = std::numeric_limits<std::int64_t>::max();
    /// Items that this many scales leave over are rounded plainly: their leading factors are 1.
    std::size_t most_scales = std::numeric_limits<std::size_t>::max();
};

struct SmoothRounding {
    std::size_t factor_count;
    std::vector<Int> scales;
    Vector<std::size_t> scale_of;  ///< for each item, its place in `scales`
    Vector<std::int64_t> factors;  ///< for each item, a row of factor_count
    Vector<Int> values;            ///< for each item, its scale times its factors
};

namespace detail {

class SmoothRounder {
public:
    SmoothRounder(Items items, Int tolerance, std::size_t factor_count, Control& control)
        : items_(items),
          tolerance_(tolerance),
          control_(&control),
          left_(positions_from(0, items.size(), control)),
          result_{factor_count,
                  {},
                  control.vector<std::size_t>(items.size()),
                  control.vector<std::int64_t>(items.size() * factor_count),
                  control.vector<Int>(items.size())} {}

    /// Takes the best scale for the items left, again and again.
    void cover(const Products& products, std::size_t most_scales) {
        constexpr int most_misses = 16;  // in a row; by then whole scales are too far apart
        bool look_everywhere = true;
        int misses = 0;
        for (std::size_t window = 0;
             !left_.empty() && result_.scales.size() < most_scales && misses < most_misses;
             ++window) {
            auto values = control_->vector<double>();
            for (const std::size_t i : left_) values.push_back(static_cast<double>(items_[i]));
            const ScaleSearch search(values, static_cast<double>(tolerance_), products, *control_);
            const auto by_chance = products.density() * static_cast<double>(left_.size());
            std::size_t taken = take(search.best(look_everywhere, window), &products);
            if (taken == 0) taken = take(search.fitting_largest(), &products);
            misses = taken == 0 ? misses + 1 : 0;
            // Only a share far above chance shows structure that is worth another transform.
            look_everywhere = static_cast<double>(taken) > 2 * by_chance + 64;
        }
    }

    SmoothRounding finish() && {
        auto rest = control_->vector<Int>();
        for (const std::size_t i : left_) rest.push_back(items_[i]);
        take(std::max(common_divisor(rest, *control_), 2 * tolerance_ + 1), nullptr);
        return std::move(result_);
    }

private:
    /// Gives `scale` to the items within tolerance of a product, or of any multiple if there are no
    /// products. This exact test is all that soundness rests on; the search only proposes.
    std::size_t take(Int scale, const Products* products) {
        const std::size_t taken = std::erase_if(left_, [&](std::size_t i) {
            control_->poll(40);
            const Int multiple = (items_[i] + scale / 2) / scale;
            if (magnitude(items_[i] - multiple * scale) > tolerance_) return false;
            if (!fits_word(multiple)) throw std::invalid_argument("the tolerance is too small");
            const auto product = static_cast<std::int64_t>(multiple);
            const auto row =
                std::span(result_.factors).subspan(i * result_.factor_count, result_.factor_count);
            if (products == nullptr) {
                std::fill(row.begin(), row.end(), 1);
                row.back() = product;
            } else if (!products->factorise(product, row)) {
                return false;
            }
            result_.scale_of[i] = result_.scales.size();
            result_.values[i] = multiple * scale;
            return true;
        });
        if (taken > 0) result_.scales.push_back(scale);
        return taken;
    }

    Items items_;
    Int tolerance_;
    Control* control_;
    Vector<std::size_t> left_;
    SmoothRounding result_;
};

}  // namespace detail

/// Rounds each item by at most `tolerance`. Scales are integers from about 2 to 4 tolerances, so
/// they can be placed well only when the tolerance is above largest item / tolerance: shift small
/// items left first. Time and memory are near linear in the items and in that quotient.
inline SmoothRounding smooth_round(Items items, Int tolerance, const SmoothShape& shape,
                                   Control& control) {
    detail::check_items(items, control);
    detail::check_at_least(tolerance, 0, "the tolerance");
    tolerance = std::min(tolerance, max_total / 8);
    detail::SmoothRounder rounder(items, tolerance, shape.leading.size() + 1, control);
    if (!items.empty() && !shape.leading.empty() && shape.most_scales > 0 && tolerance > 0) {
        const detail::Products products(shape.leading, shape.largest_last,
                                        items.back() / (2 * tolerance) + 1, control);
        rounder.cover(products, shape.most_scales);
    }
    return std::move(rounder).finish();
}

}  // namespace sumfit
