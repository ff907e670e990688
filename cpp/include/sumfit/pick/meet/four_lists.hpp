// Meet in the middle over four lists, in memory of the fourth root of the choices (after Schroeppel
// and Shamir). It sweeps windows of the left-hand sum outwards from the likeliest, so that where
// solutions are many the first windows hold one.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "../../kernel/parallel.hpp"
#include "../instance.hpp"
#include "choice_list.hpp"
#include "window.hpp"

namespace sumfit::detail {

inline constexpr Work listed_sum_work = 5;     // listing and sieving one sum
inline constexpr Work scanned_entry_work = 8;  // each window passes over all four lists
inline constexpr std::size_t largest_window = std::size_t{1} << 20;

/// For lists of `entries` in all, `built` with their earlier stages, that make `sums` sums.
inline Work four_lists_work(double built, double entries, double sums) {
    const double windows = 1 + sums / (2 * static_cast<double>(largest_window));
    return 8 * built + scanned_entry_work * entries * windows + listed_sum_work * sums;
}

/// Wanted: one option from each group, with the largest total above `floor` and within `limit`.
struct ChoiceProblem {
    std::array<std::vector<Options>, 4> quarters;
    Int limit = 0;
    Int floor = -1;
    Int enough = 0;  ///< a total that ends the search
};

/// For each quarter, the option of each of its groups.
using Choices = std::array<std::vector<std::size_t>, 4>;

template <class T>
class FourLists {
public:
    FourLists(const ChoiceProblem& problem, Control& control)
        : control_(&control),
          limit_(static_cast<T>(problem.limit)),
          enough_(static_cast<T>(problem.enough)),
          record_(static_cast<T>(problem.floor)) {
        std::size_t entries = 0;
        for (const std::vector<Options>& groups : problem.quarters) {
            lists_.emplace_back(limit_, control);
            for (const Options& options : groups) lists_.back().add(options);
            entries += lists_.back().sums().size();
        }
        left_ = pair_up(0);
        right_ = pair_up(2);
        window_size_ = std::clamp<std::size_t>(2 * entries, 64, largest_window);
        window_work_ = scanned_entry_work * static_cast<Work>(entries);
        start_sweep();
    }

    /// Calls `improved(choices)` for better and better totals, and returns true if none is left
    /// unseen. Windows are judged in a fixed order, so threads change nothing.
    template <class Improved>
    bool sweep(Work effort, const Improved& improved) {
        for (std::size_t batch = 1; record_ < enough_; batch = std::min(2 * batch, largest_batch)) {
            if (effort <= 0) return false;
            std::vector<Window> windows = next_windows(batch);
            if (windows.empty()) return true;
            const T before = record_;
            const std::vector<WindowResult<T>> results = match(windows, effort);
            for (std::size_t i = 0; i < windows.size() && record_ < enough_; ++i) {
                effort -= work_of(results[i]);
                control_->poll(work_of(results[i]));
                absorb(windows[i], results[i]);
            }
            if (record_ > before) improved(choices());
        }
        return record_ == limit_;
    }

private:
    struct Front {
        T next;
        T width;
    };
    struct Window {
        T low;
        T high;
        Front* front;
    };
    static constexpr std::size_t largest_batch = 16;

    [[nodiscard]] PairSums<T> pair_up(std::size_t first) const {
        PairSums<T> pair{lists_[first].sums(), lists_[first + 1].sums()};
        if (pair.outer.size() > pair.inner.size()) std::swap(pair.outer, pair.inner);
        return pair;
    }

    [[nodiscard]] Work work_of(const WindowResult<T>& result) const {
        return window_work_ + 2 * listed_sum_work * static_cast<Work>(result.listed) +
               sorted_sum_work * static_cast<Work>(result.sorted);
    }

    /// Takes both sides for bell curves, to guess where they meet most and how densely.
    void start_sweep() {
        std::array<double, 2> middle{};
        std::array<double, 2> variance{1, 1};
        std::array<double, 2> count{1, 1};
        for (std::size_t i = 0; i < 4; ++i) {
            const std::span<const T> sums = lists_[i].sums();
            const auto spread =
                static_cast<double>(sums[sums.size() * 5 / 6] - sums[sums.size() / 6]) / 2;
            middle[i / 2] += static_cast<double>(sums[sums.size() / 2]);
            variance[i / 2] += spread * spread;
            count[i / 2] *= static_cast<double>(sums.size());
        }
        highest_ = std::min(limit_, left_.largest());
        const double excess = static_cast<double>(limit_) - middle[0] - middle[1];
        const double centre = middle[0] + excess * variance[0] / (variance[0] + variance[1]);
        const double spacing =
            2.5 * std::min(std::sqrt(variance[0]) / count[0], std::sqrt(variance[1]) / count[1]);
        const T start = inside(centre, 0);
        const T width = inside(spacing * static_cast<double>(window_size_), 1);
        up_ = {start, width};
        down_ = {start - 1, width};
    }

    [[nodiscard]] T inside(double value, T least) const {
        const double capped = std::clamp(value, 0.0, static_cast<double>(highest_));
        return std::max(std::min(static_cast<T>(capped), highest_), least);
    }

