// Divisors that all items share, or all but a few.
#pragma once

#include <algorithm>
#include <cstddef>

#include "../kernel/control.hpp"
#include "../kernel/integer.hpp"

namespace sumfit::detail {

/// 1 when there are no items.
inline Int common_divisor(Items items, Control& control) {
    Int divisor = 0;
    for (std::size_t i = 0; i < items.size() && divisor != 1; ++i) {
        divisor = gcd(items[i], divisor);
        if (i % 1024 == 1023) control.poll(1024 * 15);
    }
    return std::max<Int>(divisor, 1);
}

inline Vector<Int> divided(Items items, Int divisor, Control& control) {
    auto steps = control.vector<Int>();
    steps.reserve(items.size());
    polled_for(items.size(), 20, control, [&](std::size_t i) {
        steps.push_back(divisor == 1 ? items[i] : items[i] / divisor);
    });
    return steps;
}

/// The largest divisor found of all but `strays` of the items; 1 when there is none.
/// Of strays + 1 disjoint samples one has no stray in it, so its gcd is a multiple of the
/// divisor sought. Items that this does not divide then bring it down.
inline Int almost_common_divisor(Items items, std::size_t strays, Control& control) {
    constexpr std::size_t sample_size = 24;  // the gcd of so many is the true one almost surely
    const std::size_t samples = std::min(strays + 1, items.size());
    Int best = 1;
    for (std::size_t sample = 0; sample < samples; ++sample) {
        const std::size_t stride = std::max<std::size_t>(items.size() / samples / sample_size, 1);
        Int divisor = 0;
        for (std::size_t i = sample; i < items.size() && divisor != 1; i += stride * samples) {
            divisor = gcd(items[i], divisor);
        }
        while (divisor > best) {
            std::size_t missed = 0;
            Int next = 1;
            for (std::size_t i = 0; i < items.size() && missed <= strays; ++i) {
                control.poll(20);
                if (items[i] % divisor == 0) continue;
                ++missed;
                next = std::max(next, gcd(items[i], divisor));
            }
            if (missed <= strays) best = divisor;
            divisor = next;
        }
    }
    return best;
}

}  // namespace sumfit::detail
