// Run lists: the subset sums, with gaps of up to a slack closed. No error accumulates.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "../kernel/control.hpp"
#include "../kernel/integer.hpp"

namespace sumfit::detail {

inline constexpr Work run_work = 4;  // one run through one item, on near-multiples of a step

template <class T>
struct Run {
    T lo;
    T hi;
};

/// Both ends of a run are subset sums, and inside it they are at most slack + 1 apart. So a window
/// [w, w + slack] holds a subset sum if and only if it meets a run, for windows up to the cap.
/// Sums mirror each other about half the total, so only the lower half is kept while items come in.
template <class T>
class RunList {
public:
    RunList(T cap, T slack, Control& control)
        : cap_(cap),
          slack_(slack),
          control_(&control),
          runs_(control.buffer<Run<T>>(8)),
          spare_(control.buffer<Run<T>>(8)) {}

    [[nodiscard]] std::size_t size() const { return size_; }

    void add(T item) {
        if (size_ == 1 && runs_[0].hi == total_ && item - total_ - 1 <= slack_) {
            total_ += item;
            runs_[0].hi = total_;
            if (++gapless_items_ % 4096 == 0) control_->poll(4096 * 5);
            return;
        }
        const T limit = std::min(cap_, (total_ + item) / 2);
        extend_to(limit);
        total_ += item;
        make_spare(2 * size_);
        const Run<T>* const runs = runs_.data();
        const Run<T>* plain = runs + 1;
        const Run<T>* const end = runs + size_;
        Writer out{spare_.data(), runs[0], slack_};
        polled_for(count_starting_by(limit - item), run_work, *control_, [&](std::size_t i) {
            const Run<T> moved{runs[i].lo + item, runs[i].hi + item};
            while (plain != end && plain->lo <= moved.lo) out.push(*plain++);
            out.push(moved);
        });
        polled_for(static_cast<std::size_t>(end - plain), run_work / 2, *control_,
                   [&](std::size_t i) { out.push(plain[i]); });
        size_ = out.finish(spare_.data());
        std::swap(runs_, spare_);
    }

    /// All the runs that start by the cap.
    std::span<const Run<T>> runs() {
        extend_to(cap_);
        return runs_.span().first(size_);
    }

private:
    struct Writer {
        Run<T>* next;
        Run<T> open;
        T slack;

        void push(Run<T> run) {
            if (run.lo - open.hi - 1 <= slack) {
                open.hi = std::max(open.hi, run.hi);
            } else {
                *next++ = std::exchange(open, run);
            }
        }
        std::size_t finish(const Run<T>* start) {
            *next = open;
            return static_cast<std::size_t>(next - start) + 1;
        }
    };

    [[nodiscard]] std::size_t count_starting_by(T limit) const {
        const Run<T>* end = std::partition_point(runs_.data(), runs_.data() + size_,
                                                 [&](Run<T> run) { return run.lo <= limit; });
        return static_cast<std::size_t>(end - runs_.data());
    }

    void make_spare(std::size_t size) {
        if (spare_.size() >= size) return;
        spare_ = control_->buffer<Run<T>>(0);
        spare_ = control_->buffer<Run<T>>(size + size / 2);
    }

    /// Makes the list hold exactly the runs that start by `limit`, mirroring those it lacks.
    void extend_to(T limit) {
        if (limit > total_ / 2) {
            size_ = count_starting_by(total_ / 2);
            const std::size_t count =
                size_ + 1 - std::max<std::size_t>(count_starting_by(total_ - limit), 1);
            if (runs_.size() < size_ + count) {
                make_spare(size_ + count);
                polled_for(size_, 2, *control_, [&](std::size_t i) { spare_[i] = runs_[i]; });
                std::swap(runs_, spare_);
            }
            const Run<T> middle = runs_[size_ - 1];
            Writer out{&runs_[size_ - 1], middle, slack_};
            polled_for(count, 2, *control_, [&](std::size_t i) {
                const Run<T> run = i == 0 ? middle : runs_[size_ - 1 - i];
                out.push({total_ - run.hi, total_ - run.lo});
            });
            size_ = out.finish(runs_.data());
        }
        size_ = count_starting_by(limit);
    }

