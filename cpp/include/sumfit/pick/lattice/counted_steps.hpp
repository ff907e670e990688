// A bound for items that lie near one lattice, which need not pass through zero.
//
// Each item is a whole number of steps plus a rest. A pick of k items has a whole number of steps,
// and rests that add up to between the k smallest and the k largest. That holds for any step.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <utility>

#include "../../sets/exact.hpp"
#include "../search/polish.hpp"

namespace sumfit::detail {

class CountedSteps {
public:
    /// Whether the arithmetic stays within max_total.
    static bool suits(Items items, Int step) {
        return !items.empty() && step >= 1 && step <= items.back() &&
               bit_length(items.back()) + 2 * bit_length(Int{items.size()}) <= 122;
    }

    /// `origin` is any point of the lattice that is within the items' range.
    CountedSteps(const Instance& instance, Int step, Int origin, Control& control)
        : step_(step), weights_(control.vector<Int>()), counts_(control.vector<Count>()) {
        const Items items = instance.items();
        const Int shift = step - origin % step + step / 2;
        const Int first = (items.front() + shift) / step;
        auto rests = control.vector<Int>();
        polled_for(items.size(), 30, control, [&](std::size_t i) {
            weights_.push_back((items[i] + shift) / step - first);
            rests.push_back(items[i] - weights_.back() * step);
        });
        const std::size_t fitting = most_that_fit(items, instance.bound());
        sort_ends(rests, fitting, control);

        Count count;
        Int least_rest = 0;
        polled_for(fitting, 30, control, [&](std::size_t k) {
            const std::size_t top = items.size() - 1 - k;
            least_rest += rests[k];
            count = {count.least_steps + weights_[k], count.most_steps + weights_[top],
                     count.most_rest + rests[top], count.most_amount + items[top]};
            counts_.push_back(count);
            counts_.back().most_steps =
                std::min(count.most_steps, (instance.bound() - least_rest) / step);
        });
        item_weight_ = count.most_steps + 1;
        for (Int& weight : weights_) weight += item_weight_;
    }

    /// Tightens the bound, and looks for a pick with the count and steps that the bound has. Where
    /// that pick is proved not to exist, it goes on to the next best.
    template <class Solve>
    void improve(Instance& instance, Work effort, const Solve& solve, Control& control) {
        constexpr int most_tries = 8;
        for (int tries = 0; tries < most_tries && !counts_.empty(); ++tries) {
            const auto best = std::ranges::max_element(
                counts_, std::less<>(), [&](const Count& count) { return reach(count); });
            control.poll(5 * static_cast<Work>(counts_.size()));
            instance.tighten(std::min(reach(*best), instance.bound()));
            if (instance.done()) return;
            const Int base = (best - counts_.begin() + 1) * item_weight_;
            Instance by_weight(weights_, base + best->most_steps, 0, control);
            solve(by_weight, effort / most_tries, control);
            Marks marks = instance.no_marks(control);
            std::ranges::copy(by_weight.marks(), marks.data());
            polish(instance, std::move(marks), effort / most_tries, control);
            if (by_weight.bound() == base + best->most_steps) return;
            best->most_steps = by_weight.bound() - base;
        }
    }

private:
    /// Limits on the picks of one size that are within the bound.
    struct Count {
        Int least_steps = 0;
        Int most_steps = 0;
        Int most_rest = 0;
        Int most_amount = 0;
    };

    [[nodiscard]] Int reach(const Count& count) const {
        if (count.most_steps < count.least_steps) return 0;
        return std::min(count.most_amount, count.most_steps * step_ + count.most_rest);
    }

    /// Puts the `count` smallest and the `count` largest in their sorted places.
    static void sort_ends(Vector<Int>& values, std::size_t count, Control& control) {
        std::size_t comparisons = 0;
        const auto less = polled_less(comparisons, control, std::less<>());
        if (count > values.size() / 64) {
            std::sort(values.begin(), values.end(), less);
            return;
        }
        const auto ends = static_cast<std::ptrdiff_t>(count);
        std::partial_sort(values.begin(), values.begin() + ends, values.end(), less);
        std::partial_sort(values.rbegin(), values.rbegin() + ends, values.rend() - ends,
                          [&](Int a, Int b) { return less(b, a); });
    }

    Int step_;
    Int item_weight_ = 0;  // outweighs any pick's steps, so a total weight tells count and steps
    Vector<Int> weights_;
    Vector<Count> counts_;  // for 1, 2, ... items
};

}  // namespace sumfit::detail
