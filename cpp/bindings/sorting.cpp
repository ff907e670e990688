// A stable sort for lists so long that a time limit must be able to end it.
#include <cstddef>
#include <cstdint>

#include <sumfit/kernel/stable_order.hpp>

#include "convert.hpp"

namespace sumfit::bindings {
namespace {

/// The sorted values, and where each came from.
py::tuple sort_stoppably(const Array<std::int64_t>& values, Control& control) {
    const auto amounts = view(values);
    Array<std::int64_t> sorted(values.size());
    Array<std::int64_t> positions(values.size());
    std::int64_t* const sorted_out = sorted.mutable_data();
    std::int64_t* const positions_out = positions.mutable_data();
    {
        const ReleasedGil release;
        const Buffer<detail::Keyed> order = detail::stable_order(amounts, control);
        polled_for(amounts.size(), 5, control, [&](std::size_t i) {
            sorted_out[i] = amounts[order[i].position];
            positions_out[i] = static_cast<std::int64_t>(order[i].position);
        });
    }
    return py::make_tuple(sorted, positions);
}

}  // namespace

void register_sorting(py::module_& module) { module.def("sort_stoppably", &sort_stoppably); }

}  // namespace sumfit::bindings
