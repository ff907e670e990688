// The schemes' settings from Python, and their stats to it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <sumfit/schemes/context.hpp>

#include "convert.hpp"

namespace sumfit::bindings {

/// From a sumfit.schemes.WuChen.
inline detail::SchemeSettings to_settings(const py::handle& given) {
    using Count = std::optional<std::size_t>;
    detail::SchemeSettings settings;
    settings.factors = given.attr("factors").cast<Count>();
    settings.depth = given.attr("depth").cast<Count>();
    settings.scales = given.attr("scales").cast<Count>();
    settings.rounding_share = given.attr("rounding_share").cast<std::optional<double>>();
    settings.smooth = py::bool_(given.attr("smooth"));
    settings.dense = py::bool_(given.attr("dense"));
    settings.pool = py::bool_(given.attr("pool"));
    if (const py::object ranges = given.attr("ranges"); !ranges.is_none()) {
        settings.ranges.emplace();
        for (const auto& [low, high] :
             ranges.cast<std::vector<std::pair<std::int64_t, std::int64_t>>>()) {
            settings.ranges->push_back({low, high});
        }
    }
    return settings;
}

/// Errors are shares of the budget, which is eps times a sum known to exist.
inline py::dict to_dict(const detail::SchemeStats& stats) {
    using py::literals::operator""_a;
    const auto share = [&](Int spent) {
        return detail::real(spent) / detail::real(std::max<Int>(stats.budget, 1));
    };
    const detail::Spending& spent = stats.spent;
    const py::dict shares("scaling"_a = share(spent.scaling), "bundling"_a = share(spent.bundling),
                          "rounding"_a = share(spent.rounding), "trie"_a = share(spent.trie),
                          "dense"_a = share(spent.dense), "squaring"_a = share(spent.squaring),
                          "merging"_a = share(spent.merging));
    return py::dict("route"_a = stats.route, "groups"_a = stats.groups,
                    "large_value_groups"_a = stats.large_value_groups,
                    "small_value_groups"_a = stats.small_value_groups,
                    "sparse_groups"_a = stats.sparse_groups, "dense_groups"_a = stats.dense_groups,
                    "dense_low_ends"_a = stats.dense_low_ends, "scales"_a = stats.scales,
                    "factors"_a = stats.factors, "depth"_a = stats.depth, "leaves"_a = stats.leaves,
                    "bundles"_a = stats.bundles, "small_items"_a = stats.small_items,
                    "levels"_a = stats.levels, "lattice_groups"_a = stats.lattice_groups,
                    "relaxations"_a = stats.relaxations, "error_spent"_a = shares);
}

}  // namespace sumfit::bindings
