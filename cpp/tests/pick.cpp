// Run lists, each search engine and the native solvers, against brute force.
#include <doctest/doctest.h>

#include <cmath>
#include <cstdint>
#include <stdexcept>
#include <vector>

#include "pick_trials.hpp"
#include "repeat.hpp"

namespace sumfit::trials {

TEST_SUITE("pick") {
    TEST_CASE("run lists in 64 and 128 bits") {
        repeat(500, try_run_list<std::int64_t>);
        repeat(500, try_run_list<Int>);
        repeat(3000, try_needed_items);
    }

    TEST_CASE("each engine keeps a true pick and a true bound") {
        for (std::size_t engine = 0; engine < engine_count; ++engine) {
            CAPTURE(engine);
            int improved = 0;
            repeat(500, [&](Draws& draws) { improved += try_engine(draws, engine); });
            // Residues are for coins, and a lattice needs more items than brute force can check.
            // So do LLL and the k-tree, which have tests of their own.
            const std::string_view name =
                engine < part_count ? "" : detail::engines.at(engine - part_count).name;
            CHECK(improved >= (name == "residues" || name == "lll" || name == "k-tree" ? 0
                               : name == "lattice"                                     ? 1
                                                                                       : 50));
        }
    }

    TEST_CASE("the engines that approximate leave the bound at a planted sum") {
        for (const char* name : {"repeats", "wu-chen", "fft"}) {
            Draws draws(0);
            Ints items(200);
            for (Int& item : items) item = 1'000'000 + draws.up_to(1'000'000);
            std::ranges::sort(items);
            Control control;
            detail::Instance instance(items, items[10] + items[90] + items[150], 1e-3, control);
            detail::take_largest_first(instance, control);
            detail::Task task{instance};
            detail::engine_named(name).run(task, unlimited, control);
            CHECK((instance.bound() == instance.target()));
        }
    }

    TEST_CASE("weights whose products with the items would overflow are refused") {
        const Ints items{Int{1} << 120};
        CHECK(detail::Surrogate::suits(items, std::vector<std::int64_t>{1 << 4}));
        CHECK_FALSE(detail::Surrogate::suits(items, std::vector<std::int64_t>{1 << 7}));
    }

    TEST_CASE("the least sum in each residue class") { repeat(200, try_residues); }
    TEST_CASE("subset_sum and partition") { repeat(500, try_subset_sum_and_partition); }
    TEST_CASE("a step bounds the sums of coins") { repeat(300, try_steps_of_coins); }
    TEST_CASE("unbounded_subset_sum") { repeat(500, try_unbounded); }

    TEST_CASE("amounts at the ends of their types") {
        const std::vector<std::uint64_t> words{UINT64_MAX, UINT64_MAX - 3, 2};
        CHECK((partition(words).total == UINT64_MAX - 1));
        const Ints widest{max_total / 2, max_total / 4 + 1, max_total / 4 - 1};
        CHECK((partition(widest).total == max_total / 2));
        CHECK((subset_sum(widest, max_total - 1).total == max_total / 4 * 3 + 1));
        CHECK((subset_sum(widest, max_total).total == max_total));
        CHECK((unbounded_subset_sum({6, 10}, max_total - 1).total == max_total - 2));
    }

    TEST_CASE("a time limit leaves a pick and a bound") {
        Draws draws(0);
        Ints values(90);
        for (Int& value : values) value = draws.up_to(Int{1} << 110);
        const Solution best = partition(values, {.limits = {.seconds = 0.05}});
        Int total = 0;
        for (const std::size_t i : best.indices) total += values[i];
        CHECK(best.stopped);
        CHECK((0 < total && total == best.total && total < best.bound));
    }

    TEST_CASE("bad arguments to the solvers throw") {
        using Bad = std::invalid_argument;
        CHECK_THROWS_AS(subset_sum({1, -2}, 3), Bad);
        CHECK_THROWS_AS(subset_sum({1, 2}, -3), Bad);
        CHECK_THROWS_AS(subset_sum({1, 2}, max_total + 1), Bad);
        CHECK_THROWS_AS(subset_sum({max_total, 2}, max_total), Bad);
        CHECK_THROWS_AS(partition({max_total, 2}), Bad);
        CHECK_THROWS_AS(unbounded_subset_sum({-1}, 3), Bad);
        for (const double eps : {-0.1, 1.0, std::nan("")}) {
            CHECK_THROWS_AS(subset_sum({1, 2}, 3, {.eps = eps}), Bad);
            CHECK_THROWS_AS(unbounded_subset_sum({1, 2}, 3, {.eps = eps}), Bad);
        }
        CHECK_THROWS_AS(partition({1, 2}, {.limits = {.seconds = -1}}), Bad);
        CHECK_THROWS_AS(partition(Ints(1000, 7), {.limits = {.bytes = 100}}), ResourceError);
    }
}

}  // namespace sumfit::trials
