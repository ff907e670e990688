// Packings: each step against brute force, and the public function.
#include <doctest/doctest.h>

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

#include <sumfit/pack.hpp>

#include "pack_trials.hpp"
#include "repeat.hpp"
#include "split_trials.hpp"

namespace {

using namespace sumfit;
using namespace sumfit::trials;

TEST_CASE("each step of a packing is sound, whatever a linear program's solver says") {
    const std::vector<std::vector<std::string>> choices{
        {}, {"search"}, {"fill"}, {"cover"}, {"lp", "dive", "branch"}};
    for (const auto& steps : choices)
        CHECK(reached(400, [&](Draws& draws) { return try_pack_steps(draws, steps); }) > 0);
}

TEST_CASE("no step's bound passes a planted packing") {
    repeat(4000, try_planted_bounds);
    repeat(600, try_planted_branching);
    CHECK(reached(600, try_planted_cover) > 100);
    repeat(5, try_wide_market);
}

TEST_CASE("a ban covers the patterns that are no better") { repeat(300, try_bans); }

TEST_CASE("no pattern is heavier than the pricer says") { repeat(8000, try_pricer); }

TEST_CASE("classes bracket the least cost") { repeat(300, try_classes); }

TEST_CASE("full patterns and their cover decide a packing") {
    CHECK(reached(1500, try_full_patterns) > 20);
}

TEST_CASE("packing and weakening find the best split") {
    CHECK(reached(300, try_splits_by_packing) > 50);
}

TEST_CASE("a split's searches prove nothing when their work runs out") {
    CHECK(reached(3, try_splits_in_turns) == 3);
}

TEST_CASE("weakening declines a split whose largest item outweighs the rest") {
    Ints items(25, 1);
    items.push_back(Int{1} << 30);
    const bins::SplitProblem problem{items, 6, false};
    Control control;
    bins::Weakening weakening(problem, control);
    CHECK_FALSE(weakening.advance(items.back(), detail::sum(items), 1e9).has_value());
    CHECK((weakening.bound() == items.back()));
}

TEST_CASE("pack takes every option") {
    const Packing packing = pack(
        {50, 30, 20, 45}, {{.capacity = 100, .stock = 1, .cost = 5}, {.capacity = 60, .cost = 4}},
        {}, {.counts = {1, 1, 1, 1000}, .groups = {7, -1, 7, -1}, .kerf = 2, .max_items = 2});
    CHECK(packing.optimal());
    CHECK(packing.cost == 5 + 4 * 1001);
    CHECK(packing.count == 1002);
    REQUIRE(packing.bins.size() == 3);
    CHECK(packing.bins[0].indices == std::vector<std::size_t>{0, 2});
    CHECK(packing.bins[0].total == 70);
    CHECK(packing.bins[1].copies == 1000);
    CHECK(pack(std::vector<int>{}, 1).bins.empty());
}

TEST_CASE("pack keeps sizes of bin that are large, or alike but for their cost") {
    CHECK(pack({0, 0}, 5).count == 1);
    CHECK(pack({1, 2}, 10).count == 1);
    CHECK(
        pack({6, 6}, {{.capacity = 10, .stock = 1, .cost = 1}, {.capacity = 10, .cost = 5}}).cost ==
        1 + 5);
}

TEST_CASE("eps is a share of a packing's bound") {
    Control control;
    bins::Order order{control.vector<bins::Kind>(), control.vector<bins::Count>(),
                      control.vector<bins::BinType>(), control.vector<bins::Count>(), 1};
    order.kinds.push_back({1, 1});
    order.types.push_back({1, 1000});
    order.demand.push_back(1);
    order.stock.push_back(1);
    bins::Plan plan(order, {.eps = 0.25});
    fill_by_sums({order, control}, plan, 0, 0, control);
    plan.raise_bound(799);
    CHECK(plan.is_open());
    plan.raise_bound(800);
    CHECK_FALSE(plan.is_open());
}

TEST_CASE("a cover tells apart more kinds than a word has bits") {
    constexpr std::size_t kinds = 66;
    Control control;
    bins::Order order{control.vector<bins::Kind>(), control.vector<bins::Count>(),
                      control.vector<bins::BinType>(), control.vector<bins::Count>(), 2};
    order.types.push_back({kinds + 1, 1});
    order.demand.assign(kinds, 1);
    for (Int size = 1; size <= kinds; ++size) order.kinds.push_back({size, 1});
    bins::Layout pairs(control);
    for (std::size_t kind = 0; kind < kinds / 2; ++kind)
        pairs.add({0, std::array{bins::entry_of(kinds - 1 - kind, 1), bins::entry_of(kind, 1)}});
    CHECK(bins::CoverSearch(order, pairs, control).run(kinds + 1, kinds / 2, 1e9) ==
          bins::CoverSearch::Outcome::found);
}

TEST_CASE("pack names what it refuses") {
    const auto refuses = [](const char* cause, const auto& call) {
        CHECK_THROWS_WITH_AS(call(), doctest::Contains(cause), std::invalid_argument);
    };
    refuses("value 1 fits no bin", [] { pack({1, 11}, 10); });
    refuses("the group of value 0", [] { pack({5, 5}, 10, {}, {.groups = {0, 0}, .kerf = 1}); });
    refuses("each value", [] { pack({-1}, 10); });
    refuses("each capacity", [] { pack({0}, 0); });
    refuses("counts must be empty", [] { pack({1}, 10, {}, {.counts = {1, 2}}); });
    refuses("2^124", [] { pack({Int{1} << 100}, max_total, {}, {.counts = {1 << 30}}); });
    refuses("the stock cannot hold", [] { pack({6, 6, 6}, {{.capacity = 10, .stock = 2}}); });
}

TEST_CASE("an order is countable up to its limits, and no further") {
    using namespace detail::bins;
    Control control;
    const auto is_countable = [&](Kind kind, Count copies) {
        Order order{control.vector<Kind>(), control.vector<Count>(), control.vector<BinType>(),
                    control.vector<Count>(), 1};
        order.kinds.assign(2, kind);
        order.demand.assign(2, copies);
        return order.is_countable();
    };
    CHECK(is_countable({most_amount / 8, 1}, 4));
    CHECK_FALSE(is_countable({most_amount / 8 + 1, 1}, 4));
    CHECK_FALSE(is_countable({most_amount, 1}, most_count / 2));
    CHECK(is_countable({1, 2}, most_count / 4));
    CHECK_FALSE(is_countable({1, 2}, most_count / 4 + 1));
}

TEST_CASE("a packing with no time left is first-fit decreasing") {
    const Packing packing = pack({5, 4, 4, 3, 2, 2}, 10, {.limits = {.seconds = 0}});
    CHECK((packing.stopped && packing.count == 3 && packing.bound == 2));
}

}  // namespace
