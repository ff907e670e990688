// A pick in a window of sums, or the optimum below it, in time of items * runs.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "marks.hpp"
#include "runs.hpp"

namespace sumfit::detail {

/// The positions of the items that a pick needs (after Kellerer, Mansini, Pferschy and Speranza).
///
/// Take a chain of items, each within `slack` of the last, of which k fit. Its k smallest and k
/// largest do, with enough between them to keep it a chain. Swapping from the smallest to the
/// largest then moves a sum by at most `slack` at a time, so it either lands in a window of that
/// width, or ends no lower than with any other choice.
inline Vector<std::size_t> needed_items(Items items, Int bound, Int slack, Control& control) {
    auto needed = control.vector<std::size_t>();
    for (std::size_t first = 0; first < items.size();) {
        std::size_t last = first + 1;
        while (last < items.size() && items[last] - items[last - 1] <= slack) ++last;
        const Int size = last - first;
        const auto ends = static_cast<std::size_t>(
            size <= 2 ? size : std::clamp<Int>(bound / items[first], 1, size));
        for (std::size_t i = first; i < last; ++i) {
            if (i - first < ends || last - i <= ends || items[i + 1] - items[needed.back()] > slack)
                needed.push_back(i);
        }
        control.poll(3 * static_cast<Work>(size));
        first = last;
    }
    return needed;
}

/// One list takes items from the small end and one from the large end, whichever is shorter. Alike
/// items thus share a list, and add few runs. The two are compared now and then to stop early.
template <class T>
class RunListSolver {
public:
    /// `window` is the sums that would do, in units of `divisor`. None up to its end passes
    /// `bound`.
    RunListSolver(Items items, Int bound, Int divisor, Run<T> window, Control& control)
        : items_(items),
          control_(&control),
          needed_(needed_items(items, bound, (window.hi - window.lo) * divisor, control)),
          divisor_(divisor),
          start_(window.lo),
          slack_(window.hi - window.lo),
          lists_{RunList<T>(window.hi, slack_, control), RunList<T>(window.hi, slack_, control)},
          steps_{control.vector<Int>(), control.vector<Int>()} {}

    /// Gives up as soon as the work in sight passes `effort`. While a list still grows
    /// geometrically no end is in sight, so that phase gets a small share only.
    bool solve(Work effort) {
        const bool can_fill = bit_length(start_ / (slack_ + 1)) <= 40;  // and so stop growing
        const Work growing_effort = effort / (can_fill ? 256 : 8192);
        Int added = 0;
        Int all = 0;
        for (const std::size_t i : needed_) all += items_[i];
        all /= divisor_;
        std::size_t next_look = 0;
        for (std::size_t i = 0; i < needed_.size(); ++i) {
            const std::size_t side = lists_[0].size() <= lists_[1].size() ? 0 : 1;
            const Int item = items_[needed_[place(side, steps_[side].size())]];
            const Int step = divisor_ == 1 ? item : item / divisor_;
            steps_[side].push_back(step);
            const std::size_t before = lists_[side].size();
            lists_[side].add(static_cast<T>(step));
            added += step;
            if (const std::size_t size = lists_[side].size(); size > 1) {
                const Work work = 50 + run_work * real(size * sizeof(T) / sizeof(std::int64_t));
                const auto left = static_cast<Work>(needed_.size() - 1 - i);
                effort -= work;
                if (work > growing_effort && 4 * size > 5 * before) return false;
                if (work * left * growth(added, all) > effort) return false;
            }
            if (added < start_ || i < next_look) continue;
            if (look()) return true;
            next_look = i + i / 8 + 1;
        }
        look();
        return true;
    }

    /// Once solved: the largest sum below the window, if that holds none.
    [[nodiscard]] std::optional<Int> optimum_below() const {
        return windows_.reach < start_ ? std::optional(windows_.reach * divisor_) : std::nullopt;
    }

    /// Once solved: a pick in the window if there is one, and the optimum otherwise.
    [[nodiscard]] Marks pick() && {
        for (RunList<T>& list : lists_) list = RunList<T>(0, 0, *control_);  // frees their memory
        Marks marks = control_->buffer<std::uint8_t>(items_.size());
        std::ranges::reverse(steps_[1]);
        for (std::size_t side = 0; side < 2; ++side) {
            auto own = control_->buffer<std::uint8_t>(steps_[side].size());
            flip_window<T>(steps_[side], side == 0 ? windows_.left : windows_.right, slack_,
                           own.span(), *control_);
            const std::size_t first = side == 0 ? 0 : needed_.size() - own.size();
            for (std::size_t i = 0; i < own.size(); ++i) marks[needed_[first + i]] = own[i];
        }
        return marks;
    }

private:
    /// Among the needed items, of the one that a list takes after `taken` others.
    [[nodiscard]] std::size_t place(std::size_t side, std::size_t taken) const {
        return side == 0 ? taken : needed_.size() - 1 - taken;
    }

    /// The mean length of the lists from here on, relative to now, if it follows their range.
    [[nodiscard]] double growth(Int added, Int all) const {
        const auto range = [&](Int total) {
            return static_cast<double>(std::min<Int>(total / 4, start_) + 1);
        };
        return std::min((1 + range(all) / range(added)) / 2, 8.0);
    }

    /// Whether the window holds a sum of the items so far.
    bool look() {
        windows_ = split_window<T>(lists_[0].runs(), lists_[1].runs(), start_, slack_, *control_);
        return windows_.reach >= start_;
    }

    Items items_;
    Control* control_;
    Vector<std::size_t> needed_;
    Int divisor_;
    T start_;
    T slack_;
    std::array<RunList<T>, 2> lists_;
    std::array<Vector<Int>, 2> steps_;
    Windows<T> windows_{};
};

}  // namespace sumfit::detail
