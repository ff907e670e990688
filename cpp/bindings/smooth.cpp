// Rounding to products of small factors.
#include <utility>
#include <vector>

#include <sumfit/smooth/smooth_rounding.hpp>

#include "convert.hpp"

namespace sumfit::bindings {

void register_smooth(py::module_& module) {
    using Ranges = std::vector<std::pair<std::int64_t, std::int64_t>>;
    py::class_<SmoothRounding>(module, "SmoothRounding")
        .def_readonly("scales", &SmoothRounding::scales)
        .def_property_readonly(
            "scale_of", [](const SmoothRounding& self) { return to_positions(self.scale_of); })
        .def_property_readonly("factors",
                               [](const SmoothRounding& self) { return to_array(self.factors); });
    module.def("smooth_round",
               [](const py::array& values, Int tolerance, const Ranges& leading,
                  std::int64_t largest_last, std::size_t most_scales, Control& control) {
                   SmoothShape shape{{}, largest_last, most_scales};
                   for (const auto& [low, high] : leading) shape.leading.push_back({low, high});
                   return on_items(values, control, [&](Items items) {
                       return smooth_round(items, tolerance, shape, control);
                   });
               });
}

}  // namespace sumfit::bindings
