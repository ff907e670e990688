// Sum sets, and the sumsets of lists.
#include <memory>
#include <tuple>
#include <utility>
#include <vector>

#include <sumfit/schemes/all_sums.hpp>
#include <sumfit/sets/sumset.hpp>

#include "convert.hpp"

namespace sumfit::bindings {
namespace {

void register_sum_set(py::module_& module) {
    py::class_<SumSet, SetPtr>(module, "SumSet")
        .def_property_readonly("grid", &SumSet::grid)
        .def_property_readonly(
            "error", [](const SumSet& self) { return std::pair(self.error().lo, self.error().hi); })
        .def("cell_at_most",
             [](const SumSet& self, std::size_t cell) { return self.cells().previous(cell); })
        .def(
            "count",
            [](const SumSet& self, Control& control) {
                return detail::count_bits(self.cells().words(), control);
            },
            WithoutGil())
        .def("cells",
             [](const SumSet& self, Control& control) {
                 return to_array(
                     without_gil([&] { return detail::list_bits(self.cells(), control); }));
             })
        .def("witness", [](const SumSet& self, std::size_t cell, Control& control) {
            Witness out(control);
            without_gil([&] { self.witness(cell, out); });
            return to_positions(std::move(out.positions()));
        });
}

void register_builders(py::module_& module) {
    module.def("exact_sums", [](const py::array& values, Int cap, Control& control) {
        return on_items(values, control,
                        [&](Items items) { return exact_sums(items, {cap}, control); });
    });
    module.def("approximate_all_sums",
               [](const py::array& values, Int cap, Int budget, Control& control) {
                   return on_items(values, control, [&](Items items) {
                       return detail::approximate_all_sums(items, cap, budget, control);
                   });
               });
    module.def("exact_work", &detail::exact_work);
    module.def("transform_work", &detail::transform_work);
    using Term = std::tuple<Array<std::int64_t>, std::int64_t, std::int64_t>;
    module.def("add_terms", [](const Term& a, const Term& b, std::int64_t room, std::int64_t origin,
                               Control& control) {
        const detail::Term left{view(std::get<0>(a)), std::get<1>(a), std::get<2>(a)};
        const detail::Term right{view(std::get<0>(b)), std::get<1>(b), std::get<2>(b)};
        return to_array(
            without_gil([&] { return detail::add_terms(left, right, room, origin, control); }));
    });
}

}  // namespace

void register_sets(py::module_& module) {
    register_sum_set(module);
    register_builders(module);
}

}  // namespace sumfit::bindings
