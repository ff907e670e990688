// Exact Unbounded Subset-Sum by the least sum in each residue class of the smallest item (the round
// robin of Böcker and Lipták). Time is items * smallest item, whatever the target.
#pragma once

#include <cstddef>
#include <cstdint>
#include <numeric>

#include "../task.hpp"

namespace sumfit::detail {

/// Each item goes twice round the residues.
inline Work round_robin_work(Items items) {
    return items.empty() ? 0
                         : 8 * static_cast<Work>(items.front()) * static_cast<Work>(items.size());
}

inline double residues_bytes(Items items) {
    return items.empty() ? 0 : 24 * static_cast<double>(items.front());
}

/// How often an optimal pick uses each of the items, which are not empty.
inline Vector<Int> counts_by_residues(Items items, Int target, Control& control) {
    control.memory().require(residues_bytes(items));
    const auto modulus = static_cast<std::size_t>(items.front());
    // The room that the least sum of a class leaves, plus one; so 0, as allocated, is "none yet".
    auto room = control.buffer<Int>(modulus);
    auto last_item = control.buffer<std::size_t>(modulus);
    room[0] = target + 1;
    for (std::size_t i = 1; i < items.size(); ++i) {
        const auto step = static_cast<std::size_t>(items[i] % items.front());
        control.poll(30);
        if (target + 1 - items[i] <= room[step]) continue;
        const std::size_t cycles = std::gcd(step, modulus);
        std::size_t visits = 0;
        for (std::size_t cycle = 0; cycle < cycles; ++cycle) {
            // Twice round passes the cycle's least sum and then everything after it.
            for (std::size_t at = cycle, left = 2 * (modulus / cycles); left > 0; --left) {
                const Int next_room = room[at] - items[i];
                at += at + step >= modulus ? step - modulus : step;
                if (next_room > room[at]) {
                    room[at] = next_room;
                    last_item[at] = i;
                }
                if (++visits % 16384 == 0) control.poll(16384 * 3);
            }
        }
    }

    auto at = static_cast<std::size_t>(target % items.front());
    while (room[at] == 0) --at;  // the classes below the target's, nearest first; 0 is always there
    auto counts = control.vector<Int>(items.size());
    counts[0] = (room[at] - 1) / items.front();
    while (at != 0) {
        ++counts[last_item[at]];
        at = (at + modulus - static_cast<std::size_t>(items[last_item[at]] % items.front())) %
             modulus;
        control.poll(50);
    }
    return counts;
}

inline Work residues_work(Task& task, Control& /*control*/) {
    return task.coins ? round_robin_work(task.values()) : unlimited;
}

inline void run_residues(Task& task, Work /*effort*/, Control& control) {
    task.offer(counts_by_residues(task.values(), task.instance.target(), control), control);
    task.instance.tighten(task.instance.total());
}

}  // namespace sumfit::detail
