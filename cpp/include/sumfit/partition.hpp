// Splits into any number of parts, for C++ callers:
//
//     const sumfit::Partition split = sumfit::partition({17, 13, 13, 14}, 3);
//     // split.totals is {26, 17, 14} and split.bound == 26: no split has a smaller largest total
//
// Bad arguments throw std::invalid_argument, and work too big for the memory limit ResourceError.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <limits>
#include <numeric>
#include <optional>
#include <ranges>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "bins/improve.hpp"
#include "sets/sorted_values.hpp"
#include "settings.hpp"

namespace sumfit {

struct PartitionOptions {
    bool equal_sizes = false;  ///< the parts' item counts differ by at most one
    bool best_effort = false;  ///< in place of an eps: whatever gap a few seconds' work can prove
};

struct Partition {
    std::vector<std::vector<std::size_t>> parts;  ///< ascending positions in the values
    std::vector<Int> totals;                      ///< of each part, from the largest down
    Int bound = 0;                                ///< no split has a largest total below this
    bool stopped = false;  ///< the limit on time or on work came before eps was reached

    [[nodiscard]] bool optimal() const { return totals.empty() || totals.front() == bound; }
};

namespace detail::bins {

inline constexpr Int most_parts = 1'000'000;

template <class Values>
SortedValues sorted_values(const Values& values, bool equal_sizes, Control& control) {
    const Int total = checked_total(values);
    SortedValues sorted(values, 0, max_total, control);
    const std::size_t size = sorted.items.size();
    if (size > std::numeric_limits<std::uint32_t>::max())
        throw std::invalid_argument("there must be fewer than 2^32 values");
    if (const Int most = most_native_total(size, equal_sizes); total > most) {
        throw std::invalid_argument("with equal sizes, " + std::to_string(size) +
                                    " values must add up to at most " + to_string(most));
    }
    return sorted;
}

/// Fills in the leading parts of `result`. Any others stay empty.
inline void write_out(const Split<Int>& split, const SortedValues& sorted, Partition& result) {
    const auto parts = split.parts();
    std::vector<std::uint32_t> ranking(parts.size());
    std::iota(ranking.begin(), ranking.end(), std::uint32_t{0});
    std::ranges::sort(ranking, {}, [&](std::uint32_t i) { return std::pair(-parts[i].total, i); });
    std::vector<std::uint32_t> owners(sorted.items.size());
    for (std::uint32_t rank = 0; rank < ranking.size(); ++rank) {
        const Part<Int>& part = parts[ranking[rank]];
        for (const std::uint32_t item : part.members) owners[sorted.positions[item]] = rank;
        result.parts[rank].reserve(part.members.size());
        result.totals[rank] = part.total;
    }
    for (std::size_t i = 0; i < owners.size(); ++i) result.parts[owners[i]].push_back(i);
    result.bound = split.bound();
}

inline Partition solve_split(const SortedValues& sorted, std::size_t parts, bool equal_sizes,
                             Eps eps, SplitEffort effort, Control& control) {
    Partition result{std::vector<std::vector<std::size_t>>(parts), std::vector<Int>(parts)};
    if (sorted.items.empty()) return result;
    Split<Int> split({sorted.items, std::min(parts, sorted.items.size()), equal_sizes, eps, 0},
                     control);
    try {
        improve(split, {pick_in_rounds}, effort, control);
        result.stopped = eps && split.is_open();
    } catch (const TimeUp&) {
        result.stopped = split.is_open();
    }
    write_out(split, sorted, result);
    return result;
}

}  // namespace detail::bins

/// Splits non-negative `values` into `parts` parts, from 1 to a million, so that the largest total
/// is at most (1 + eps) * bound. Parts beyond the number of values are empty. With no time limit,
/// an eps that some ten seconds of counted work cannot prove ends as `stopped`.
///
/// The type of `parts` is deduced, so that `partition(values, {})` is the split in two of
/// solve.hpp.
template <class Values = std::initializer_list<Int>, std::integral Count>
Partition partition(const Values& values, Count parts, const Settings& settings = {},
                    PartitionOptions options = {}) {
    namespace bins = detail::bins;
    if (Int{parts} < 1 || Int{parts} > bins::most_parts) {
        throw std::invalid_argument("parts must be from 1 to " + to_string(bins::most_parts) +
                                    ", not " + to_string(parts));
    }
    detail::check_eps(settings.eps);
    if (options.best_effort && settings.eps != 0)
        throw std::invalid_argument("best_effort takes the place of eps; set only one of them");
    Control control(settings.limits, settings.progress);
    return bins::solve_split(bins::sorted_values(values, options.equal_sizes, control),
                             static_cast<std::size_t>(parts), options.equal_sizes,
                             options.best_effort ? std::nullopt : bins::Eps(settings.eps),
                             bins::effort_within(settings.limits.seconds), control);
}

}  // namespace sumfit
