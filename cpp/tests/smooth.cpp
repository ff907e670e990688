// Smooth rounding, the factor trie and dense groups, each on its own against brute force.
#include <doctest/doctest.h>

#include <algorithm>
#include <cstddef>
#include <stdexcept>

#include "repeat.hpp"
#include "smooth_trials.hpp"

namespace sumfit::trials {

TEST_SUITE("smooth") {
    TEST_CASE("smooth rounding keeps its tolerance and ranges") { repeat(300, try_smooth_round); }

    TEST_CASE("the cross-correlation finds a scale that was planted") {
        Draws draws(0);
        const Int tolerance = 1'000'000;
        const Int scale = 3'141'593;
        Ints items(2000);
        for (Int& item : items) {
            item = scale * (100 + draws.up_to(30)) * (100 + draws.up_to(100)) + draws.up_to(1000);
        }
        std::sort(items.begin(), items.end());
        Control control;
        const SmoothShape shape{{{100, 130}}, 200};
        const SmoothRounding rounding = smooth_round(items, tolerance, shape, control);
        check_rounding(rounding, items, tolerance, shape);
        CHECK(control.transform_points() > 0);
        CHECK(rounding.scales.size() == 1);
    }

    TEST_CASE("scales go on where whole numbers are too coarse to fit an item") {
        Draws draws(0);
        Ints items(5000);
        for (Int& item : items) item = (Int{1} << 30) + draws.up_to(Int{1} << 30);
        std::sort(items.begin(), items.end());
        Control control;
        const SmoothShape shape{.leading = {{16, 16}}, .most_scales = 12};
        CHECK(smooth_round(items, 1 << 12, shape, control).scales.size() == 13);
    }

    TEST_CASE("the trie at each depth, approximate and exact") {
        for (std::size_t depth = 0; depth <= 3; ++depth) {
            for (const bool exact : {false, true}) {
                CAPTURE(depth);
                CAPTURE(exact);
                int merged = 0;
                repeat(100, [&](Draws& draws) { merged += try_trie(draws, depth, exact); });
                CHECK((depth == 0 ? merged == 0 : merged >= 20));
            }
        }
    }

    TEST_CASE("dense groups, with no divisor, a common one and an almost common one") {
        for (const Int divisor : {Int{1}, Int{6}, (Int{1} << 90) + 1}) {
            for (const std::size_t exceptions : {0U, 2U}) {
                for (const bool exact : {false, true}) {
                    CAPTURE(to_string(divisor));
                    CAPTURE(exceptions);
                    CAPTURE(exact);
                    int dense = 0;
                    repeat(60, [&](Draws& draws) {
                        const SetPtr set = try_dense(draws, divisor, exceptions, exact);
                        dense += set && (!exact || set->grid() % divisor == 0);
                    });
                    CHECK(dense >= 10);
                }
            }
        }
    }

    TEST_CASE("dense groups whose items only just extend the stretch") {
        int dense = 0;
        repeat(400, [&](Draws& draws) { dense += try_barely_dense(draws) != nullptr; });
        CHECK(dense >= 100);
    }

    TEST_CASE("dense groups whose every error term is needed") {
        int dense = 0;
        repeat(400, [&](Draws& draws) { dense += try_dense_at_its_limits(draws); });
        repeat(40, [&](Draws& draws) { dense += try_dense_with_a_bridge(draws); });
        CHECK(dense >= 300);
    }

    TEST_CASE("items that double are never dense") {
        Ints items;
        for (int i = 0; i < 40; ++i) items.push_back((Int{3} << i) + 1);
        Control control;
        CHECK_FALSE(DenseGroup::certify(items, max_total, 0, 1e7, control));
    }

    TEST_CASE("bad arguments to the smooth parts throw") {
        using Bad = std::invalid_argument;
        Control control({.bytes = 1 << 20});
        const Ints items{3000, 5000};
        CHECK_THROWS_AS(smooth_round(items, -1, {}, control), Bad);
        CHECK_THROWS_AS(smooth_round(items, 10, {{{0, 2}}}, control), Bad);
        CHECK_THROWS_AS(smooth_round(items, 10, {{{3, 2}}}, control), Bad);
        CHECK_THROWS_AS(smooth_round(Ints{1, max_total / 2}, 1, {}, control), Bad);
        CHECK_THROWS_AS(smooth_round(Ints{max_total}, 1, {{{1, 2}}}, control), ResourceError);
        CHECK_THROWS_AS(trie_sums(smooth_round(items, 10, {}, control), 1, {}, 0, control), Bad);
        CHECK_THROWS_AS(DenseGroup::certify(items, -1, 0, 1e6, control), Bad);
    }
}

}  // namespace sumfit::trials
