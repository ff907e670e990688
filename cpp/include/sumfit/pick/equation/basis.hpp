// The basis of a lattice, and its reduction after Lenstra, Lenstra and Lovász.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>

#include "../../kernel/control.hpp"
#include "../../kernel/integer.hpp"
#include "floats.hpp"

namespace sumfit::detail::equation {

/// Each row is kept twice: exactly, in doubles that hold short binary fractions, and rotated so
/// that the rows form a lower triangle. The triangle guides all steps, and gathers rounding error
/// until it is refreshed. An error there can lose a short vector, and nothing else.
class Basis {
public:
    /// All zero: fill in the rows, and refresh.
    Basis(std::size_t size, Control& control)
        : control_(&control),
          stride_((size + lanes - 1) / lanes * lanes),
          cells_(control.vector<double>(2 * size * stride_)),
          axes_(control.vector<double>(size * stride_)),
          rows_(control.vector<double*>(size)),
          inverse_heights_(control.vector<double>(size)) {
        for (std::size_t i = 0; i < size; ++i) rows_[i] = &cells_[2 * i * stride_];
    }
    Basis(const Basis&) = delete;  // the rows point into the cells
    Basis& operator=(const Basis&) = delete;
    ~Basis() = default;

    [[nodiscard]] std::size_t rank() const { return rows_.size(); }
    [[nodiscard]] std::size_t stride() const { return stride_; }
    [[nodiscard]] double* row(std::size_t i) { return rows_[i]; }
    [[nodiscard]] const double* row(std::size_t i) const { return rows_[i]; }
    /// The distance of a row from the span of those before it.
    [[nodiscard]] double height(std::size_t i) const { return std::abs(rotated(i)[i]); }
    /// How far row i leans along the height of the earlier row j, in such heights.
    [[nodiscard]] double lean(std::size_t i, std::size_t j) const {
        return times(rotated(i)[j], inverse_heights_[j]);
    }
    /// False once doubles have proved too short. The basis is then of no further use.
    [[nodiscard]] bool is_sound() const { return is_sound_; }

    /// Computes the triangle anew, by modified Gram-Schmidt.
    void refresh() {
        for (std::size_t i = 0; i < rank() && is_sound_; ++i) {
            double* axis = &axes_[i * stride_];
            std::copy_n(row(i), stride_, axis);
            is_sound_ = dot(axis, axis, stride_) < square(longest_row);
            for (std::size_t j = 0; j < i; ++j) {
                rotated(i)[j] = dot(axis, &axes_[j * stride_], stride_);
                subtract_multiple(axis, rotated(i)[j], &axes_[j * stride_], stride_);
            }
            set_height(i, std::sqrt(dot(axis, axis, stride_)));
            for (std::size_t j = 0; j < stride_; ++j) axis[j] *= inverse_heights_[i];
            control_->poll(real(i) * (call_work + 2 * cell_work * real(stride_)));
        }
        swaps_ = 0;
    }

    /// Takes `factor` times the earlier row j from row i.
    void subtract(std::size_t i, double factor, std::size_t j) {
        subtract_multiple(row(i), factor, row(j), stride_);
        subtract_multiple(rotated(i), factor, rotated(j), j + 1);
        work_ += call_work + cell_work * real(stride_ + j);
    }

    /// The other rows keep their heights.
    void multiply(std::size_t i, double factor) {
        for (std::size_t j = 0; j < 2 * stride_; ++j) row(i)[j] *= factor;
        set_height(i, rotated(i)[i]);
    }

    /// Swaps row i with the one before it, and mends the triangle by one rotation.
    void swap_down(std::size_t i) {
        std::swap(rows_[i - 1], rows_[i]);
        const Pair corner = load(rotated(i - 1) + i - 1);
        const double length = std::sqrt(square(corner[0]) + square(corner[1]));
        const Pair along = corner / length;
        const Pair straight{along[0], -along[0]};
        const Pair across{along[1], along[1]};
        for (std::size_t later = i; later < rank(); ++later) {
            double* cells = rotated(later) + i - 1;
            const Pair old = load(cells);
            store(cells, times(old, straight) + times(Pair{old[1], old[0]}, across));
        }
        rotated(i - 1)[i] = 0;
        set_height(i - 1, length);
        set_height(i, rotated(i)[i]);
        work_ += swap_work + real(rank() - i);
        ++swaps_;
    }

