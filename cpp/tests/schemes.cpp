// The schemes' reductions, against brute force.
#include <doctest/doctest.h>

#include <cstddef>
#include <cstdint>

#include <sumfit/pick/change.hpp>

#include "repeat.hpp"
#include "route_trials.hpp"
#include "scheme_trials.hpp"

namespace sumfit::trials {

TEST_SUITE("schemes") {
    TEST_CASE("bundles cover every sum, and unpack to one") { repeat(500, try_bundles); }
    TEST_CASE("the rounding of coins stays within its error") { repeat(100, try_levels); }
    TEST_CASE("groups are octaves that share one budget") { repeat(100, try_groups); }
    TEST_CASE("merged summands are a sum set") { repeat(40, try_merged_summands); }
    TEST_CASE("all the sums, approximately") { repeat(200, try_all_sums); }
    TEST_CASE("halving covers its range of sums") { repeat(400, try_halving); }
    TEST_CASE("the unbounded scheme, by halving and by levels") { repeat(400, try_coin_scheme); }
    TEST_CASE("the sums of coins reach both ends of their range") {
        repeat(1000, try_one_coin_sum);
    }
    TEST_CASE("small items count towards the bound") { repeat(100, try_small_items); }
    TEST_CASE("a squeezed tree is a sum set") { CHECK(reached(150, try_squeezed_tree) >= 100); }
    TEST_CASE("groups on a step") { CHECK(reached(500, try_groups_on_a_step) >= 250); }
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

    TEST_CASE("halving finds a sum of four coins that has no even halves") {
        const Ints coins{400, 1000, 1010, 1030, 1071};
        const Int sum = detail::sum(Items(coins).last(4));
        Control control;
        detail::Context context{control};
        const detail::Halving halving(coins, {sum, sum, max_total}, 0, control);
        Draws draws(0);
        check_set(*merge_all(halving.sums(context), {sum}, 0, control), {sum}, coins, draws, true);
    }

    TEST_CASE("halving finds an optimum that is most of a coin short and has no even halves") {
        constexpr Int smallest = 1'000'000'000;
        const Ints coins{smallest, 2 * smallest + smallest / 100 + 1};
        const Int optimum = 5 * coins[1];
        Control control;
        detail::Context context{control};
        const Int target = optimum + smallest / 10 * 9;
        CHECK((detail::approximate_unbounded(coins, target, smallest / 1000, context).bound >=
               optimum));
    }

    TEST_CASE("halving finds a sum that rounding to a step took far below its range") {
        constexpr Int step = 1000;
        constexpr Int terms = 64;
        constexpr Int budget = terms * step / 4;
        // A set is trimmed by whole words, so the halves are moved through every place in one.
        for (Int steps = 128; steps < 192; ++steps) {
            const Ints coins{step, steps * step + step / 5 + 1};
            const Int sum = coins[0] + (terms - 1) * coins[1];
            Control control;
            detail::Context context{control};
            context.steps.push_back({detail::real(step), 0.2});
            const detail::CoinSums sums(coins, {sum, sum, terms}, budget, context);
            Draws draws(0);
            check_set(*sums.sums(context).merged(coins.size(), sum, budget, context), {sum}, coins,
                      draws, true);
            CHECK(context.stats.lattice_groups == 1);
        }
    }

    TEST_CASE("a level keeps one of each of several coins") {
        const Ints coins{10'000, 10'310, 12'779};
        const Int target = 31 * coins[0] + coins[1] + coins[2];
        Control control;
        detail::Context context{control, {.pool = false}};
        CHECK((detail::approximate_unbounded(coins, target, 4, context).bound == target));
        CHECK(context.stats.levels > 1);
    }

    TEST_CASE("a trimmed set keeps the cells that its error takes into the range") {
        const Ints rounded{1000, 1001};
        const Ints items{1200, 1201};
        Control control;
        const SetPtr set = restated(rounded_sums(rounded, {max_total}, 0, control),
                                    detail::positions_from(0, 2, control), {0, 400});
        Draws draws(0);
        check_set(detail::Trimmed(set, items[0], control), all_sums(items, max_total), items,
                  draws);
    }

    TEST_CASE("the coins of an optimum may fall far short of the target") {
        constexpr Int size = 1'000'000'000;
        constexpr Int budget = size / 1000;
        Draws draws(0);
        Ints items(200);
        for (Int& item : items) item = size / 100 * draws.among({74, 100}) + draws.up_to(1000);
        std::ranges::sort(items);
        Control control;
        detail::Context context{control};
        const auto relaxed_bound = [&](Int target) {
            detail::Relaxation relaxation(items, target, budget, context);
            CHECK(relaxation.solve(1e9).has_value());
            return relaxation.bound();
        };
        const Int three = detail::sum(Items(items).last(3));  // its halves are far from even
        const Int target = three + size / 5;
        CHECK((detail::approximate_unbounded(items, target, budget, context).bound >= three));
        CHECK((relaxed_bound(target) >= three));
        items.push_back(9 * size + size / 2);
        CHECK((relaxed_bound(three + items.back()) == three + items.back()));
    }

    TEST_CASE("sums that rounding took past the target are still merged") {
        const Ints items{1000, 1300, 1900};
        constexpr Int raised = 100;
        Control control;
        detail::Context context{control};
        detail::Summands summands{.rounding = {-3 * raised, 0}};
        for (const Int item : items)
            summands.sets.push_back(rounded_sums(Ints{item + raised}, {max_total}, 0, control));
        for (const Int sum : all_sums(items, max_total))
            CHECK((closest(summands, sum, 3 * raised, context).bound == sum));
    }

    TEST_CASE("a sample of many coins bounds nothing") {
        constexpr Int step = 1'000'000;
        Ints coins;
        for (Int i = 0; i < 5000; ++i) coins.push_back(step * (10'000 + i));
        REQUIRE(detail::sampling_stride(coins) > 1);
        coins[1] += step / 2;  // the only way off the step, and not in the sample
        const Int target = coins[1] + coins[2500] + coins[4000];
        Control control;
        detail::Context context{control};
        context.steps.push_back({detail::Shift(target).apply_to_real(step), 1e-3});
        const auto found = detail::by_lots(coins, target, step / 100, 1e7, context);
        CHECK((!found || found->bound == target));
        CHECK((detail::open_change(coins, target, 0, control)->bound() == target));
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
