// The simplex method for a few hundred rows, solved again and again after small changes.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>

#include "../../kernel/integer.hpp"
#include "basis.hpp"

namespace sumfit::detail::bins {

/// Dual steps make the last basis feasible, and primal ones then make it optimal. Both follow the
/// steepest edge, and use Harris's ratio test.
class Simplex final : public ProgramSolver {
public:
    Simplex(std::size_t rows, Control& control)
        : rows_(rows),
          control_(&control),
          basis_(rows, control),
          idle_(control.vector<Idle>()),
          values_(control.vector<double>(basis_.stride())),
          prices_(values_),
          expressed_(values_),
          row_(values_),
          lengths_(values_),
          spare_(values_) {}

    void solve(const Program& program, std::span<double> values,
               std::span<double> prices) override {
        program_ = &program;
        basis_.resize(rows_ + program.costs.size());
        for (int attempt = 0; attempt < 3; ++attempt) {
            if (attempt == 1) basis_.invert(program);
            if (attempt == 2) basis_.reset();
            steps_left_ = 20 * rows_ + 1000;
            basis_.express(program.needs, values_);
            list_idle();
            const bool is_solved = make_feasible() && make_optimal();
            if (is_solved && is_accurate()) break;
        }
        find_prices();
        std::ranges::copy(std::span(prices_).first(rows_), prices.begin());
        std::ranges::fill(values, 0.0);
        for (std::size_t place = 0; place < rows_; ++place) {
            if (const std::size_t variable = basis_.variable_at(place); variable >= rows_)
                values[variable - rows_] = values_[place];
        }
    }

    void keep(std::span<const std::uint8_t> kept) override {
        if (!basis_.keep(kept)) basis_.reset();
    }

private:
    static constexpr double tolerance = 1e-9;
    static constexpr double least_pivot = 1e-7;

    /// An open variable outside the basis.
    struct Idle {
        std::size_t variable;
        double cost;        // reduced
        double length = 0;  // of its edge, squared; 0 until it is needed
        double pivot = 0;   // its entry in the pivot row
    };

    [[nodiscard]] bool is_open(std::size_t variable) const {
        return variable < rows_ || program_->is_open[variable - rows_] != 0;
    }
    [[nodiscard]] double cost_of(std::size_t variable) const {
        return variable < rows_ ? 0 : program_->costs[variable - rows_];
    }
    [[nodiscard]] double times_column(const Vector<double>& vector, std::size_t variable) const {
        if (variable < rows_) return -vector[variable];
        double total = 0;
        for (const auto [row, factor] : program_->column(variable - rows_))
            total += vector[row] * factor;
        return total;
    }
    void count_pass() {
        const double terms = real(program_->terms.size()) / real(program_->costs.size() + 1);
        control_->poll((4 + terms) * real(idle_.size()) + 4 * real(rows_));
    }

    void find_prices() {
        std::ranges::fill(spare_, 0.0);
        for (std::size_t place = 0; place < rows_; ++place)
            spare_[place] = cost_of(basis_.variable_at(place));
        basis_.price(spare_, prices_);
    }

    void list_idle() {
        find_prices();
        idle_.clear();
        for (std::size_t variable = 0; variable < rows_ + program_->costs.size(); ++variable) {
            if (is_open(variable) && !basis_.has(variable))
                idle_.push_back({variable, cost_of(variable) - times_column(prices_, variable)});
        }
        count_pass();
    }

    /// Whether rounding errors have left the basic variables meeting the needs.
    bool is_accurate() {
        std::ranges::copy(program_->needs, spare_.begin());
        double largest = 1;
        for (std::size_t place = 0; place < rows_; ++place) {
            const std::size_t variable = basis_.variable_at(place);
            largest = std::max(largest, std::abs(program_->needs[place]));
            if (variable < rows_) {
                spare_[variable] += values_[place];
                continue;
            }
            for (const auto [row, factor] : program_->column(variable - rows_))
                spare_[row] -= factor * values_[place];
        }
        return std::ranges::all_of(std::span(spare_).first(rows_), [&](double miss) {
            return std::abs(miss) < tolerance * largest;
        });
    }

    /// The place whose variable is furthest out of its range for the length of its row, or `rows_`.
    [[nodiscard]] std::size_t most_infeasible() const {
        std::size_t best = rows_;
        double steepest = 0;
        for (std::size_t place = 0; place < rows_; ++place) {
            const double value = values_[place];
            if (value >= -tolerance && (value <= tolerance || is_open(basis_.variable_at(place))))
                continue;
            if (const double slope = value * value / lengths_[place]; slope > steepest)
                std::tie(best, steepest) = std::pair(place, slope);
        }
        return best;
    }

    /// Reduced costs are raised a little above 0 for this, each by its own amount against ties.
    bool make_feasible() {
        std::ranges::fill(lengths_, 1.0);
        if (most_infeasible() == rows_) return true;
        for (Idle& idle : idle_) {
            const double jitter = 1 + real(scramble(idle.variable) >> 44) * 0x1p-20;
            idle.cost = std::max(idle.cost, 0.0) + 1e-7 * jitter;
        }
        basis_.row_lengths(lengths_);
        for (std::size_t place = most_infeasible(); place < rows_; place = most_infeasible()) {
            if (steps_left_-- == 0 || !dual_step(place)) return false;
        }
        list_idle();
        return true;
    }

