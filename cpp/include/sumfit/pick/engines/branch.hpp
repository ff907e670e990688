// Depth-first search from the largest item, bounded by how many items can still fit. It is quick
// where large items decide the outcome, such as amounts that grow geometrically.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include "../task.hpp"

namespace sumfit::detail {

inline Work branch_work(Task& task, Control& /*control*/) {
    return 30 * real(task.instance.items().size());
}

inline void run_branch(Task& task, Work effort, Control& control) {
    Instance& instance = task.instance;
    const Items items = instance.items();
    const Work node_work = std::max(30, 6 * bit_length(Int{items.size()}));  // three bisections
    auto prefix = control.buffer<Int>(items.size() + 1);
    polled_for(items.size(), 3, control,
               [&](std::size_t i) { prefix[i + 1] = prefix[i] + items[i]; });

    auto path = control.vector<std::size_t>();
    std::size_t open = items.size();  // items before this are undecided
    Int room = instance.bound();
    for (; effort > 0 && !instance.done(); effort -= node_work) {
        control.poll(node_work);
        open = up_to(items.first(open), room).size();
        const std::size_t fitting = up_to(prefix.span().first(open + 1), room).size() - 1;
        const Int most = prefix[open] - prefix[open - fitting];
        if (most > room) {
            path.push_back(--open);
            room -= items[open];
            continue;
        }
        // The largest items that could be taken all fit, so nothing below this node does better.
        if (instance.bound() - room + most > instance.total()) {
            Marks marks = instance.no_marks(control);
            for (const std::size_t i : path) marks[i] = 1;
            std::fill_n(marks.data() + open - fitting, fitting, 1);
            instance.offer(std::move(marks));
            effort -= static_cast<Work>(items.size());
            control.poll(static_cast<Work>(items.size()));
        }
        if (path.empty()) {
            instance.tighten(instance.total());
            return;
        }
        const Int dropped = items[path.back()];
        room += dropped;
        open = up_to(items.first(path.back()), dropped - 1).size();  // its equals would repeat it
        path.pop_back();
    }
}

}  // namespace sumfit::detail
