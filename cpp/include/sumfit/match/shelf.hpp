// The amounts that a match is picked from, and what bounds alone say about the picks among them.
#pragma once

#include <algorithm>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>

#include "../kernel/control.hpp"
#include "../kernel/integer.hpp"

namespace sumfit::detail::match {

using Count = std::int64_t;

/// Asks for the picks of `fewest` to `most` items whose sum is in [low, high].
struct Query {
    Int low;
    Int high;
    Count fewest;
    Count most;
    bool fewest_first;
};

/// What is still to be picked: `fewest` to `most` items from `position` on, whose sum lies in
/// [high - width, high]. The width is the shelf's.
struct Need {
    Int high;
    Count fewest;
    Count most;
    std::size_t position;
};

/// A match is a list of these, one for each amount that it uses.
struct Take {
    std::size_t position;
    Count copies;

    auto operator<=>(const Take&) const = default;
};

inline std::uint64_t scramble_both_words(UInt bits) {
    const auto high = static_cast<std::uint64_t>(bits >> 64);
    return scramble(static_cast<std::uint64_t>(bits) + high * 0x9E3779B97F4A7C15);
}

/// The point nearest to `from`, on the way to `anchor`, at which `holds` is true. It is true at
/// `anchor`, and changes once at most in between. O(log distance moved).
template <class Test>
Count nearest_holding(Count from, Count anchor, const Test& holds) {
    if (from == anchor || holds(from)) return from;
    const Count direction = anchor > from ? 1 : -1;
    Count failed = 0;
    Count held = (anchor - from) * direction;
    for (Count stride = 1; held - failed > 1;) {
        const Count probe = failed + std::min(stride, (held - failed) / 2);
        (holds(from + direction * probe) ? held : failed) = probe;
        stride = std::min(2 * stride, held);
    }
    return from + direction * held;
}

/// Distinct amounts of either sign with their stock, at positions in order of falling magnitude.
/// The amounts from any position on are thus one stretch of the ascending order, so the least and
/// the greatest sum of k of them are differences of prefix sums.
class Shelf {
public:
    static constexpr Count max_units = Count{1} << 60;
    static constexpr Int max_magnitude = Int{1} << 124;

    /// `values` ascend strictly and every stock is positive. In all there are at most max_units
    /// items, whose magnitudes add up to at most max_magnitude.
    Shelf(std::span<const Int> values, std::span<const Count> stock, Int width, Control& control)
        : width_(width),
          slots_(control.buffer<Slot>(values.size() + 1)),
          ranks_(control.buffer<Rank>(values.size() + 1)),
          unit_sums_(control.buffer<Int>(0)) {
        if (stock.size() != values.size() || width < 0) {
            throw std::invalid_argument("a match needs a stock for each value, and a window");
        }
        rank(values, stock, control);
        arrange(control);
    }

    [[nodiscard]] std::size_t size() const { return slots_.size() - 1; }
    [[nodiscard]] Int width() const { return width_; }
    [[nodiscard]] Int value(std::size_t position) const { return slots_[position].value; }
    [[nodiscard]] Count stock(std::size_t position) const { return slots_[position].stock; }
    /// Where the amount at `position` stood in the constructor's `values`.
    [[nodiscard]] std::size_t index(std::size_t position) const {
        return value(position) < 0 ? slots_[position].left : right(position) - 1;
    }
    /// How many items there are from `position` on.
    [[nodiscard]] Count units(std::size_t position) const {
        return ranks_[right(position)].units - ranks_[slots_[position].left].units;
    }

    /// The least and the greatest sum of a pick that has the count which `need` asks for.
    [[nodiscard]] Int least(const Need& need) const {
        return least(need.position, count_for_least(need));
    }
    [[nodiscard]] Int greatest(const Need& need) const {
        return greatest(need.position, count_for_greatest(need));
    }

