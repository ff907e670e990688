// An unbounded problem from start to answer: its bulk, its lots, and the task on them.
#pragma once

#include <cstddef>
#include <memory>
#include <utility>

#include "rounds.hpp"

namespace sumfit::detail {

class Change {
public:
    /// `coins` ascend, and must outlive it.
    Change(Items coins, Int target, double eps, Bulk bulk, std::size_t stride, Control& control)
        : coins_(coins),
          bulk_(bulk),
          bulk_sum_(bulk.copies == 0 ? 0 : bulk.copies * coins[bulk.coin]),
          lots_(coins, target - bulk_sum_, stride, control),
          instance_(lots_.items(), target - bulk_sum_, eps, control),
          task_{instance_, Coins{up_to(coins, target - bulk_sum_), &lots_}} {}
    Change(const Change&) = delete;
    Change& operator=(const Change&) = delete;
    ~Change() = default;

    [[nodiscard]] Task& task() { return task_; }
    [[nodiscard]] Int bound() const { return bulk_sum_ + instance_.bound(); }

    [[nodiscard]] Counts counts(const Control& control) const {
        Counts counts =
            task_.weak_counts ? *task_.weak_counts : lots_.counts_of(instance_.marks(), control);
        counts.resize(coins_.size());
        if (bulk_.copies > 0) counts[bulk_.coin] += bulk_.copies;
        return counts;
    }

private:
    Items coins_;
    Bulk bulk_;
    Int bulk_sum_;
    CoinLots lots_;
    Instance instance_;
    Task task_;
};

/// For the default method. It is already done if a cashier's change, or a pick from a sample of
/// the coins, is within eps of the target itself. The coins are within the target.
inline std::unique_ptr<Change> open_change(Items coins, Int target, double eps, Control& control) {
    constexpr Work effort_a_coin = 150;  // making lots of them all costs about as much
    // The largest coin as the bulk keeps the coins few, and the smallest keeps the rest small.
    Bulk bulk = bulk_of(coins, coins.empty() ? 0 : coins.size() - 1, target);
    if (!coins.empty() && !CoinLots::fit(coins, target - bulk.copies * coins.back()))
        bulk = bulk_of(coins, 0, target);
    if (const std::size_t stride = sampling_stride(coins); stride > 1) {
        auto sampled = std::make_unique<Change>(coins, target, eps, bulk, stride, control);
        Instance& sound = sampled->task().instance;
        // Its bounds hold for the sample alone.
        Instance scratch(sound.items(), sound.target(), eps, control);
        Task task{scratch};
        try_greedy(scratch, control);
        if (!scratch.done())
            Rounds(task, control).run(effort_a_coin * real(coins.size()), Turn::picks);
        Marks marks = sound.no_marks(control);
        std::ranges::copy(scratch.marks(), marks.data());
        sound.offer(std::move(marks));
        if (sound.done() && sound.bound() == sound.target()) return sampled;
    }
    auto change = std::make_unique<Change>(coins, target, eps, bulk, 1, control);
    Task& task = change->task();
    const Counts cashiers = largest_coins_first(task.values(), task.instance.target(), control);
    if (counted_sum(coins, cashiers) == task.instance.target()) task.offer(cashiers, control);
    return change;
}

}  // namespace sumfit::detail
