#include <limits>
#include <memory>

#include "convert.hpp"

namespace sumfit::bindings {
namespace {

std::unique_ptr<Control> make_control(double seconds, std::size_t bytes, unsigned threads,
                                      const py::object& report) {
    return std::make_unique<Control>(Limits{seconds, bytes, threads}, [report](double fraction) {
        const py::gil_scoped_acquire gil;
        if (PyErr_CheckSignals() != 0) throw py::error_already_set();
        if (!report.is_none()) report(fraction);
    });
}

}  // namespace

void register_control(py::module_& module) {
    py::register_exception<TimeUp>(module, "TimeUp");
    py::register_exception_translator([](std::exception_ptr failure) {
        try {
            if (failure) std::rethrow_exception(std::move(failure));
        } catch (const ResourceError& error) {
            const py::object make = py::module_::import("sumfit._errors").attr("over_memory_limit");
            const py::object raised = make(error.what(), error.needed());
            py::set_error(py::type::handle_of(raised), raised);
        }
    });
    py::class_<Control>(module, "Control")
        .def(py::init(&make_control))
        .def("check", &Control::check)
        .def("poll", &Control::poll)
        .def("begin_stage", &Control::begin_stage)
        .def("require", [](const Control& self, double bytes) { self.memory().require(bytes); })
        .def("charge", [](const Control& self, std::size_t bytes) { self.memory().charge(bytes); })
        .def("refund", [](const Control& self, std::size_t bytes) { self.memory().refund(bytes); })
        .def_property_readonly("work", &Control::work)
        .def_property_readonly("transform_points", &Control::transform_points);
}

}  // namespace sumfit::bindings
