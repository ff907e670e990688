// Looks for a pick that meets the bound, among a few items chosen to suit it.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "differencing.hpp"
#include "slots.hpp"

namespace sumfit::detail {

/// One try of each kind, with lists as long as `effort` pays for.
inline void search_cores(Instance& instance, Work effort, Control& control) {
    constexpr Work per_list_entry = 1000;  // building, differencing and a few windows, for both
    const auto bits =
        static_cast<std::size_t>(std::clamp(std::log2(effort / per_list_entry), 2.0, 24.0));
    // Few items leave little to difference, which pays for longer lists.
    const bool few = instance.items().size() <= std::max<std::size_t>(std::size_t{1} << bits, 64);
    if (!few || bits <= 4) try_differencing(instance, bits, effort / 4, control);
    if (few && !instance.done()) try_differencing(instance, bits + 2, effort / 2, control);
    constexpr std::size_t least_slot_bits = 6;  // dealing costs more than shorter lists save
    if (!instance.done()) try_slots(instance, std::max(bits, least_slot_bits), effort / 4, control);
}

}  // namespace sumfit::detail
