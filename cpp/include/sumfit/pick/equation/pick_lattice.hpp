// The lattice in which a match is a short vector (Coster and others), built a prime at a time.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "basis.hpp"
#include "equation.hpp"

namespace sumfit::detail::equation {

/// The share of the items that a match is expected to take, as a short binary fraction.
inline double centre_of(const Equation& equation) {
    constexpr double steps = 32;
    constexpr double near_half = 0.12;  // at a half, all picks have one length, which is worth more
    const double share = equation.share();
    if (std::abs(share - 0.5) < near_half) return 0.5;
    return std::clamp(nearest(steps * share), 1.0, steps - 1) / steps;
}

/// Its vectors stand for integers x and t with x · items = t * target, modulo the primes so far.
/// Their coordinates are x - t * centre, then t / 2, and then any slack, scaled to at most a half.
/// Only residues of the amounts are used, so the rows stay short whatever the width.
class PickLattice {
public:
    static constexpr double most_slack = 1 << 16;  // its coordinate must stay exact

    PickLattice(const Equation& equation, Control& control)
        : equation_(&equation),
          control_(&control),
          size_(equation.size()),
          centre_(centre_of(equation)),
          slack_(static_cast<std::uint32_t>(equation.slack())),
          slack_unit_(1 / real(std::bit_ceil(slack_ + 1))),
          basis_(size_ + (slack_ > 0 ? 2 : 1), control) {
        for (std::size_t i = 0; i < size_; ++i) {
            basis_.row(i)[i] = 1;
            basis_.row(size_)[i] = -centre_;
        }
        basis_.row(size_)[size_] = 0.5;
        if (slack_ > 0) basis_.row(size_ + 1)[size_ + 1] = slack_unit_;
        basis_.refresh();
    }

    [[nodiscard]] Basis& basis() { return basis_; }

    /// No match is longer.
    [[nodiscard]] double longest_match() const {
        return std::sqrt(times(real(size_), square(std::max(centre_, 1 - centre_))) + 1);
    }

    /// The squared length that few matches pass.
    [[nodiscard]] double usual_match() const {
        const double count = real(size_) * centre_ * (1 - centre_);
        const double doubt = times(std::abs(1 - 2 * centre_), std::sqrt(count));
        return count + doubt + (slack_ > 0 ? 0.51 : 0.26);
    }

    /// Keeps the vectors that also hold modulo the next prime. Returns the first row that changed,
    /// which is the rank if all of them held already.
    std::size_t add_prime() {
        advance_prime();
        const Vector<std::int64_t> misses = row_misses();
        std::size_t pivot = 0;
        while (pivot < misses.size() && misses[pivot] == 0) ++pivot;
        if (pivot == misses.size()) return pivot;
        const std::int64_t inverse = inverse_of(misses[pivot]);
        for (std::size_t i = pivot + 1; i < misses.size(); ++i)
            basis_.subtract(i, real(misses[i] * inverse % prime_), pivot);
        basis_.multiply(pivot, real(prime_));
        return pivot;
    }

    /// The match that a vector stands for, if any.
    [[nodiscard]] std::optional<Marks> match_of(const double* vector) const {
        const double sign = 2 * vector[size_];
        if (std::abs(sign) != 1) return {};
        const auto copies = [&](std::size_t i) { return sign * vector[i] + centre_; };
        for (std::size_t i = 0; i < size_; ++i) {
            if (copies(i) != 0 && copies(i) != 1) return {};
        }
        Marks marks = control_->buffer<std::uint8_t>(size_);
        for (std::size_t i = 0; i < size_; ++i) marks[i] = copies(i) == 1 ? 1 : 0;
        if (!equation_->holds(marks, *control_)) return {};
        return marks;
    }

private:
    static constexpr std::int64_t first_prime_above = 1 << 14;  // larger steps need more precision

    void advance_prime() {
        for (std::int64_t divisor = prime_; divisor * divisor <= prime_ || divisor == prime_;) {
            ++prime_;
            for (divisor = 2; divisor * divisor <= prime_ && prime_ % divisor != 0;) ++divisor;
        }
    }

    [[nodiscard]] std::int64_t residue(Digits digits) const {
        std::int64_t rest = 0;
        for (std::size_t i = digits.size(); i-- > 0;)
            rest = ((rest << digit_bits) + digits[i]) % prime_;
        return rest;
    }

    /// By Fermat's little theorem.
    [[nodiscard]] std::int64_t inverse_of(std::int64_t base) const {
        std::int64_t power = 1;
        for (std::int64_t rest = prime_ - 2; rest > 0; rest /= 2, base = base * base % prime_) {
            if (rest % 2 != 0) power = power * base % prime_;
        }
        return power;
    }

    /// For each row, by how much it misses the equation modulo the prime.
    [[nodiscard]] Vector<std::int64_t> row_misses() const {
        auto residues = control_->vector<std::int64_t>(size_);
        for (std::size_t i = 0; i < size_; ++i) residues[i] = residue(equation_->item(i));
        const std::int64_t middle = residue(equation_->target()) - slack_ / 2;
        auto misses = control_->vector<std::int64_t>(basis_.rank());
        for (std::size_t i = 0; i < misses.size(); ++i) {
            const double* row = basis_.row(i);
            const double targets = 2 * row[size_];
            std::int64_t miss = -static_cast<std::int64_t>(targets) * middle;
            for (std::size_t j = 0; j < size_; ++j)
                miss += static_cast<std::int64_t>(row[j] + targets * centre_) * residues[j];
            if (slack_ > 0) miss += static_cast<std::int64_t>(row[size_ + 1] / slack_unit_);
            misses[i] = miss % prime_;
        }
        control_->poll(real(size_ * (5 * equation_->width() + misses.size())));
        return misses;
    }

    const Equation* equation_;
    Control* control_;
    std::size_t size_;
    double centre_;
    std::uint32_t slack_;
    double slack_unit_;
    Basis basis_;
    std::int64_t prime_ = first_prime_above;
};

}  // namespace sumfit::detail::equation