    T cap_;
    T slack_;
    T total_ = 0;
    Control* control_;
    Buffer<Run<T>> runs_;
    Buffer<Run<T>> spare_;
    std::size_t size_ = 1;
    std::size_t gapless_items_ = 0;
};

/// The start of a window of sums for each of two groups of items.
template <class T>
struct Windows {
    T left;
    T right;
    T reach;  ///< the start of the window that was asked for, or else the best sum below it
};

/// Finds a sum of one run from each list in [start, start + slack], or else the largest below that.
/// One side is always held to a run's end, which its window holds alone; so widths do not add up.
/// The lists' caps must be at least start + slack.
template <class T>
Windows<T> split_window(std::span<const Run<T>> left, std::span<const Run<T>> right, T start,
                        T slack, Control& control) {
    Windows<T> best{0, 0, -1};
    std::size_t fitting = right.size();
    for (std::size_t i = 0; i < left.size(); ++i) {
        const Run<T> a = left[i];
        while (fitting > 0 && a.lo + right[fitting - 1].lo > start + slack) --fitting;
        if (fitting == 0) break;
        const Run<T> b = right[fitting - 1];
        if (a.lo + b.hi >= start) return {a.lo - slack, start - a.lo, start};
        if (a.hi + b.hi >= start) return {start - b.hi, b.hi, start};
        if (a.hi + b.hi > best.reach) best = {a.hi, b.hi, a.hi + b.hi};
        if (i % 4096 == 4095) control.poll(4096 * run_work);
    }
    return best;
}

/// How many of the smallest items have sums that form a single run.
inline std::size_t gapless_count(Items items, Int slack) {
    std::size_t count = 0;
    for (Int total = 0; count < items.size() && items[count] - total - 1 <= slack; ++count)
        total += items[count];
    return count;
}

/// Splits items, and a window that holds a sum of them. The `gapless` smallest, which are not all,
/// stay together. Large items can have far more runs alone than with the small ones, and then their
/// part is less than half.
template <class T>
std::pair<std::size_t, Windows<T>> halve_window(Items items, std::size_t gapless, T start, T slack,
                                                Control& control) {
    constexpr std::size_t most_imbalance = 16;
    RunList<T> small(start + slack, slack, control);
    RunList<T> large(start + slack, slack, control);
    std::size_t longest = 256;
    std::size_t middle = 0;
    for (std::size_t end = items.size(); middle < end;) {
        if (middle >= gapless && items.size() - end < middle &&
            large.size() <= most_imbalance * longest) {
            large.add(static_cast<T>(items[--end]));
        } else {
            small.add(static_cast<T>(items[middle++]));
            longest = std::max(longest, small.size());
        }
    }
    return {middle, split_window<T>(small.runs(), large.runs(), start, slack, control)};
}

/// Flips the marks of a subset whose sum is in [start, start + slack], which must exist. Halving
/// keeps two lists in memory, whatever the number of items.
template <class T>
void flip_window(Items items, T start, T slack, std::span<std::uint8_t> marks, Control& control) {
    if (start <= 0) return;
    items = up_to(items, start + slack);
    if (const T mirrored = static_cast<T>(sum(items)) - start - slack; mirrored < start) {
        for (std::uint8_t& mark : marks.first(items.size())) mark ^= 1;
        start = mirrored;
        if (start <= 0) return;
        items = up_to(items, start + slack);
    }
    if (items.back() >= start) {
        marks[items.size() - 1] ^= 1;
        return;
    }
    const std::size_t gapless = gapless_count(items, slack);
    if (gapless == items.size()) {  // an item is taken only if the smaller ones fall short
        Int smaller = sum(items);
        polled_for(items.size(), 3, control, [&](std::size_t done) {
            const std::size_t i = items.size() - 1 - done;
            smaller -= items[i];
            if (start <= smaller) return;
            marks[i] ^= 1;
            start -= static_cast<T>(items[i]);
        });
        return;
    }
    const auto [middle, windows] = halve_window(items, gapless, start, slack, control);
    flip_window(items.first(middle), windows.left, slack, marks, control);
    flip_window(items.subspan(middle), windows.right, slack, marks.subspan(middle), control);
}

}  // namespace sumfit::detail