    std::vector<Window> next_windows(std::size_t count) {
        std::vector<Window> windows;
        for (; windows.size() < count && !halves_.empty(); halves_.pop_back()) {
            windows.push_back(halves_.back());
        }
        const T lowest = std::max<T>(record_ + 1 - right_.largest(), 0);
        while (windows.size() < count && (up_.next <= highest_ || down_.next >= lowest)) {
            upwards_ = down_.next < lowest || (!upwards_ && up_.next <= highest_);
            if (upwards_) {
                const T high = up_.next + std::min(up_.width - 1, highest_ - up_.next);
                windows.push_back({std::exchange(up_.next, high + 1), high, &up_});
            } else {
                const T low = std::max(down_.next - down_.width + 1, lowest);
                windows.push_back({low, std::exchange(down_.next, low - 1), &down_});
            }
        }
        return windows;
    }

    /// A window with more to sort than `effort` pays for is skipped, which then ends the sweep.
    std::vector<WindowResult<T>> match(const std::vector<Window>& windows, Work effort) {
        const Sorting sorting{1024 + 2 * effort / sorted_sum_work};
        constexpr std::size_t worth_threads = 1 << 16;  // sums in a batch; a thread costs 30 us
        const bool large = windows.size() * window_size_ >= worth_threads;
        const std::size_t lanes =
            large ? std::min<std::size_t>(control_->threads(), windows.size()) : 1;
        while (scratch_.size() < lanes) scratch_.push_back(control_->buffer<T>(6 * window_size_));
        std::vector<WindowResult<T>> results(windows.size());
        // Only this thread sees Ctrl-C, so the others rejoin it after each long window.
        const std::size_t together = window_size_ >= 4 * worth_threads ? lanes : windows.size();
        for (std::size_t first = 0; first < windows.size(); first += together) {
            const std::size_t last = std::min(first + together, windows.size());
            parallel_for(lanes, static_cast<unsigned>(lanes), [&](std::size_t lane) {
                for (std::size_t i = first + lane; i < last; i += lanes) {
                    results[i] =
                        match_window(left_, right_, windows[i].low, windows[i].high, limit_,
                                     limit_ - record_, sorting, scratch_[lane].span(), *control_);
                    control_->check();
                    if (results[i].best.total() >= enough_) break;
                }
            });
        }
        return results;
    }

    void absorb(Window window, const WindowResult<T>& result) {
        const T width = window.high - window.low + 1;
        if (result.overfull && width > 1) {
            halves_.push_back({window.low + width / 2, window.high, window.front});
            halves_.push_back({window.low, window.low + width / 2 - 1, window.front});
        } else if (result.overfull) {
            meet_at(window.low);
        } else if (result.best.total() > record_) {
            best_ = result.best;
            record_ = best_.total();
        }
        const double fill = static_cast<double>(result.listed) / static_cast<double>(window_size_);
        window.front->width = inside(static_cast<double>(width) / std::max(fill, 0.25), 1);
    }

    /// One left-hand sum that either side makes in more ways than a window holds.
    void meet_at(T left) {
        T right = -1;
        right_.list(limit_ - left + 1, limit_ - left, {}, right, *control_);
        if (left + right <= record_) return;
        best_ = {left, right};
        record_ = best_.total();
    }

    [[nodiscard]] Choices choices() const {
        Choices chosen;
        for (const std::size_t first : {std::size_t{0}, std::size_t{2}}) {
            const T total = first == 0 ? best_.left : best_.right;
            const std::span<const T> a = lists_[first].sums();
            const std::span<const T> b = lists_[first + 1].sums();
            std::size_t i = 0;
            std::size_t j = b.size() - 1;
            while (a[i] + b[j] != total) a[i] + b[j] < total ? ++i : --j;
            chosen[first] = lists_[first].choices(a[i]);
            chosen[first + 1] = lists_[first + 1].choices(b[j]);
        }
        return chosen;
    }

    Control* control_;
    T limit_;
    T enough_;
    T record_;
    Meeting<T> best_;
    std::vector<ChoiceList<T>> lists_;
    PairSums<T> left_;
    PairSums<T> right_;
    std::size_t window_size_ = 0;
    Work window_work_ = 0;
    T highest_ = 0;
    Front up_{};
    Front down_{};
    bool upwards_ = false;
    std::vector<Window> halves_;  // of windows that held too many sums
    std::vector<Buffer<T>> scratch_;
};

/// Solves `problem` within `effort`; see FourLists::sweep. The groups' largest options add up to at
/// most max_total.
template <class Improved>
bool meet_in_middle(ChoiceProblem problem, Work effort, Control& control,
                    const Improved& improved) {
    Int largest = 0;
    for (const std::vector<Options>& groups : problem.quarters) {
        for (const Options& options : groups) largest += options.back();
    }
    problem.limit = std::min(problem.limit, largest);
    problem.floor = std::max<Int>(problem.floor, -1);
    if (problem.limit <= problem.floor) return true;
    problem.enough = std::clamp(problem.enough, problem.floor + 1, problem.limit);
    return with_narrowest(largest, [&]<class T>(T) {
        return FourLists<T>(problem, control).sweep(effort, improved);
    });
}

}  // namespace sumfit::detail
