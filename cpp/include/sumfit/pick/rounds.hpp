// Runs the native engines in rounds of growing effort, so that the cheapest proof comes first.
#pragma once

#include <algorithm>
#include <cstddef>

#include "engines/bitset.hpp"
#include "engines/branch.hpp"
#include "engines/mitm.hpp"
#include "engines/runs.hpp"
#include "engines/search.hpp"
#include "greedy.hpp"

namespace sumfit::detail {

inline constexpr Work first_effort = 16000;  // a smaller search costs as much, and often fails

/// Returns when the instance is done, or after the round of `last_effort`.
inline void solve_in_rounds(Instance& instance, Work last_effort, Control& control) {
    constexpr Work longest_search = 1e10;  // past this a search rarely gains what it costs
    constexpr Work proof_share = 8;        // searches may waste this small a part of a sure proof
    constexpr std::size_t few_items = 16;  // seeing all their subsets costs no more than a search
    try_greedy(instance, control);
    if (instance.done()) return;
    const Work by_bitset = bitset_work(instance, control);
    if (by_bitset <= first_effort) return run_bitset(instance, control);
    if (instance.items().size() <= few_items) return run_mitm(instance, control);
    Work by_mitm = 0;
    for (Work effort = first_effort; effort <= last_effort && !instance.done(); effort *= 4) {
        if (effort <= longest_search) search_cores(instance, effort, control);
        if (instance.done()) return;
        if (effort == first_effort) by_mitm = mitm_work(instance, control);
        if (std::min(by_bitset, by_mitm) <= proof_share * effort)
            return by_bitset <= by_mitm ? run_bitset(instance, control)
                                        : run_mitm(instance, control);
        if (effort <= longest_search) run_branch(instance, effort / 4, control);
        run_run_lists(instance, proof_share * effort, control);
    }
}

}  // namespace sumfit::detail
