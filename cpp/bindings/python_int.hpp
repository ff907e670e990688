// Python's integers as a C++ number, for exact work beyond 128 bits. Use them with the GIL held.
#pragma once

#include <pybind11/pybind11.h>

#include <cstddef>

namespace sumfit::bindings {

class PythonInt {
public:
    PythonInt() = default;
    explicit PythonInt(std::size_t value) : value_(value) {}
    explicit PythonInt(pybind11::handle value) : value_(value.cast<pybind11::int_>()) {}

    PythonInt operator+(const PythonInt& other) const { return with(PyNumber_Add, other); }
    PythonInt operator-(const PythonInt& other) const { return with(PyNumber_Subtract, other); }
    PythonInt operator*(const PythonInt& other) const { return with(PyNumber_Multiply, other); }
    PythonInt operator/(const PythonInt& other) const { return with(PyNumber_FloorDivide, other); }
    bool operator==(const PythonInt& other) const { return value_.equal(other.value_); }
    bool operator<(const PythonInt& other) const { return value_ < other.value_; }
    bool operator>(const PythonInt& other) const { return value_ > other.value_; }
    bool operator<=(const PythonInt& other) const { return value_ <= other.value_; }

private:
    explicit PythonInt(PyObject* owned)
        : value_(pybind11::reinterpret_steal<pybind11::int_>(owned)) {
        if (owned == nullptr) throw pybind11::error_already_set();
    }

    [[nodiscard]] PythonInt with(binaryfunc operation, const PythonInt& other) const {
        return PythonInt(operation(value_.ptr(), other.value_.ptr()));
    }

    pybind11::int_ value_;
};

}  // namespace sumfit::bindings
