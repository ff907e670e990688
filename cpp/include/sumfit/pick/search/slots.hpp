// Searches for a pick when few items fit, or few are left out: decide how many, give each of those
// slots a handful of items of similar size to choose from, and meet in the middle on the slots.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

#include "../meet/aim.hpp"

namespace sumfit::detail {

using Slots = std::vector<std::vector<std::size_t>>;

struct Deal {
    Slots slots;
    double promise;  ///< the logarithm of how densely its sums lie where they are wanted
};

class SlotLayout {
public:
    struct Shape {
        std::size_t count;
        std::size_t first;  ///< the part of the sample that the slots draw on
        std::size_t last;
        double choices;
    };

    /// The slots' items should add up to about `wanted`.
    SlotLayout(Items items, Int wanted, Control& control)
        : stride_(items.size() / largest_sample + 1),
          wanted_(static_cast<double>(wanted)),
          sample_(control.vector<double>()),
          prefix_(control.vector<double>(1)) {
        for (std::size_t i = 0; i < items.size() && items[i] / 2 <= wanted; i += stride_) {
            sample_.push_back(static_cast<double>(items[i]));
            prefix_.push_back(prefix_.back() + sample_.back());
        }
        control.poll(10 * static_cast<Work>(sample_.size()));
        for (std::size_t count = 1; count <= std::min(most_slots, sample_.size() / 2); ++count) {
            const auto [first, last] = widest_with_mean(wanted_ / static_cast<double>(count));
            const double choices =
                static_cast<double>(count) *
                std::log(static_cast<double>(last - first) / static_cast<double>(count));
            if (choices > 0) shapes_.push_back({count, first, last, choices});
        }
        std::ranges::stable_sort(shapes_, std::greater<>(), &Shape::choices);
    }

    /// Of the shapes with the most choices, the two with the most promise.
    [[nodiscard]] std::vector<Deal> best_deals(std::size_t bits, Control& control) const {
        constexpr std::size_t most_shapes = 4;
        std::vector<Deal> deals;
        for (std::size_t i = 0; i < std::min(shapes_.size(), most_shapes); ++i)
            deals.push_back(deal(shapes_[i], bits, control));
        std::stable_sort(deals.begin(), deals.end(),
                         [](const Deal& a, const Deal& b) { return a.promise > b.promise; });
        deals.resize(std::min<std::size_t>(deals.size(), 2));
        return deals;
    }

private:
    /// For each slot, ascending positions of items that no other slot has. Slot i belongs to
    /// quarter i % 4, and the choices in a quarter multiply to about 2^bits.
    [[nodiscard]] Deal deal(const Shape& shape, std::size_t bits, Control& control) const {
        const auto [count, first, last, choices] = shape;
        Slots slots;
        auto used = control.buffer<bool>(sample_.size());
        std::array<double, 4> choices_left{};
        choices_left.fill(std::exp2(static_cast<double>(bits)));
        double missing = wanted_;
        double variance = 1;
        double log_choices = 0;
        for (std::size_t slot = 0; slot < count; ++slot) {
            const std::size_t later_in_quarter = (count - 1 - slot) / 4;
            const double share =
                std::pow(choices_left[slot % 4], 1 / static_cast<double>(later_in_quarter + 1));
            const std::size_t size = std::clamp<std::size_t>(
                static_cast<std::size_t>(std::lround(share)), 1, (last - first) / count);
            choices_left[slot % 4] /= static_cast<double>(size);
            // Outer strata go first, so that the last slots, which absorb all misses, are central.
            const std::size_t stratum = slot % 2 == 0 ? count - 1 - slot / 2 : slot / 2;
            const double typical =
                sample_[first + (2 * stratum + 1) * (last - first) / (2 * count)];
            const auto slots_left = static_cast<double>(count - slot);
            const double pull = (slots_left - 1) / static_cast<double>(count);
            slots.push_back(
                nearest_unused((1 - pull) * missing / slots_left + pull * typical, size, used));
            const double width = sample_[slots.back().back()] - sample_[slots.back().front()];
            variance += width * width / 12;
            log_choices += std::log(static_cast<double>(size));
            for (std::size_t& place : slots.back()) {
                missing -= sample_[place] / static_cast<double>(size);
                place *= stride_;
            }
        }
        return {std::move(slots),
                log_choices - (std::log(variance) + missing * missing / variance) / 2};
    }

