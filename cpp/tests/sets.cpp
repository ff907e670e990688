// Sum sets, each part on its own against brute force.
#include <doctest/doctest.h>

#include <algorithm>
#include <bitset>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <stdexcept>
#include <vector>

#include <sumfit/sets/sumset.hpp>

#include "repeat.hpp"
#include "set_trials.hpp"

namespace sumfit::trials {
namespace {

Bitset scattered(std::size_t count, std::size_t size, Draws& draws, Control& control) {
    Bitset bits(size, control);
    for (std::size_t i = 0; i < count; ++i) bits.set(draws.between(0, (size - 1) / 3) * 3);
    return bits;
}

struct Cost {
    Work work;
    std::uint64_t transform_points;
};

Cost checked_merge(const Bitset& a, const Bitset& b, bool skip_full = true) {
    Control capped;
    check_bit_sums(a, b, detail::sum_bits(a, b, b.size() - 7, skip_full, capped), b.size() - 7);
    Control control;
    const std::size_t size = a.size() + b.size();
    check_bit_sums(a, b, detail::sum_bits(a, b, size, skip_full, control), size);
    return {control.work(), control.transform_points()};
}

}  // namespace

TEST_SUITE("sets") {
    TEST_CASE("sums of short bitsets") { repeat(600, try_bit_sums); }
    TEST_CASE("exact sums, plain and capped") { repeat(400, try_exact_sums); }
    TEST_CASE("the measured rounding error") { repeat(1000, try_rounding_error); }
    TEST_CASE("rounded sums, and their move to another grid") {
        repeat(1000, try_rounded_sums_and_regrid);
    }
    TEST_CASE("rounding may let one more item in than fits under the cap") {
        repeat(2000, [](Draws& draws) {
            Control control;
            Ints items(draws.between(3, 8));
            for (Int& item : items) item = 1000 + draws.up_to(300);
            std::sort(items.begin(), items.end());
            const Int cap = detail::sum(Items(items).first(draws.between(2, 3))) - draws.up_to(400);
            const SetPtr set = rounded_sums(items, {cap}, draws.up_to(cap / 4), control);
            check_subset_sums(*set, items, cap, draws);
        });
    }
    TEST_CASE("every node of any merge tree") { repeat(500, try_merges); }
    TEST_CASE("a planned merge tree") { repeat(500, try_merge_tree); }
    TEST_CASE("sums with repeats") { repeat(300, try_repeated_sums); }

    TEST_CASE("a merge takes the cheapest of pairs, shifts, a transform and a full stretch") {
        Control control;
        Draws draws(0);
        const Bitset sparse = scattered(400, 1 << 20, draws, control);
        const Cost by_pairs = checked_merge(sparse, scattered(400, 1 << 20, draws, control));
        CHECK(by_pairs.transform_points == 0);
        CHECK(by_pairs.work < 400 * detail::shift_or_work(1 << 14) / 2);

        const Bitset dense = scattered(6000, 1 << 15, draws, control);
        const Cost by_shifts = checked_merge(scattered(50, 1 << 15, draws, control), dense);
        CHECK(by_shifts.transform_points == 0);
        CHECK(by_shifts.work < 50 * 4000 * detail::pair_work / 4);

        CHECK(checked_merge(dense, scattered(6000, 1 << 15, draws, control)).transform_points > 0);

        Bitset full = scattered(300, 1 << 13, draws, control);
        full.fill(500, 7700, control);
        CHECK(checked_merge(full, dense).work < checked_merge(full, dense, false).work / 2);
    }

    TEST_CASE("very many items go through a tree of transforms") {
        constexpr std::size_t size = 1 << 18;
        Ints items{1};
        for (Int i = 0; i < 20000; ++i) items.push_back(9 + i / 7000 * 3);
        const auto expected = std::make_unique<std::bitset<size>>(1);
        // Doubling the copies of each amount keeps brute force short.
        for (std::size_t first = 0, copies = 1; first < items.size();
             first += copies, copies *= 2) {
            if (first > 0 && items[first] != items[first - 1]) copies = 1;
            copies = std::min(copies, detail::up_to(items, items[first]).size() - first);
            *expected |= *expected << (copies * static_cast<std::size_t>(items[first]));
        }
        for (const Int cap : {max_total, Int{100'000}}) {
            Control control;
            Draws draws(0);
            const SetPtr set = exact_sums(items, {cap}, control);
            CHECK(control.transform_points() > 0);
            Ints sums;
            for (std::size_t sum = 0; sum < size && sum <= cap; ++sum) {
                if (expected->test(sum)) sums.push_back(sum);
            }
            CHECK(detail::count_bits(set->cells().words(), control) == sums.size());
            check_set(*set, sums, items, draws);
        }
    }

    TEST_CASE("the sumset of two lists") {
        Control control;
        const std::vector<std::int64_t> a{5, 0, 1, 5};
        const std::vector<std::int64_t> b{10, 900, 11};
        const auto sums = sumset(a, b, 15, control);
        CHECK(Ints(sums.span().begin(), sums.span().end()) == Ints{10, 11, 12, 15});
        CHECK(sumset(a, {}, 15, control).size() == 0);
        CHECK(sumset(a, b, -1, control).size() == 0);
    }

    TEST_CASE("bad arguments to sum sets throw") {
        using Bad = std::invalid_argument;
        Control control({.bytes = 1 << 20});
        const Ints items{3, 5};
        const SetPtr set = exact_sums(items, {}, control);
        Witness witness(control);
        CHECK_THROWS_AS(exact_sums(Ints{5, 3}, {}, control), Bad);
        CHECK_THROWS_AS(exact_sums(Ints{0, 3}, {}, control), Bad);
        CHECK_THROWS_AS(exact_sums(Ints{1, max_total}, {}, control), Bad);
        CHECK_THROWS_AS(exact_sums(items, {-1}, control), Bad);
        CHECK_THROWS_AS(rounded_sums(items, {}, -1, control), Bad);
        CHECK_THROWS_AS(repeated_sums(items, 0, {}, 0, control), Bad);
        CHECK_THROWS_AS(merge_all({set, set}, {}, -1, control), Bad);
        CHECK_THROWS_AS(regrid(set, 0, control), Bad);
        CHECK_THROWS_AS(set->witness(4, witness), Bad);
        CHECK_THROWS_AS(sumset(std::vector<std::int64_t>{-1}, {}, 9, control), Bad);
        CHECK_THROWS_AS(exact_sums(Ints{1, Int{1} << 100}, {}, control), ResourceError);
    }
}

}  // namespace sumfit::trials
