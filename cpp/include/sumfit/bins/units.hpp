// A split's items as Ints, for the steps that take no other Number.
#pragma once

#include <cstddef>
#include <span>
#include <type_traits>

#include "problem.hpp"
#include "split.hpp"

namespace sumfit::detail::bins {

/// The items in whole units of their common divisor. Wide ones get a larger unit and are rounded
/// down, so that a bound on the units is a bound on the items.
template <class Number>
class Units {
public:
    Units(const Split<Number>& split, Control& control)
        : unit_(split.step()),
          divided_(control.buffer<Int>(0)),
          problem_{{}, split.parts().size(), split.equal_sizes()} {
        const std::span<const Number> items = split.items();
        if constexpr (std::is_same_v<Number, Int>) {
            problem_.items = items;
            if (unit_ == 1) return;
        } else if (const Number steps = split.whole() / unit_; steps > Number(max_total)) {
            unit_ = unit_ << (bit_length(steps) - rounded_bits);
        }
        blur_ = Number(items.size()) * (unit_ - split.step());
        divided_ = control.buffer<Int>(items.size());
        polled_for(items.size(), 5 * slowness_of(split.whole()), control,
                   [&](std::size_t i) { divided_[i] = count_in(items[i]); });
        problem_.items = divided_.span();
    }

    [[nodiscard]] const SplitProblem& problem() const { return problem_; }
    [[nodiscard]] Int count_in(const Number& amount) const {
        return static_cast<Int>(amount / unit_);
    }
    [[nodiscard]] Number amount_of(Int units) const { return Number(units) * unit_; }
    /// The most by which a part's true total exceeds its rounded one.
    [[nodiscard]] const Number& blur() const { return blur_; }

private:
    static constexpr int rounded_bits = 120;  // of the sum

    Number unit_;
    Number blur_{};
    Buffer<Int> divided_;
    SplitProblem problem_;
};

}  // namespace sumfit::detail::bins
