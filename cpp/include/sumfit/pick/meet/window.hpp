// Meets in the middle within one window of left-hand sums. It counts no work: threads may match
// windows that turn out not to be needed, and the count must not depend on that.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "../../sets/closest_pair.hpp"

namespace sumfit::detail {

/// The sums of one entry from each of two sorted lists, listed a window at a time.
template <class T>
struct PairSums {
    std::span<const T> outer;
    std::span<const T> inner;

    [[nodiscard]] T largest() const { return outer.back() + inner.back(); }

    /// Writes the sums in [low, high] to `out`, and sets `before` to the largest one below `low`,
    /// or -1. Returns how many there are, or more than out.size() if they do not fit.
    std::size_t list(T low, T high, std::span<T> out, T& before, Control& control) const {
        before = -1;
        std::size_t count = 0;
        std::size_t start = inner.size();
        for (std::size_t i = 0; i < outer.size() && outer[i] <= high; ++i) {
            const T base = outer[i];
            while (start > 0 && base + inner[start - 1] >= low) --start;
            if (start > 0) before = std::max(before, base + inner[start - 1]);
            for (std::size_t j = start; j < inner.size() && base + inner[j] <= high; ++j) {
                if (count == out.size()) return count + 1;
                out[count++] = base + inner[j];
            }
            if (i % 16384 == 16383) control.check();
        }
        return count;
    }
};

template <class T>
struct WindowResult {
    Meeting<T> best;
    std::size_t listed = 0;
    std::size_t sorted = 0;
    bool overfull = false;
};

/// The best total in (limit - gap, limit] whose left-hand sum is in [low, high].
template <class T>
WindowResult<T> match_window(PairSums<T> left, PairSums<T> right, T low, T high, T limit, T gap,
                             Sorting sorting, std::span<T> scratch, Control& control) {
    const std::size_t room = scratch.size() / 2 - 1;
    T before_left = 0;
    T before_right = 0;
    const std::size_t lefts = left.list(low, high, scratch.first(room), before_left, control);
    if (lefts == 0) return {};
    const std::span<T> spare = scratch.last(room + 1);
    std::size_t rights =
        right.list(limit - high, limit - low, spare.first(room), before_right, control);
    if (rights == 0) {
        // Clustered sums: however many there are on the left, only the largest counts.
        left.list(high + 1, high, {}, before_left, control);
        if (before_right < 0) return {};
        return {{before_left, before_right}};
    }
    if (lefts > room || rights > room) return {{}, room, 0, true};
    if (before_right >= 0) spare[rights++] = before_right;

    // So many sums are likely to meet far more closely than a wide gap asks, and sieve far better.
    const T likely = std::max<T>((high - low) / static_cast<T>(256 * (lefts + rights)), 1);
    Meeting<T> best = closest_pair(scratch.first(lefts), spare.first(rights), limit,
                                   std::min(gap, likely), sorting, control);
    if (best.total() < 0 && likely < gap) {
        best =
            closest_pair(scratch.first(lefts), spare.first(rights), limit, gap, sorting, control);
    }
    return {best, std::max(lefts, rights), sorting.count};
}

}  // namespace sumfit::detail
