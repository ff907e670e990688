// A solver of linear programs that Python supplies.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>

#include <sumfit/bins/lp/program.hpp>

#include "convert.hpp"

namespace sumfit::bindings {

/// It holds the GIL only while it calls its solver.
class PythonSolver final : public detail::bins::ProgramSolver {
public:
    PythonSolver(py::object solver, Control& control)
        : solver_(std::move(solver)), control_(&control) {}
    PythonSolver(const PythonSolver&) = delete;
    PythonSolver& operator=(const PythonSolver&) = delete;
    ~PythonSolver() override {
        const HeldGil gil;
        solver_ = {};
    }

    void solve(const detail::bins::Program& program, Work effort, std::span<double> values,
               std::span<double> prices) override {
        auto rows = control_->vector<std::uint32_t>();
        auto factors = control_->vector<double>();
        for (const auto [row, factor] : program.terms) {
            rows.push_back(row);
            factors.push_back(factor);
        }
        const HeldGil gil;
        const py::tuple answer = call_python(solver_.attr("solve"), effort, copied(program.needs),
                                             copied(program.costs), copied(program.is_open),
                                             copied(program.starts), copied(rows), copied(factors));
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

/// `make()` returns a solver, or None. It must outlive the result.
inline detail::bins::SolverMaker solver_maker(py::handle make) {
    return [make](Control& control) -> std::unique_ptr<detail::bins::ProgramSolver> {
        const HeldGil gil;
        py::object solver = call_python(make);
        return solver.is_none() ? nullptr
                                : std::make_unique<PythonSolver>(std::move(solver), control);
    };
}

}  // namespace sumfit::bindings