    static constexpr std::size_t largest_sample = 1 << 14;
    static constexpr std::size_t most_slots = 64;  // differencing does better on more

    /// The longest start or end of the sample whose mean is about `mean`.
    [[nodiscard]] std::pair<std::size_t, std::size_t> widest_with_mean(double mean) const {
        const std::size_t size = sample_.size();
        const bool from_start = prefix_.back() > mean * static_cast<double>(size);
        std::size_t low = 0;
        for (std::size_t high = size; low < high;) {
            const std::size_t length = (low + high + 1) / 2;
            const double allowed = mean * static_cast<double>(length);
            const bool fits = from_start ? prefix_[length] <= allowed
                                         : prefix_.back() - prefix_[size - length] >= allowed;
            if (fits) {
                low = length;
            } else {
                high = length - 1;
            }
        }
        return from_start ? std::pair{std::size_t{0}, low} : std::pair{size - low, size};
    }

    std::vector<std::size_t> nearest_unused(double value, std::size_t count,
                                            Buffer<bool>& used) const {
        std::vector<std::size_t> places;
        auto above = static_cast<std::size_t>(
            std::lower_bound(sample_.begin(), sample_.end(), value) - sample_.begin());
        for (std::size_t below = above; places.size() < count;) {
            const bool down = above == sample_.size() ||
                              (below > 0 && value - sample_[below - 1] < sample_[above] - value);
            const std::size_t place = down ? --below : above++;
            if (!std::exchange(used[place], true)) places.push_back(place);
        }
        std::sort(places.begin(), places.end());
        return places;
    }

    std::size_t stride_;
    double wanted_;
    Vector<double> sample_;
    Vector<double> prefix_;
    std::vector<Shape> shapes_;
};

/// The slots' items are taken, or if `leave`, left out. Returns true if it saw all their choices.
inline bool aim_slots(Instance& instance, Slots slots, bool leave, Work effort, Control& control) {
    const Items items = instance.items();
    ChoiceProblem problem;
    Int base = leave ? instance.item_sum() : 0;
    for (std::size_t i = 0; i < slots.size(); ++i) {
        if (leave) std::reverse(slots[i].begin(), slots[i].end());
        const Int first = items[slots[i].front()];
        base += leave ? -first : first;
        Options& options = problem.quarters[i % 4].emplace_back();
        for (const std::size_t item : slots[i]) options.push_back(magnitude(items[item] - first));
    }
    return aim(instance, std::move(problem), base, effort, control, [&](const Choices& choices) {
        Marks marks = instance.no_marks(control);
        if (leave) std::fill_n(marks.data(), marks.size(), 1);
        for (std::size_t i = 0; i < slots.size(); ++i) marks[slots[i][choices[i % 4][i / 4]]] ^= 1;
        return marks;
    });
}

/// `bits` is the logarithm of the length of each of the four lists.
inline void try_slots(Instance& instance, std::size_t bits, Work effort, Control& control) {
    const Int left_out = instance.item_sum() - instance.bound();
    const bool leave = left_out < instance.bound();
    const SlotLayout layout(instance.items(), leave ? left_out : instance.bound(), control);
    for (Deal& deal : layout.best_deals(bits, control)) {
        // A deal whose sums miss the bound is exhausted at once, which leaves effort for the next.
        if (!aim_slots(instance, std::move(deal.slots), leave, effort, control) || instance.done())
            return;
        effort /= 2;
    }
}

}  // namespace sumfit::detail
