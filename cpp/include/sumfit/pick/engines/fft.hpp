// The plain tree of sum sets. Its answer is its own, and has the weak guarantee.
#pragma once

#include <cstddef>
#include <utility>

#include "../../schemes/preprocess.hpp"
#include "../../schemes/tree.hpp"
#include "../weak.hpp"

namespace sumfit::detail {

inline Work fft_work(Task& task, Control& control) {
    const Instance& instance = task.instance;
    return instance.items().empty()
               ? 0
               : plan_tree(instance.items(), instance.target(), weak_budget(instance), control)
                     .work;
}

/// With no budget there is nothing to gain from reducing the items.
inline Found<Marks> exactly_by_tree(const Instance& instance, Context& context) {
    const Found<Positions> found =
        approximate_by_tree(instance.items(), instance.target(), 0, context);
    return found.traced(found.bound, [&](const Positions& chosen) {
        Marks marks = instance.no_marks(context.control);
        for (const std::size_t position : chosen) marks[position] = 1;
        return marks;
    });
}

inline void run_fft(Task& task, Work /*effort*/, Control& control) {
    const Instance& instance = task.instance;
    Context context{control};
    const Int budget = weak_budget(instance);
    const Found<Marks> found =
        budget == 0 ? exactly_by_tree(instance, context)
                    : pick_by_tree(instance.items(), instance.target(), budget, context);
    if (task.coins) {
        const CoinLots* lots = task.coins->lots;
        accept(task, found.traced(found.bound, [&](const Marks& marks) {
            return lots->counts_of(marks.span(), control);
        }));
    } else {
        accept(task, found);
    }
    task.scheme_stats = context.stats;
}

}  // namespace sumfit::detail
