// The schemes' reductions, against brute force.
#include <doctest/doctest.h>

#include <cstddef>

#include "repeat.hpp"
#include "scheme_trials.hpp"

namespace sumfit::trials {

TEST_SUITE("schemes") {
    TEST_CASE("bundles cover every sum, and unpack to one") { repeat(500, try_bundles); }
    TEST_CASE("the rounding of coins stays within its error") { repeat(100, try_levels); }
    TEST_CASE("groups are octaves that share one budget") { repeat(100, try_groups); }
    TEST_CASE("merged summands are a sum set") { repeat(40, try_merged_summands); }
    TEST_CASE("all the sums, approximately") { repeat(200, try_all_sums); }

    TEST_CASE("bundling leaves two copies of an amount") {
        Control control;
        const auto bundles = detail::bundle(Ints(1000, 5), 5000, 0, control).all;
        std::size_t items = 0;
        for (std::size_t i = 0; i < bundles.size(); ++i) {
            items += bundles[i].size;
            CHECK((i < 2 || bundles[i - 2].value < bundles[i].value));
        }
        CHECK(items == 1000);
    }
}

}  // namespace sumfit::trials
