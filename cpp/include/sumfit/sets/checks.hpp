// Argument checks for the public functions. Each throws std::invalid_argument.
#pragma once

#include <stdexcept>
#include <string>

#include "../kernel/control.hpp"
#include "../kernel/integer.hpp"

namespace sumfit::detail {

inline void check_at_least(Int value, Int least, const char* name) {
    if (value < least || value > max_total) {
        throw std::invalid_argument(std::string(name) + " must be from " + to_string(least) +
                                    " to 2^126, not " + to_string(value));
    }
}

/// Refuses what is not Items, or adds up to more than max_total.
inline void check_items(Items items, Control& control) {
    Int total = 0;
    Int previous = 1;
    polled_for(items.size(), 2, control, [&](std::size_t i) {
        if (items[i] < previous)
            throw std::invalid_argument("items must be positive and ascending");
        if (items[i] > max_total - total) throw std::invalid_argument("items add up to over 2^126");
        previous = items[i];
        total += previous;
    });
}

}  // namespace sumfit::detail
