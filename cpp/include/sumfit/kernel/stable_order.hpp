// A stable sort of positions by their amounts, which a time limit can interrupt.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <utility>

#include "control.hpp"
#include "integer.hpp"

namespace sumfit::detail {

struct Keyed {
    std::uint64_t key;
    std::size_t position;
};

/// The positions in ascending order of their amounts, and equal ones as they stand. Many are
/// sorted by their digits.
template <class Amount>
Buffer<Keyed> stable_order(std::span<const Amount> amounts, Control& control) {
    constexpr int digit_bits = 11;
    constexpr std::size_t digits = 1 << digit_bits;
    const std::size_t size = amounts.size();
    Buffer<Keyed> order = control.buffer<Keyed>(size);
    polled_for(size, 2, control, [&](std::size_t i) { order[i].position = i; });
    if (size < digits / 4) {
        std::ranges::sort(order.span(), {}, [&](const Keyed& each) {
            return std::pair(amounts[each.position], each.position);
        });
        return order;
    }
    Buffer<Keyed> spare = control.buffer<Keyed>(size);
    const auto [least, greatest] = std::ranges::minmax(amounts);
    const auto above_least = [base = static_cast<UInt>(least)](Int amount) {
        return static_cast<UInt>(amount) - base;
    };
    for (int bit = 0; bit < 128 && (above_least(greatest) >> bit) != 0;) {
        const int shift = bit % 64;
        std::array<std::size_t, digits + 1> starts{};
        polled_for(size, 2, control, [&](std::size_t i) {
            Keyed& each = order[i];
            if (shift == 0)
                each.key = static_cast<std::uint64_t>(above_least(amounts[each.position]) >> bit);
            ++starts[(each.key >> shift) % digits + 1];
        });
        std::partial_sum(starts.begin(), starts.end(), starts.begin());
        polled_for(size, 4, control, [&](std::size_t i) {
            spare[starts[(order[i].key >> shift) % digits]++] = order[i];
        });
        std::swap(order, spare);
        bit += std::min(digit_bits, 64 - shift);
    }
    return order;
}

}  // namespace sumfit::detail
