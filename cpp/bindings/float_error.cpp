// Finds floats that look like a short decimal plus the error of some arithmetic, as 1.1 * 3 does.
// Any float is near some decimal. One counts only if chance would hardly have put it so near.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <tuple>
#include <vector>

#include "convert.hpp"
#include "interruptible.hpp"
#include "printed_decimal.hpp"

namespace sumfit::bindings {
namespace {

constexpr std::size_t sample_size = 256;  // of the floats with many digits
constexpr double rare = 1e-6;             // the chance that any float of the sample lies so near

/// The decimal that a float is least likely to be near by chance.
struct Neighbour {
    std::size_t position;
    double chance = 1;
    double ulps = 0;
    int places = 0;

    /// Large sums of money, and float32s, have too few spare digits to be `rare`.
    [[nodiscard]] bool is_money() const { return chance <= 1e-2 && ulps <= 4 && places <= 3; }
};

template <class Float>
Neighbour neighbour_of(Float magnitude, PrintedDecimal printed, std::size_t position) {
    // A subtraction such as 100.1 - 100 leaves hundreds of ulps, which only a double can tell.
    constexpr double most_ulps = sizeof(Float) == sizeof(double) ? 1000 : 4;
    const double ulp = (magnitude - std::nextafter(magnitude, Float{0})) / magnitude *
                       static_cast<double>(printed.digits);  // in units of the last digit
    Neighbour best{position};
    int places = -printed.exponent;
    for (std::int64_t cut = 10; cut / 10 <= printed.digits; cut *= 10) {
        --places;
        const std::int64_t rest = printed.digits % cut;
        const auto error = static_cast<double>(std::min(rest, cut - rest));
        if (error > most_ulps * ulp) break;
        const double chance = (2 * error + ulp) / static_cast<double>(cut);
        if (chance < best.chance) best = {position, chance, error / ulp, places};
    }
    return best;
}

/// The position of the first such float, its decimal's places, the ulps between the two, and places
/// enough for all such decimals and for the short floats that were read.
using NearMiss = std::optional<std::tuple<std::size_t, int, double, int>>;

template <class Float>
NearMiss near_miss_of(const Array<Float>& floats) {
    constexpr std::int64_t long_from =
        sizeof(Float) == sizeof(double) ? 100'000'000'000'000 : 1'000'000;
    const auto values = view(floats);
    std::vector<Neighbour> sample;
    int places = 0;
    interruptible_for(values.size(), [&](std::size_t i) {
        if (sample.size() == sample_size) return;
        const PrintedDecimal printed = printed_decimal(std::abs(values[i]));
        if (printed.digits >= long_from && printed.exponent < 0) {
            sample.push_back(neighbour_of(std::abs(values[i]), printed, i));
        } else {
            places = std::max(places, -printed.exponent);
        }
    });
    const auto size = static_cast<double>(sample.size());
    const auto money = static_cast<double>(std::ranges::count_if(sample, &Neighbour::is_money));
    std::erase_if(sample, [&](const Neighbour& each) {
        return each.chance * size > rare && !(each.is_money() && 2 * money >= size);
    });
    if (sample.empty()) return std::nullopt;
    for (const Neighbour& each : sample) places = std::max(places, each.places);
    return std::tuple(sample[0].position, sample[0].places, sample[0].ulps, places);
}

/// Of an array of finite float32 or float64.
NearMiss near_miss(const py::array& floats) {
    return floats.itemsize() == sizeof(float) ? near_miss_of(Array<float>(floats))
                                              : near_miss_of(Array<double>(floats));
}

}  // namespace

void register_float_error(py::module_& module) { module.def("near_miss", &near_miss); }

}  // namespace sumfit::bindings
