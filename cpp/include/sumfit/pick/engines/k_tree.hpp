// Wagner's k-tree, for a pick that meets the bound among many items of many digits. It proves
// nothing.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include "../equation/notes.hpp"

namespace sumfit::detail {

inline Work k_tree_work(Task& task, Control& control) {
    constexpr std::size_t fewest_items = 64;
    constexpr std::size_t most_items = 1 << 16;  // differencing so many cancels all of an Int
    constexpr int fewest_bits = 40;              // the search is quicker on fewer
    const std::size_t size = task.instance.items().size();
    if (task.coins || size < fewest_items || size > most_items ||
        equation::bits_to_match(task.instance) < fewest_bits)
        return unlimited;
    const equation::Notes& notes = equation::seekers_of(task, control);
    return std::min(notes.seeker->tree_work(),
                    notes.coarsened ? notes.coarsened->work() : unlimited);
}

inline void run_k_tree(Task& task, Work effort, Control& control) {
    if (k_tree_work(task, control) == unlimited) return;
    const equation::Notes& notes = equation::seekers_of(task, control);
    const bool is_coarse = notes.coarsened && notes.coarsened->work() < notes.seeker->tree_work();
    if (auto pick = is_coarse ? notes.coarsened->try_tree(effort) : notes.seeker->try_tree(effort))
        task.instance.offer(std::move(*pick));
}

}  // namespace sumfit::detail
