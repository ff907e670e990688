// Sorts: those that a time limit can interrupt, and a quick one for long lists of integers.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <numeric>

#include "control.hpp"

namespace sumfit::detail {

template <class Less>
auto polled_less(std::size_t& comparisons, Control& control, Less less) {
    return [&comparisons, &control, less](const auto& a, const auto& b) {
        if (++comparisons % 16384 == 0) control.poll(16384 * 5);
        return less(a, b);
    };
}

template <class Range, class Less>
void polled_sort(Range& range, Control& control, const Less& less) {
    std::size_t comparisons = 0;
    std::sort(range.begin(), range.end(), polled_less(comparisons, control, less));
}

/// Sorts pairs by their first members, which are non-negative integers. Equal ones come in order.
template <class Pairs>
void sort_by_first(Pairs& pairs) {
    constexpr int digit_bits = 11;
    constexpr std::size_t radix_from = 1500;  // on fewer, std::sort was the faster
    if (pairs.size() < radix_from || sizeof(pairs[0].first) > 8) {
        std::sort(pairs.begin(), pairs.end());
        return;
    }
    Pairs spare(pairs.size(), pairs.get_allocator());
    const auto largest = std::ranges::max(pairs).first;
    for (int shift = 0; shift < 64 && (largest >> shift) != 0; shift += digit_bits) {
        const auto digit = [shift](const auto& pair) {
            return static_cast<std::size_t>(pair.first >> shift) % (1U << digit_bits);
        };
        std::array<std::size_t, (1U << digit_bits) + 1> starts{};
        for (const auto& pair : pairs) ++starts[digit(pair) + 1];
        std::partial_sum(starts.begin(), starts.end(), starts.begin());
        for (const auto& pair : pairs) spare[starts[digit(pair)]++] = pair;
        pairs.swap(spare);
    }
}

}  // namespace sumfit::detail
