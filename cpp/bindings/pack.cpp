#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <sumfit/bins/pack/job.hpp>

#include "convert.hpp"

namespace sumfit::bindings {
namespace {

namespace bins = detail::bins;

template <class T>
py::array_t<T> copied(std::span<const T> values) {
    return py::array_t<T>(std::ssize(values), values.data());
}

/// It holds the GIL only while it calls its solver.
class PythonSolver final : public bins::ProgramSolver {
public:
    PythonSolver(py::object solver, Control& control)
        : solver_(std::move(solver)), control_(&control) {}
    PythonSolver(const PythonSolver&) = delete;
    PythonSolver& operator=(const PythonSolver&) = delete;
    ~PythonSolver() override {
        const HeldGil gil;
        solver_ = {};
    }

    void solve(const bins::Program& program, std::span<double> values,
               std::span<double> prices) override {
        auto rows = control_->vector<std::uint32_t>();
        auto factors = control_->vector<double>();
        for (const auto [row, factor] : program.terms) {
            rows.push_back(row);
            factors.push_back(factor);
        }
        const HeldGil gil;
        const py::tuple answer = call_python(
            solver_.attr("solve"), copied<double>(program.needs), copied<double>(program.costs),
            copied<std::uint8_t>(program.is_open), copied<std::uint32_t>(program.starts),
            copied<std::uint32_t>(rows), copied<double>(factors));
        copy_back(answer[0], values);
        copy_back(answer[1], prices);
    }

    void keep(std::span<const std::uint8_t> kept) override {
        const HeldGil gil;
        call_python(solver_.attr("keep"), copied(kept));
    }

private:
    static void copy_back(const py::object& from, std::span<double> to) {
        const Array<double> array(from);
        if (view(array).size() != to.size())
            throw py::value_error("the solver's answer has the wrong length");
        std::ranges::copy(view(array), to.begin());
    }

    py::object solver_;
    Control* control_;
};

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

/// `make_solver()` returns a solver, or None.
void improve_job(bins::Job& job, const py::function& make_solver, std::size_t from_rows,
                 Work effort, Control& control) {
    const auto make = [&](Control& same) -> std::unique_ptr<bins::ProgramSolver> {
        const HeldGil gil;
        const py::object solver = call_python(make_solver);
        if (solver.is_none()) return nullptr;
        return std::make_unique<PythonSolver>(solver, same);
    };
    const ReleasedGil release;
    job.improve({make, from_rows}, effort, control);
}

py::tuple dealt_arrays(const bins::Job& job, Control& control) {
    bins::Dealt dealt = job.deal(control);
    return py::make_tuple(to_array(std::move(dealt.starts)), to_array(std::move(dealt.types)),
                          to_array(std::move(dealt.copies)), to_array(std::move(dealt.positions)),
                          to_array(std::move(dealt.counts)));
}

py::dict stats_of(const bins::Job& job) {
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
        .def_property_readonly("stats", &stats_of);
}

}  // namespace sumfit::bindings
