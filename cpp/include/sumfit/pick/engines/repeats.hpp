// Allowing repeats gives a bound in a few transforms, and among many items seldom helps a sum.
#pragma once

#include <cstddef>
#include <utility>

#include "../weak.hpp"

namespace sumfit::detail {

struct RepeatsNotes {
    bool has_run = false;
};

inline Work repeats_work(Task& task, Control& /*control*/) {
    const Instance& instance = task.instance;
    const Int budget = strong_budget(instance);
    if (budget < 1 || task.coins || task.notes<RepeatsNotes>().has_run) return unlimited;
    if (instance.target() / instance.items().front() > Int{most_squared_terms}) return unlimited;
    return squaring_work(instance.items(), instance.target(), budget,
                         real(most_that_fit(instance.items(), instance.target())));
}

inline void run_repeats(Task& task, Work /*effort*/, Control& control) {
    Instance& instance = task.instance;
    task.notes<RepeatsNotes>().has_run = true;
    Context context{control};
    const Found<Counts> found =
        approximate_unbounded(instance.items(), instance.target(), strong_budget(instance), context,
                              most_that_fit(instance.items(), instance.target()));
    instance.tighten(found.bound);
    for (std::size_t attempt = 0; attempt < found.tries && !instance.done(); ++attempt) {
        const Counts counts = found.pick(attempt);
        Marks marks = instance.no_marks(control);
        for (std::size_t i = 0; i < counts.size(); ++i) marks[i] = counts[i] > 0 ? 1 : 0;
        instance.offer(std::move(marks));
    }
}

}  // namespace sumfit::detail
