// Searches for a pick among items with a pattern, whose sums a small core cannot reach: two
// wanderers go at random through the picks of half the items each, and their sums meet in the
// middle.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>

#include "closest_pair.hpp"
#include "oddness.hpp"
#include "rounding.hpp"

namespace sumfit::detail {

inline constexpr Work wandered_sum_work = 40;  // making one sum, and sieving it
inline constexpr std::size_t most_wandered_steps = 1 << 21;

/// Each step takes or leaves one item, towards the aim. The same arguments give the same steps.
class Wanderer {
public:
    /// `pool` has the oddest items first. `aim` is from 0 to below their sum.
    Wanderer(Items pool, Int aim, std::uint64_t seed, Control& control)
        : pool_(pool),
          aim_(aim),
          state_(scramble(seed)),
          octaves_(std::max<std::uint64_t>(std::bit_width(pool.size()), fewest_odd_bits + 1) -
                   fewest_odd_bits),
          order_(positions_from(0, pool.size(), control)),
          place_(order_) {
        while (total_ <= aim_) step();
        control.poll(wandered_sum_work * real(pool.size()));
    }

    /// Half of the steps try an odd item first. Each octave of their ranks has the same chance.
    Int step() {
        const std::uint64_t bits = scramble(++state_);
        const bool leaves = total_ > aim_;
        const std::size_t any =
            leaves ? below(bits, taken_) : taken_ + below(bits, pool_.size() - taken_);
        const std::size_t ranks = std::size_t{1}
                                  << (fewest_odd_bits + ((bits & 0xFF) * octaves_ >> 8));
        const std::size_t odd = place_[below(bits << 24, std::min(ranks, pool_.size()))];
        const std::size_t from = (bits & 0x100) != 0 && (odd < taken_) == leaves ? odd : any;
        const std::size_t to = leaves ? --taken_ : taken_++;
        total_ += leaves ? -pool_[order_[from]] : pool_[order_[from]];
        std::swap(order_[from], order_[to]);
        place_[order_[from]] = from;
        place_[order_[to]] = to;
        return total_;
    }

    [[nodiscard]] std::span<const std::size_t> taken() const { return {order_.data(), taken_}; }

private:
    static constexpr std::uint64_t fewest_odd_bits = 2;

    static std::size_t below(std::uint64_t bits, std::size_t count) {
        return static_cast<std::size_t>(UInt{bits} * count >> 64);
    }

    Items pool_;
    Int aim_;
    std::uint64_t state_;
    std::uint64_t octaves_;
    Vector<std::size_t> order_;  // the taken items, and then the others
    Vector<std::size_t> place_;  // of each item in that order
    std::size_t taken_ = 0;
    Int total_ = 0;
};

class TwoWanderers {
public:
    /// There are at least two items, and `target` is below their sum. `order` is by oddness.
    TwoWanderers(Items items, Int target, std::span<const std::size_t> order, std::uint64_t seed,
                 Control& control)
        : control_(&control),
          seed_(seed),
          places_{control.vector<std::size_t>(), control.vector<std::size_t>()},
          pools_{control.vector<Int>(), control.vector<Int>()} {
        polled_for(order.size(), 10, control, [&](std::size_t rank) {
            const std::size_t side = (rank + scramble(seed + rank / 2)) % 2;
            places_[side].push_back(order[rank]);
            pools_[side].push_back(items[order[rank]]);
        });
        const double share = real(target) / real(sum(items));
        for (std::size_t side = 0; side < 2; ++side) {
            const Int whole = sum(pools_[side]);
            aims_[side] = std::min(static_cast<Int>(share * real(whole)), whole - 1);
        }
    }

    /// The largest pick in (limit - gap, limit] that `length` steps of each make.
    [[nodiscard]] std::optional<Vector<std::size_t>> meet(std::size_t length, Int limit,
                                                          Int gap) const {
        Buffer<Int> sums = control_->buffer<Int>(2 * length);
        for (std::size_t side = 0; side < 2; ++side) {
            Wanderer wanderer = start(side);
            polled_for(length, wandered_sum_work, *control_,
                       [&](std::size_t i) { sums[side * length + i] = wanderer.step(); });
        }
        Sorting sorting{unlimited};
        const Meeting<Int> met = closest_pair(sums.span().first(length), sums.span().last(length),
                                              limit, gap, sorting, *control_);
        control_->poll(sorted_sum_work * real(sorting.count));
        if (met.total() < 0) return std::nullopt;
        auto taken = control_->vector<std::size_t>();
        for (std::size_t side = 0; side < 2; ++side) {
            Wanderer wanderer = start(side);
            for (std::size_t i = 1; wanderer.step() != (side == 0 ? met.left : met.right); ++i) {
                if (i % 4096 == 0) control_->poll(4096 * wandered_sum_work / 2);
            }
            for (const std::size_t i : wanderer.taken()) taken.push_back(places_[side][i]);
        }
        return taken;
    }

private:
    [[nodiscard]] Wanderer start(std::size_t side) const {
        return {pools_[side], aims_[side], 2 * seed_ + side, *control_};
    }

    Control* control_;
    std::uint64_t seed_;
    std::array<Vector<std::size_t>, 2> places_;
    std::array<Vector<Int>, 2> pools_;
    std::array<Int, 2> aims_{};
};

}  // namespace sumfit::detail
