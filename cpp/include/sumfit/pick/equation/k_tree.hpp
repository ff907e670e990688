// Looks for one of the many matches among many items, by Wagner's k-tree on leading digits: each
// level joins two lists and keeps the sums that come nearest to their share of the target.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>

#include "near_sums.hpp"

namespace sumfit::detail::equation {

struct TreePlan {
    std::size_t core = 0;    ///< how many of the smallest items it chooses among
    std::size_t length = 0;  ///< of its lists
    Work work = unlimited;
};

/// The cheapest tree in which 2^`spare_bits` matches are expected. Its leaves list all picks of
/// their items. Joining two cancels the bits of both lengths less those of one list, each further
/// level the bits of one list, and the root keeps none.
inline TreePlan plan_tree(const Equation& equation, double spare_bits, Control& control) {
    constexpr double most_item_bits = 900;  // sums must fit a double
    constexpr double most_list_bits = 24;
    constexpr double least_list_bits = 8;
    constexpr double cached_length = 1 << 20;  // a list of this length costs twice as much an entry
    const std::size_t size = equation.size();
    TreePlan best;
    if (equation.bits(size - 1) > most_item_bits) return best;
    auto sums = control.vector<double>(size + 1);
    control.poll(2e4 + 2 * real(size * equation.width()));
    for (std::size_t i = 0; i < size; ++i) sums[i + 1] = sums[i] + value_of(equation.item(i));
    const double target = value_of(equation.target());
    const double side = std::min(target, sums[size] - target);
    if (!(side > 0)) return best;
    const double slack_bits = rough_log2(1 + equation.slack());
    for (std::size_t levels = 2, leaves = 4; leaves * 4 <= size; ++levels, leaves *= 2) {
        for (std::size_t each = 4; each <= 24 && (each - 1) * leaves < size; ++each) {
            const std::size_t core = std::min(size, each * leaves);
            const double items = real(core) / real(leaves);
            const double share = std::min(0.5, side / sums[core]);
            const double entropy =
                -times(share, rough_log2(share)) - times(1 - share, rough_log2(1 - share));
            const double pair_bits = times(2 * items, entropy);
            // The sums of two leaves spread like a bell curve, as if evenly over this many bits.
            const double spread = equation.bits(core * 3 / 4) + rough_log2(2 * items) / 2;
            const double missing = spread + spare_bits - slack_bits - pair_bits;
            const double list_bits = std::max({missing / real(levels - 1), items, least_list_bits});
            if (list_bits > std::min(most_list_bits, pair_bits - 2)) continue;
            const double length = rough_exp2(list_bits);
            const double entries = real(leaves) * (rough_exp2(items) + length);
            const Work each_entry = near_sum_work * std::min(2.0, 1 + length / cached_length);
            const Work work = times(entries, each_entry) + real(leaves) / 2 * sampling_work;
            if (work < best.work) best = {core, static_cast<std::size_t>(length) + 1, work};
        }
    }
    best.work += 10 * real(size * equation.width());
    return best;
}

class KTree {
public:
    /// `plan` has finite work. Each `seed` deals the items to the leaves in another way.
    KTree(const Equation& equation, const TreePlan& plan, std::uint64_t seed, Control& control)
        : equation_(&equation),
          control_(&control),
          length_(plan.length),
          order_(control.vector<std::size_t>(plan.core)),
          shares_(control.vector<std::int64_t>(plan.core * equation.width())),
          marks_(control.buffer<std::uint8_t>(equation.size())) {
        double core_sum = 0;
        for (std::size_t i = 0; i < plan.core; ++i) {
            core_sum += value_of(equation.item(i));
            order_[i] = i;
            std::swap(order_[i], order_[scramble(seed << 32 | i) % (i + 1)]);
        }
        Tally missing(equation.target(), control);
        polled_for(equation.size() - plan.core, 10 * real(equation.width()), control,
                   [&](std::size_t done) {
                       const std::size_t i = equation.size() - 1 - done;
                       if (missing.value() - value_of(equation.item(i)) < core_sum / 2) return;
                       missing.subtract(equation.item(i));
                       marks_[i] = 1;
                   });
        share_out(missing, std::min(1.0, missing.value() / core_sum));
    }

    /// The pick that seems nearest to the target from below. It has not been added up again.
    std::optional<Marks> nearest_pick() && {
        const NearSums left = sums_of(0, order_.size() / 2);
        const NearSums right = sums_of(order_.size() / 2, order_.size());
        const auto others = right.entries();
        std::size_t end = others.size();
        std::optional<std::pair<NearSums::Entry, NearSums::Entry>> best;
        double best_excess = -unlimited;
        polled_for(left.entries().size(), 10, *control_, [&](std::size_t i) {
            const NearSums::Entry& own = left.entries()[i];
            while (end > 0 && own.excess + others[end - 1].excess > 0) --end;
            if (end == 0 || own.excess + others[end - 1].excess <= best_excess) return;
            best_excess = own.excess + others[end - 1].excess;
            best = {own, others[end - 1]};
        });
        if (!best) return {};
        const auto take = [&](std::size_t position) { marks_[order_[position]] = 1; };
        left.read(best->first, take);
        right.read(best->second, take);
        return std::move(marks_);
    }

private:
    std::span<std::int64_t> share(std::size_t position) {
        return std::span(shares_).subspan(position * equation_->width(), equation_->width());
    }

    /// Each item's share is about `fraction` of it, and they add up to exactly what is `missing`.
    void share_out(Tally& missing, double fraction) {
        for (std::size_t position = 1; position < order_.size(); ++position) {
            const Digits item = equation_->item(order_[position]);
            double rest = 0;
            for (std::size_t i = item.size(); i-- > 0;) {
                rest = rest * radix + times(fraction, real(item[i]));
                share(position)[i] = static_cast<std::int64_t>(rest);
                rest -= real(share(position)[i]);
            }
            missing.subtract(share(position));
        }
        std::ranges::copy(missing.digits(), share(0).begin());
    }

    NearSums sums_of(std::size_t first, std::size_t end) {
        if (end - first == 1)
            return {first, equation_->item(order_[first]), share(first), *control_};
        const std::size_t middle = (first + end) / 2;
        const NearSums left = sums_of(first, middle);
        return NearSums::join(left, sums_of(middle, end), length_, *control_);
    }

    const Equation* equation_;
    Control* control_;
    std::size_t length_;
    Vector<std::size_t> order_;    // the item at each position of the core
    Vector<std::int64_t> shares_;  // digits, by position
    Marks marks_;
};

}  // namespace sumfit::detail::equation
