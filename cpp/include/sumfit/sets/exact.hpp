// Exact subset sums, plain and capped (Lemmas 2 and 3), with witnesses found by halving.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <utility>

#include "bit_sums.hpp"
#include "divisor.hpp"
#include "sum_set.hpp"

namespace sumfit {

namespace detail {

/// The most items that fit under `cap` together.
inline std::size_t most_that_fit(Items items, Int cap) {
    std::size_t count = 0;
    while (count < items.size() && items[count] <= cap) cap -= items[count++];
    return count;
}

/// Grows `full` over the full words beside it. While it is short, a full `probe` restarts it.
inline void track_stretch(Words words, std::size_t probe, WordRange& full) {
    if (words[probe] == full_word && full.size() < 64) full = {probe, probe + 1};
    if (full.size() == 0) return;
    while (full.first > 0 && words[full.first - 1] == full_word) --full.first;
    while (full.last < words.size() && words[full.last] == full_word) ++full.last;
}

/// One shift-and-or for each item. Sums mirror each other about half the total, so the pass stops
/// there.
inline Bitset sums_by_shifting(Items items, Scope scope, Control& control) {
    const Int total = sum(items);
    Bitset sums(std::min(scope.cap, total) + 1, control);
    sums.set(0);
    const auto half = static_cast<std::size_t>(std::min(scope.cap, total / 2));
    const std::span<Word> words = sums.words().first(half / 64 + 1);
    WordRange full;
    std::size_t reach = 0;
    for (const Int amount : up_to(items, half)) {
        const auto item = static_cast<std::size_t>(amount);
        reach = std::min(reach + item, 2 * half);
        const std::size_t first = (item + static_cast<std::size_t>(items.front())) / 64;
        or_shifted(words, item, words, std::max(first, full.last), reach / 64 + 1, control);
        or_shifted(words, item, words, first, full.first, control);
        sums.set(item);
        if (scope.skip_full) track_stretch(words, reach / 128, full);
        control.poll(20);
    }
    sums.trim();
    if (half + 1 < sums.size()) {
        sums.or_mirrored(sums, static_cast<std::size_t>(total), half + 1, control);
    }
    return sums;
}

inline Work shifting_work(double count, double total, double cap) {
    const double half = std::min(cap, total / 2);
    const double skipped = std::min(1.5 * total / std::max(count, 1.0), 0.75 * half);
    const double mean_length = (half - skipped) * (1 - half / (2 * std::max(total, 1.0)));
    return count * (20 + shift_or_work(mean_length / 64)) + std::min(cap, total) / 16;
}

/// Work of a transform over two sets of `a` and `b` cells, kept up to `cap`.
inline Work transform_work(double a, double b, double cap) {
    constexpr double beyond_any_memory = 1e13;
    const auto words = [&](double cells) {
        return static_cast<std::size_t>(std::min({cells, cap, beyond_any_memory}) / 64) + 1;
    };
    return convolution_work(words(a), words(b), words(a + b));
}

/// Predicted work for the exact sums of `count` items: shifting, or halves and a transform.
inline Work exact_work(double count, double total, double cap) {
    const Work shifting = shifting_work(count, total, cap);
    if (count < 256) return shifting;
    const Work joining = transform_work(total / 2, total / 2, cap);
    if (joining >= shifting) return shifting;
    return std::min(shifting, joining + 2 * exact_work(count / 2, total / 2, cap));
}

inline Bitset exact_bits(Items items, Scope scope, Control& control) {
    items = up_to(items, scope.cap);
    const Int total = sum(items);
    scope.cap = std::min(scope.cap, total);
    const auto count = static_cast<double>(items.size());
    const auto cap = static_cast<double>(scope.cap);
    control.memory().require(cap / 8);
    if (shifting_work(count, static_cast<double>(total), cap) <=
        exact_work(count, static_cast<double>(total), cap)) {
        return sums_by_shifting(items, scope, control);
    }
    const std::size_t middle = items.size() / 2;
    return sum_bits(exact_bits(items.first(middle), scope, control),
                    exact_bits(items.subspan(middle), scope, control), scope.cap + 1,
                    scope.skip_full, control);
}

inline void flip_subset(Items items, Int total, bool skip_full, std::span<std::uint8_t> marks,
                        Control& control);

/// Flips the marks of a subset that adds up to `total`, if there is one. The pair is the most
/// lopsided one, so below the first level the totals are near nothing or everything, and cheap.
inline bool flip_by_halves(Items items, Int total, bool skip_full, std::span<std::uint8_t> marks,
                           Control& control) {
    const std::size_t middle = items.size() / 2;
    const Items small = items.first(middle);
    const Items large = items.subspan(middle);
    const Scope scope{total, skip_full};
    const CellPair pair =
        best_cell_pair(exact_bits(small, scope, control), exact_bits(large, scope, control),
                       static_cast<std::size_t>(total), 0, control);
    if (pair.total() != total) return false;
    flip_subset(small, pair.left, skip_full, marks, control);
    flip_subset(large, pair.right, skip_full, marks.subspan(middle), control);
    return true;
}

/// Where few of many items fit, a sample of them usually holds a subset too. Failed tries add a
/// seventh to the work.
inline bool flip_in_sample(Items items, Int total, bool skip_full, std::span<std::uint8_t> marks,
                           Control& control) {
    const std::size_t smallest_sample = 16 * most_that_fit(items, total);
    std::size_t stride = 1;
    while (8 * stride * smallest_sample <= items.size()) stride *= 8;
    for (; stride > 1; stride /= 8) {
        auto sample = control.vector<Int>();
        for (std::size_t i = 0; i < items.size(); i += stride) sample.push_back(items[i]);
        auto taken = control.buffer<std::uint8_t>(sample.size());
        if (!flip_by_halves(sample, total, skip_full, taken.span(), control)) continue;
        for (std::size_t i = 0; i < sample.size(); ++i) marks[i * stride] ^= taken[i];
        return true;
    }
    return false;
}

/// Flips the marks of a subset that adds up to `total`, which must exist.
inline void flip_subset(Items items, Int total, bool skip_full, std::span<std::uint8_t> marks,
                        Control& control) {
    items = up_to(items, total);
    if (const Int rest = sum(items) - total; rest < total) {
        for (std::uint8_t& mark : marks.first(items.size())) mark ^= 1;
        total = rest;
        items = up_to(items, total);
    }
    if (total == 0) return;
    if (items.back() == total) {
        marks[items.size() - 1] ^= 1;
    } else if (!flip_in_sample(items, total, skip_full, marks, control)) {
        flip_by_halves(items, total, skip_full, marks, control);
    }
}

class ExactSums final : public SumSet {
public:
    ExactSums(Bitset cells, Int grid, Vector<Int> steps, bool skip_full)
        : SumSet(std::move(cells), grid, {}), steps_(std::move(steps)), skip_full_(skip_full) {}

private:
    void trace(std::size_t cell, Witness& out) const override {
        auto marks = out.control().buffer<std::uint8_t>(steps_.size());
        flip_subset(steps_, cell, skip_full_, marks.span(), out.control());
        for (std::size_t i = 0; i < marks.size(); ++i) {
            if (marks[i] != 0) out.positions().push_back(i);
        }
    }

    Vector<Int> steps_;
    bool skip_full_;
};

}  // namespace detail

/// Every subset sum up to the cap, exactly, on the grid of the items' common divisor.
/// Time is at most items * cells / 64, or a tree of transforms where that is less.
inline SetPtr exact_sums(Items items, Scope scope, Control& control) {
    detail::check_items(items, control);
    detail::check_at_least(scope.cap, 0, "the cap");
    items = detail::up_to(items, scope.cap);
    const Int grid = detail::common_divisor(items, control);
    Vector<Int> steps = detail::divided(items, grid, control);
    Bitset cells = detail::exact_bits(steps, {scope.cap / grid, scope.skip_full}, control);
    return std::make_shared<detail::ExactSums>(std::move(cells), grid, std::move(steps),
                                               scope.skip_full);
}

}  // namespace sumfit