    /// Reduces the rows before `end`, of which those before `start` are reduced already. No swap
    /// is left that would bring the square of a height below `quality` times itself.
    void reduce(std::size_t start, std::size_t end, double quality) {
        const Work give_up = control_->work() + endless * real(stride_ * stride_ * stride_);
        std::size_t shortened = start;  // rows from here on have only been held in check
        for (std::size_t i = std::max<std::size_t>(start, 1); i < end && is_sound_;) {
            shorten_by(i, i - 1, tight_lean);
            const double* cells = rotated(i) + i - 1;
            if (square(cells[0]) + square(cells[1]) < quality * square(height(i - 1))) {
                swap_down(i);
                shortened = std::min(shortened, i - 1);
                i = std::max<std::size_t>(i - 1, 1);
                continue;
            }
            if (leans_far(i)) shorten(i);
            ++i;
            if (work_ < poll_work) continue;
            control_->poll(std::exchange(work_, 0));
            is_sound_ = control_->work() < give_up;
        }
        for (std::size_t i = shortened; i < end; ++i) shorten(i);
        control_->poll(std::exchange(work_, 0));
    }

    /// Whether enough has changed that a refresh costs little beside it.
    [[nodiscard]] bool is_stale() const { return swaps_ > rank() * rank() / 2; }

    /// Makes a combination of the rows from `start` on, or a whole fraction of it, the row at
    /// `start`. This is Euclid's algorithm on neighbouring `factors`, which it uses up.
    void insert(std::size_t start, std::span<double> factors) {
        for (std::size_t i = factors.size(); i-- > 1;) {
            while (factors[i] != 0) {
                const double quotient = nearest(factors[i - 1] / factors[i]);
                if (quotient != 0) subtract(start + i, -quotient, start + i - 1);
                factors[i - 1] -= quotient * factors[i];
                swap_down(start + i);
                std::swap(factors[i - 1], factors[i]);
            }
        }
    }

    /// Drops last rows that no vector of up to this `length` can use.
    void drop_above(double length) {
        while (rank() > 0 && height(rank() - 1) > length) rows_.pop_back();
    }

private:
    static constexpr double tight_lean = 0.51;
    static constexpr double far_lean = 8;  // shortening a row sooner costs more than it saves
    static constexpr double longest_row = 0x1p30;
    static constexpr double endless = 1e3;  // sound reductions stay below a tenth of this
    static constexpr Work cell_work = 0.15;
    static constexpr Work call_work = 10;
    static constexpr Work swap_work = 40;
    static constexpr Work poll_work = 1e5;

    [[nodiscard]] double* rotated(std::size_t i) { return rows_[i] + stride_; }
    [[nodiscard]] const double* rotated(std::size_t i) const { return rows_[i] + stride_; }

    void set_height(std::size_t i, double signed_height) {
        rotated(i)[i] = signed_height;
        inverse_heights_[i] = 1 / signed_height;
        if (!std::isnormal(signed_height)) is_sound_ = false;
    }

    void shorten_by(std::size_t i, std::size_t j, double most) {
        if (const double by = lean(i, j); std::abs(by) > most) subtract(i, nearest(by), j);
    }

    void shorten(std::size_t i) {
        for (std::size_t j = i; j-- > 0;) shorten_by(i, j, tight_lean);
        work_ += real(i);
    }

    /// By the sum of the squares of its leans.
    bool leans_far(std::size_t i) {
        Pair even{}, odd{};
        for (std::size_t j = 0; j + 4 <= i; j += 4) {
            const Pair low = load(rotated(i) + j) * load(&inverse_heights_[j]);
            const Pair high = load(rotated(i) + j + 2) * load(&inverse_heights_[j + 2]);
            even += times(low, low);
            odd += times(high, high);
        }
        work_ += call_work + 2 * cell_work * real(i);
        const Pair total = even + odd;
        return i < 4 || total[0] + total[1] > far_lean * far_lean;
    }

    Control* control_;
    std::size_t stride_;
    Vector<double> cells_;
    Vector<double> axes_;
    Vector<double*> rows_;
    Vector<double> inverse_heights_;
    std::size_t swaps_ = 0;  // since the last refresh
    Work work_ = 0;          // not yet polled
    bool is_sound_ = true;
};

}  // namespace sumfit::detail::equation
