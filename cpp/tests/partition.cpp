// Splits into k parts and their steps, against a plain walk over every assignment.
#include <doctest/doctest.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <random>
#include <span>
#include <stdexcept>
#include <type_traits>
#include <vector>

#include <sumfit/sumfit.hpp>

#include "repeat.hpp"
#include "split_trials.hpp"

namespace {

using namespace sumfit;
using namespace sumfit::detail::bins;
using trials::largest_of;
using trials::least_largest_total;

/// Karmarkar and Karp's method, plainly. Returns the totals, ascending.
std::vector<Int> plain_differencing(const std::vector<Int>& items, std::size_t parts) {
    std::vector<std::vector<Int>> waiting;
    for (const Int item : items) waiting.emplace_back(parts).back() = item;
    while (waiting.size() > 1) {
        std::ranges::sort(waiting, {}, [](const auto& each) { return each.back() - each.front(); });
        std::vector<Int>& second = waiting[waiting.size() - 2];
        for (std::size_t i = 0; i < parts; ++i) second[i] += waiting.back()[parts - 1 - i];
        std::ranges::sort(second);
        waiting.pop_back();
    }
    return waiting[0];
}

std::vector<Int> random_amounts(std::size_t size, int bits, Int least = 0) {
    std::mt19937_64 random(size);
    std::vector<Int> values(size);
    for (Int& value : values) value = least + (random() >> (64 - bits));
    return values;
}

void check_split(const Partition& split, const std::vector<Int>& values, std::size_t parts,
                 bool equal_sizes = false) {
    REQUIRE(split.parts.size() == parts);
    std::vector<int> uses(values.size());
    std::vector<Int> totals;
    for (const auto& part : split.parts) {
        CHECK(std::ranges::is_sorted(part));
        CHECK((!equal_sizes || part.size() - values.size() / parts <= 1));
        totals.push_back(0);
        for (const std::size_t position : part) {
            ++uses.at(position);
            totals.back() += values[position];
        }
    }
    CHECK(std::ranges::all_of(uses, [](int count) { return count == 1; }));
    CHECK((totals == split.totals));
    CHECK(std::ranges::is_sorted(totals, std::greater()));
    CHECK((split.bound <= totals[0]));
}

}  // namespace

TEST_CASE("k-way bounds, differencing and fits agree with brute force") {
    std::mt19937_64 random(0);
    Control control;
    for (int round = 0; round < 400; ++round) {
        const std::size_t parts = 1 + random() % 4;
        std::vector<Int> items(parts + random() % 4);
        const int shift = round % 3 == 0 ? 114 : 0;
        for (Int& item : items) item = Int{random() % (round % 5 == 0 ? 3 : 60)} << shift;
        std::ranges::sort(items);
        const SplitProblem problem{items, parts, round % 2 == 0};
        const Int best = least_largest_total(problem);
        CAPTURE(round);

        CHECK((counting_bound(problem, control) <= best));
        CHECK(largest_of(problem, split_by_differencing(problem, control).span()) < max_total);
        const Fit tight = fit_within(problem, best, unlimited, control);
        REQUIRE(tight.owners.has_value());
        CHECK((largest_of(problem, tight.owners->span()) == best));
        const Fit too_tight = fit_within(problem, best - 1, unlimited, control);
        CHECK((too_tight.complete && !too_tight.owners));
        CHECK(!fit_within(problem, best, 1, control).complete);
    }
}

TEST_CASE("differencing is Karmarkar and Karp's") {
    Control control;
    std::vector<Int> items = random_amounts(150, 50);
    std::ranges::sort(items);
    for (const std::size_t parts : {2U, 3U, 7U, 40U}) {
        const Owners owners = split_by_differencing({items, parts, false}, control);
        std::vector<Int> totals(parts);
        for (std::size_t i = 0; i < items.size(); ++i) totals.at(owners[i]) += items[i];
        std::ranges::sort(totals);
        CHECK((totals == plain_differencing(items, parts)));
    }
}