    /// Narrows the need to the counts whose range of sums meets its window. False if ranges or
    /// divisibility prove that nothing meets it; when no item is left to pick, true is exact.
    bool tighten(Need& need) const {
        need.fewest = std::max<Count>(need.fewest, 0);
        need.most = std::min(need.most, units(need.position));
        if (need.fewest > need.most) return false;
        const auto low_enough = [&](Count k) { return least(need.position, k) <= need.high; };
        const auto high_enough = [&](Count k) {
            return greatest(need.position, k) >= need.high - width_;
        };
        if (!narrow(need.fewest, need.most, count_for_least(need), low_enough) ||
            !narrow(need.fewest, need.most, count_for_greatest(need), high_enough)) {
            return false;
        }
        const Slot& slot = slots_[need.position];
        return need.fewest == need.most ? meets_multiple(need.high - least(need), slot.step)
                                        : meets_multiple(need.high, slot.divisor);
    }

    /// The rest of `need` once `copies` of its first amount are taken.
    [[nodiscard]] Need after(const Need& need, Count copies) const {
        return {need.high - copies * value(need.position), std::max<Count>(need.fewest - copies, 0),
                std::min(need.most - copies, units(need.position + 1)), need.position + 1};
    }

    /// Sets [low, high] to hold every number of copies of its first amount that a tightened need
    /// can take. False if there is none.
    bool copies_range(const Need& need, Count& low, Count& high) const {
        const Count later = units(need.position + 1);
        low = std::max<Count>(need.fewest - later, 0);
        high = std::min(stock(need.position), need.most);
        if (high - low < 2) return true;
        const auto from_near_end = [&](Count k) { return std::min(k, stock(need.position)); };
        const auto from_far_end = [&](Count k) { return std::max<Count>(k - later, 0); };
        const auto low_enough = [&](Count copies) {
            const Need rest = after(need, copies);
            return least(rest) <= rest.high;
        };
        const auto high_enough = [&](Count copies) {
            const Need rest = after(need, copies);
            return greatest(rest) >= rest.high - width_;
        };
        const bool negative = value(need.position) < 0;
        const Count small = count_for_least(need);
        const Count large = count_for_greatest(need);
        const Count in_least = negative ? from_near_end(small) : from_far_end(small);
        const Count in_greatest = negative ? from_far_end(large) : from_near_end(large);
        return narrow(low, high, in_least, low_enough) &&
               narrow(low, high, std::clamp(in_greatest, low, high), high_enough);
    }

    /// Skips the leading amounts that are too large for a tightened need, which has room for an
    /// item.
    [[nodiscard]] std::size_t first_usable(const Need& need) const {
        const Need others{0, std::max<Count>(need.fewest - 1, 0), need.most - 1, need.position};
        const Int room = need.high - least(others);
        const auto may_stop = [&](Count at) {
            const auto position = static_cast<std::size_t>(at);
            const bool negative_so_far = slots_[position + 1].left != slots_[need.position].left;
            return negative_so_far || value(position) <= room;
        };
        return static_cast<std::size_t>(nearest_holding(static_cast<Count>(need.position),
                                                        static_cast<Count>(size() - 1), may_stop));
    }

private:
    struct Slot {
        Int value;
        Int divisor;  // of all amounts from here on
        Int step;     // the divisor of their differences
        Count stock;
        std::size_t left;  // the rank of the lowest of them
    };
    struct Rank {
        Int value;
        Int sum;      // of all items of lower rank
        Count units;  // how many those are
    };

    // Up to this many copies an amount on average, a prefix sum is kept for every item.
    static constexpr Count expanded_copies = 4;

    /// Shrinks [low, high] to where `holds`, which is an interval that has `anchor` or is empty.
    template <class Test>
    static bool narrow(Count& low, Count& high, Count anchor, const Test& holds) {
        if (!holds(anchor)) return false;
        low = nearest_holding(low, anchor, holds);
        high = nearest_holding(high, anchor, holds);
        return true;
    }

