// Bounds from a divisor of all items but some.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "../../sets/divisor.hpp"
#include "weighted.hpp"

namespace sumfit::detail {

struct DivisorNotes {
    std::size_t strays = 2;  ///< in the next look for a divisor
    Int divisor = 1;         ///< the largest that has been tried
};

/// The largest number within `bound` that has the residue of some pick; `bound` if those are many.
inline Int bound_by_residues(Items items, Int bound, Int divisor, Control& control) {
    constexpr std::size_t most_residues = 1 << 10;
    std::vector<Int> shortfalls{bound % divisor};
    for (const Int item : items) {
        control.poll(20);
        const Int residue = item % divisor;
        if (residue == 0) continue;
        for (std::size_t i = shortfalls.size(); i-- > 0;)
            shortfalls.push_back(shortfalls[i] - residue + (shortfalls[i] < residue ? divisor : 0));
        std::ranges::sort(shortfalls);
        shortfalls.erase(std::unique(shortfalls.begin(), shortfalls.end()), shortfalls.end());
        control.poll(50 * real(shortfalls.size()));
        if (shortfalls.front() == 0 || shortfalls.size() > most_residues) return bound;
    }
    return bound - shortfalls.front();
}

/// False if `effort` was too little for the strays.
inline bool try_divisor(Instance& instance, Int divisor, Work effort, Control& control) {
    const Items items = instance.items();
    instance.tighten(bound_by_residues(items, instance.bound(), divisor, control));
    if (instance.done() || bit_length(items.back() / divisor) > 62) return true;
    auto weights = control.vector<std::int64_t>(items.size());
    polled_for(items.size(), 20, control, [&](std::size_t i) {
        weights[i] = items[i] % divisor == 0 ? static_cast<std::int64_t>(items[i] / divisor) : -1;
    });
    return try_weights(instance, weights, effort, control);
}

/// With ever more strays, each of which may cost a pass over the items.
inline void try_common_divisors(Instance& instance, DivisorNotes& notes, Work effort,
                                Control& control) {
    const Items items = instance.items();
    for (; 4 * notes.strays <= items.size() && !instance.done(); notes.strays *= 2) {
        if (20 * real(notes.strays) * real(items.size()) > effort) return;
        const Int divisor = almost_common_divisor(items, notes.strays, control);
        if (divisor <= notes.divisor) continue;
        if (!try_divisor(instance, divisor, effort, control)) return;
        notes.divisor = divisor;
    }
}

}  // namespace sumfit::detail
