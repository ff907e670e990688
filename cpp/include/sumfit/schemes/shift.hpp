// The schemes' working unit. It stands for the paper's scaling of the target to eps^-3.
#pragma once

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

}  // namespace sumfit::detail
