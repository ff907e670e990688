#include <utility>
#include <vector>

#include <sumfit/smooth/dense_sums.hpp>
#include <sumfit/smooth/factor_trie.hpp>
#include <sumfit/smooth/smooth_rounding.hpp>

#include "sets.hpp"

namespace sumfit::bindings {
namespace {

using Ranges = std::vector<std::pair<std::int64_t, std::int64_t>>;

void register_rounding(py::module_& module) {
    py::class_<SmoothRounding>(module, "SmoothRounding")
        .def_readonly("scales", &SmoothRounding::scales)
        .def_property_readonly(
            "scale_of", [](const SmoothRounding& self) { return to_positions(self.scale_of); })
        .def_property_readonly("factors",
                               [](const SmoothRounding& self) { return to_array(self.factors); })
        .def("error",
             [](const SmoothRounding& self, const py::array& values, Int reach, Control& control) {
                 return on_items(values, control, [&](Items items) {
                     return to_pair(rounding_error(items, self.values, reach, control));
                 });
             })
        .def(
            "trie_sums",
            [](const SmoothRounding& self, std::size_t depth, Scope scope, Int budget,
               Control& control) {
                TrieSums sums = trie_sums(self, depth, scope, budget, control);
                return std::pair(std::move(sums.sets), sums.leaves);
            },
            WithoutGil());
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

void register_dense(py::module_& module) {
    py::class_<DenseGroup>(module, "DenseGroup")
        .def_property_readonly("members",
                               [](const DenseGroup& self) { return to_positions(self.members()); })
        .def_property_readonly("low_cap", &DenseGroup::low_cap)
        .def_property_readonly("low_budget", &DenseGroup::low_budget)
        .def_property_readonly("grid", &DenseGroup::grid)
        .def_property_readonly("middle_error",
                               [](const DenseGroup& self) { return to_pair(self.middle_error()); })
        .def("holds", &DenseGroup::holds)
        .def("middle_witness",
             [](const DenseGroup& self, Int cell, Control& control) {
                 return trace(control, 0, [&](Witness& out) { self.middle_witness(cell, out); });
             })
        .def("sums", &dense_sums, WithoutGil());
    module.def("certify_dense",
               [](const py::array& values, Int cap, Int budget, Work effort, Control& control) {
                   return on_items(values, control, [&](Items items) {
                       return DenseGroup::certify(items, cap, budget, effort, control);
                   });
               });
}

}  // namespace

void register_smooth(py::module_& module) {
    register_rounding(module);
    register_dense(module);
}

}  // namespace sumfit::bindings
