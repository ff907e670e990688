// The schemes' working unit. It stands for the paper's scaling of the target to eps^-3.
#pragma once

#include <cmath>
#include <cstddef>

#include "context.hpp"

namespace sumfit::detail {

/// Multiplies by a power of two, rounding down, so that the target has `target_bits`.
class Shift {
public:
    /// Whole scales can be placed to within a tolerance if that is above item / tolerance. This
    /// many bits allow it down to a tolerance of 2^-46 of the target, and leave room for 2^30
    /// items.
    static constexpr int target_bits = 92;

    explicit Shift(Int target) : bits_(target_bits - bit_length(target)) {}

    [[nodiscard]] Int apply(Int value) const { return by(bits_, value); }
    [[nodiscard]] double apply_to_real(double value) const { return std::ldexp(value, bits_); }
    [[nodiscard]] Int undo(Int value) const { return by(-bits_, value); }

    /// Each of `count` items may lose under one unit, and so may the target. A `budget` too small
    /// for that would need sets longer than any memory, and is refused as such.
    [[nodiscard]] Error error(Int count, Int budget, const Control& control) const {
        const Int lost = bits_ < 0 ? count + 2 : 0;
        if (2 * lost > budget) control.memory().require(0x1p60);
        return {0, lost};
    }

private:
    static Int by(int bits, Int value) { return bits >= 0 ? value << bits : value >> -bits; }

    int bits_;
};

/// A problem in the working unit. A sum of up to `terms` values is within `error` of the true one.
struct Scaled {
    Scaled(Items items, Int true_target, Int true_budget, Int terms, Control& control)
        : shift(true_target),
          target(true_target),
          cap(shift.apply(true_target)),
          error(shift.error(terms, shift.apply(true_budget), control)),
          budget(shift.apply(true_budget) - error.width()),
          values(control.vector<Int>(items.size())) {
        polled_for(items.size(), 3, control,
                   [&](std::size_t i) { values[i] = shift.apply(items[i]); });
    }

    [[nodiscard]] Int true_bound(Int bound) const {
        return bound == cap ? target : shift.undo(bound);
    }

    Shift shift;
    Int target;
    Int cap;
    Error error;
    Int budget;  ///< what the error leaves
    Vector<Int> values;
};

}  // namespace sumfit::detail
