// A packing, which Python gives a solver of linear programs.
#include <string>
#include <utility>
#include <vector>

#include <sumfit/bins/pack/job.hpp>

#include "convert.hpp"
#include "program_solver.hpp"

namespace sumfit::bindings {
namespace {

namespace bins = detail::bins;

bins::Job make_job(const py::array& sizes, const Array<bins::Count>& counts,
                   const Array<bins::Count>& pieces, const std::vector<std::pair<Int, Int>>& offers,
                   const std::vector<bins::Count>& stock, bins::Count most_pieces, double eps,
                   Control& control) {
    const Buffer<Int> ints = control.unhurried([&] { return to_ints(sizes, control); });
    std::vector<bins::BinType> types;
    types.reserve(offers.size());
    for (const auto& [capacity, cost] : offers) types.push_back({capacity, cost});
    const ReleasedGil release;
    return {{ints.span(), view(counts), view(pieces), types, stock, most_pieces}, {eps}, control};
}

void improve_job(bins::Job& job, const py::function& make_solver, Work effort,
                 std::vector<std::string> only_steps, Control& control) {
    const ReleasedGil release;
    job.improve({effort, solver_maker(make_solver), std::move(only_steps)}, control);
}

py::tuple dealt_arrays(const bins::Job& job, Control& control) {
    bins::Dealt dealt = job.deal(control);
    return py::make_tuple(to_array(std::move(dealt.starts)), to_array(std::move(dealt.types)),
                          to_array(std::move(dealt.copies)), to_array(std::move(dealt.positions)),
                          to_array(std::move(dealt.counts)));
}

py::dict job_stats(const bins::Job& job) {
    const bins::PackStats& stats = job.plan().stats;
    return py::dict(py::arg("programs") = stats.programs, py::arg("patterns") = stats.patterns,
                    py::arg("nodes") = stats.nodes);
}

}  // namespace

void register_pack(py::module_& module) {
    using bins::Job;
    module.attr("MOST_PIECES") = bins::most_count;
    module.attr("MOST_PACKED") = bins::most_amount;
    module.def("pack_effort", &bins::pack_effort);
    py::class_<Job>(module, "PackJob")
        .def(py::init(&make_job))
        .def("improve", &improve_job)
        .def("deal", &dealt_arrays)
        .def_property_readonly("has_packing",
                               [](const Job& job) { return job.plan().layout().has_value(); })
        .def_property_readonly("is_impossible", &Job::is_impossible)
        .def_property_readonly("bound", &Job::bound)
        .def_property_readonly("method",
                               [](const Job& job) { return std::string(job.plan().method()); })
        .def_property_readonly("stats", &job_stats);
}

}  // namespace sumfit::bindings
