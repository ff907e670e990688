// A run's limits and progress, and the errors that they raise in Python.
#include <limits>
#include <memory>

#include "convert.hpp"

namespace sumfit::bindings {
namespace {

std::unique_ptr<Control> make_control(double seconds, std::size_t bytes, unsigned threads,
                                      const py::object& report) {
    auto self = std::make_shared<const Control*>();
    const auto observe = [report, self](double fraction) {
        const HeldGil gil;
        if (PyErr_CheckSignals() != 0) throw py::error_already_set();
        if (report.is_none()) return;
        or_sleep_at_exit([&] {
            Py_XDECREF(PyObject_CallFunction(report.ptr(), "sdd", (*self)->stage().c_str(),
                                             fraction, (*self)->gap()));
        });
        if (PyErr_Occurred() != nullptr) throw py::error_already_set();
    };
    auto control = std::make_unique<Control>(Limits{seconds, bytes, threads}, observe);
    *self = control.get();
    if (!report.is_none()) control->announce_stages();
    return control;
}

void raise_over_memory_limit(const ResourceError& error) {
    const char* cause = error.what();
    const auto needed = static_cast<double>(error.needed());
    or_sleep_at_exit([&] {
        PyObject* errors = PyImport_ImportModule("sumfit._checks.errors");
        if (errors == nullptr) return;
        PyObject* raised = PyObject_CallMethod(errors, "over_memory_limit", "sd", cause, needed);
        Py_DECREF(errors);
        if (raised == nullptr) return;
        PyErr_SetObject(PyExceptionInstance_Class(raised), raised);
        Py_DECREF(raised);
    });
}

}  // namespace

void register_control(py::module_& module) {
    py::register_exception<TimeUp>(module, "TimeUp");
    py::register_exception_translator([](std::exception_ptr failure) {
        try {
            if (failure) std::rethrow_exception(std::move(failure));
        } catch (const ResourceError& error) {
            raise_over_memory_limit(error);
        }
    });
    py::class_<Control>(module, "Control")
        .def(py::init(&make_control))
        .def("check", &Control::check)
        .def("poll", &Control::poll)
        .def("begin_stage",
             py::overload_cast<std::string_view, Work, double>(&Control::begin_stage))
        .def("require", [](const Control& self, double bytes) { self.memory().require(bytes); })
        .def("charge", [](const Control& self, std::size_t bytes) { self.memory().charge(bytes); })
        .def("refund", [](const Control& self, std::size_t bytes) { self.memory().refund(bytes); })
        .def_property_readonly("announces_stages", &Control::announces_stages)
        .def_property_readonly("threads", &Control::threads)
        .def_property_readonly("work", &Control::work)
        .def_property_readonly("transform_points", &Control::transform_points);
}

}  // namespace sumfit::bindings
