// The run-list engine: any eps, never over the target, in time of items * runs.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include "../../sets/divisor.hpp"
#include "../../sets/runs.hpp"
#include "../task.hpp"

namespace sumfit::detail {

/// The positions of the items that a pick needs (after Kellerer, Mansini, Pferschy and Speranza).
///
/// Among items within the slack of each other, of which k fit, the k smallest and the k largest
/// do. Swapping from those to these moves a sum by at most the slack at a time, so it either lands
/// between the goal and the bound, or ends no lower than with any other choice.
inline Vector<std::size_t> needed_items(const Instance& instance, Control& control) {
    const Items items = instance.items();
    const Int slack = instance.bound() - instance.goal();
    auto needed = control.vector<std::size_t>();
    for (std::size_t first = 0; first < items.size();) {
        std::size_t last = first + 1;
        while (last < items.size() && items[last] - items[first] <= slack) ++last;
        const Int size = last - first;
        const auto ends = static_cast<std::size_t>(
            size <= 2 ? size : std::min(size, instance.bound() / items[first]));
        for (std::size_t i = first; i < last; ++i) {
            if (i - first < ends || last - i <= ends) needed.push_back(i);
        }
        control.poll(3 * static_cast<Work>(size));
        first = last;
    }
    return needed;
}

/// The items go alternately into two lists, which are compared now and then to stop early.
template <class T>
class RunListSolver {
public:
    /// `window` is the sums that would do, in units of `divisor`.
    RunListSolver(Instance& instance, Int divisor, Run<T> window, Control& control)
        : instance_(&instance),
          control_(&control),
          needed_(needed_items(instance, control)),
          divisor_(divisor),
          start_(window.lo),
          slack_(window.hi - window.lo),
          lists_{RunList<T>(window.hi, slack_, control), RunList<T>(window.hi, slack_, control)},
          steps_{control.vector<Int>(), control.vector<Int>()} {}

    /// Gives up as soon as the work in sight passes `effort`. While a list still grows
    /// geometrically no end is in sight, so that phase gets a small share only.
    void solve(Work effort) {
        const Items items = instance_->items();
        const Work growing_effort = effort / 256;
        Int added = 0;
        Int all = 0;
        for (const std::size_t i : needed_) all += items[i];
        all /= divisor_;
        std::size_t next_look = 0;
        for (std::size_t i = 0; i < needed_.size(); ++i) {
            const Int step = divisor_ == 1 ? items[needed_[i]] : items[needed_[i]] / divisor_;
            steps_[i % 2].push_back(step);
            const std::size_t before = lists_[i % 2].size();
            lists_[i % 2].add(static_cast<T>(step));
            added += step;
            if (const std::size_t size = lists_[i % 2].size(); size > 1) {
                const Work work = 50 + run_work * static_cast<Work>(size);
                const auto left = static_cast<Work>(needed_.size() - 1 - i);
                effort -= work;
                if (work > growing_effort && 4 * size > 5 * before) return;
                if (work * left * growth(added, all) > effort) return;
            }
            if (added < start_ || i < next_look) continue;
            if (look(false)) return;
            next_look = i + i / 8 + 1;
        }
        look(true);
    }

private:
    /// The mean length of the lists from here on, relative to now, if it follows their range.
    [[nodiscard]] double growth(Int added, Int all) const {
        const auto range = [&](Int total) {
            return static_cast<double>(std::min<Int>(total / 4, start_) + 1);
        };
        return std::min((1 + range(all) / range(added)) / 2, 8.0);
    }

    /// Offers a pick in the window if there is one; when `last`, the optimum otherwise.
    bool look(bool last) {
        const Windows<T> windows =
            split_window<T>(lists_[0].runs(), lists_[1].runs(), start_, slack_, *control_);
        if (windows.reach < start_) {
            if (!last) return false;
            instance_->tighten(windows.reach * divisor_);
            if (instance_->done()) return true;
        }
        for (RunList<T>& list : lists_) list = RunList<T>(0, 0, *control_);  // frees their memory
        Marks marks = instance_->no_marks(*control_);
        for (std::size_t side = 0; side < 2; ++side) {
            auto own = control_->buffer<std::uint8_t>(steps_[side].size());
            flip_window<T>(steps_[side], side == 0 ? windows.left : windows.right, slack_,
                           own.span(), *control_);
            for (std::size_t i = 0; i < own.size(); ++i) marks[needed_[2 * i + side]] = own[i];
        }
        instance_->offer(std::move(marks));
        return true;
    }

    Instance* instance_;
    Control* control_;
    Vector<std::size_t> needed_;
    Int divisor_;
    T start_;
    T slack_;
    std::array<RunList<T>, 2> lists_;
    std::array<Vector<Int>, 2> steps_;
};

inline Work runs_work(Task& task, Control& /*control*/) {
    return 60 * real(task.instance.items().size());
}

inline void run_runs(Task& task, Work effort, Control& control) {
    Instance& instance = task.instance;
    const Int divisor = common_divisor(instance.items(), control);
    instance.tighten(instance.bound() - instance.bound() % divisor);
    if (instance.done()) return;
    with_narrowest(instance.item_sum() / divisor, [&]<class T>(T) {
        const Run<T> window{static_cast<T>(ceil_div(instance.goal(), divisor)),
                            static_cast<T>(instance.bound() / divisor)};
        RunListSolver<T>(instance, divisor, window, control).solve(effort);
    });
}

}  // namespace sumfit::detail
