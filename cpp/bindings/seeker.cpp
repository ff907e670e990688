// The searches for an exact match, for amounts that are too wide for a task.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>

#include <sumfit/pick/equation/seeker.hpp>

#include "convert.hpp"

namespace sumfit::bindings {
namespace {

using detail::Marks;
using detail::equation::Equation;
using detail::equation::Seeker;

std::unique_ptr<Seeker> make_seeker(const Array<std::uint32_t>& digits, std::size_t width,
                                    double slack, Control& control) {
    auto copy = control.vector<std::uint32_t>(view(digits).size());
    std::ranges::copy(view(digits), copy.begin());
    return std::make_unique<Seeker>(Equation(std::move(copy), width, slack), control);
}

/// The marks of a pick, or None.
template <auto search>
py::object try_for(Seeker& seeker, Work effort) {
    const std::optional<Marks> marks = without_gil([&] { return (seeker.*search)(effort); });
    if (!marks) return py::none();
    return copied_as<bool>(marks->span());
}

}  // namespace

void register_seeker(py::module_& module) {
    py::class_<Seeker>(module, "Seeker")
        .def(py::init(&make_seeker), py::keep_alive<1, 5>())
        .def("limit_lll", &Seeker::limit_lll)
        .def("lll_work", &Seeker::lll_work)
        .def("tree_work", &Seeker::tree_work, WithoutGil())
        .def("try_lll", &try_for<&Seeker::try_lll>)
        .def("try_tree", &try_for<&Seeker::try_tree>);
    module.attr("MOST_SOUGHT_ITEMS") = Equation::most_items;
}

}  // namespace sumfit::bindings
