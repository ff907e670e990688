// Density at the target alone: the sums of a sample of the items reach it, with others to make up
// the bulk. Far fewer items show that than a whole stretch without a gap (section 6.2).
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "../sets/exchange.hpp"
#include "../sets/merge_tree.hpp"
#include "../sets/neighbours.hpp"
#include "../sets/wanderers.hpp"
#include "root.hpp"
#include "shift.hpp"

namespace sumfit::detail {

/// Up to `count` items, by how unlike the others they are: off the first step, or far from their
/// neighbours. A sample by rank would miss them, and they are what breaks a pattern.
inline Positions oddest_items(Items items, std::size_t count, Int target, Context& context) {
    const Shift shift(target);
    auto ranked = context.control.vector<std::pair<double, std::size_t>>(items.size());
    polled_for(items.size(), 30, context.control, [&](std::size_t i) {
        const Int below = items[i] - (i > 0 ? items[i - 1] : 0);
        const Int above = i + 1 < items.size() ? items[i + 1] - items[i] : below;
        const bool is_stray =
            !context.steps.empty() && !context.steps[0].holds(shift.apply(items[i]));
        ranked[i] = {-real(std::max(below, above)) / real(items[i]) - (is_stray ? 1 : 0), i};
    });
    const auto end = ranked.begin() + static_cast<std::ptrdiff_t>(std::min(count, items.size()));
    std::partial_sort(ranked.begin(), end, ranked.end());
    auto places = context.control.vector<std::size_t>();
    for (auto each = ranked.begin(); each != end; ++each) places.push_back(each->second);
    return places;
}

/// Two samples of the items, and the others that bring the target to the middle of their sums.
class TargetSample {
public:
    /// It has `size` items spread by rank, and the `odd` ones.
    TargetSample(Items items, std::size_t size, std::span<const std::size_t> odd, Int target,
                 Control& control)
        : items_(items),
          halves_{control.vector<std::size_t>(), control.vector<std::size_t>()},
          marks_(marks_at(odd, items.size(), control)),
          rest_(target) {
        for (std::size_t i = 0; i < size; ++i) {
            const std::size_t start = i * items.size() / size;
            marks_[start + scramble(i + size) % ((i + 1) * items.size() / size - start)] = 1;
        }
        Int sampled = 0;
        for (std::size_t place = 0, count = 0; place < items.size(); ++place) {
            if (marks_[place] == 0) continue;
            halves_[count++ % 2].push_back(place);
            sampled += items[place];
        }
        if (target > sampled / 2)
            rest_ -= mark_neighbours(items, target - sampled / 2, marks_, control);
        for (const Positions& half : halves_) {
            for (const std::size_t place : half) marks_[place] = 0;
        }
    }

    [[nodiscard]] Work work(Int budget, Control& control) const {
        const Profile half(items_at(items_, halves_[0], control), rest_, budget / 3, control);
        const double grid = std::max(2 * half.tolerance(1), half.divisor);
        return 5 * real(items_.size()) + 2 * half.leaf_work(half.count, grid) +
               std::min(half.total, half.cap) / grid / 2;
    }

    /// About the closest pick below the target that the samples make.
    [[nodiscard]] Positions pick(Int budget, Context& context) const {
        Control& control = context.control;
        std::vector<SetPtr> sets;
        sets.reserve(halves_.size());
        for (const Positions& half : halves_) {
            sets.push_back(restated(rounded_sums(items_at(items_, half, control),
                                                 context.scope(rest_), budget / 3, control),
                                    half));
        }
        const Pairing pair =
            merge_to_pair(std::move(sets), context.scope(rest_), budget / 6, control);
        const std::size_t cell = pair.cell_at_most(rest_ - pair.error().hi, control);
        Witness out(control);
        pair.witness(cell, out);
        for (std::size_t i = 0; i < items_.size(); ++i) {
            if (marks_[i] != 0) out.positions().push_back(i);
        }
        return std::move(out.positions());
    }

private:
    Items items_;
    std::array<Positions, 2> halves_;
    Marks marks_;  // the others that are taken
    Int rest_;     // of the target, for the samples
};

/// A pick from `least` to the target, from ever larger samples until `effort` is spent. A sample
/// cannot cross a gap that only many small differences add up to, so exchanges follow it.
inline std::optional<Found<Marks>> dense_at_target(Items items, Int least, Int target, Work effort,
                                                   Context& context) {
    constexpr std::size_t smallest_sample = 18;
    constexpr std::size_t most_odd = 64;
    Control& control = context.control;
    const Positions odd = oddest_items(items, most_odd, target, context);
    const Work limit = control.work() + effort;
    for (std::size_t size = smallest_sample; 2 * size <= items.size(); size += size / 2) {
        const TargetSample sample(items, size, std::span(odd).first(std::min(size / 2, odd.size())),
                                  target, control);
        if (control.work() + sample.work(target - least, control) > limit) break;
        Marks marks = Exchanger(items, least, target, control)
                          .from(sample.pick(target - least, context), effort / 4);
        if (auto found = if_within(std::move(marks), items, least, target, control)) {
            ++context.stats.dense_groups;
            return found;
        }
    }
    return std::nullopt;
}

/// The same by ever longer random walks. A sample's bulk is a block of neighbours, which leaves
/// alike items nothing to be exchanged for. A walk takes a share of every size.
inline std::optional<Found<Marks>> wander_to_target(Items items, Int least, Int target, Work effort,
                                                    Context& context) {
    constexpr Work ranking_work = 300;  // for each item
    if (ranking_work * real(items.size()) > effort) return std::nullopt;
    Control& control = context.control;
    const Work limit = control.work() + effort;
    const Positions order = by_oddness(items, control);
    Int least_miss = max_total;
    for (std::size_t length = 1024, stalls = 0; length <= most_wandered_steps && stalls < 3;
         length *= 4) {
        if (control.work() + 4 * wandered_sum_work * real(length) > limit) break;
        const auto taken =
            TwoWanderers(items, target, order, length, control).meet(length, target, target);
        if (!taken) continue;
        Marks marks = Exchanger(items, least, target, control).from(*taken, effort / 8);
        const Int miss = magnitude(target - marked_sum(items, marks.span()));
        stalls = miss < least_miss - least_miss / 8 ? 0 : stalls + 1;
        least_miss = std::min(least_miss, miss);
        if (auto found = if_within(std::move(marks), items, least, target, control)) {
            ++context.stats.dense_groups;
            return found;
        }
    }
    return std::nullopt;
}

}  // namespace sumfit::detail
