// A basis of a linear program, with its inverse held in full.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>

#include "lanes.hpp"
#include "program.hpp"

namespace sumfit::detail::bins {

/// Variables below `rows` are the surpluses of the rows, and the program's columns follow. Each
/// basic variable has a place. The inverse is stored by column, one for each row of the program.
class DenseBasis {
public:
    static constexpr std::uint32_t outside = UINT32_MAX;

    DenseBasis(std::size_t rows, Control& control)
        : rows_(rows),
          stride_(in_whole_lanes(rows)),
          control_(&control),
          inverse_(control.buffer<double>(rows * stride_)),
          variables_(control.vector<std::uint32_t>(rows)),
          places_(control.vector<std::uint32_t>(rows)) {
        reset();
    }

    /// The length of a vector with a number for each place, or for each row.
    [[nodiscard]] std::size_t stride() const { return stride_; }
    [[nodiscard]] std::size_t variable_at(std::size_t place) const { return variables_[place]; }
    [[nodiscard]] bool has(std::size_t variable) const { return places_[variable] != outside; }

    void resize(std::size_t variables) { places_.resize(variables, outside); }

    /// Renumbers the variables for the columns that are `kept`. False if that broke the basis.
    bool keep(std::span<const std::uint8_t> kept) {
        std::size_t next = rows_;
        bool is_whole = true;
        for (std::size_t variable = rows_; variable < places_.size(); ++variable) {
            const std::uint32_t place = places_[variable];
            if (kept[variable - rows_] == 0) {
                is_whole = is_whole && place == outside;
                continue;
            }
            if (place != outside) variables_[place] = static_cast<std::uint32_t>(next);
            places_[next++] = place;
        }
        places_.resize(next);
        return is_whole;
    }

    /// What the basic variables are, for one unit of `variable`'s column.
    void express(const Program& program, std::size_t variable, std::span<double> out) {
        std::ranges::fill(out, 0.0);
        const Term surplus{static_cast<std::uint32_t>(variable), -1};
        const auto terms =
            variable < rows_ ? std::span(&surplus, 1) : program.column(variable - rows_);
        with_best_lanes([&] {
            for (const auto [row, factor] : terms)
                add_multiple(out.data(), factor, column(row), stride_);
        });
        count(terms.size() + 1);
    }
    /// The same for any vector over the rows.
    void express(std::span<const double> vector, std::span<double> out) {
        std::ranges::fill(out, 0.0);
        std::size_t used = 0;
        with_best_lanes([&] {
            for (std::size_t row = 0; row < rows_; ++row) {
                if (vector[row] == 0) continue;
                add_multiple(out.data(), vector[row], column(row), stride_);
                ++used;
            }
        });
        count(used);
    }
    /// A vector over the places, times the inverse.
    void price(std::span<const double> vector, std::span<double> out) {
        with_best_lanes([&] {
            for (std::size_t row = 0; row < rows_; ++row)
                out[row] = price_of_row(row, vector.data());
        });
        count(rows_);
    }
    void row_at(std::size_t place, std::span<double> out) const {
        for (std::size_t row = 0; row < rows_; ++row) {
            const double entry = column(row)[place];
            out[row] = std::abs(entry) < negligible ? 0 : entry;
        }
    }
    /// The squared length of each row of the inverse.
    void row_lengths(std::span<double> out) {
        std::ranges::fill(out, 0.0);
        with_best_lanes([&] {
            for (std::size_t row = 0; row < rows_; ++row) {
                for (std::size_t place = 0; place < stride_; place += 4) {
                    const Four entries = *reinterpret_cast<const Four*>(column(row) + place);
                    *reinterpret_cast<Four*>(out.data() + place) += entries * entries;
                }
            }
        });
        count(rows_);
    }

    /// Brings in `variable`, which is `expressed`, at `place`, whose row of the inverse is `row`.
    /// Unless it is empty, `priced` gets `expressed` times the old inverse, in the same pass.
    void exchange(std::size_t place, std::size_t variable, std::span<const double> expressed,
                  std::span<const double> row, std::span<double> priced = {}) {
        const double scale = 1 / expressed[place];
        std::size_t used = 0;
        with_best_lanes([&] {
            for (std::size_t i = 0; i < rows_; ++i) {
                if (!priced.empty()) priced[i] = price_of_row(i, expressed.data());
                if (row[i] != 0) {
                    add_multiple(column(i), -row[i] * scale, expressed.data(), stride_);
                    ++used;
                }
                column(i)[place] = row[i] * scale;
            }
        });
        places_[variables_[place]] = outside;
        variables_[place] = static_cast<std::uint32_t>(variable);
        places_[variable] = static_cast<std::uint32_t>(place);
        count(used + (priced.empty() ? 0 : rows_ / 2) + 16);
    }

    /// Computes the inverse anew. A column that depends on the others gives way to a surplus.
    void invert(const Program& program) {
        constexpr double least_pivot = 1e-7;
        const Vector<std::uint32_t> wanted = places_;
        auto expressed = control_->vector<double>(stride_);
        auto row = control_->vector<double>(stride_);
        reset();
        for (std::size_t variable = rows_; variable < wanted.size(); ++variable) {
            if (wanted[variable] == outside) continue;
            express(program, variable, expressed);
            std::size_t best = 0;
            double largest = 0;
            for (std::size_t place = 0; place < rows_; ++place) {
                const bool is_spare = wanted[variables_[place]] == outside;
                if (is_spare && std::abs(expressed[place]) > largest)
                    std::tie(best, largest) = std::pair(place, std::abs(expressed[place]));
            }
            if (largest < least_pivot) continue;
            row_at(best, row);
            exchange(best, variable, expressed, row);
        }
    }

    /// To the basis of all the surpluses.
    void reset() {
        std::ranges::fill(inverse_.span(), 0.0);
        std::ranges::fill(places_, outside);
        for (std::uint32_t row = 0; row < rows_; ++row) {
            variables_[row] = places_[row] = row;
            column(row)[row] = -1;
        }
    }

private:
    static constexpr double negligible = 1e-13;
    static constexpr Work entry_work = 0.25;

    [[nodiscard]] double* column(std::size_t row) { return inverse_.data() + row * stride_; }
    [[nodiscard]] const double* column(std::size_t row) const {
        return inverse_.data() + row * stride_;
    }
    [[nodiscard]] double price_of_row(std::size_t row, const double* vector) const {
        return has(row) ? -vector[places_[row]] : dot(column(row), vector, stride_);
    }
    void count(std::size_t columns) {
        control_->poll(entry_work * static_cast<Work>(columns * stride_));
    }

    std::size_t rows_;
    std::size_t stride_;
    Control* control_;
    Buffer<double> inverse_;
    Vector<std::uint32_t> variables_;
    Vector<std::uint32_t> places_;
};

}  // namespace sumfit::detail::bins
