// What the bindings of sum sets and of the engines share.
#pragma once

#include <cstdint>
#include <utility>

#include <sumfit/sets/sum_set.hpp>

#include "convert.hpp"

namespace sumfit::bindings {

template <class Body>
auto without_gil(const Body& body) {
    const ReleasedGil release;
    return body();
}

template <class Body>
auto on_items(const py::array& values, Control& control, const Body& body) {
    const Buffer<Int> items = to_ints(values, control);
    return without_gil([&] { return body(items.span()); });
}

inline std::pair<Int, Int> to_pair(Error error) { return {error.lo, error.hi}; }

/// Signed, because NumPy turns mixed signed and unsigned arithmetic into floats.
inline py::array to_positions(Vector<std::size_t> positions) {
    return to_array(std::move(positions)).view("int64");
}

template <class Body>
py::array trace(Control& control, const Body& body) {
    Witness out(control);
    without_gil([&] { body(out); });
    return to_positions(std::move(out.positions()));
}

}  // namespace sumfit::bindings
