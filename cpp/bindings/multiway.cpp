#include <optional>
#include <utility>

#include <sumfit/bins/bound.hpp>
#include <sumfit/bins/differencing.hpp>
#include <sumfit/bins/fit.hpp>

#include "convert.hpp"
#include "python_int.hpp"

namespace sumfit::bindings {
namespace {

using detail::MultiwayProblem;

template <class Solve>
auto on_problem(const py::array& values, std::size_t parts, bool equal_sizes, Control& control,
                const Solve& solve) {
    const Buffer<Int> items = to_ints(values, control);
    const ReleasedGil release;
    return solve(MultiwayProblem{items.span(), parts, equal_sizes}, control);
}

Int bound(const py::array& values, std::size_t parts, bool equal_sizes, Control& control) {
    return on_problem(values, parts, equal_sizes, control, detail::multiway_bound);
}

py::array differencing(const py::array& values, std::size_t parts, bool equal_sizes,
                       Control& control) {
    return to_array(on_problem(values, parts, equal_sizes, control, detail::multiway_differencing));
}

using Packed = std::pair<bool, std::optional<py::array>>;

Packed to_python(detail::Packing packing) {
    if (!packing.owners) return {packing.complete, std::nullopt};
    return {true, to_array(std::move(*packing.owners))};
}

Packed pack(const py::array& values, std::size_t parts, bool equal_sizes, Int capacity,
            Work allowance, Control& control) {
    return to_python(on_problem(
        values, parts, equal_sizes, control, [&](const MultiwayProblem& problem, Control& same) {
            return detail::multiway_pack(problem, capacity, allowance, same);
        }));
}

/// As pack, for amounts of any width.
Packed pack_wide(const py::list& values, std::size_t parts, bool equal_sizes,
                 const py::int_& capacity, Work allowance, Control& control) {
    auto items = control.vector<PythonInt>();
    items.reserve(values.size());
    for (const py::handle value : values) items.emplace_back(value);
    // Measured against Int, on 20 items of 200 to 60,000 bits.
    const Work slowness = 10 + capacity.attr("bit_length")().cast<Work>() / 100;
    return to_python(detail::MultiwayPacker<PythonInt>(items, parts, equal_sizes,
                                                       PythonInt(capacity), slowness, control)
                         .run(allowance));
}

}  // namespace

void register_multiway(py::module_& module) {
    module.def("multiway_bound", &bound);
    module.def("multiway_differencing", &differencing);
    module.def("multiway_pack", &pack);
    module.def("multiway_pack_wide", &pack_wide);
}

}  // namespace sumfit::bindings