    bool dual_step(std::size_t place) {
        basis_.row_at(place, row_);
        const double sign = values_[place] < 0 ? -1 : 1;
        double reach = unlimited;
        for (Idle& idle : idle_) {
            idle.pivot = times_column(row_, idle.variable);
            if (sign * idle.pivot > least_pivot)
                reach =
                    std::min(reach, (std::max(idle.cost, 0.0) + tolerance) / (sign * idle.pivot));
        }
        Idle* entering = nullptr;
        double largest = least_pivot;
        for (Idle& idle : idle_) {
            if (const double size = sign * idle.pivot; size > largest && idle.cost <= reach * size)
                std::tie(entering, largest) = std::pair(&idle, size);
        }
        if (entering == nullptr) return false;
        entering->cost = std::max(entering->cost, 0.0);
        basis_.express(*program_, entering->variable, expressed_);
        basis_.express(row_, spare_);
        const double own = dot(row_.data(), row_.data(), basis_.stride());
        for (std::size_t other = 0; other < rows_; ++other) {
            const double share = expressed_[other] / expressed_[place];
            lengths_[other] =
                std::max(lengths_[other] + share * (share * own - 2 * spare_[other]), 1e-6);
        }
        lengths_[place] = own / (expressed_[place] * expressed_[place]);
        const std::size_t leaving = basis_.variable_at(place);
        basis_.exchange(place, entering->variable, expressed_, row_);
        finish_step(*entering, place, leaving);
        return true;
    }

    bool make_optimal() {
        for (;;) {
            Idle* entering = nullptr;
            double steepest = 0;
            for (Idle& idle : idle_) {
                if (idle.cost >= -tolerance) continue;
                if (idle.length == 0) idle.length = edge_length(idle.variable);
                if (idle.cost * idle.cost > steepest * idle.length)
                    std::tie(entering, steepest) =
                        std::pair(&idle, idle.cost * idle.cost / idle.length);
            }
            if (entering == nullptr) return true;
            if (steps_left_-- == 0 || !primal_step(*entering)) return false;
        }
    }

    /// Leaves the variable in expressed_.
    double edge_length(std::size_t variable) {
        basis_.express(*program_, variable, expressed_);
        return 1 + dot(expressed_.data(), expressed_.data(), basis_.stride());
    }

    /// The place whose variable first reaches its limit as expressed_ comes in, or `rows_`.
    [[nodiscard]] std::size_t first_to_block() const {
        double reach = unlimited;
        for (std::size_t place = 0; place < rows_; ++place) {
            const double rate = expressed_[place];
            if (std::abs(rate) > least_pivot && !is_open(basis_.variable_at(place))) return place;
            if (rate > least_pivot && values_[place] + tolerance < reach * rate)
                reach = (std::max(values_[place], 0.0) + tolerance) / rate;
        }
        std::size_t best = rows_;
        double largest = least_pivot;
        for (std::size_t place = 0; place < rows_; ++place) {
            if (const double rate = expressed_[place];
                rate > largest && values_[place] <= reach * rate)
                std::tie(best, largest) = std::pair(place, rate);
        }
        return best;
    }

    bool primal_step(Idle& entering) {
        const double length = edge_length(entering.variable);
        const std::size_t place = first_to_block();
        if (place == rows_) return false;
        const std::size_t leaving = basis_.variable_at(place);
        if (values_[place] < 0 || !is_open(leaving)) values_[place] = 0;
        basis_.row_at(place, row_);
        basis_.exchange(place, entering.variable, expressed_, row_, spare_);
        const double scale = 1 / expressed_[place];
        for (Idle& idle : idle_) {
            idle.pivot = times_column(row_, idle.variable);
            if (idle.length == 0 || idle.pivot == 0) continue;
            const double share = idle.pivot * scale;
            const double change =
                share * (share * length - 2 * times_column(spare_, idle.variable));
            idle.length = std::max(idle.length + change, 1 + share * share);
        }
        entering.length = length * scale * scale;
        finish_step(entering, place, leaving);
        return true;
    }

    /// The basis has made the exchange. The variable that left takes the slot of `entering`.
    void finish_step(Idle& entering, std::size_t place, std::size_t leaving) {
        const double amount = values_[place] / expressed_[place];
        const double rate = entering.cost / expressed_[place];
        add_multiple(values_.data(), -amount, expressed_.data(), basis_.stride());
        values_[place] = amount;
        for (Idle& idle : idle_) idle.cost -= rate * idle.pivot;
        entering.variable = leaving;
        entering.cost = -rate;
        if (!is_open(leaving)) {
            entering = idle_.back();
            idle_.pop_back();
        }
        count_pass();
    }

    std::size_t rows_;
    Control* control_;
    const Program* program_ = nullptr;
    DenseBasis basis_;
    Vector<Idle> idle_;
    Vector<double> values_;     // by place
    Vector<double> prices_;     // by row
    Vector<double> expressed_;  // the entering variable, by place
    Vector<double> row_;        // of the inverse, at the leaving place
    Vector<double> lengths_;    // of the rows of the inverse, squared
    Vector<double> spare_;
    std::size_t steps_left_ = 0;
};

}  // namespace sumfit::detail::bins
