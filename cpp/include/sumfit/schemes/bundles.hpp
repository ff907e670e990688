// Leaves at most two copies of any amount by pairing the others up, again and again (Lemma 11).
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "../kernel/sorting.hpp"
#include "context.hpp"

namespace sumfit::detail {

/// Stands for the `size` items from `start` on.
struct Bundle {
    Int value;
    std::size_t start;
    std::size_t size;
};

struct Bundles {
    Vector<Bundle> all;  ///< by ascending value
    Error error;
};

/// Calls `visit(start, count)` for each crowd: three or more items within `spread` of their size,
/// or one item. Two alike gain nothing from bundling, so they are not rounded for it.
template <class Visit>
void for_each_crowd(Items items, double spread, Control& control, const Visit& visit) {
    for (std::size_t start = 0; start < items.size();) {
        const Int octave = Int{1} << (bit_length(items[start]) - 1);
        const int dropped = std::max(bit_length(static_cast<Int>(spread * real(octave))) - 1, 0);
        const std::size_t octave_end = up_to(items, octave + (octave - 1)).size();
        while (start < octave_end) {
            const Int last = items[start] | ((Int{1} << dropped) - 1);
            std::size_t end = start + 1;
            if (start + 2 < octave_end && items[start + 2] <= last) {
                while (end < octave_end && items[end] <= last) ++end;
            }
            visit(start, end - start);
            if (start >> 12 != end >> 12) control.poll(5 * std::max<Work>(4096, real(end - start)));
            start = end;
        }
    }
}

/// The middle member stands for its crowd, so that common divisors survive. Each side of the error
/// is bounded by all the residuals, and by the worst share of a sum that they are.
inline Error crowding_error(Items items, double spread, Int reach, Control& control) {
    Error all;
    double share_below = 0;
    double share_above = 0;
    for_each_crowd(items, spread, control, [&](std::size_t start, std::size_t count) {
        if (count == 1) return;
        const Int least = items[start];
        const Int below = items[start + count / 2] - least;
        const Int above = items[start + count - 1] - items[start + count / 2];
        all = all + Error{-below * Int{count}, above * Int{count}};
        share_below = std::max(share_below, real(below) / real(least));
        share_above = std::max(share_above, real(above) / real(least));
    });
    return {std::max(all.lo, -rounded_outward(share_below * real(reach))),
            std::min(all.hi, rounded_outward(share_above * real(reach)))};
}

/// Keeps every subset sum up to `cap`, to within an error of `budget`.
inline Bundles bundle(Items items, Int cap, Int budget, Control& control) {
    const double safe_spread = real(budget) / (2 * (real(cap + budget) + 1));
    Bundles bundles{control.vector<Bundle>(), {}};
    double spread = 0;
    // The error is usually a quarter of its worst case, so wider crowds are tried first.
    for (const double wider : {4 * safe_spread, safe_spread}) {
        const Error error = crowding_error(items, std::min(wider, 0.5), cap + budget, control);
        if (error.width() > budget) continue;
        spread = std::min(wider, 0.5);
        bundles.error = error;
        break;
    }
    const Int limit = cap - bundles.error.lo;
    std::size_t singles = 0;
    auto larger = control.vector<Bundle>();
    for_each_crowd(items, spread, control, [&](std::size_t start, std::size_t count) {
        const Int value = items[start + count / 2];
        if (value > limit) return;
        if (count > 1) count = static_cast<std::size_t>(std::min<Int>(count, limit / value));
        for (std::size_t size = 1; count > 0; size *= 2, count /= 2) {
            for (std::size_t kept = 2 - count % 2; kept > 0; --kept, --count, start += size) {
                (size == 1 ? bundles.all : larger).push_back({value * Int{size}, start, size});
            }
        }
        singles = bundles.all.size();
    });
    const auto by_value = [](const Bundle& a, const Bundle& b) {
        return a.value != b.value ? a.value < b.value : a.start < b.start;
    };
    polled_sort(larger, control, by_value);
    bundles.all.insert(bundles.all.end(), larger.begin(), larger.end());
    std::ranges::inplace_merge(
        bundles.all, bundles.all.begin() + static_cast<std::ptrdiff_t>(singles), by_value);
    return bundles;
}

}  // namespace sumfit::detail
