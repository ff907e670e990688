// "Some of these items add up to the target", in digits, so that amounts may have any width.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <stdexcept>
#include <utility>

#include "../../kernel/control.hpp"
#include "../../sets/marks.hpp"
#include "floats.hpp"

namespace sumfit::detail::equation {

/// The least significant comes first.
using Digits = std::span<const std::uint32_t>;
inline constexpr int digit_bits = 32;
inline constexpr double radix = 0x1p32;

/// The value of digits that may be negative, or wait for a carry. Exact below 2^53.
template <class Range>
double value_of(const Range& digits) {
    double value = 0;
    for (std::size_t i = digits.size(); i-- > 0;)
        value = value * radix + real(static_cast<std::int64_t>(digits[i]));
    return value;
}

/// A signed sum of amounts, whose carries are never made.
class Tally {
public:
    Tally(Digits start, const Control& control)
        : digits_(control.vector<std::int64_t>(start.size())) {
        std::ranges::copy(start, digits_.begin());
    }

    template <class Range>
    void subtract(const Range& digits) {
        for (std::size_t i = 0; i < digits_.size(); ++i) digits_[i] -= digits[i];
    }
    [[nodiscard]] double value() const { return value_of(digits_); }
    [[nodiscard]] std::span<const std::int64_t> digits() const { return digits_; }

private:
    Vector<std::int64_t> digits_;
};

class Equation {
public:
    static constexpr std::size_t most_items = 1 << 19;  // so that a tally's digits fit a double

    /// `digits` has `width` for each item, in ascending order of the items, and then for the
    /// target. A sum may fall short of the target by `slack`.
    Equation(Vector<std::uint32_t> digits, std::size_t width, double slack)
        : digits_(std::move(digits)), width_(width), slack_(slack) {
        if (width == 0 || digits_.size() % width != 0 || digits_.size() < 2 * width ||
            size() > most_items || !(slack >= 0))
            throw std::invalid_argument("an equation needs a target and 1 to 2^19 items");
    }

    [[nodiscard]] std::size_t size() const { return digits_.size() / width_ - 1; }
    [[nodiscard]] std::size_t width() const { return width_; }
    [[nodiscard]] double slack() const { return slack_; }
    [[nodiscard]] Digits item(std::size_t i) const { return {&digits_[i * width_], width_}; }
    [[nodiscard]] Digits target() const { return item(size()); }

    /// About the logarithm of an item.
    [[nodiscard]] double bits(std::size_t i) const {
        Digits digits = item(i);
        while (digits.size() > 1 && digits.back() == 0) digits = digits.first(digits.size() - 1);
        const Digits top = leading(digits);
        return rough_log2(1 + value_of(top)) + digit_bits * real(digits.size() - top.size());
    }

    /// About the target's share of the sum of all items.
    [[nodiscard]] double share() const {
        double total = 1;
        for (std::size_t i = 0; i < size(); ++i) total += value_of(leading(item(i)));
        return value_of(leading(target())) / total;
    }

    /// Adds the pick up again.
    [[nodiscard]] bool holds(const Marks& marks, Control& control) const {
        Tally missing(target(), control);
        for (std::size_t i = 0; i < size(); ++i) {
            if (marks[i] != 0) missing.subtract(item(i));
        }
        control.poll(real(digits_.size()));
        return 0 <= missing.value() && missing.value() <= slack_;
    }

private:
    static Digits leading(Digits digits) {
        return digits.last(std::min<std::size_t>(digits.size(), 3));
    }

    Vector<std::uint32_t> digits_;
    std::size_t width_;
    double slack_;
};

/// For sums from `low` to `high`, in units of the items' common divisor. There is an item.
inline Equation equation_of(Items items, Int low, Int high, Control& control) {
    Int unit = 0;
    for (std::size_t i = 0; i < items.size() && unit != 1; ++i) unit = gcd(items[i], unit);
    const int bits = bit_length(std::max(high, items.back()) / unit);
    const auto width = static_cast<std::size_t>(bits + digit_bits - 1) / digit_bits;
    auto digits = control.vector<std::uint32_t>((items.size() + 1) * width);
    polled_for(items.size() + 1, 10, control, [&](std::size_t i) {
        Int rest = i < items.size() ? items[i] : high;
        if (unit != 1) rest /= unit;
        for (std::size_t place = 0; place < width; ++place, rest >>= digit_bits)
            digits[i * width + place] = static_cast<std::uint32_t>(rest);
    });
    return {std::move(digits), width, real(std::max<Int>(0, high / unit - ceil_div(low, unit)))};
}

}  // namespace sumfit::detail::equation
