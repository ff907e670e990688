// The schemes' reductions, against brute force.
#include <doctest/doctest.h>

#include <cstddef>
#include <cstdint>

#include "repeat.hpp"
#include "route_trials.hpp"
#include "scheme_trials.hpp"

namespace sumfit::trials {

/// How many of the trials reached the route that they are about.
inline int reached(std::uint64_t count, bool (*trial)(Draws&)) {
    int reached = 0;
    repeat(count, [&](Draws& draws) { reached += trial(draws); });
    return reached;
}

TEST_SUITE("schemes") {
    TEST_CASE("bundles cover every sum, and unpack to one") { repeat(500, try_bundles); }
    TEST_CASE("the rounding of coins stays within its error") { repeat(100, try_levels); }
    TEST_CASE("groups are octaves that share one budget") { repeat(100, try_groups); }
    TEST_CASE("merged summands are a sum set") { repeat(40, try_merged_summands); }
    TEST_CASE("all the sums, approximately") { repeat(200, try_all_sums); }
    TEST_CASE("halving covers its range of sums") { repeat(400, try_halving); }
    TEST_CASE("the unbounded scheme, by halving and by levels") { repeat(300, try_coin_scheme); }
    TEST_CASE("a squeezed tree is a sum set") { CHECK(reached(150, try_squeezed_tree) >= 100); }
    TEST_CASE("groups on a step") { CHECK(reached(200, try_groups_on_a_step) >= 100); }
    TEST_CASE("a target between steps") { CHECK(reached(400, try_between_steps) >= 100); }
    TEST_CASE("density at the target") {
        CHECK(reached(100, try_at_target<detail::dense_at_target>) >= 20);
        CHECK(reached(100, try_at_target<detail::wander_to_target>) >= 20);
    }
    TEST_CASE("sums in few runs") { CHECK(reached(200, try_few_runs) == 200); }
    TEST_CASE("the relaxation to repeats") { CHECK(reached(150, try_relaxation) >= 75); }

    TEST_CASE("what a certificate leaves out is certified in its turn") {
        Draws draws(0);
        Ints items(640);
        for (std::size_t i = 0; i < items.size(); ++i)
            items[i] = i < 40 ? 1'100 + draws.up_to(1'100) : 200'000 + draws.up_to(200'000);
        std::sort(items.begin(), items.end());
        Control control;
        detail::Context context{control};
        auto grouping = detail::grouped_by_size(items, detail::sum(items) / 2, 1'000, context);
        detail::certify_all(grouping, context);
        REQUIRE(grouping.groups.size() == 2);
        REQUIRE(grouping.groups[1].dense);
        CHECK(grouping.groups[1].dense->members().size() == 600);
    }

    TEST_CASE("a step is found off zero, and among strays") {
        Draws draws(0);
        const Int step = 1'000'000'007;
        Ints items(3000);
        for (Int& item : items)
            item = step * (500 + draws.up_to(500)) + step * 40 / 97 + draws.up_to(1000);
        for (std::size_t i = 0; i < 30; ++i) items[i] += draws.up_to(step);
        std::sort(items.begin(), items.end());
        Control control;
        const auto steps = detail::near_divisors(items, 1e6, 1e7, control);
        REQUIRE(!steps.empty());
        CHECK(steps[0].length == doctest::Approx(detail::real(step) / 97));
        CHECK(std::ranges::count_if(items, [&](Int item) { return !steps[0].holds(item); }) == 30);
    }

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
