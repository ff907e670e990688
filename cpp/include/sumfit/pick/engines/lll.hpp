// Lattice reduction, for a pick that meets the bound among few items of many digits. It proves
// nothing.
#pragma once

#include <cstddef>
#include <utility>

#include "../equation/notes.hpp"
#include "mitm.hpp"

namespace sumfit::detail {

inline Work lll_work(Task& task, Control& control) {
    constexpr std::size_t fewest_items = 32;       // meeting in the middle is quicker on fewer
    constexpr int fewest_bits = 32;                // and the search on these
    constexpr double share_of_a_proof = 1.0 / 16;  // all that input with no match can lose
    const std::size_t size = task.instance.items().size();
    if (task.coins || size < fewest_items || size > equation::most_lattice_items ||
        equation::bits_to_match(task.instance) < fewest_bits)
        return unlimited;
    equation::Seeker& seeker = *equation::seekers_of(task, control).seeker;
    if (seeker.lll_work() < unlimited)
        seeker.limit_lll(share_of_a_proof * mitm_work(task, control));
    return seeker.lll_work();
}

inline void run_lll(Task& task, Work effort, Control& control) {
    if (lll_work(task, control) == unlimited) return;
    if (auto match = equation::seekers_of(task, control).seeker->try_lll(effort))
        task.instance.offer(std::move(*match));
}

}  // namespace sumfit::detail
