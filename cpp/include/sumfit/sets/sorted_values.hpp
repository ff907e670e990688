// A C++ caller's values in the order that the solvers take them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <ranges>
#include <stdexcept>
#include <type_traits>
#include <utility>

#include "../kernel/sorting.hpp"
#include "checks.hpp"

namespace sumfit::detail {

/// Throws unless the values are non-negative and their sum is within max_total.
template <class Values>
Int checked_total(const Values& values) {
    Int total = 0;
    for (const auto value : values) {
        check_at_least(value, 0, "each value");
        if (Int{value} > max_total - total)
            throw std::invalid_argument("values add up to over 2^126");
        total += value;
    }
    return total;
}

/// The values from `least` to `most`, ascending, and of equal ones the earliest first.
struct SortedValues {
    template <class Values>
    SortedValues(const Values& values, Int least, Int most, Control& control)
        : items(control.vector<Int>()), positions(control.vector<std::size_t>()) {
        using Value = std::ranges::range_value_t<Values>;
        static_assert(std::is_integral_v<Value> || std::is_same_v<Value, Int>,
                      "values must be integers");
        auto entries = control.vector<
            std::pair<std::conditional_t<sizeof(Value) <= 8, std::uint64_t, Int>, std::size_t>>();
        if constexpr (std::ranges::sized_range<Values>) entries.reserve(std::ranges::size(values));
        std::size_t position = 0;
        for (const Value value : values) {
            check_at_least(value, 0, "each value");
            if (least <= Int{value} && Int{value} <= most) entries.emplace_back(value, position);
            ++position;
        }
        sort_by_first(entries);
        items.reserve(entries.size());
        positions.reserve(entries.size());
        for (const auto& [item, place] : entries) {
            items.push_back(item);
            positions.push_back(place);
        }
    }

    void drop_repeats() {
        std::size_t kept = 0;
        for (std::size_t i = 0; i < items.size(); ++i) {
            if (kept > 0 && items[kept - 1] == items[i]) continue;
            items[kept] = items[i];
            positions[kept++] = positions[i];
        }
        items.resize(kept);
        positions.resize(kept);
    }

    Vector<Int> items;
    Vector<std::size_t> positions;
};

}  // namespace sumfit::detail