TEST_CASE("a fit goes as deep as there are items") {
    Control control;
    const std::vector<Int> ones(300'000, 1);
    const SplitProblem problem{ones, 3, false};
    const Fit fit = fit_within(problem, 100'000, 1e9, control);
    REQUIRE(fit.owners.has_value());
    CHECK((largest_of(problem, fit.owners->span()) == 100'000));
}

TEST_CASE("a fit that runs out has counted all of its allowance") {
    std::vector<Int> items(90);
    for (std::size_t i = 0; i < items.size(); ++i) items[i] = 1'000'000 + 2 * Int{i * i};
    Control control;
    CHECK_FALSE(
        fit_within({items, 9, false}, sumfit::detail::sum(items) / 9 + 1, 500, control).complete);
    CHECK(control.work() >= 500);
}

TEST_CASE("many items are fitted in little memory until time is up") {
    std::vector<Int> items = random_amounts(30'000, 40, Int{1} << 40);
    std::ranges::sort(items);
    Control unhurried;
    Split<Int> split({items, items.size() / 3, false, 0.0, 0}, unhurried);
    const Units<Int> units(split, unhurried);
    Control control({.seconds = 0.2, .bytes = 1 << 25});
    CHECK_THROWS_AS(close_gap(split, units, unlimited, {pick_in_rounds}, control), TimeUp);
    CHECK(split.fits_tried > 0);
}

TEST_CASE("the bound by sums is the next sum of the items") {
    std::mt19937_64 random(0);
    Control control;
    int raised = 0;
    for (int round = 0; round < 200; ++round) {
        // Items near multiples of 1,000 leave wide holes between their sums.
        std::vector<Int> items(round % 2 == 0 ? 10 + random() % 10 : 70 + random() % 30);
        for (Int& item : items) item = 1000 * (3 + random() % 8) + random() % 4;
        std::ranges::sort(items);
        const Eps eps = round % 3 == 0 ? Eps() : Eps(round % 3 == 1 ? 0 : 1e-3);
        Split<Int> split({items, 3 + random() % (items.size() / 4), false, eps, 0}, control);
        std::vector<char> is_sum(static_cast<std::size_t>(split.largest()) + 1);
        is_sum[0] = 1;
        for (const Int item : items) {
            const auto amount = static_cast<std::size_t>(item);
            for (std::size_t i = is_sum.size(); i-- > amount;) is_sum[i] |= is_sum[i - amount];
        }
        const Int before = split.bound();
        Int next = before;
        while (is_sum[static_cast<std::size_t>(next)] == 0) ++next;
        bound_by_sums(split, {pick_in_rounds}, control);
        CAPTURE(round);
        CHECK((split.bound() <= next && next - split.bound() <= split.slack()));
        raised += split.bound() > before ? 1 : 0;
    }
    CHECK(raised > 100);
}

TEST_CASE("solvers that give up raise no bound past a planted split") {
    const auto give_up = [](const PickRequest<Int>& request, Control& control) {
        return Picked<Int>{control.buffer<std::uint8_t>(request.items.size()), 0, request.target,
                           nullptr};
    };
    const Picker<Int> picker{give_up};
    constexpr Int total = Int{1} << 44;
    for (const std::size_t parts : {2U, 10U}) {
        std::vector<Int> items = random_amounts(7 * parts, 40);
        for (std::size_t part = 0; part < parts; ++part)
            items.push_back(total - sumfit::detail::sum(std::span(items).subspan(7 * part, 7)));
        std::ranges::sort(items);
        Control control;
        Split<Int> split({items, parts, false, 0.0, 0}, control);
        halve_pair<Int>(split, 0, 1, std::nullopt, picker, control);
        bound_by_sums(split, picker, control);
        close_gap(split, Units<Int>(split, control), 1e5, picker, control);
        CHECK((split.bound() == total));
    }
}

TEST_CASE("a share of an amount is exact") {
    CHECK((share_of(0, max_total) == 0));
    CHECK((share_of(0.75, max_total - 1) == max_total / 4 * 3 - 1));
    CHECK((share_of(0x1p-100, max_total - 1) == (1 << 26) - 1));
    CHECK((share_of(1 - 0x1p-53, max_total) == max_total - (max_total >> 53)));
    CHECK((share_of(0.3, 10) == 2));  // the double is just below 0.3
    CHECK((share_of(1e-300, max_total) == 0));
}

TEST_CASE("partition into k parts agrees with brute force") {
    std::mt19937_64 random(1);
    for (int round = 0; round < 900; ++round) {
        const std::size_t parts = 1 + random() % 4;
        const bool equal_sizes = random() % 2 == 0;
        std::vector<Int> values(1 + random() % 8);
        const Int most = most_native_total(values.size(), equal_sizes) / Int{values.size()};
        for (Int& value : values) {
            const Int small = random() % (round % 5 == 0 ? 3 : 200);
            value = round % 4 == 0 ? most / Int{1 + random() % 3} - small : small;
        }
        const Int best = least_largest_total({values, parts, equal_sizes});
        const double eps = round % 3 == 0 ? 0.125 : 0;
        const Partition split =
            partition(values, parts, {.eps = eps},
                      {.equal_sizes = equal_sizes, .best_effort = round % 3 == 1});
        CAPTURE(round);
        check_split(split, values, parts, equal_sizes);
        CHECK((!split.stopped && split.bound <= best));
        CHECK((split.totals[0] - split.bound <= (eps > 0 ? split.bound / 8 : 0)));
        CHECK(split.optimal() == (split.totals[0] == split.bound));
    }
}

TEST_CASE("partition takes braces, no values, and still splits in two without a count") {
    CHECK((partition({17, 13, 13, 14}, 3).totals == std::vector<Int>{26, 17, 14}));
    CHECK((partition({100, 8, 7, 6, 5, 4}, 3).totals == std::vector<Int>{100, 15, 15}));
    check_split(partition(std::vector<int>{}, 3), {}, 3);
    const std::vector<int> values{3, 1, 4, 1, 5};
    static_assert(std::is_same_v<decltype(partition(values, {})), Solution>);
    static_assert(std::is_same_v<decltype(partition(values, {0})), Solution>);
    CHECK((partition(values, {}).total == 7 && partition({3, 1, 4}, {}).total == 4));
}

TEST_CASE("partition names a bad argument") {
    const auto refuses = [](const char* cause, const auto& call) {
        CHECK_THROWS_WITH_AS(call(), doctest::Contains(cause), std::invalid_argument);
    };
    refuses("parts must be from 1", [] { partition({1, 2}, 0); });
    refuses("not -3", [] { partition({1, 2}, -3); });
    refuses("not 1000001", [] { partition({1, 2}, 1'000'001); });
    refuses("each value", [] { partition({1, -2}, 3); });
    refuses("2^126", [] { partition({max_total, 1}, 3); });
    refuses("equal sizes", [] { partition({max_total / 8, 1}, 2, {}, {.equal_sizes = true}); });
    refuses("eps", [] { partition({1, 2}, 3, {.eps = 1}); });
    refuses("best_effort", [] { partition({1, 2}, 3, {.eps = 0.1}, {.best_effort = true}); });
    refuses("time limit", [] { partition({1, 2}, 3, {.limits = {.seconds = -1}}); });
}

TEST_CASE("partition heeds its limits and its observer") {
    const std::vector<Int> values = random_amounts(120, 60);
    for (const double seconds : {0.0, 0.1}) {
        const Partition split = partition(values, 25, {.limits = {.seconds = seconds}});
        check_split(split, values, 25);
        CHECK((split.stopped && !split.optimal()));
    }
    CHECK_THROWS_AS(partition(values, 25, {.limits = {.bytes = 1000}}), ResourceError);
    const auto cancel = [](double) { throw std::domain_error("cancelled"); };
    CHECK_THROWS_AS(partition(values, 25, {.progress = cancel}), std::domain_error);
}

TEST_CASE("an unproven gap is stopped only if an eps was asked for") {
    const std::vector<Int> values = random_amounts(120, 40);
    Control control;
    const auto sorted = sorted_values(values, false, control);
    for (const Eps eps : {Eps(), Eps(1e-9)}) {
        const Partition split = solve_split(sorted, 25, false, eps, {1e7, 1e7}, control);
        check_split(split, values, 25);
        CHECK((!split.optimal() && split.stopped == eps.has_value()));
    }
}

TEST_CASE("a fit is found where each part must be filled to the brim") {
    trials::repeat(3000, [](trials::Draws& draws) {
        const std::size_t parts = draws.between(2, 4);
        const Int capacity = 8 + draws.up_to(20);
        trials::Ints items;
        for (std::size_t part = 0; part < parts; ++part) {
            for (Int room = capacity; room > 0; room -= items.back())
                items.push_back(std::min(room, 2 + draws.up_to(capacity / 2)));
        }
        std::ranges::sort(items);
        Control control;
        const auto fit = fit_within({items, parts, false}, capacity, 1e9, control);
        trials::expect(fit.owners.has_value(), "the planted split, or another, is found");
    });
}
