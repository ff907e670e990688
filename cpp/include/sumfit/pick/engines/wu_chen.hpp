// Wu and Chen's schemes as an engine: the worst case of the default method.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include "../weak.hpp"

namespace sumfit::detail {

struct WuChenNotes {
    int tries = 0;
};

/// Each try to stay within the target is four times finer than the last.
inline Int next_budget(Task& task) {
    if (task.may_overshoot || task.is_partition()) return weak_budget(task.instance);
    return strong_budget(task.instance) >> std::min(2 * task.notes<WuChenNotes>().tries, 126);
}

inline Work wu_chen_work(Task& task, Control& control) {
    const Int budget = next_budget(task);
    const Int target = task.instance.target();
    const Items values = task.values();
    if (budget < 1) return unlimited;
    const Work preparing = 60 * real(values.size());
    if (task.coins) {
        const Int smallest = values.front();
        if (smallest <= budget) return preparing;
        return preparing +
               Halving(values, {target - smallest, target, target / smallest}, budget, control)
                   .work();
    }
    const Items large = values.subspan(up_to(values, budget).size());
    if (large.empty()) return preparing;
    Context context{control};
    const Reduced reduced = reduce_items(large, target, budget, context);
    return preparing + grouped_by_size(reduced.items, reduced.target, reduced.budget, context).work;
}

/// Calls `use` with the result of the task's scheme.
template <class Use>
void with_scheme(Task& task, Int budget, Context& context, const Use& use) {
    const Int target = task.instance.target();
    if (task.coins) {
        use(approximate_unbounded(task.values(), target, budget, context));
    } else {
        use(approximate_pick(task.values(), target, budget, context));
    }
    task.scheme_stats = context.stats;
}

inline void offer_found(Task& task, Marks marks, const Control& control) {
    Marks lesser = lesser_side(task, std::move(marks));
    if (task.may_overshoot) {
        task.weak_marks = task.instance.no_marks(control);
        std::ranges::copy(lesser.span(), task.weak_marks->data());
    }
    task.instance.offer(std::move(lesser));
    if (task.instance.done()) task.weak_marks.reset();
}

inline void offer_found(Task& task, Counts counts, const Control& control) {
    task.offer(counts, control);
    if (task.may_overshoot && !task.done()) task.weak_counts = std::move(counts);
}

/// Certifies a pick within the target if it can.
inline void run_wu_chen(Task& task, Work /*effort*/, Control& control) {
    Context context{control};
    if (task.is_partition()) context.stats.route = "partition";
    const Int budget = next_budget(task);
    ++task.notes<WuChenNotes>().tries;
    with_scheme(task, budget, context, [&](const auto& found) {
        task.instance.tighten(found.bound);
        for (std::size_t attempt = 0; attempt < found.tries && !task.done(); ++attempt)
            offer_found(task, found.pick(attempt), control);
    });
}

/// method="wu-chen": the answer is the scheme's own. The pick so far only sizes the budget.
inline void answer_by_wu_chen(Task& task, const SchemeSettings& settings, bool as_partition,
                              Control& control) {
    Context context{control, settings};
    if (as_partition) context.stats.route = "partition";
    with_scheme(task, weak_budget(task.instance), context,
                [&](const auto& found) { accept(task, found); });
}

}  // namespace sumfit::detail
