// A linear program, and what a solver of it has to do. Solvers only propose: no bound trusts them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>

#include "../../kernel/control.hpp"

namespace sumfit::detail::bins {

struct Term {
    std::uint32_t row;
    double factor;
};

/// Minimise costs * x, such that each row gets at least its need. x is not negative, and is 0 in
/// the columns that are not open.
struct Program {
    explicit Program(const Control& control)
        : needs(control.vector<double>()),
          costs(control.vector<double>()),
          is_open(control.vector<std::uint8_t>()),
          starts(control.vector<std::uint32_t>(1)),
          terms(control.vector<Term>()) {}

    [[nodiscard]] std::span<const Term> column(std::size_t index) const {
        return {terms.data() + starts[index], terms.data() + starts[index + 1]};
    }
    /// Makes a column of the terms that were added since the last one.
    void end_column(double cost) {
        costs.push_back(cost);
        is_open.push_back(1);
        starts.push_back(static_cast<std::uint32_t>(terms.size()));
    }
    void truncate(std::size_t columns) {
        costs.resize(columns);
        is_open.resize(columns);
        starts.resize(columns + 1);
        terms.resize(starts.back());
    }

    Vector<double> needs;
    Vector<double> costs;
    Vector<std::uint8_t> is_open;
    Vector<std::uint32_t> starts;  ///< of each column's terms, and the end of the last
    Vector<Term> terms;
};

/// It serves one program, whose rows stay, while columns come and go and all else may change.
class ProgramSolver {
public:
    virtual ~ProgramSolver() = default;

    /// Writes a value for each column and a price for each row, starting from its last answer. Once
    /// `effort` is spent, they may be far from the best.
    virtual void solve(const Program& program, Work effort, std::span<double> values,
                       std::span<double> prices) = 0;
    /// The program is about to lose the columns that are not `kept`.
    virtual void keep(std::span<const std::uint8_t> kept) = 0;
};

/// The headers have no solver of their own. A maker that is empty, or makes none, leaves a packing
/// to the steps that need no linear program.
using SolverMaker = std::function<std::unique_ptr<ProgramSolver>(Control&)>;

}  // namespace sumfit::detail::bins
