// Whole answers in one call, for problems so small that opening a task would be most of the time.
#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <sumfit/solve.hpp>

#include "convert.hpp"

namespace sumfit::bindings {
namespace {

/// Positions, copies if they may `repeat`, total and bound; or None if `effort` is not enough.
py::object solve_short(const Array<std::int64_t>& values, std::int64_t target, double eps,
                       bool repeat, Work effort) {
    Control control({.threads = 1});
    const Solution solution = without_gil([&] {
        auto sorted = detail::usable_values(view(values), target, control);
        return repeat ? detail::solve_coins(std::move(sorted), target, eps, effort, control)
                      : detail::solve_once_each(sorted, target, eps, effort, control);
    });
    if (solution.stopped) return py::none();
    const py::object counts =
        repeat ? py::object(copied_as<std::int64_t>(solution.counts)) : py::none();
    return py::make_tuple(copied_as<std::int64_t>(solution.indices), counts, solution.total,
                          solution.bound);
}

/// The larger part, the smaller, and the bound on the larger; or None if `effort` is not enough, a
/// value is negative, or half their sum is too wide.
py::object halve_short(const Array<std::int64_t>& values, double eps, Work effort) {
    // Picking from the end gives the earliest of equal amounts to the first part.
    const std::vector<std::int64_t> reversed(view(values).rbegin(), view(values).rend());
    if (std::ranges::any_of(reversed, [](std::int64_t value) { return value < 0; }))
        return py::none();
    const Int whole = detail::checked_total(reversed);
    if (!detail::fits_word(whole / 2)) return py::none();
    Control control({.threads = 1});
    const Solution solution = without_gil([&] {
        return detail::solve_once_each(detail::usable_values(reversed, whole / 2, control),
                                       whole / 2, eps, effort, control);
    });
    if (solution.stopped) return py::none();
    py::array_t<std::int64_t> larger(
        static_cast<py::ssize_t>(reversed.size() - solution.indices.size()));
    py::array_t<std::int64_t> smaller(static_cast<py::ssize_t>(solution.indices.size()));
    std::array ends{larger.mutable_data(), smaller.mutable_data()};
    auto taken = solution.indices.rbegin();
    for (std::size_t i = 0; i < reversed.size(); ++i) {
        const bool is_taken = taken != solution.indices.rend() && *taken == reversed.size() - 1 - i;
        taken += is_taken ? 1 : 0;
        *ends[is_taken ? 1 : 0]++ = static_cast<std::int64_t>(i);
    }
    return py::make_tuple(larger, smaller, whole - solution.bound);
}

}  // namespace

void register_short_calls(py::module_& module) {
    module.def("solve_short", &solve_short);
    module.def("halve_short", &halve_short);
}

}  // namespace sumfit::bindings
