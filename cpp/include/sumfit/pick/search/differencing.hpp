// Searches for a pick when many items fit: fix most of them, shrink a core of the others by
// Karmarkar and Karp's differencing, and meet in the middle on what is left.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <utility>

#include "../greedy.hpp"
#include "../meet/aim.hpp"

namespace sumfit::detail {

/// Up to `size` items, spread over the smallest ones, of which about half fit on either side.
inline Vector<std::size_t> spread_core(const Instance& instance, std::size_t size,
                                       Control& control) {
    const Items items = instance.items();
    const Int side = std::min(instance.bound(), instance.item_sum() - instance.bound());
    const std::size_t least = size / 8;  // the very smallest may alone have the last digits
    auto core = control.vector<std::size_t>();
    for (std::size_t pool = items.size(); pool > size; pool /= 2) {
        Int total = 0;
        const auto edge = [&](std::size_t i) {
            return i <= least ? i : least + (i - least) * (pool - least) / (size - least);
        };
        for (std::size_t i = 0; i < size; ++i) {
            core.push_back(edge(i) + scramble(i + size) % (edge(i + 1) - edge(i)));
            total += items[core.back()];
        }
        control.poll(30 * static_cast<Work>(size));
        if (total / 2 <= side) return core;
        core.clear();
    }
    const Items smallest = items.first(std::min(size, items.size()));
    return positions_from(0, most_that_fit(smallest, std::min(side, max_total / 2) * 3), control);
}

/// Numbers in knots. A knot goes into a split whole, its members on fixed opposite sides.
struct Knots {
    Vector<std::size_t> head;  ///< for each number, a member of its knot's heavy side
    Buffer<bool> light;        ///< for each number, whether it is on the other side
    Vector<std::pair<Int, std::size_t>> uneven;  ///< the difference and head of each uneven knot
};

/// Sets the two most uneven knots against each other until `keep` uneven ones are left.
inline Knots difference(Items numbers, std::size_t keep, Control& control) {
    Knots knots{positions_from(0, numbers.size(), control), control.buffer<bool>(numbers.size()),
                control.vector<std::pair<Int, std::size_t>>()};
    auto& heap = knots.uneven;
    for (std::size_t i = 0; i < numbers.size(); ++i) heap.emplace_back(numbers[i], i);
    std::make_heap(heap.begin(), heap.end());
    const auto pop = [&] {
        std::pop_heap(heap.begin(), heap.end());
        const auto top = heap.back();
        heap.pop_back();
        return top;
    };
    auto joined = control.vector<std::size_t>();
    while (heap.size() > keep) {
        const auto [larger, heavy] = pop();
        const auto [smaller, light] = pop();
        knots.head[light] = heavy;
        joined.push_back(light);
        control.poll(120);
        if (larger == smaller) continue;
        heap.emplace_back(larger - smaller, heavy);
        std::push_heap(heap.begin(), heap.end());
    }
    for (std::size_t i = joined.size(); i-- > 0;) {
        const std::size_t against = knots.head[joined[i]];
        knots.light[joined[i]] = !knots.light[against];
        knots.head[joined[i]] = knots.head[against];
    }
    return knots;
}

/// Each item may be taken or left. Item i is group i / 4 of quarter i % 4.
inline ChoiceProblem take_or_leave(Items items) {
    ChoiceProblem problem;
    for (std::size_t i = 0; i < items.size(); ++i) problem.quarters[i % 4].push_back({0, items[i]});
    return problem;
}

inline bool is_taken(const Choices& choices, std::size_t item) {
    return choices[item % 4][item / 4] != 0;
}

/// False if the `keep` knots that are left lie too far from the bound for all their gains.
inline bool try_core(Instance& instance, const Vector<std::size_t>& core, std::size_t keep,
                     Work effort, Control& control) {
    const Items items = instance.items();
    Marks fixed = instance.no_marks(control);
    auto numbers = control.vector<Int>();
    for (const std::size_t i : core) {
        numbers.push_back(items[i]);
        fixed[i] = 1;
    }
    const Int core_sum = sum(numbers);
    Int room = instance.bound();
    if (room > core_sum / 2) room -= mark_neighbours(items, room - core_sum / 2, fixed, control);

    // An extra number turns "the core fills the room" into an even split. It is on the side of the
    // taken items when they are the lesser part, which fixes its knot's way round.
    const Int excess = core_sum - room - room;
    if (magnitude(excess) > core_sum) return true;
    numbers.push_back(magnitude(excess));
    const Knots knots = difference(numbers, keep, control);
    const std::size_t extra = core.size();
    auto heavy_taken = control.buffer<bool>(numbers.size());
    heavy_taken[knots.head[extra]] = knots.light[extra] != (excess > 0);
    const auto taken = [&](std::size_t i) { return heavy_taken[knots.head[i]] != knots.light[i]; };

    auto free_heads = control.vector<std::size_t>();
    auto gains = control.vector<Int>();
    for (const auto& [gain, head] : knots.uneven) {
        if (head == knots.head[extra]) continue;
        free_heads.push_back(head);
        gains.push_back(gain);
    }
    for (std::size_t i = 0; i < core.size(); ++i) room -= taken(i) ? numbers[i] : 0;
    aim_in_words(instance, take_or_leave(gains), instance.bound() - room, effort, control,
                 [&](const Choices& choices) {
                     for (std::size_t i = 0; i < gains.size(); ++i)
                         heavy_taken[free_heads[i]] = is_taken(choices, i);
                     Marks marks = instance.no_marks(control);
                     std::copy_n(fixed.data(), fixed.size(), marks.data());
                     for (std::size_t i = 0; i < core.size(); ++i)
                         marks[core[i]] = taken(i) ? 1 : 0;
                     return marks;
                 });
    return 0 <= room && room <= sum(gains);
}

/// `bits` is the logarithm of the length of each of the four lists.
inline void try_differencing(Instance& instance, std::size_t bits, Work effort, Control& control) {
    constexpr std::size_t smallest_core = 96;  // differencing them costs less than the four lists
    const Vector<std::size_t> core =
        spread_core(instance, std::max(smallest_core, std::size_t{1} << bits), control);
    if (try_core(instance, core, 4 * bits, effort, control) || instance.done()) return;
    // Differences of alike items are small. Items outside the core can go further.
    if (const std::size_t size = instance.items().size() / 2; size < core.size() && size > 4 * bits)
        try_core(instance, spread_core(instance, size, control), 4 * bits, effort, control);
}

}  // namespace sumfit::detail
