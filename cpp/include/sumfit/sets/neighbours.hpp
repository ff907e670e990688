// A subset of neighbours in size that comes close to a sum, in one pass.
#pragma once

#include <algorithm>
#include <cstddef>

#include "../kernel/control.hpp"
#include "marks.hpp"

namespace sumfit::detail {

/// Marks unmarked items that add up to nearly `room` without passing it, and returns their sum.
/// They are neighbours in size with one left out, so they miss by about one step between
/// neighbours, even when the items are so alike that only one count of them can work.
inline Int mark_neighbours(Items items, Int room, Marks& marks, Control& control) {
    const auto below = [&](std::size_t i) {
        do {
            --i;
        } while (i < marks.size() && marks[i] != 0);
        return i;  // wraps past size() at the bottom
    };
    const auto mark = [&](std::size_t first, std::size_t last) {
        std::fill(marks.data() + first, marks.data() + last, 1);
    };
    control.poll(2 * static_cast<Work>(items.size()));
    std::size_t first = items.size();
    std::size_t last = items.size();
    Int total = 0;
    while (total <= room) {
        const std::size_t next = below(first);
        if (next >= items.size()) {
            mark(0, items.size());
            return total;
        }
        first = next;
        total += items[first];
    }
    // They are too heavy. Slide them down until some count of them is not.
    for (std::size_t next = below(first); next < items.size(); next = below(first)) {
        first = next;
        total += items[first];
        last = below(last);
        if (total - items[last] <= room) {
            std::size_t hole = first + up_to(items.subspan(first), total - room - 1).size();
            while (marks[hole] != 0) ++hole;
            mark(first, hole);
            mark(hole + 1, last + 1);
            return total - items[hole];
        }
        total -= items[last];
    }
    return 0;
}

}  // namespace sumfit::detail
