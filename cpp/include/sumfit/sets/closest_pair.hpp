// The pair from two unsorted lists of sums that comes closest to a limit. It counts no work.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

#include "../kernel/control.hpp"
#include "../kernel/integer.hpp"

namespace sumfit::detail {

template <class T>
struct Meeting {
    T left = 0;
    T right = -1;
    [[nodiscard]] T total() const { return left + right; }
};

/// A hashed bitmap of intervals of `gap` values. It may hold a value that is in none of them.
template <class T>
class IntervalFilter {
public:
    IntervalFilter(std::size_t intervals, T gap, std::uint64_t multiplier, const Control& control)
        : gap_(gap),
          multiplier_(multiplier),
          cell_bits_(gap == 1 ? 0 : std::min<int>(bit_length(gap) + 3, 8 * sizeof(T) - 2)),
          hash_shift_(std::countl_zero(std::uint64_t{16} * intervals | 64)),
          words_(control.buffer<std::uint64_t>(std::size_t{1} << (58 - hash_shift_))) {}

    void add_from(T start) {
        mark(start);
        if (((start + gap_ - 1) >> cell_bits_) != (start >> cell_bits_)) mark(start + gap_ - 1);
    }
    [[nodiscard]] bool may_hold(T value) const {
        const std::uint64_t bit = hash(value);
        return ((words_[bit / 64] >> (bit % 64)) & 1) != 0;
    }

private:
    [[nodiscard]] std::uint64_t hash(T value) const {
        const T cell = value >> cell_bits_;
        auto folded = static_cast<std::uint64_t>(cell);
        if constexpr (sizeof(T) > 8) folded += 0x2545F491 * static_cast<std::uint64_t>(cell >> 64);
        return (folded * multiplier_) >> hash_shift_;
    }
    void mark(T value) {
        const std::uint64_t bit = hash(value);
        words_[bit / 64] |= std::uint64_t{1} << (bit % 64);
    }

    T gap_;
    std::uint64_t multiplier_;
    int cell_bits_;
    int hash_shift_;
    Buffer<std::uint64_t> words_;
};

/// Moves to the front the `values` that may add up with one of `others` to within `gap` of `limit`.
template <class T>
std::span<T> sift(std::span<T> values, std::span<const T> others, T limit, T gap,
                  std::uint64_t multiplier, const Control& control) {
    IntervalFilter<T> partners(others.size(), gap, multiplier, control);
    for (const T other : others) partners.add_from(limit - other - gap + 1);
    std::size_t kept = 0;
    for (T& value : values) {
        if (partners.may_hold(value)) std::swap(values[kept++], value);
    }
    return values.first(kept);
}

/// For each sum that is sorted. The callers count it.
inline constexpr Work sorted_sum_work = 70;

/// Unless the sums are clustered, the sieves leave few to sort. Past `most`, they are not sorted.
struct Sorting {
    double most;
    std::size_t count = 0;
};

/// The pair with the largest total in (limit - gap, limit], or a total of -1.
template <class T>
Meeting<T> closest_pair(std::span<T> left, std::span<T> right, T limit, T gap, Sorting& sorting,
                        Control& control) {
    right = sift<T>(right, left, limit, gap, 0x9E3779B97F4A7C15, control);
    left = sift<T>(left, right, limit, gap, 0xD6E8FEB86659FD93, control);
    right = sift<T>(right, left, limit, gap, 0xA0761D6478BD642F, control);
    sorting.count += left.size() + right.size();
    if (static_cast<double>(sorting.count) > sorting.most) return {};
    std::size_t comparisons = 0;
    const auto less = [&](T a, T b) {
        if (++comparisons % 16384 == 0) control.check();
        return a < b;
    };
    std::sort(left.begin(), left.end(), less);
    std::sort(right.begin(), right.end(), less);
    Meeting<T> best;
    std::size_t fitting = right.size();
    for (const T value : left) {
        while (fitting > 0 && value + right[fitting - 1] > limit) --fitting;
        if (fitting == 0) break;
        const Meeting<T> pair{value, right[fitting - 1]};
        if (pair.total() > std::max(best.total(), limit - gap)) best = pair;
    }
    return best;
}

}  // namespace sumfit::detail
