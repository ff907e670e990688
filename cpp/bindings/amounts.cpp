// The passes over a caller's numbers that NumPy cannot make exactly, or not in one go.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>
#include <optional>
#include <utility>

#include <sumfit/kernel/bit_lists.hpp>

#include "convert.hpp"
#include "interruptible.hpp"
#include "printed_decimal.hpp"

namespace sumfit::bindings {
namespace {

constexpr std::int64_t int64_max = std::numeric_limits<std::int64_t>::max();

/// The value of a plain Python int whose magnitude is at most `limit`.
std::optional<std::int64_t> small_int(PyObject* item, std::int64_t limit) {
    if (PyLong_CheckExact(item) == 0) return std::nullopt;
    int overflow = 0;
    const std::int64_t value = PyLong_AsLongLongAndOverflow(item, &overflow);
    if (overflow != 0 || value > limit || value < -limit) return std::nullopt;
    return value;
}

/// A list of ints as int64, or of floats and ints that a float holds as float64; else None.
py::object plain_numbers(const py::list& items) {
    const auto size = static_cast<py::ssize_t>(items.size());
    {
        Array<std::int64_t> ints(size);
        std::int64_t* out = ints.mutable_data();
        py::ssize_t i = 0;
        for (; i < size; ++i) {
            const auto value = small_int(PyList_GET_ITEM(items.ptr(), i), int64_max);
            if (!value) break;
            out[i] = *value;
        }
        if (i == size) return ints;
    }
    Array<double> floats(size);
    double* out = floats.mutable_data();
    for (py::ssize_t i = 0; i < size; ++i) {
        PyObject* item = PyList_GET_ITEM(items.ptr(), i);
        if (PyFloat_Check(item) != 0) {
            out[i] = PyFloat_AS_DOUBLE(item);
        } else if (const auto value = small_int(item, std::int64_t{1} << 53)) {
            out[i] = static_cast<double>(*value);
        } else {
            return py::none();
        }
    }
    return floats;
}

template <class Float>
py::tuple printed_decimals_of(const Array<Float>& floats) {
    Array<std::int64_t> digits(floats.size());
    Array<std::int16_t> exponents(floats.size());
    std::int64_t* digits_out = digits.mutable_data();
    std::int16_t* exponents_out = exponents.mutable_data();
    const auto values = view(floats);
    interruptible_for(values.size(), [&](std::size_t i) {
        const PrintedDecimal printed = printed_decimal(values[i]);
        digits_out[i] = printed.digits;
        exponents_out[i] = static_cast<std::int16_t>(printed.exponent);
    });
    return py::make_tuple(digits, exponents);
}

/// Digits and exponents of ten, of an array of finite float32 or float64.
py::tuple printed_decimals(const py::array& floats) {
    return floats.itemsize() == sizeof(float) ? printed_decimals_of(Array<float>(floats))
                                              : printed_decimals_of(Array<double>(floats));
}

/// Multiplies each of `digits` by ten to its exponent, in place, if every product fits.
bool shift_decimals(Array<std::int64_t>& digits, const Array<std::int16_t>& exponents) {
    std::array<std::int64_t, 19> powers{1};
    for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = powers[i - 1] * 10;
    std::int64_t* values = digits.mutable_data();
    const auto shifts = view(exponents);
    for (std::size_t i = 0; i < shifts.size(); ++i) {
        if (values[i] == 0) continue;
        const auto shift = static_cast<std::size_t>(shifts[i]);
        if (shift >= powers.size() || Int{std::abs(values[i])} * powers[shift] > int64_max) {
            return false;
        }
    }
    for (std::size_t i = 0; i < shifts.size(); ++i) {
        if (values[i] != 0) values[i] *= powers[static_cast<std::size_t>(shifts[i])];
    }
    return true;
}

/// The same products as packed integers; or None if their magnitudes add up to over max_total.
py::object packed_decimals(const Array<std::int64_t>& digits,
                           const Array<std::int16_t>& exponents) {
    std::array<Int, 38> powers{1};
    for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = powers[i - 1] * 10;
    const auto values = view(digits);
    const auto shifts = view(exponents);
    if (shifts.size() != values.size()) throw py::value_error("one exponent for each number");
    py::array packed(py::dtype("V16"), values.size());
    auto* out = static_cast<char*>(packed.mutable_data());
    Int room = max_total;
    for (std::size_t i = 0; i < values.size(); ++i) {
        const auto shift = values[i] == 0 ? 0 : static_cast<std::size_t>(shifts[i]);
        if (shift >= powers.size() ||
            detail::bit_length(std::abs(values[i])) + detail::bit_length(powers[shift]) > 126)
            return py::none();
        const Int value = values[i] * powers[shift];
        room -= detail::magnitude(value);
        if (room < 0) return py::none();
        std::memcpy(out + i * sizeof(Int), &value, sizeof(Int));
    }
    return packed;
}

/// Of packed integers whose magnitudes add up to at most max_total.
Int packed_sum(const py::array& array) {
    const PackedInts packed(array);
    Int total = 0;
    for (std::size_t i = 0; i < packed.size(); ++i) total += packed[i];
    return total;
}

/// The least and the greatest. With no values, they are the greatest int64 and the least.
std::pair<std::int64_t, std::int64_t> extremes(const Array<std::int64_t>& values) {
    const auto [least, greatest] = detail::extremes_of(view(values));
    return {least, greatest};
}

Int exact_sum(const Array<std::int64_t>& values) {
    Int total = 0;
    for (const std::int64_t value : view(values)) total += value;
    return total;
}

}  // namespace

void register_amounts(py::module_& module) {
    module.def("plain_numbers", &plain_numbers);
    module.def("printed_decimals", &printed_decimals);
    module.def("shift_decimals", &shift_decimals);
    module.def("packed_decimals", &packed_decimals);
    module.def("packed_sum", &packed_sum);
    module.def("extremes", &extremes);
    module.def("exact_sum", &exact_sum);
}

}  // namespace sumfit::bindings
