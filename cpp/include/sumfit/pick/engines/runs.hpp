// The run-list engine: any eps, never over the target, in time of items * runs.
#pragma once

#include <algorithm>
#include <utility>

#include "../../sets/divisor.hpp"
#include "../../sets/two_run_lists.hpp"
#include "../task.hpp"

namespace sumfit::detail {

inline Work runs_work(Task& task, Control& /*control*/) {
    return 60 * real(task.instance.items().size());
}

/// The start of the next window, which ends at the target. One that holds no sum gives the optimum
/// however wide it is, and a wide one takes far fewer runs. So it takes in all that is known to be
/// empty, and else a part of the gap, down to what eps allows.
inline Int window_start(const Instance& instance, Int divisor) {
    constexpr Int narrowing = 8;
    const Int allowed = instance.bound() - instance.goal();
    const Int part = (instance.bound() - instance.total()) / narrowing;
    const Int below = part > 2 * allowed ? part : allowed;
    const Int empty = std::min(instance.target(), instance.item_sum()) - instance.bound();
    return instance.bound() + (empty - divisor >= below ? 1 : -below);
}

inline void run_runs(Task& task, Work effort, Control& control) {
    Instance& instance = task.instance;
    const Int divisor = common_divisor(instance.items(), control);
    instance.tighten(instance.bound() - instance.bound() % divisor);
    const Work limit = control.work() + effort;
    for (bool goes_on = true; goes_on && !instance.done();) {
        const Int start = ceil_div(window_start(instance, divisor), divisor);
        const Int end = std::min(instance.target(), instance.item_sum()) / divisor;
        goes_on = with_narrowest(instance.item_sum() / divisor, [&]<class T>(T) {
            const Run<T> window{static_cast<T>(start), static_cast<T>(end)};
            RunListSolver<T> solver(instance.items(), instance.bound(), divisor, window, control);
            if (!solver.solve(limit - control.work())) return false;
            if (const auto optimum = solver.optimum_below()) instance.tighten(*optimum);
            if (!instance.done()) instance.offer(std::move(solver).pick());
            return true;
        });
    }
}

}  // namespace sumfit::detail