    void rank(std::span<const Int> values, std::span<const Count> stock, Control& control) {
        Int room = max_magnitude;
        polled_for(size(), 20, control, [&](std::size_t i) {
            const Rank& below = ranks_[i];
            if (stock[i] < 1 || stock[i] > max_units - below.units ||
                magnitude(values[i]) > (stock[i] == 1 ? room : room / stock[i]) ||
                (i > 0 && values[i] <= values[i - 1])) {
                throw std::invalid_argument("the values to match are unsorted or too large");
            }
            room -= magnitude(values[i]) * stock[i];
            ranks_[i].value = values[i];
            ranks_[i + 1] = {0, below.sum + values[i] * stock[i], below.units + stock[i]};
            if (values[i] < 0) negative_units_ += stock[i];
        });
        const Count all = ranks_[size()].units;
        if (all > expanded_copies * static_cast<Count>(size() + 256)) return;
        unit_sums_ = control.buffer<Int>(static_cast<std::size_t>(all) + 1);
        std::size_t unit = 0;
        polled_for(size(), 10, control, [&](std::size_t i) {
            for (Count copy = 0; copy < stock[i]; ++copy, ++unit) {
                unit_sums_[unit + 1] = unit_sums_[unit] + values[i];
            }
        });
    }

    void arrange(Control& control) {
        std::size_t left = 0;
        polled_for(size(), 10, control, [&](std::size_t position) {
            const std::size_t last = left + size() - position - 1;
            const bool negative = ranks_[left].value + ranks_[last].value < 0;
            const std::size_t taken = negative ? left : last;
            const Count stock = ranks_[taken + 1].units - ranks_[taken].units;
            slots_[position] = {ranks_[taken].value, 0, 0, stock, left};
            if (negative) ++left;
        });
        slots_[size()].left = left;
        polled_for(size(), 20, control, [&](std::size_t done) {
            Slot& slot = slots_[size() - 1 - done];
            const Slot& next = slots_[size() - done];
            const Int difference = done == 0 ? 0 : magnitude(slot.value - next.value);
            slot.divisor = next.divisor == 1 ? 1 : gcd(magnitude(slot.value), next.divisor);
            slot.step = next.step == 1 ? 1 : gcd(difference, next.step);
        });
    }

    [[nodiscard]] std::size_t right(std::size_t position) const {
        return slots_[position].left + size() - position;
    }

    /// The sum of the `count` lowest items of the whole shelf.
    [[nodiscard]] Int lowest(Count count) const {
        if (unit_sums_.size() != 0) return unit_sums_[static_cast<std::size_t>(count)];
        const Rank& rank = *(std::ranges::upper_bound(ranks_.span(), count, {}, &Rank::units) - 1);
        return rank.sum + (count - rank.units) * rank.value;
    }

    [[nodiscard]] Int least(std::size_t position, Count count) const {
        const Rank& start = ranks_[slots_[position].left];
        return lowest(start.units + count) - start.sum;
    }
    [[nodiscard]] Int greatest(std::size_t position, Count count) const {
        const Rank& end = ranks_[right(position)];
        return end.sum - lowest(end.units - count);
    }

    [[nodiscard]] Count count_for_least(const Need& need) const {
        const Count negatives = negative_units_ - ranks_[slots_[need.position].left].units;
        return std::clamp(negatives, need.fewest, need.most);
    }
    [[nodiscard]] Count count_for_greatest(const Need& need) const {
        const Count others = ranks_[right(need.position)].units - negative_units_;
        return std::clamp(others, need.fewest, need.most);
    }

    [[nodiscard]] bool meets_multiple(Int high, Int divisor) const {
        return divisor <= width_ + 1 || high - floor_div(high, divisor) * divisor <= width_;
    }

    Int width_;
    Buffer<Slot> slots_;  // by position
    Buffer<Rank> ranks_;  // in ascending order
    Buffer<Int> unit_sums_;
    Count negative_units_ = 0;
};

}  // namespace sumfit::detail::match
