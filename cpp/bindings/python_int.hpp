// Python's integers as the Number of bins/number.hpp, for wide amounts. Use them with the GIL held.
#pragma once

#include <cmath>
#include <span>
#include <utility>

#include <sumfit/bins/number.hpp>

#include "convert.hpp"

namespace sumfit::bindings {

class PythonInt {
public:
    PythonInt() = default;
    explicit PythonInt(Int value) : value_(py::cast(value)) {}
    explicit PythonInt(py::int_ value) : value_(std::move(value)) {}
    explicit operator Int() const { return value_.cast<Int>(); }
    [[nodiscard]] const py::int_& object() const { return value_; }

    PythonInt operator+(const PythonInt& other) const { return with(PyNumber_Add, other); }
    PythonInt operator-(const PythonInt& other) const { return with(PyNumber_Subtract, other); }
    PythonInt operator*(const PythonInt& other) const { return with(PyNumber_Multiply, other); }
    PythonInt operator/(const PythonInt& other) const { return with(PyNumber_FloorDivide, other); }
    PythonInt operator<<(int bits) const { return with(PyNumber_Lshift, PythonInt(Int{bits})); }
    PythonInt operator>>(int bits) const { return with(PyNumber_Rshift, PythonInt(Int{bits})); }
    bool operator==(const PythonInt& other) const { return value_.equal(other.value_); }
    bool operator<(const PythonInt& other) const { return value_ < other.value_; }
    bool operator>(const PythonInt& other) const { return value_ > other.value_; }
    bool operator<=(const PythonInt& other) const { return value_ <= other.value_; }
    bool operator>=(const PythonInt& other) const { return value_ >= other.value_; }

private:
    [[nodiscard]] PythonInt with(binaryfunc operation, const PythonInt& other) const {
        PyObject* result = operation(value_.ptr(), other.value_.ptr());
        if (result == nullptr) throw py::error_already_set();
        return PythonInt(py::reinterpret_steal<py::int_>(result));
    }

    py::int_ value_;
};

inline int bit_length(const PythonInt& amount) {
    return amount.object().attr("bit_length")().cast<int>();
}

/// 1 when there are no amounts.
inline PythonInt common_divisor(std::span<const PythonInt> amounts, Control& control) {
    const py::object gcd = py::module_::import("math").attr("gcd");
    const py::int_ one(1);
    py::int_ divisor(0);
    for (const PythonInt& amount : amounts) {
        divisor = gcd(divisor, amount.object());
        if (divisor.equal(one)) break;
        control.poll(100 + bit_length(amount));
    }
    return PythonInt(amounts.empty() ? one : divisor);
}

inline PythonInt share_of(double eps, const PythonInt& amount) {
    int exponent = 0;
    const auto digits = static_cast<Int>(std::ldexp(std::frexp(eps, &exponent), 53));
    return (amount * PythonInt(digits)) >> (53 - exponent);
}

inline double ratio_of(const PythonInt& amount, const PythonInt& divisor) {
    if (amount >= (divisor << 1000)) return unlimited;
    return (amount.object() / divisor.object()).cast<double>();
}

/// Measured against Int, by fitting 20 items of 200 to 60,000 bits.
inline Work slowness_of(const PythonInt& amount) { return 10 + bit_length(amount) / 100.0; }

inline double heap_bytes_of(const PythonInt& amount) { return 48 + bit_length(amount) / 7.0; }

}  // namespace sumfit::bindings

template <>
struct sumfit::detail::bins::NativeStep<sumfit::bindings::PythonInt> {
    sumfit::bindings::ReleasedGil release;
};
