// Runs a random trial under doctest.
#pragma once

#include <doctest/doctest.h>

#include <cstdint>
#include <functional>

#include "oracle.hpp"

namespace sumfit::trials {

/// Runs `trial` on each of the seeds below `count`. A failure names the seed.
inline void repeat(std::uint64_t count, const std::function<void(Draws&)>& trial) {
    for (std::uint64_t seed = 0; seed < count; ++seed) {
        CAPTURE(seed);
        Draws draws(seed);
        REQUIRE_NOTHROW(trial(draws));
    }
}

/// How many of the trials say that they reached their case.
inline int reached(std::uint64_t count, const std::function<bool(Draws&)>& trial) {
    int found = 0;
    repeat(count, [&](Draws& draws) { found += trial(draws) ? 1 : 0; });
    return found;
}

}  // namespace sumfit::trials
