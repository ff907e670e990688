// The table of engines and the task that they work on, for Python's dispatcher.
#include <memory>
#include <optional>
#include <string_view>
#include <utility>

#include <sumfit/solve.hpp>

#include "convert.hpp"
#include "scheme_records.hpp"

namespace sumfit::bindings {
namespace {

using detail::Change;
using detail::Instance;
using detail::Task;

/// A task with all that it refers to.
class OwnedTask {
public:
    OwnedTask(Buffer<Int> values, Int target, double eps, Control& control)
        : values_(std::move(values)),
          instance_(std::make_unique<Instance>(values_.span(), target, eps, control)),
          task_(std::make_unique<Task>(Task{*instance_})) {}

    template <class Open>
    OwnedTask(Buffer<Int> coins, const Open& open)
        : values_(std::move(coins)), change_(open(values_.span())) {}

    [[nodiscard]] Task& task() const { return change_ ? change_->task() : *task_; }
    [[nodiscard]] Int bound() const { return change_ ? change_->bound() : instance_->bound(); }

    /// The pick's total, and its marks, or else the places and counts of the coins that it has.
    [[nodiscard]] py::tuple pick() const {
        if (!change_) {
            const auto marks =
                task_->weak_marks ? std::as_const(*task_->weak_marks).span() : instance_->marks();
            const Int total = task_->weak_marks ? detail::marked_sum(instance_->items(), marks)
                                                : instance_->total();
            return py::make_tuple(total, copied_as<bool>(marks));
        }
        const Control unlimited_control;  // a stopped run still hands over its pick
        const detail::Counts counts = change_->counts(unlimited_control);
        const py::dict used;
        for (std::size_t i = 0; i < counts.size(); ++i) {
            if (counts[i] != 0) used[py::int_(i)] = counts[i];
        }
        return py::make_tuple(detail::counted_sum(values_.span(), counts), used);
    }

private:
    Buffer<Int> values_;
    std::unique_ptr<Instance> instance_;
    std::unique_ptr<Task> task_;
    std::unique_ptr<Change> change_;
};

/// `values` are within the target. The schemes need the lots of coins only for a first pick.
std::unique_ptr<OwnedTask> open_task(const py::array& values, Int target, double eps, bool repeat,
                                     bool overshoot, std::string_view method, Control& control) {
    Buffer<Int> items = to_ints(values, control);
    const ReleasedGil release;
    const auto open = [&](Items coins) {
        if (method == "auto") return detail::open_change(coins, target, eps, control);
        const std::size_t stride = method == "wu-chen" ? detail::sampling_stride(coins) : 1;
        return std::make_unique<Change>(coins, target, eps, detail::bulk_of(coins, 0, target),
                                        stride, control);
    };
    auto owned = repeat ? std::make_unique<OwnedTask>(std::move(items), open)
                        : std::make_unique<OwnedTask>(std::move(items), target, eps, control);
    owned->task().may_overshoot = overshoot;
    owned->task().solve_inner = detail::solve_inner;
    return owned;
}

py::dict stats_of(const OwnedTask& self) {
    const Task& task = self.task();
    py::dict stats = task.scheme_stats ? to_dict(*task.scheme_stats) : py::dict();
    if (!task.engines_tried.empty()) stats["engines"] = task.engines_tried;
    return stats;
}

void register_task(py::module_& module) {
    py::class_<OwnedTask>(module, "Task")
        .def(py::init(&open_task))
        .def_property_readonly("bound", &OwnedTask::bound)
        .def_property_readonly("done", [](const OwnedTask& self) { return self.task().done(); })
        .def_property_readonly("gap",
                               [](const OwnedTask& self) { return self.task().instance.gap(); })
        .def("pick", &OwnedTask::pick)
        .def("stats", &stats_of)
        .def("skip_rounds",
             [](const OwnedTask& self, Work effort) { self.task().effort_in_vain = effort; })
        .def("set_eps",
             [](const OwnedTask& self, double eps) {
                 self.task().instance.set_eps(eps);
                 self.task().effort_in_vain = 0;
             })
        .def(
            "take_largest_first",
            [](const OwnedTask& self, Control& control) {
                detail::take_largest_first(self.task().instance, control);
            },
            WithoutGil())
        .def(
            "try_greedy",
            [](const OwnedTask& self, Control& control) {
                detail::try_greedy(self.task().instance, control);
            },
            WithoutGil())
        .def(
            "work",
            [](const OwnedTask& self, std::string_view name, Control& control) {
                return detail::engine_named(name).work(self.task(), control);
            },
            WithoutGil())
        .def(
            "run",
            [](const OwnedTask& self, std::string_view name, Work effort, Control& control) {
                detail::engine_named(name).run(self.task(), effort, control);
            },
            WithoutGil())
        .def(
            "run_rounds",
            [](const OwnedTask& self, Work last_effort, Control& control) {
                return detail::solve_in_rounds(self.task(), last_effort, control);
            },
            WithoutGil())
        .def(
            "run_to_resolution",
            [](const OwnedTask& self, double resolution, Control& control) {
                return detail::solve_to_resolution(self.task(), resolution, control);
            },
            WithoutGil())
        .def("run_scheme", [](const OwnedTask& self, const py::handle& settings, bool as_partition,
                              Control& control) {
            const detail::SchemeSettings chosen = to_settings(settings);
            const ReleasedGil release;
            detail::answer_by_wu_chen(self.task(), chosen, as_partition, control);
        });
}

}  // namespace

void register_engines(py::module_& module) {
    register_task(module);
    py::list names;
    for (const detail::Engine& engine : detail::engines) names.append(engine.name);
    module.attr("ENGINES") = py::tuple(names);
    module.attr("ONE_SECOND_EFFORT") = detail::one_second_effort;
}

}  // namespace sumfit::bindings
