// Exchanges items of a choice for others, to be rid of repeats and to bring its sum into a window.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "../kernel/control.hpp"
#include "marks.hpp"

namespace sumfit::detail {

/// Among many items, most items have near equals or else most sums of two have other pairs.
class Exchanger {
public:
    /// The aim is a sum from `low` to `high`.
    Exchanger(Items items, Int low, Int high, Control& control)
        : items_(items),
          low_(low),
          high_(high),
          control_(&control),
          marks_(control.buffer<std::uint8_t>(items.size())),
          taken_(control.vector<std::size_t>()) {}

    /// A subset, which may miss the aim. It gives up once exchanges stop helping, or after
    /// `effort`.
    [[nodiscard]] Marks from(std::span<const std::size_t> chosen, Work effort) && {
        constexpr int most_failures = 64;
        auto repeats = control_->vector<std::size_t>();
        for (const std::size_t place : chosen) {
            if (marks_[place] != 0) {
                repeats.push_back(place);
            } else {
                take(place);
            }
        }
        const Int near_enough = (high_ - low_) / Int{8 * repeats.size() + 1};
        Int meant = total_;
        for (const std::size_t place : repeats) {
            meant += items_[place];
            add_near(meant - total_, near_enough);
        }
        const Work limit = control_->work() + effort;
        const auto goes_on = [&] {
            return (total_ < low_ || total_ > high_) && control_->work() < limit;
        };
        for (std::size_t i = 0; i < taken_.size() && goes_on(); ++i) exchange_one(taken_[i]);
        for (int failures = 0; failures < most_failures && taken_.size() >= 2 && goes_on();)
            failures = exchange_two() ? 0 : failures + 1;
        return std::move(marks_);
    }

private:
    struct Walk {
        std::size_t middle = 0;
        std::size_t below = 0;
        std::size_t above = 0;
    };
    struct Pair {
        std::size_t smaller = 0;
        std::size_t larger = 0;
        Int miss = max_total;
    };

    [[nodiscard]] Int aim() const { return low_ + (high_ - low_) / 2; }

    void take(std::size_t place) {
        marks_[place] = 1;
        total_ += items_[place];
        taken_.push_back(place);
    }

    std::size_t drop_any() {
        std::swap(taken_[scramble(++drops_) % taken_.size()], taken_.back());
        const std::size_t place = taken_.back();
        taken_.pop_back();
        marks_[place] = 0;
        total_ -= items_[place];
        return place;
    }

    /// Adds about `amount`, by swapping one item for two. Each that is tried stays if it is no use.
    void add_near(Int amount, Int near_enough) {
        constexpr int tries = 8;
        for (int i = 0; i < tries; ++i) {
            const std::size_t out = drop_any();
            const Pair pair = free_pair(amount + items_[out], near_enough);
            if ((pair.miss >> (2 * i) <= near_enough && pair.miss < max_total) ||
                (i + 1 == tries && pair.miss < magnitude(amount))) {
                take(pair.smaller);
                take(pair.larger);
                return;
            }
            take(out);
        }
    }

    void exchange_one(std::size_t& place) {
        const Int wanted = items_[place] + (aim() - total_);
        const std::size_t middle = up_to(items_, wanted).size();
        // Far from the aim, every item wants the same end, so the walk goes on from where it was.
        if (middle != walk_.middle) walk_ = {middle, middle, middle};
        const std::size_t before = walk_.above - walk_.below;
        while (walk_.above < items_.size() && marks_[walk_.above] != 0) ++walk_.above;
        while (walk_.below > 0 && marks_[walk_.below - 1] != 0) --walk_.below;
        control_->poll(100 + real(walk_.above - walk_.below - before) / 2);
        std::size_t best = place;
        for (const std::size_t i : {walk_.below - 1, walk_.above}) {
            if (i < items_.size() && marks_[i] == 0 &&
                magnitude(items_[i] - wanted) < magnitude(items_[best] - wanted))
                best = i;
        }
        total_ += items_[best] - items_[place];
        marks_[std::exchange(place, best)] = 0;
        marks_[best] = 1;
    }

    /// Whether it brought the sum closer.
    bool exchange_two() {
        const Int miss = magnitude(aim() - total_);
        const Pair old{drop_any(), drop_any(), miss};
        const Pair pair = free_pair(aim() - total_, (high_ - low_) / 2);
        const Pair& better = pair.miss < old.miss ? pair : old;
        take(better.smaller);
        take(better.larger);
        return pair.miss < old.miss;
    }

    /// Walks outwards from half of `wanted`.
    [[nodiscard]] Pair free_pair(Int wanted, Int near_enough) const {
        constexpr std::size_t most_steps = 1 << 14;
        Pair best;
        if (items_.size() < 2) return best;
        std::size_t larger =
            std::clamp<std::size_t>(up_to(items_, wanted / 2).size(), 1, items_.size() - 1);
        std::size_t smaller = larger - 1;  // wraps past size() at the bottom
        std::size_t steps = 0;
        for (; smaller < larger && larger < items_.size() && steps < most_steps &&
               best.miss > near_enough;
             ++steps) {
            const Int excess = items_[smaller] + items_[larger] - wanted;
            if (marks_[smaller] == 0 && marks_[larger] == 0 && magnitude(excess) < best.miss)
                best = {smaller, larger, magnitude(excess)};
            if (marks_[smaller] != 0 || (marks_[larger] == 0 && excess > 0)) {
                --smaller;
            } else {
                ++larger;
            }
        }
        control_->poll(100 + 5 * real(steps));
        return best;
    }

    Items items_;
    Int low_;
    Int high_;
    Control* control_;
    Marks marks_;
    Vector<std::size_t> taken_;
    Int total_ = 0;
    Walk walk_;
    std::uint64_t drops_ = 0;
};

}  // namespace sumfit::detail
