// Decides whether some split keeps its totals within a capacity, as a packing into so many bins.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include "fit.hpp"
#include "pack/job.hpp"

namespace sumfit::detail::bins {

/// As fit_within. No item is above `capacity`.
///
/// Where equal sizes leave some parts one item short, each bin gets a blank that is too large to
/// share it with another, and those of the short parts count as two pieces.
inline Fit fit_by_packing(const SplitProblem& problem, Int capacity, Work allowance,
                          const SolverMaker& make_solver, Control& control) {
    constexpr Work item_work = 500;  // of the first packing
    const auto size = static_cast<Count>(problem.items.size());
    const auto parts = static_cast<Count>(problem.parts);
    const bool has_blanks = problem.equal_sizes && size % parts != 0;
    if (item_work * real(size) > allowance ||
        capped_product(capacity, 4 * Int{parts}, most_amount) == most_amount)
        return {std::nullopt, false};

    auto sizes = control.vector<Int>();
    sizes.assign(problem.items.begin(), problem.items.end());
    auto pieces = control.vector<Count>();
    Count most_pieces = problem.equal_sizes ? size / parts : most_count;
    if (has_blanks) {
        sizes.resize(sizes.size() + problem.parts, capacity + 1);
        pieces.resize(static_cast<std::size_t>(size + size % parts), 1);
        pieces.resize(sizes.size(), 2);
        most_pieces += 2;
    }
    const std::array types{BinType{has_blanks ? 2 * capacity + 1 : capacity, 1}};
    Job job({sizes, {}, pieces, types, std::array{parts}, most_pieces}, {.enough = parts}, control);
    control.within_stage([&] {
        job.improve({.effort = allowance, .make_solver = make_solver, .balances = false}, control);
    });
    if (!job.plan().layout()) return {std::nullopt, job.is_impossible()};

    const Dealt dealt = job.deal(control);
    Owners owners = control.buffer<std::uint32_t>(problem.items.size());
    std::uint32_t bin = 0;
    for (std::size_t place = 0; place < dealt.positions.size(); ++place) {
        if (std::cmp_equal(place, dealt.starts[bin + 1])) ++bin;
        if (dealt.positions[place] < size)
            owners[static_cast<std::size_t>(dealt.positions[place])] = bin;
    }
    return {std::move(owners), true};
}

}  // namespace sumfit::detail::bins
