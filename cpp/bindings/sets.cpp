#include <memory>
#include <vector>

#include <sumfit/sets/merge_tree.hpp>
#include <sumfit/sets/repeats.hpp>
#include <sumfit/sets/rounding.hpp>
#include <sumfit/sets/sumset.hpp>

#include "sets.hpp"

namespace sumfit::bindings {
namespace {

void register_sum_set(py::module_& module) {
    py::class_<SumSet, SetPtr>(module, "SumSet")
        .def_property_readonly("grid", &SumSet::grid)
        .def_property_readonly("extent", &SumSet::extent)
        .def_property_readonly("error", [](const SumSet& self) { return to_pair(self.error()); })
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
            return trace(control, 0, [&](Witness& out) { self.witness(cell, out); });
        });
    py::class_<Pairing>(module, "Pairing")
        .def_property_readonly("grid", &Pairing::grid)
        .def_property_readonly("error", [](const Pairing& self) { return to_pair(self.error()); })
        .def("cell_at_most", &Pairing::cell_at_most, WithoutGil())
        .def("witness",
             [](const Pairing& self, std::size_t cell, std::uint64_t variant, Control& control) {
                 return trace(control, variant, [&](Witness& out) { self.witness(cell, out); });
             });
}

void register_builders(py::module_& module) {
    py::class_<Scope>(module, "Scope")
        .def(py::init<Int, bool>(), py::arg("cap"), py::arg("skip_full") = true);
    module.def("rounded_sums",
               [](const py::array& values, Scope scope, Int budget, Control& control) {
                   return on_items(values, control, [&](Items items) {
                       return rounded_sums(items, scope, budget, control);
                   });
               });
    module.def("repeated_sums", [](const py::array& values, std::size_t terms, Scope scope,
                                   Int budget, Control& control) {
        return on_items(values, control, [&](Items items) {
            return repeated_sums(items, terms, scope, budget, control);
        });
    });
    module.def("restated", [](const SetPtr& set, const Array<std::size_t>& names,
                              std::pair<Int, Int> error, Control& control) {
        auto copy = control.vector<std::size_t>();
        copy.assign(names.data(), names.data() + names.size());
        return restated(set, std::move(copy), {error.first, error.second});
    });
    module.def("regrid", &regrid, WithoutGil());
    module.def("merge_all", &merge_all, WithoutGil());
    module.def("merge_to_pair", &merge_to_pair, WithoutGil());
    module.def("sumset", [](const Array<std::int64_t>& a, const Array<std::int64_t>& b,
                            std::int64_t cap, Control& control) {
        return to_array(without_gil([&] { return sumset(view(a), view(b), cap, control); }));
    });
}

void register_predictions(py::module_& module) {
    module.def("exact_work", &detail::exact_work);
    module.def("transform_work", &detail::transform_work);
    module.def("even_tolerance", &detail::even_tolerance);
    module.def("merge_work", [](const std::vector<double>& extents, double cap, Int budget) {
        return extents.size() < 2 ? 0 : detail::MergePlan(extents, cap, budget).work();
    });
}

}  // namespace

void register_sets(py::module_& module) {
    register_sum_set(module);
    register_builders(module);
    register_predictions(module);
}

}  // namespace sumfit::bindings
