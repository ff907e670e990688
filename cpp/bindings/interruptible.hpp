// Loops that must finish even when time is up, because they read the input or write the answer.
#pragma once

#include <pybind11/pybind11.h>

#include <algorithm>
#include <cstddef>
#include <optional>

#include "gil.hpp"

namespace sumfit::bindings {

/// Calls `body(i)` for each i in [0, count), heeding Ctrl-C. A long loop runs without the GIL.
template <class Body>
void interruptible_for(std::size_t count, const Body& body) {
    constexpr std::size_t batch = 1 << 18;  // at most some 15 ms
    for (std::size_t start = 0; start < count; start += batch) {
        if (PyErr_CheckSignals() != 0) throw pybind11::error_already_set();
        std::optional<ReleasedGil> release;
        if (count > batch) release.emplace();
        const std::size_t end = std::min(count, start + batch);
        for (std::size_t i = start; i < end; ++i) body(i);
    }
}

}  // namespace sumfit::bindings
