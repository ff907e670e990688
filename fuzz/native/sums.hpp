// The building blocks that take plain lists: sumset, all subset sums, and smooth rounding.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "../../cpp/tests/set_trials.hpp"
#include "../../cpp/tests/smooth_trials.hpp"
#include "trial.hpp"

namespace sumfit::trials {

/// A few large ones are dense enough for a transform.
inline std::vector<std::int64_t> draw_members(Trial& trial, bool is_large) {
    const std::size_t count = trial.between(0, is_large ? 3000 : trial.among({5U, 60U, 250U}));
    const int bits = is_large ? trial.among({12, 16}) : trial.among({3, 7, 10, 13});
    const Ints values = draw_values(trial, count, bits);
    return {values.begin(), values.end()};
}

inline void soak_sumset(Trial& trial) {
    const bool is_large = trial.one_in(200);
    const std::vector<std::int64_t> a = draw_members(trial, is_large);
    const std::vector<std::int64_t> b = draw_members(trial, is_large);
    const std::int64_t top = a.empty() || b.empty() ? 0 : std::ranges::max(a) + std::ranges::max(b);
    const auto cap =
        static_cast<std::int64_t>(trial.among<Int>({INT64_MAX, top, top - 1, trial.up_to(top)}));
    trial.show("a", a);
    trial.show("b", b);
    trial.show("cap", cap);
    std::vector<char> is_sum(static_cast<std::size_t>(top) + 1);
    for (const std::int64_t one : a) {
        for (const std::int64_t other : b) is_sum[static_cast<std::size_t>(one + other)] = 1;
    }
    std::vector<std::int64_t> sums;
    for (std::int64_t sum = 0; sum <= std::min(top, cap); ++sum) {
        if (is_sum[static_cast<std::size_t>(sum)] != 0) sums.push_back(sum);
    }
    Control control({.threads = trial.among({1U, 2U})});
    expect(std::ranges::equal(sumset(a, b, cap, control).span(), sums), "a sumset is exact");
}

inline void soak_exact_sums(Trial& trial) {
    Ints items = draw_items(trial, trial.between(0, 24), trial.among({2, 5, 8}));
    magnify(items, trial);
    const Scope scope = draw_scope(trial, items);
    trial.show("items", items);
    trial.show("cap", scope.cap);
    Control control;
    const SetPtr set = exact_sums(items, scope, control);
    expect(set->error().width() == 0, "exact sums have no error");
    const Ints sums = all_sums(items, scope.cap);
    expect(detail::count_bits(set->cells().words(), control) == sums.size(), "no cell is spare");
    check_set(*set, sums, items, trial);
}

inline void soak_smooth_round(Trial& trial) {
    const int bits = trial.among({6, 14, 40, 63, 118});
    const Ints items = draw_items(trial, trial.between(0, 40), bits);
    const Int tolerance = (Int{1} << bits >> 11) + trial.scaled(Int{1} << bits, 11);
    const SmoothShape shape = draw_shape(trial, trial.between(0, 4));
    trial.show("items", items);
    trial.show("tolerance", tolerance);
    for (const auto& range : shape.leading) trial.show("leading", Ints{range.low, range.high});
    trial.show("largest_last, most_scales", Ints{shape.largest_last, shape.most_scales});
    Control control;
    check_rounding(smooth_round(items, tolerance, shape, control), items, tolerance, shape);
}

inline void any_trie(Draws& draws) {
    const std::size_t depth = draws.between(0, 3);
    try_trie(draws, depth, draws.one_in(2));
}

inline void any_dense_group(Draws& draws) {
    if (draws.one_in(2)) {
        try_barely_dense(draws);
        return;
    }
    const Int divisor = draws.among<Int>({1, 2, 6, 35, (Int{1} << 90) + 1});
    const std::size_t exceptions = draws.between(0, 3);
    try_dense(draws, divisor, exceptions, draws.one_in(2));
}

}  // namespace sumfit::trials
