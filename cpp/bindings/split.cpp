// A split into k parts, of native integers or of wide ones.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>

#include <sumfit/bins/improve.hpp>

#include "convert.hpp"
#include "interruptible.hpp"
#include "program_solver.hpp"
#include "python_int.hpp"

namespace sumfit::bindings {
namespace {

namespace bins = detail::bins;

template <class Number>
constexpr bool is_native = std::is_same_v<Number, Int>;

py::object number_object(Int number) { return py::cast(number); }
py::object number_object(const PythonInt& number) { return number.object(); }

template <class Number>
Number number_from(py::handle number) {
    return Number(number.cast<std::conditional_t<is_native<Number>, Int, py::int_>>());
}

/// An int64 array if that holds the ascending `numbers`, or else a list.
template <class Number>
py::object numbers_object(std::span<const Number> numbers) {
    if constexpr (is_native<Number>) {
        if (numbers.empty() || detail::fits_word(numbers.back()))
            return copied_as<std::int64_t>(numbers);
    }
    py::list list;
    for (const Number& number : numbers) list.append(number_object(number));
    return std::move(list);
}

/// Unlike to_ints, it ignores the time limit.
template <class Number>
Vector<Number> numbers_from(const py::array& values, const Control& control) {
    auto numbers = control.vector<Number>();
    const auto size = static_cast<std::size_t>(values.size());
    numbers.reserve(size);
    if (is_native<Number> && values.dtype().kind() != 'O') {
        const Array<std::int64_t> words(values);
        const std::int64_t* source = words.data();
        interruptible_for(size, [&](std::size_t i) { numbers.emplace_back(Int{source[i]}); });
        return numbers;
    }
    for (const py::handle value : values) {
        numbers.push_back(number_from<Number>(value));
        if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    }
    return numbers;
}

/// `pick(values, target, eps, is_pair)` returns the marks, their total, the bound and `stopped`.
template <class Number>
bins::Picked<Number> pick_in_python(py::handle pick, const bins::PickRequest<Number>& request,
                                    Control& control) {
    constexpr Work call_work = 1e5;  // Python's own share
    control.poll(call_work);
    const HeldGil gil;
    const py::tuple answer =
        call_python(pick, numbers_object(request.items), number_object(request.target), request.eps,
                    request.is_pair);
    const auto picked = answer[0].cast<Array<std::uint8_t>>();
    detail::Marks marks = control.buffer<std::uint8_t>(request.items.size());
    if (view(picked).size() != marks.size()) throw py::value_error("one mark an item is needed");
    std::ranges::copy(view(picked), marks.data());
    // The caller keeps the true cause, if it was not time.
    return {std::move(marks), number_from<Number>(answer[1]), number_from<Number>(answer[2]),
            answer[3].cast<bool>() ? std::make_exception_ptr(TimeUp()) : nullptr};
}

/// A split that owns its items.
template <class Number>
class OwnedSplit {
public:
    OwnedSplit(const py::array& values, std::size_t parts, bool equal_sizes, bins::Eps eps,
               const py::int_& offset, Control& control)
        : items_(numbers_from<Number>(values, control)),
          split_({items_, parts, equal_sizes, eps, number_from<Number>(offset)}, control) {}

    /// Native amounts need `pick` only if one engine is asked for.
    void improve(const py::function& pick, bool has_all_engines, const py::function& make_solver,
                 bins::SplitEffort effort, Control& control) {
        bins::Picker<Number> picker{
            [&pick](const bins::PickRequest<Number>& request, Control& same) {
                return pick_in_python(pick, request, same);
            },
            has_all_engines, solver_maker(make_solver)};
        std::optional<ReleasedGil> release;
        if constexpr (is_native<Number>) {
            if (has_all_engines) picker.solve = bins::pick_in_rounds;
            release.emplace();
        }
        bins::improve(split_, picker, effort, control);
    }

    [[nodiscard]] py::list parts() const {
        py::list parts;
        for (const bins::Part<Number>& part : split_.parts()) {
            parts.append(copied(part.members));
            if (PyErr_CheckSignals() != 0) throw py::error_already_set();
        }
        return parts;
    }

    [[nodiscard]] const bins::Split<Number>& split() const { return split_; }

private:
    Vector<Number> items_;
    bins::Split<Number> split_;
};

template <class Number>
void register_owned_split(py::module_& module, const char* name) {
    using Self = OwnedSplit<Number>;
    py::class_<Self>(module, name)
        .def(py::init<const py::array&, std::size_t, bool, bins::Eps, const py::int_&, Control&>())
        .def("improve", &Self::improve)
        .def("parts", &Self::parts)
        .def_property_readonly("bound",
                               [](const Self& self) { return number_object(self.split().bound()); })
        .def_property_readonly("gap", [](const Self& self) { return self.split().gap(); })
        .def_property_readonly("is_open", [](const Self& self) { return self.split().is_open(); })
        .def_property_readonly("pairs_solved",
                               [](const Self& self) { return self.split().pairs_solved; })
        .def_property_readonly("fits_tried",
                               [](const Self& self) { return self.split().fits_tried; });
}

}  // namespace

void register_split(py::module_& module) {
    py::class_<bins::SplitEffort>(module, "SplitEffort")
        .def(py::init(&bins::effort_within))
        .def_readwrite("stage", &bins::SplitEffort::stage)
        .def_readwrite("proof", &bins::SplitEffort::proof);
    module.def("most_native_total", &bins::most_native_total);
    register_owned_split<Int>(module, "NativeSplit");
    register_owned_split<PythonInt>(module, "WideSplit");
}

}  // namespace sumfit::bindings
