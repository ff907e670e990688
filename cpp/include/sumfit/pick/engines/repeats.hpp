// Allowing repeats gives a bound in a few transforms, and among many items seldom helps a sum.
#pragma once

#include <cstddef>

#include "../weak.hpp"

namespace sumfit::detail {

struct RepeatsNotes {
    bool has_run = false;
};

inline Work repeats_work(Task& task, Control& control) {
    const Instance& instance = task.instance;
    const Int budget = strong_budget(instance);
    if (budget < 1 || task.coins || task.notes<RepeatsNotes>().has_run) return unlimited;
    if (instance.items().front() <= budget) return unlimited;
    Context context{control};
    return Relaxation(instance.items(), instance.target(), budget, context).work();
}

inline void run_repeats(Task& task, Work /*effort*/, Control& control) {
    Instance& instance = task.instance;
    task.notes<RepeatsNotes>().has_run = true;
    Context context{control};
    Relaxation relaxation(instance.items(), instance.target(), strong_budget(instance), context);
    const auto found = relaxation.solve(relaxation.work());
    instance.tighten(relaxation.bound());
    for (std::size_t attempt = 0; found && attempt < found->tries && !instance.done(); ++attempt)
        instance.offer(found->pick(attempt));
}

}  // namespace sumfit::detail
