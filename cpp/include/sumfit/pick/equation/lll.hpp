// Looks for a match among few items of many digits, as a short vector of a lattice.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>

#include "enumeration.hpp"
#include "pick_lattice.hpp"

namespace sumfit::detail::equation {

inline constexpr std::size_t most_lattice_items = 224;  // doubles are too short for more

/// Predicted work to feed the equation in, or unlimited if the items have too few bits for a match
/// to stand out. The constants are fitted to planted matches among random items.
inline Work lll_work(const Equation& equation) {
    const double size = real(equation.size());
    if (equation.size() > most_lattice_items || equation.slack() >= PickLattice::most_slack)
        return unlimited;
    const double centre = centre_of(equation);
    const double bits = equation.bits(equation.size() / 2) - rough_log2(1 + equation.slack());
    const double sparseness = -rough_log2(4 * centre * (1 - centre)) / 2;
    const double least_bits_each = 0.85 + std::max(0.0, size - 72) / 40;
    if (bits / size + sparseness < least_bits_each) return unlimited;
    const double bits_fed = std::min(bits, size * (1 + size / 40));
    return 3 * bits_fed * size * size * (1 + size / 128);
}

/// First come primes, with LLL after each, until the short vectors hold over the integers. Then
/// come tours of BKZ with growing blocks, and after each an enumeration of the whole lattice if
/// that costs about as much as the tour. It can stop after any step, and go on later.
class Lll {
public:
    /// `equation` has a finite lll_work. It and `control` must outlive this.
    Lll(const Equation& equation, Control& control)
        : control_(&control),
          lattice_(equation, control),
          enumeration_(basis().rank(), control),
          factors_(control.vector<double>()),
          vector_(control.vector<double>(basis().stride())) {}

    /// It has found its match or given up. Giving up proves nothing.
    [[nodiscard]] bool is_over() const { return is_over_; }

    std::optional<Marks> advance(Work effort) {
        const Work until = control_->work() + effort;
        while (!is_over_ && control_->work() < until) {
            const Work before = control_->work();
            if (idle_primes_ < enough_idle_primes) {
                feed();
            } else if (start_ + 1 < basis().rank()) {
                improve_block();
                tour_work_ += control_->work() - before;
            } else {
                end_tour();
            }
            if (match_ || basis().rank() == 0 || !basis().is_sound()) is_over_ = true;
        }
        return std::exchange(match_, std::nullopt);
    }

private:
    static constexpr int enough_idle_primes = 3;
    static constexpr double feeding_quality = 0.9;
    static constexpr double quality = 0.99;
    static constexpr std::size_t first_block = 10;
    static constexpr std::size_t largest_block = 64;
    static constexpr double block_margin = 0.08;
    static constexpr Work most_block_work = 1e8;
    static constexpr double whole_share = 3;  // of a tour's work, for the enumeration after it
    static constexpr double full_margin = 1;  // prunes nothing

    Basis& basis() { return lattice_.basis(); }

    void feed() {
        const std::size_t changed = lattice_.add_prime();
        const bool is_idle = changed == basis().rank();
        idle_primes_ = is_idle ? idle_primes_ + 1 : 0;
        if (is_idle && idle_primes_ < enough_idle_primes) return;
        basis().reduce(is_idle ? 0 : changed, basis().rank(), is_idle ? quality : feeding_quality);
        look_at_rows();
        if (is_idle && !match_) start_ = basis().rank();
    }

    void look_at_rows() {
        basis().refresh();
        if (!basis().is_sound()) return;
        for (std::size_t i = 0; i < basis().rank() && !match_; ++i)
            match_ = lattice_.match_of(basis().row(i));
        basis().drop_above(lattice_.longest_match());
    }

    void improve_block() {
        const std::size_t start = start_++;
        const std::size_t end = std::min(start + block_, basis().rank());
        basis().reduce(start == 0 ? 0 : end - 1, end, quality);
        if (basis().is_stale()) basis().refresh();
        if (!basis().is_sound()) return;
        double shortest = quality * square(basis().height(start));
        enumeration_.open(basis(), start, end, shortest, block_margin);
        factors_.clear();
        enumeration_.run(most_block_work, [&](std::span<const double> factors, double length) {
            factors_.assign(factors.begin(), factors.end());
            enumeration_.narrow(length / shortest);
            shortest = length;
            return false;
        });
        if (factors_.empty()) return;
        basis().insert(start, factors_);
        basis().reduce(start, end, quality);
        match_ = lattice_.match_of(basis().row(start));
    }

    void end_tour() {
        look_at_rows();
        if (match_ || basis().rank() == 0 || !basis().is_sound()) return;
        const Work least = real(basis().stride() * basis().stride() * basis().stride());
        const Work effort = whole_share * std::max(std::exchange(tour_work_, 0), least);
        for (const double margin : {full_margin, 0.2, 0.1, 0.05, 0.02, 0.0}) {
            enumeration_.open(basis(), 0, basis().rank(), lattice_.usual_match(), margin);
            if (enumeration_.predicted_work() > effort) continue;
            const Work until = control_->work() + 2 * effort;
            enumeration_.run(2 * effort, [&](std::span<const double> factors, double) {
                return is_match(factors) || control_->work() > until;
            });
            is_over_ = margin == full_margin && control_->work() < until - effort;
            break;
        }
        if (block_ >= largest_block) is_over_ = true;
        block_ = std::max(first_block, block_ + 1);
        start_ = 0;
    }

    bool is_match(std::span<const double> factors) {
        std::ranges::fill(vector_, 0);
        for (std::size_t i = 0; i < factors.size(); ++i)
            subtract_multiple(vector_.data(), factors[i], basis().row(i), vector_.size());
        control_->poll(real(factors.size() * vector_.size()) / 4);
        match_ = lattice_.match_of(vector_.data());
        return match_.has_value();
    }

    Control* control_;
    PickLattice lattice_;
    Enumeration enumeration_;
    Vector<double> factors_;
    Vector<double> vector_;
    std::optional<Marks> match_;
    int idle_primes_ = 0;  // in a row, for which the whole basis held already
    std::size_t block_ = 0;
    std::size_t start_ = 0;  // of the tour's next block
    Work tour_work_ = 0;
    bool is_over_ = false;
};

}  // namespace sumfit::detail::equation
