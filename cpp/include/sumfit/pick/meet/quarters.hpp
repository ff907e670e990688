// Deals items to the four lists of a meet in the middle, and predicts what it will cost.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numeric>

#include "../instance.hpp"
#include "four_lists.hpp"

namespace sumfit::detail {

/// Neighbouring equal items, of which any number up to `size` may be taken.
struct EqualGroup {
    std::size_t first;
    std::size_t size;
    std::size_t quarter = 0;
};

/// The first `most` groups, without the copies that cannot fit.
inline Vector<EqualGroup> equal_groups(Items items, Int room, std::size_t most, Control& control) {
    auto groups = control.vector<EqualGroup>();
    items = up_to(items, room);
    for (std::size_t first = 0; first < items.size() && groups.size() < most;) {
        const bool alone = first + 1 == items.size() || items[first + 1] != items[first];
        const std::size_t size = alone ? 1 : up_to(items.subspan(first), items[first]).size();
        groups.push_back(
            {first,
             alone ? 1 : static_cast<std::size_t>(std::min<Int>(size, room / items[first]))});
        first += size;
        control.poll(10);
    }
    return groups;
}

/// Roughly counts the choices from some groups that fit the room, on a coarse grid.
class ChoiceCounter {
public:
    explicit ChoiceCounter(Int room) : per_amount_(cells / (static_cast<double>(room) + 1)) {}

    [[nodiscard]] double count() const { return count_; }

    void add(Int item, std::size_t copies, Control& control) {
        const double step = static_cast<double>(item) * per_amount_;
        const std::array<double, cells> before = ways_;
        for (std::size_t taken = 1; taken <= copies;) {
            // All the counts that round to one cell go in together.
            const double cell = std::floor(static_cast<double>(taken) * step + 0.5);
            const auto last = static_cast<std::size_t>(std::clamp(
                (cell + 0.5) / step, static_cast<double>(taken), static_cast<double>(copies)));
            const auto shift = static_cast<std::size_t>(cell);
            const auto weight = static_cast<double>(last + 1 - taken);
            for (std::size_t i = shift; i < cells; ++i) ways_[i] += weight * before[i - shift];
            taken = last + 1;
            control.poll(cells);
        }
        count_ = std::reduce(ways_.begin(), ways_.end());
    }

private:
    static constexpr std::size_t cells = 96;
    double per_amount_;
    std::array<double, cells> ways_{1};
    double count_ = 1;
};

/// Sets each group's quarter, and returns the predicted work to see every subset.
///
/// The small items go left and the large ones right. Few of the large ones fit together, so this
/// lists up to ten times fewer sums than an even deal. The side with fewer choices takes a group,
/// and on that side the quarter with fewer.
inline Work deal_quarters(Items items, Vector<EqualGroup>& groups, Int room, Control& control) {
    constexpr double hopeless = 1e30;
    const ChoiceCounter none(room);
    std::array<ChoiceCounter, 2> sides{none, none};
    std::array<ChoiceCounter, 4> quarters{none, none, none, none};
    double built = 0;
    for (std::size_t left = 0, right = groups.size(); left < right;) {
        if (sides[0].count() > hopeless) {
            for (; left < right; ++left) groups[left].quarter = left % 4;
            return unlimited;
        }
        const std::size_t side = sides[0].count() < sides[1].count() ? 0 : 1;
        EqualGroup& group = groups[side == 0 ? left++ : --right];
        const bool second = quarters[2 * side + 1].count() < quarters[2 * side].count();
        group.quarter = 2 * side + (second ? 1 : 0);
        sides[side].add(items[group.first], group.size, control);
        quarters[group.quarter].add(items[group.first], group.size, control);
        built += quarters[group.quarter].count();
    }
    double entries = 0;
    for (const ChoiceCounter& quarter : quarters) entries += quarter.count();
    return four_lists_work(built, entries, sides[0].count() + sides[1].count());
}

}  // namespace sumfit::detail
