#include <optional>
#include <utility>

#include <sumfit/search/multiway_bound.hpp>
#include <sumfit/search/multiway_differencing.hpp>
#include <sumfit/search/multiway_pack.hpp>

#include "convert.hpp"

namespace sumfit::bindings {
namespace {

using detail::MultiwayProblem;

template <class Solve>
auto on_problem(const py::array& values, std::size_t parts, bool equal_sizes, Control& control,
                const Solve& solve) {
    const Buffer<Int> items = to_ints(values, control);
    const py::gil_scoped_release release;
    return solve(MultiwayProblem{items.span(), parts, equal_sizes}, control);
}

Int bound(const py::array& values, std::size_t parts, bool equal_sizes, Control& control) {
    return on_problem(values, parts, equal_sizes, control, detail::multiway_bound);
}

py::array differencing(const py::array& values, std::size_t parts, bool equal_sizes,
                       Control& control) {
    return to_array(on_problem(values, parts, equal_sizes, control, detail::multiway_differencing));
}

std::pair<bool, std::optional<py::array>> pack(const py::array& values, std::size_t parts,
                                               bool equal_sizes, Int capacity, Work allowance,
                                               Control& control) {
    detail::Packing packing = on_problem(
        values, parts, equal_sizes, control, [&](const MultiwayProblem& problem, Control& same) {
            return detail::multiway_pack(problem, capacity, allowance, same);
        });
    if (!packing.owners) return {packing.complete, std::nullopt};
    return {true, to_array(std::move(*packing.owners))};
}

}  // namespace

void register_multiway(py::module_& module) {
    module.def("multiway_bound", &bound);
    module.def("multiway_differencing", &differencing);
    module.def("multiway_pack", &pack);
}

}  // namespace sumfit::bindings
