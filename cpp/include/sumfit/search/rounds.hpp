// Runs the native engines in rounds of growing effort, so that the cheapest proof comes first.
#pragma once

#include "bit_table.hpp"
#include "branch.hpp"
#include "core_search.hpp"
#include "greedy.hpp"
#include "mitm.hpp"
#include "run_lists.hpp"

namespace sumfit::detail {

/// Returns when the instance is done, or after the round of `last_effort`.
inline void solve_in_rounds(Instance& instance, Work last_effort, Control& control) {
    constexpr Work first_effort = 4000;
    constexpr Work longest_search = 1e10;  // past this a search rarely gains what it costs
    constexpr Work proof_share = 8;        // searches may waste this small a part of a sure proof
    try_greedy(instance, control);
    Work by_mitm = 0;
    for (Work effort = first_effort; effort <= last_effort && !instance.done(); effort *= 4) {
        if (bitset_work(instance, control) <= effort) return run_bitset(instance, control);
        if (effort <= longest_search) search_cores(instance, effort, control);
        if (instance.done()) return;
        if (bitset_work(instance, control) <= proof_share * effort)
            return run_bitset(instance, control);
        if (effort == first_effort) by_mitm = mitm_work(instance, control);
        if (by_mitm <= proof_share * effort) return run_mitm(instance, control);
        if (effort <= longest_search) run_branch(instance, effort / 4, control);
        run_run_lists(instance, proof_share * effort, control);
    }
}

}  // namespace sumfit::detail
