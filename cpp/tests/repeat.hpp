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

}  // namespace sumfit::trials
