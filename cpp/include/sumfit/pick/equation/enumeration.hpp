// Lists the short combinations of some rows of a basis, depth-first (Schnorr and Euchner).
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <span>
#include <utility>

#include "basis.hpp"

namespace sumfit::detail::equation {

inline constexpr Work node_work = 12;

/// Level i decides the factor of the i-th row in a block, from the last row down. Lengths are
/// squared, and leave out what lies in the span of the rows before the block.
class Enumeration {
public:
    Enumeration(std::size_t most_rows, Control& control)
        : control_(&control),
          levels_(control.vector<Level>(most_rows + 1)),
          factors_(control.vector<double>(most_rows)),
          leans_(control.vector<double>(most_rows * most_rows)),
          centres_(control.vector<double>(most_rows * (most_rows + 1))) {}

    /// Takes the rows from `start` to before `end`. A combination is followed only while the part
    /// that its last k rows decide is within `length` times `k / rows + margin`, and times 1.
    void open(const Basis& basis, std::size_t start, std::size_t end, double length,
              double margin) {
        size_ = end - start;
        for (std::size_t i = 0; i < size_; ++i) {
            const double share = std::min(1.0, real(size_ - i) / real(size_) + margin);
            levels_[i] = {
                .height = square(basis.height(start + i)), .limit = share * length, .changed = i};
            factors_[i] = 0;
            for (std::size_t j = i + 1; j < size_; ++j)
                leans_[i * size_ + j] = basis.lean(start + j, start + i);
        }
        levels_[size_] = {};
        std::fill_n(centres_.begin(), size_ * (size_ + 1), 0);
        control_->poll(real(size_ * size_));
    }

    /// By the Gaussian heuristic: the volume of each level's ball over that of its rows. About one
    /// point in k of a ball of k dimensions also keeps to the earlier limits.
    [[nodiscard]] Work predicted_work() const {
        double nodes = 0;
        double log_rows = 0;
        for (std::size_t k = 1; k <= size_; ++k) {
            const Level& level = levels_[size_ - k];
            log_rows += rough_log2(level.height);
            const double radius = 2 * std::numbers::pi * std::numbers::e * level.limit / real(k);
            const double log_ball = times(real(k), rough_log2(radius));
            nodes += rough_exp2(std::clamp((log_ball - log_rows) / 2, 0.0, 100.0)) / real(k);
        }
        return node_work * nodes;
    }

    /// Multiplies all limits.
    void narrow(double factor) {
        for (std::size_t i = 0; i < size_; ++i) levels_[i].limit *= factor;
    }

    /// Calls `visit(factors, length)` for one of each combination and its negative, until it
    /// returns true or `effort` is spent.
    template <class Visit>
    void run(Work effort, const Visit& visit) {
        constexpr std::size_t batch = 1 << 12;
        std::size_t nodes = 0;
        factors_[0] = 1;
        for (std::size_t i = 0; i < size_;) {
            if (++nodes == batch) {
                control_->poll(node_work * real(std::exchange(nodes, 0)));
                effort -= node_work * batch;
                if (effort < 0) return;
            }
            Level& level = levels_[i];
            const double length =
                levels_[i + 1].length + times(square(factors_[i] - level.centre), level.height);
            if (!(length <= level.limit)) {
                if (++i < size_) step(i);
            } else if (i > 0) {
                level.length = length;
                descend(--i);
            } else if (visit(std::span<const double>(factors_.data(), size_), length)) {
                break;
            } else {
                step(0);
            }
        }
        control_->poll(node_work * real(nodes));
    }

private:
    struct Level {
        double height = 0;
        double limit = 0;
        std::size_t changed = 0;  ///< the last level whose factor is not yet in the centres below
        double length = 0;        ///< of this level and the later ones
        double centre = 0;        ///< the factor that would add no length
        double stride = 0;        ///< to the next factor, on alternate sides of the centre
    };

    void descend(std::size_t i) {
        Level& level = levels_[i];
        double* centres = &centres_[i * (size_ + 1)];
        const double* leans = &leans_[i * size_];
        const std::size_t changed = std::exchange(levels_[i + 1].changed, i + 1);
        double centre = centres[changed + 1];
        for (std::size_t j = changed; j > i; --j)
            centres[j] = centre -= times(factors_[j], leans[j]);
        level.changed = std::max(level.changed, changed);
        level.centre = centre;
        factors_[i] = nearest(centre);
        level.stride = std::copysign(1.0, centre - factors_[i]);
    }

    void step(std::size_t i) {
        if (levels_[i + 1].length == 0) {  // the last factor that is not zero stays positive
            ++factors_[i];
            return;
        }
        double& stride = levels_[i].stride;
        factors_[i] += stride;
        stride = -stride - std::copysign(1.0, stride);
    }

    Control* control_;
    std::size_t size_ = 0;
    Vector<Level> levels_;
    Vector<double> factors_;
    Vector<double> leans_;    // [i][j]: of the later row j along row i
    Vector<double> centres_;  // [i][j]: what the levels from j on add to the centre of level i
};

}  // namespace sumfit::detail::equation
