#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include <sumfit/pick/lattice/counted_steps.hpp>
#include <sumfit/pick/lattice/surrogate.hpp>
#include <sumfit/solve.hpp>

#include "sets.hpp"

namespace sumfit::bindings {
namespace {

using detail::Instance;

struct OwnedItems {
    Buffer<Int> owned;
};

/// An Instance that keeps its items alive.
class OwningInstance : OwnedItems, public Instance {
public:
    OwningInstance(Buffer<Int> items, Int target, double eps, Control& control)
        : OwnedItems{std::move(items)}, Instance(owned.span(), target, eps, control) {}
};

void register_instance(py::module_& module) {
    const py::class_<Instance> base(module, "_Instance");
    py::class_<OwningInstance, Instance>(module, "Instance", py::multiple_inheritance())
        .def(py::init([](const py::array& values, Int target, double eps, Control& control) {
            Buffer<Int> items = to_ints(values, control);
            return without_gil([&] {
                return std::make_unique<OwningInstance>(std::move(items), target, eps, control);
            });
        }))
        .def_property_readonly("total", &Instance::total)
        .def_property_readonly("bound", &Instance::bound)
        .def_property_readonly("done", &Instance::done)
        .def("slack", &Instance::slack)
        .def("set_eps", &Instance::set_eps)
        .def("tighten", &Instance::tighten)
        .def("marks",
             [](const Instance& self) {
                 return py::array(py::dtype::of<bool>(), self.marks().size(), self.marks().data());
             })
        .def(
            "offer",
            [](Instance& self, const Array<bool>& taken, Control& control) {
                detail::Marks marks = self.no_marks(control);
                std::copy_n(taken.data(), std::min(marks.size(), view(taken).size()), marks.data());
                self.offer(std::move(marks));
            },
            WithoutGil());
}

template <class T>
py::array_t<std::int64_t> narrow_array(const std::vector<T>& numbers) {
    py::array_t<std::int64_t> array(static_cast<py::ssize_t>(numbers.size()));
    std::ranges::transform(numbers, array.mutable_data(),
                           [](T number) { return static_cast<std::int64_t>(number); });
    return array;
}

/// Positions, copies if they may `repeat`, total and bound; or None if `effort` is not enough.
py::object solve_short(const Array<std::int64_t>& values, std::int64_t target, double eps,
                       bool repeat, Work effort) {
    Control control({.threads = 1});
    const auto solve = repeat ? detail::solve_coins : detail::solve_pieces;
    const Solution solution = without_gil([&] {
        return solve(detail::pieces_within(view(values), target, control), target, eps, effort,
                     control);
    });
    if (solution.stopped) return py::none();
    const py::object counts = repeat ? py::object(narrow_array(solution.counts)) : py::none();
    return py::make_tuple(narrow_array(solution.indices), counts, solution.total, solution.bound);
}

}  // namespace

void register_engines(py::module_& module) {
    register_instance(module);
    module.def("solve_short", &solve_short);
    module.def("take_largest_first", &detail::take_largest_first, WithoutGil());
    module.def("try_greedy", &detail::try_greedy, WithoutGil());
    module.def("search_cores", &detail::search_cores, WithoutGil());
    module.def("run_branch", &detail::run_branch, WithoutGil());
    module.def("run_run_lists", &detail::run_run_lists, WithoutGil());
    module.def("run_bitset", &detail::run_bitset, WithoutGil());
    module.def("bitset_work", &detail::bitset_work, WithoutGil());
    module.def("run_mitm", &detail::run_mitm, WithoutGil());
    module.def("mitm_work", &detail::mitm_work);
    module.def(
        "run_surrogate",
        [](Instance& instance, const Array<std::int64_t>& weights, Work effort, Control& control) {
            detail::Surrogate(instance.items(), view(weights), control)
                .improve(instance, effort, control);
        },
        WithoutGil());
    module.def(
        "run_counted_steps",
        [](Instance& instance, Int step, Int origin, Work effort, Control& control) {
            if (!detail::CountedSteps::suits(instance.items(), step)) return;
            detail::CountedSteps(instance, step, origin, control)
                .improve(instance, effort, control);
        },
        WithoutGil());
    module.def(
        "almost_common_divisor",
        [](const Instance& instance, std::size_t exceptions, Control& control) {
            return detail::almost_common_divisor(instance.items(), exceptions, control);
        },
        WithoutGil());
    module.def("counts_by_residues", [](const py::array& values, Int target, Control& control) {
        return on_items(values, control, [&](Items items) {
            return detail::counts_by_residues(items, target, control);
        });
    });
}

}  // namespace sumfit::bindings
