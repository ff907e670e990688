// The steps of a k-way split, against a plain walk over every assignment.
#include <doctest/doctest.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <random>
#include <span>
#include <vector>

#include <sumfit/bins/bound.hpp>
#include <sumfit/bins/differencing.hpp>
#include <sumfit/bins/fit.hpp>

namespace {

using namespace sumfit;
using namespace sumfit::detail;

/// Nothing if the sizes are not allowed.
std::optional<Int> largest_total(const MultiwayProblem& problem,
                                 std::span<const std::uint32_t> owners) {
    std::vector<Int> totals(problem.parts);
    std::vector<int> sizes(problem.parts);
    for (std::size_t i = 0; i < owners.size(); ++i) {
        totals.at(owners[i]) += problem.items[i];
        ++sizes.at(owners[i]);
    }
    const auto [fewest, most] = std::ranges::minmax(sizes);
    if (problem.equal_sizes && most - fewest > 1) return std::nullopt;
    return std::ranges::max(totals);
}

Int least_largest_total(const MultiwayProblem& problem) {
    std::vector<std::uint32_t> owners(problem.items.size());
    Int best = max_total;
    while (owners.back() == 0) {
        best = std::min(best, largest_total(problem, owners).value_or(best));
        for (std::size_t i = 0; ++owners[i] == problem.parts && i + 1 < owners.size(); ++i) {
            owners[i] = 0;
        }
    }
    return best;
}

}  // namespace

TEST_CASE("k-way bounds, differencing and packing agree with brute force") {
    std::mt19937_64 random(0);
    Control control;
    for (int round = 0; round < 400; ++round) {
        const std::size_t parts = 1 + random() % 4;
        std::vector<Int> items(parts + random() % 4);
        const int shift = round % 3 == 0 ? 114 : 0;
        for (Int& item : items) item = Int{random() % (round % 5 == 0 ? 3 : 60)} << shift;
        std::ranges::sort(items);
        const MultiwayProblem problem{items, parts, round % 2 == 0};
        const Int best = least_largest_total(problem);
        CAPTURE(round);

        CHECK((multiway_bound(problem, control) <= best));
        CHECK(largest_total(problem, multiway_differencing(problem, control).span()).has_value());
        const Packing tight = multiway_pack(problem, best, unlimited, control);
        REQUIRE(tight.owners.has_value());
        CHECK((largest_total(problem, tight.owners->span()) == best));
        const Packing too_tight = multiway_pack(problem, best - 1, unlimited, control);
        CHECK((too_tight.complete && !too_tight.owners));
    }
}
