// Lattice reduction and the k-tree, on planted matches.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>

#include <sumfit/find_subsets.hpp>
#include <sumfit/solve.hpp>

#include "repeat.hpp"

namespace sumfit::trials {
namespace {

using detail::equation::equation_of;
using detail::equation::Seeker;

struct Planted {
    Ints items;
    Int target = 0;

    /// One item in `period` is taken.
    Planted(Draws& draws, std::size_t count, int bits, std::size_t period = 2) : items(count) {
        for (std::size_t i = 0; i < count; ++i) {
            items[i] = 1 + draws.up_to(Int{1} << bits);
            if (i % period == 0) target += items[i];
        }
        std::ranges::sort(items);
    }

    [[nodiscard]] bool is_met_by(const std::optional<detail::Marks>& marks, Int slack = 0) const {
        const Int total = marks ? detail::marked_sum(items, marks->span()) : -1;
        return target - slack <= total && total <= target;
    }
};

}  // namespace

TEST_SUITE("equation") {
    TEST_CASE("the rough logarithm and power keep to their errors") {
        for (int step = -400; step <= 400; ++step) {
            const double power = step / 37.0;
            CHECK(std::abs(detail::equation::rough_log2(std::exp2(power)) - power) < 0.01);
            CHECK(std::abs(detail::equation::rough_exp2(power) / std::exp2(power) - 1) < 0.01);
        }
    }

    TEST_CASE("LLL finds a planted match, with or without slack") {
        repeat(30, [](Draws& draws) {
            Control control;
            const std::size_t count = draws.between(2, 44);
            Planted planted(draws, count, 60 + static_cast<int>(count), draws.between(2, 8));
            const Int slack = draws.among<Int>({0, 0, 1, 2, 1000});
            planted.target += draws.up_to(slack);
            Seeker seeker(
                equation_of(planted.items, planted.target - slack, planted.target, control),
                control);
            expect(planted.is_met_by(seeker.try_lll(1e8), slack), "the match is found");
        });
    }

    TEST_CASE("BKZ finds it with as many bits as items, and in short tries as in one") {
        repeat(3, [](Draws& draws) {
            const Planted planted(draws, 46, 46);
            const auto work_in = [&](Work effort) {
                Control control;
                Seeker seeker(equation_of(planted.items, planted.target, planted.target, control),
                              control);
                for (std::optional<detail::Marks> match; !planted.is_met_by(match);) {
                    expect(seeker.lll_work() < unlimited, "it does not give up");
                    const Work before = control.work();
                    match = seeker.try_lll(effort);
                    expect(control.work() - before < effort + 3e6, "it keeps to its effort");
                }
                return control.work();
            };
            expect(work_in(1e4) == work_in(1e9), "stopping changes nothing");
        });
    }

    TEST_CASE("LLL gives up where there is no match, and claims no bound") {
        Draws draws(0);
        Control control;
        const Planted planted(draws, 44, 110);
        detail::Instance instance(planted.items, planted.target + 1, 0, control);
        detail::Task task{instance};
        REQUIRE(detail::lll_work(task, control) < unlimited);
        detail::run_lll(task, 1e9, control);
        CHECK(detail::lll_work(task, control) == unlimited);
        CHECK((instance.total() == 0 && instance.bound() == planted.target + 1));
    }

    TEST_CASE("the k-tree finds a match in about the work that it predicts") {
        repeat(12, [](Draws& draws) {
            Control control;
            Planted planted(draws, draws.between(150, 600), 44, draws.between(2, 5));
            const Int unit = draws.among<Int>({1, 1000});
            for (Int& item : planted.items) item *= unit;
            planted.target *= unit;
            Seeker seeker(equation_of(planted.items, planted.target, planted.target, control),
                          control);
            for (std::optional<detail::Marks> pick; !planted.is_met_by(pick);) {
                const Work predicted = seeker.tree_work();
                expect(predicted < 1e8, "it does not give up");
                expect(!seeker.try_tree(predicted / 2), "it waits for enough effort");
                const Work before = control.work();
                pick = seeker.try_tree(predicted);
                expect(control.work() - before < 2 * predicted, "it keeps to its prediction");
            }
        });
    }

    TEST_CASE("both heed the limits") {
        Draws draws(0);
        const Planted few(draws, 64, 110);
        const Planted many(draws, 300, 64);
        for (const Planted* planted : {&few, &many}) {
            const auto seek = [&](Limits limits) {
                Control roomy;
                Control control(limits);
                Seeker seeker(equation_of(planted->items, planted->target, planted->target, roomy),
                              control);
                return planted == &few ? seeker.try_lll(1e9) : seeker.try_tree(1e9);
            };
            CHECK_THROWS_AS(seek({.seconds = 0}), TimeUp);
            CHECK_THROWS_AS(seek({.bytes = 20000}), ResourceError);
        }
    }

    TEST_CASE("the public functions reach both") {
        Draws draws(0);
        for (Planted planted : {Planted(draws, 66, 116), Planted(draws, 300, 60)}) {
            CHECK((subset_sum(planted.items, planted.target, {.eps = 0}).total == planted.target));
            CHECK((find_subsets(planted.items, planted.target).matches.at(0).total ==
                   planted.target));
            planted.items.push_back(
                detail::magnitude(detail::sum(planted.items) - 2 * planted.target));
            CHECK((2 * partition(planted.items, {.eps = 0}).total == detail::sum(planted.items)));
        }
    }
}

}  // namespace sumfit::trials
