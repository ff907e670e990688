// Wagner's k-tree, for a pick that meets the bound among many items of many digits. It proves
// nothing.
#pragma once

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
    return equation::seeker_of(task, control).tree_work();
}

inline void run_k_tree(Task& task, Work effort, Control& control) {
    if (k_tree_work(task, control) == unlimited) return;
    if (auto pick = equation::seeker_of(task, control).try_tree(effort))
        task.instance.offer(std::move(*pick));
}

}  // namespace sumfit::detail
