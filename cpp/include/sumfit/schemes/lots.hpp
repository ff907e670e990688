// Coins as items to take or leave. Any count is a sum of distinct powers of two, so the items are
// lots of 1, 2, 4, ... copies of each coin.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>

#include "../kernel/control.hpp"
#include "../sets/marks.hpp"

namespace sumfit::detail {

/// The copies of each coin.
using Counts = Vector<Int>;

inline Int counted_sum(Items coins, const Counts& counts) {
    Int total = 0;
    for (std::size_t i = 0; i < std::min(coins.size(), counts.size()); ++i)
        total += counts[i] == 0 ? 0 : coins[i] * counts[i];
    return total;
}

class CoinLots {
public:
    /// Whether the lots add up to no more than max_total.
    static bool fit(Items coins, Int target) {
        return target <= max_total / 2 / Int{std::max<std::size_t>(coins.size(), 1)};
    }

    /// With a stride, the lots come from a sample: good for picks, and not for bounds. With both
    /// ends in it, a sample adds up to the target whenever all the coins do.
    CoinLots(Items coins, Int target, std::size_t stride, Control& control)
        : coin_count_(coins.size()),
          items_(control.vector<Int>()),
          origins_(control.vector<Origin>()) {
        coins = up_to(coins, target);
        auto sample = control.vector<std::size_t>();
        for (std::size_t i = 0; i + 1 < coins.size() + stride; i += stride)
            sample.push_back(std::min(i, coins.size() - 1));
        // The doubled lots ascend too, so merging them in as they are made keeps the order.
        Int total = 0;
        for (std::size_t fresh = 0, doubled = 0;;) {
            const bool has_double = doubled < items_.size() && items_[doubled] <= target / 2;
            if (fresh < sample.size() &&
                (!has_double || coins[sample[fresh]] <= 2 * items_[doubled])) {
                items_.push_back(coins[sample[fresh]]);
                origins_.push_back({static_cast<std::uint32_t>(sample[fresh++]), 0});
            } else if (has_double) {
                items_.push_back(2 * items_[doubled]);
                origins_.push_back({origins_[doubled].coin, origins_[doubled].level + 1});
                ++doubled;
            } else {
                break;
            }
            if (items_.back() > max_total - total)
                throw std::invalid_argument(
                    "twice the target times the number of values passes 2^126");
            total += items_.back();
            if (items_.size() % 4096 == 0) control.poll(4096 * 15);
        }
    }

    struct Origin {
        std::uint32_t coin;
        int level;  ///< the lot has 2^level copies
    };

    [[nodiscard]] Items items() const { return items_; }
    [[nodiscard]] std::span<const Origin> origins() const { return origins_; }

    [[nodiscard]] Counts counts_of(std::span<const std::uint8_t> marks,
                                   const Control& control) const {
        Counts counts = control.vector<Int>(coin_count_);
        for (std::size_t i = 0; i < marks.size(); ++i)
            counts[origins_[i].coin] += Int{marks[i]} << origins_[i].level;
        return counts;
    }

    [[nodiscard]] Marks marks_of(const Counts& counts, const Control& control) const {
        Marks marks = control.buffer<std::uint8_t>(items_.size());
        for (std::size_t i = 0; i < marks.size(); ++i) {
            const auto [coin, level] = origins_[i];
            marks[i] = coin < counts.size() && ((counts[coin] >> level) & 1) != 0 ? 1 : 0;
        }
        return marks;
    }

private:
    std::size_t coin_count_;
    Vector<Int> items_;
    Vector<Origin> origins_;
};

/// Making lots of very many coins takes long, and a sample of them gives about as good a pick.
inline std::size_t sampling_stride(Items coins) {
    constexpr std::size_t sample_size = 1024;
    return coins.size() > 4 * sample_size ? coins.size() / sample_size : 1;
}

}  // namespace sumfit::detail
