// Conversions between Python and the core's integers and arrays.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <memory>
#include <span>
#include <utility>

#include <sumfit/kernel/control.hpp>
#include <sumfit/kernel/integer.hpp>

#include "gil.hpp"

namespace py = pybind11;

template <>
struct pybind11::detail::type_caster<sumfit::Int> {
    PYBIND11_TYPE_CASTER(sumfit::Int, const_name("int"));

    bool load(handle source, bool /*convert*/) {
        const auto number = reinterpret_steal<object>(PyNumber_Index(source.ptr()));
        if (!number) {
            PyErr_Clear();
            return false;
        }
        int overflow = 0;
        value = PyLong_AsLongLongAndOverflow(number.ptr(), &overflow);
        if (overflow == 0) return true;
        const long long high = PyLong_AsLongLongAndOverflow((number >> int_(64)).ptr(), &overflow);
        value = (sumfit::Int{high} << 64) | PyLong_AsUnsignedLongLongMask(number.ptr());
        return overflow == 0;
    }

    static handle cast(sumfit::Int number, return_value_policy /*policy*/, handle /*parent*/) {
        if (const auto narrow = static_cast<long long>(number); narrow == number) {
            return PyLong_FromLongLong(narrow);
        }
        const int_ high(static_cast<long long>(number >> 64));
        return ((high << int_(64)) | int_(static_cast<unsigned long long>(number))).release();
    }
};

namespace sumfit::bindings {

using WithoutGil = py::call_guard<ReleasedGil>;

template <class T>
using Array = py::array_t<T, py::array::c_style | py::array::forcecast>;

template <class T>
std::span<const T> view(const Array<T>& array) {
    return {array.data(), static_cast<std::size_t>(array.size())};
}

/// A contiguous array of 16-byte records, each of which is an Int. NumPy does not align them.
class PackedInts {
public:
    explicit PackedInts(const py::array& array)
        : bytes_(static_cast<const char*>(array.data())),
          size_(static_cast<std::size_t>(array.size())) {
        if (array.itemsize() != sizeof(Int) || (array.flags() & py::array::c_style) == 0)
            throw py::value_error("packed integers must be contiguous, and 16 bytes each");
    }

    [[nodiscard]] std::size_t size() const { return size_; }
    Int operator[](std::size_t i) const {
        Int value = 0;
        std::memcpy(&value, bytes_ + i * sizeof(Int), sizeof(Int));
        return value;
    }

private:
    const char* bytes_;
    std::size_t size_;
};

/// Copies an int64 array, a packed one, or one of Python ints. Call it with the GIL held.
inline Buffer<Int> to_ints(const py::array& values, Control& control) {
    const auto size = static_cast<std::size_t>(values.size());
    Buffer<Int> ints = control.buffer<Int>(size);
    if (values.dtype().kind() == 'O') {
        std::size_t i = 0;
        for (const py::handle value : values) {
            ints[i++] = value.cast<Int>();
            control.poll(50);
        }
        return ints;
    }
    if (values.dtype().kind() == 'V') {
        const PackedInts packed(values);
        polled_for(size, 2, control, [&](std::size_t i) { ints[i] = packed[i]; });
        return ints;
    }
    const Array<std::int64_t> narrow(values);
    const std::int64_t* source = narrow.data();
    const ReleasedGil release;
    polled_for(size, 2, control, [&](std::size_t i) { ints[i] = source[i]; });
    return ints;
}

/// Calls `body(items)` on a copy of `values`, without the GIL.
template <class Body>
auto on_items(const py::array& values, Control& control, const Body& body) {
    const Buffer<Int> items = to_ints(values, control);
    return without_gil([&] { return body(items.span()); });
}

/// Hands a Vector, Buffer or std::vector to NumPy without copying it.
template <class Container>
auto to_array(Container values) {
    auto owned = std::make_unique<Container>(std::move(values));
    const py::capsule owner(owned.get(), [](void* held) { delete static_cast<Container*>(held); });
    const Container* kept = owned.release();
    using Value = std::remove_cvref_t<decltype(*kept->data())>;
    return py::array_t<Value>(static_cast<py::ssize_t>(kept->size()), kept->data(), owner);
}

/// Signed, because NumPy turns mixed signed and unsigned arithmetic into floats.
inline py::array to_positions(Vector<std::size_t> positions) {
    return to_array(std::move(positions)).view("int64");
}

/// A copy, with each value cast to `To`. NumPy's own copy would let go of the GIL.
template <class To, class Range>
py::array_t<To> copied_as(const Range& values) {
    py::array_t<To> array(std::ssize(values));
    std::ranges::transform(values, array.mutable_data(),
                           [](auto value) { return static_cast<To>(value); });
    return array;
}

template <class Range>
auto copied(const Range& values) {
    return copied_as<typename Range::value_type>(values);
}

}  // namespace sumfit::bindings
