// Each way of listing matches, on its own and through find_subsets, against a plain count of all
// picks.
#include <doctest/doctest.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <random>
#include <set>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

#include <sumfit/find_subsets.hpp>

#include "repeat.hpp"

namespace {

using namespace sumfit;
using namespace sumfit::detail::match;

struct Case {
    std::vector<Int> values;
    std::vector<Count> stock;
    Int width = 0;
    Need root{};
};

Case random_case(unsigned seed) {
    std::mt19937_64 random(seed);
    const auto below = [&](std::uint64_t end) { return static_cast<Count>(random() % end); };
    const Int scale = Int{1} << (below(4) * below(30));
    const Int lowest = seed % 2 == 0 ? 0 : -150;
    std::set<Int> values;
    for (Count left = 1 + below(9); left > 0; --left) {
        values.insert((lowest + below(300)) * scale + below(1000) * (scale >> 10));
    }
    Case made{{values.begin(), values.end()}, {}, scale * below(2) * below(40), {}};
    for (const Int value : values) {
        made.stock.push_back(below(4) == 0 ? 1 + below(5) : 1);
        made.root.high += value * below(static_cast<std::uint64_t>(made.stock.back()) + 1);
    }
    made.root.high += below(2) * made.width;
    made.root.fewest = below(4);
    made.root.most = made.root.fewest + below(10);
    return made;
}

std::multiset<Code> every_match(const Shelf& shelf, const Quarters& quarters, const Need& root) {
    std::multiset<Code> codes;
    std::vector<Take> takes(shelf.size());
    for (std::size_t position = 0; position < takes.size(); ++position)
        takes[position] = {position, 0};
    while (true) {
        Int shortfall = root.high;
        Count count = 0;
        for (const Take& take : takes) {
            shortfall -= take.copies * shelf.value(take.position);
            count += take.copies;
        }
        if (shortfall >= 0 && shortfall <= shelf.width() && count >= root.fewest &&
            count <= root.most) {
            codes.insert(quarters.encode(takes));
        }
        std::size_t wheel = 0;
        while (wheel < takes.size() && takes[wheel].copies == shelf.stock(wheel))
            takes[wheel++].copies = 0;
        if (wheel == takes.size()) return codes;
        ++takes[wheel].copies;
    }
}

/// `list(shelf, quarters, root, control)` returns the codes of the matches that it finds.
template <class List>
void compare_on_random_cases(const List& list) {
    std::size_t matches = 0;
    for (unsigned seed = 0; seed < 600; ++seed) {
        CAPTURE(seed);
        Control control;
        const Case made = random_case(seed);
        const Shelf shelf(made.values, made.stock, made.width, control);
        const Quarters quarters = Quarters::deal(shelf).value();
        const std::multiset<Code> expected = every_match(shelf, quarters, made.root);
        Need root = made.root;
        const bool same = shelf.tighten(root) ? list(shelf, quarters, root, control) == expected
                                              : expected.empty();
        CHECK(same);
        matches += expected.size();
    }
    CHECK(matches > 1000);
}

std::multiset<Code> walked(const Shelf& shelf, const Quarters& quarters, const Need& root,
                           const Tables& tables, Control& control) {
    std::multiset<Code> codes;
    Walk walk(shelf, tables, control);
    auto takes = control.vector<Take>();
    for (walk.start(root); !walk.finished();) {
        if (walk.advance(1000, takes)) codes.insert(quarters.encode(takes));
    }
    return codes;
}

using trials::Draws;
using trials::expect;
using trials::Ints;

struct Call {
    Ints values;
    Ints stock;  // enough for every match
    Int target = 0;
    MatchSettings settings;
};

Call draw_call(Draws& draws) {
    Call call;
    MatchSettings& settings = call.settings;
    settings.repeat = draws.one_in(4);
    settings.distinct = draws.one_in(2);
    settings.min_items = draws.among({0, 1, 1, 2, 3});
    if (draws.one_in(2)) settings.max_items = settings.min_items + draws.up_to(3);
    settings.limit = draws.among<std::optional<Int>>({std::nullopt, std::nullopt, 1, 2, 5});
    const bool counted = !settings.repeat && draws.one_in(2);
    const bool by_size = settings.repeat && !settings.max_items;  // only sums bound the copies
    const Int scale = draws.among<Int>({1, 1, 6, Int{1} << 58, Int{1} << 110});
    const Int lowest = by_size ? 3 : draws.among({-9, -9, 0, 1});
    const Int sign = draws.among({1, 1, -1});
    const Int noise = draws.among({0, 0, 2});
    for (std::size_t left = draws.between(0, by_size                      ? 3
                                             : settings.repeat || counted ? 4
                                                                          : 8);
         left > 0; --left) {
        call.values.push_back(sign *
                              ((lowest + draws.up_to(9 - lowest)) * scale + draws.up_to(noise)));
        call.stock.push_back(settings.repeat ? settings.max_items.value_or(24)
                             : counted       ? draws.up_to(4)
                                             : 1);
        call.target += call.values.back() * draws.up_to(std::min<Int>(call.stock.back(), 2));
    }
    if (counted) settings.counts = call.stock;
    call.target += draws.among({0, 0, 1, -2});
    settings.tolerance = draws.among<Int>({0, 0, 1, 3, scale});
    return call;
}

Int total_of(const Ints& values, const Ints& copies) {
    Int total = 0;
    for (std::size_t i = 0; i < values.size(); ++i) total += values[i] * copies[i];
    return total;
}

/// With `distinct`, a pick uses a position only when the earlier ones of its amount have run out.
bool uses_the_earliest(const Call& call, const Ints& copies) {
    for (std::size_t later = 0; later < copies.size(); ++later) {
        for (std::size_t i = 0; i < later && copies[later] > 0; ++i) {
            const bool has_more = call.settings.repeat || copies[i] < call.stock[i];
            if (call.values[i] == call.values[later] && has_more) return false;
        }
    }
    return true;
}

/// The copies at each position, for every match.
std::set<Ints> brute_force(const Call& call) {
    const MatchSettings& settings = call.settings;
    std::set<Ints> picks;
    Ints copies(call.values.size());
    while (true) {
        const Int count = detail::sum(copies);
        if (detail::magnitude(total_of(call.values, copies) - call.target) <= settings.tolerance &&
            count >= settings.min_items && count <= settings.max_items.value_or(count) &&
            (!settings.distinct || uses_the_earliest(call, copies))) {
            picks.insert(copies);
        }
        std::size_t wheel = 0;
        while (wheel < copies.size() && copies[wheel] == call.stock[wheel]) copies[wheel++] = 0;
        if (wheel == copies.size()) return picks;
        ++copies[wheel];
    }
}

Ints copies_of(const Match& match, const Ints& values) {
    Ints copies(values.size());
    expect(std::ranges::is_sorted(match.indices), "positions ascend");
    for (std::size_t i = 0; i < match.indices.size(); ++i) {
        expect(match.counts.at(i) > 0 && copies.at(match.indices[i]) == 0, "each is used, once");
        copies[match.indices[i]] = match.counts[i];
    }
    expect(match.total == total_of(values, copies), "the total is the pick's");
    return copies;
}

std::size_t count_different(const Matches& found, const Ints& values, Int target) {
    std::set<Ints> picks;
    for (const Match& match : found) {
        expect(match.total == target, "each is a match");
        picks.insert(copies_of(match, values));
    }
    return picks.size();
}

Ints random_values(std::size_t size, int bits) {
    Draws draws(size);
    Ints values(size);
    for (Int& value : values) value = draws.up_to(Int{1} << bits);
    return values;
}

Int every_third(const Ints& values) {
    Int total = 0;
    for (std::size_t i = 0; i < values.size(); i += 3) total += values[i];
    return total;
}

}  // namespace

TEST_CASE("the walk lists every match once, by bounds alone") {
    compare_on_random_cases([](auto& shelf, auto& quarters, auto& root, Control& control) {
        return walked(shelf, quarters, root, Tables{}, control);
    });
}

TEST_CASE("exact and coarse sum sets rule out no match") {
    for (const Count top : {0, 2, 12}) {
        compare_on_random_cases([&](auto& shelf, auto& quarters, auto& root, Control& control) {
            Tables tables;
            tables.by_count.emplace(shelf, root, Reach::plan(shelf, root, top, 4e5, 1e9).value(),
                                    control);
            return walked(shelf, quarters, root, tables, control);
        });
    }
}

TEST_CASE("endings of any capacity lose no match") {
    for (const std::size_t capacity : {1U, 30U, 400U}) {
        compare_on_random_cases([&](auto& shelf, auto& quarters, auto& root, Control& control) {
            Tables tables;
            tables.endings.emplace(shelf, root.most, capacity, control);
            return walked(shelf, quarters, root, tables, control);
        });
    }
}

TEST_CASE("the meet lists every match once") {
    compare_on_random_cases([](auto& shelf, auto& quarters, auto& root, Control& control) {
        Meet meet(shelf, quarters, root.high, control);
        auto met = control.vector<Met>();
        while (!meet.finished()) REQUIRE(meet.advance(root.fewest, root.most, met));
        std::multiset<Code> codes;
        for (const Met& each : met) codes.insert(each.code);
        return codes;
    });
}

TEST_CASE("the scout's turns lose no match and repeat none") {
    // Here it has turns at once, which it otherwise has only on input too large for brute force.
    std::size_t picks = 0;
    std::size_t counted_picks = 0;
    std::size_t proofs = 0;
    for (unsigned seed = 0; seed < 1500; ++seed) {
        CAPTURE(seed);
        Case made = random_case(seed);
        made.root.high += seed % 3 * made.values.back() / 4;  // so that more have no match
        if (seed % 7 == 0) made.root.most = made.root.fewest;
        Control control;
        control.announce_stages();
        const Shelf shelf(made.values, made.stock, made.width, control);
        const Quarters quarters = Quarters::deal(shelf).value();
        std::vector<std::size_t> position_of(shelf.size());
        for (std::size_t i = 0; i < shelf.size(); ++i) position_of[shelf.index(i)] = i;
        const Query query{made.root.high - made.width, made.root.high, made.root.fewest,
                          made.root.most, seed % 5 == 0};
        Matcher matcher(made.values, made.stock, query, control, {100, 0, 1e5, 1});
        std::multiset<Code> codes;
        Count longest = 0;
        for (unsigned turn = seed; !matcher.finished(); ++turn) {
            if (turn % 3 != 0) control.poll(100);
            control.begin_stage("match", unlimited, unlimited);
            const bool found = matcher.advance();
            const bool scouted = control.stage() != "match";
            picks += found && scouted;
            proofs += matcher.finished() && scouted;
            if (!found) continue;
            std::vector<Take> takes(matcher.match().begin(), matcher.match().end());
            Count count = 0;
            for (Take& take : takes) {
                take.position = position_of[take.position];
                count += take.copies;
            }
            CHECK((!query.fewest_first || count >= std::exchange(longest, count)));
            counted_picks += scouted && query.fewest_first;
            codes.insert(quarters.encode(takes));
        }
        const bool same = codes == every_match(shelf, quarters, made.root);
        CHECK(same);
    }
    CHECK(picks > 100);
    CHECK(counted_picks > 10);
    CHECK(proofs > 5);
}

TEST_CASE("find_subsets agrees with brute force, over all its options together") {
    std::size_t matches = 0;
    trials::repeat(12000, [&](Draws& draws) {
        const Call call = draw_call(draws);
        std::set<Ints> unseen = brute_force(call);
        Ints lengths;
        for (const Ints& copies : unseen) lengths.push_back(detail::sum(copies));
        std::ranges::sort(lengths);
        const Int all = unseen.size();
        const Matches found = find_subsets(call.values, call.target, call.settings);
        expect(Int{found.size()} == std::min(all, call.settings.limit.value_or(all)),
               "none is lost");
        for (std::size_t i = 0; i < found.size(); ++i) {
            const Ints copies = copies_of(found[i], call.values);
            expect(unseen.erase(copies) == 1, "each is a match, and comes once");
            expect(!call.settings.max_items || detail::sum(copies) == lengths[i], "shortest first");
        }
        expect(found.complete == unseen.empty() && !found.stopped, "complete tells if that is all");
        matches += found.size();
    });
    CHECK(matches > 10000);
}

TEST_CASE("find_subsets sorts long lists of any sign and width") {
    for (const int bits : {3, 40, 64, 65, 110}) {
        CAPTURE(bits);
        Ints values = random_values(600, bits);
        for (Int& value : values) value -= Int{1} << (bits - 1);
        const Int target = values[7] + values[500];
        std::size_t pairs = 0;
        for (std::size_t i = 0; i < values.size(); ++i)
            pairs += static_cast<std::size_t>(
                std::ranges::count(std::span(values).first(i), target - values[i]));
        const Matches found = find_subsets(
            values, target,
            {.min_items = 2, .max_items = 2, .distinct = false, .limit = std::nullopt});
        CHECK(found.complete);
        CHECK(found.size() == pairs);
        CHECK(count_different(found, values, target) == pairs);
    }
}

TEST_CASE("find_subsets repeats without end, and in huge numbers") {
    const std::vector<std::pair<Ints, Int>> endless{{{3, -2}, 1'000'000'000'000},
                                                    {{1009, -1013}, 1},
                                                    {{0, 5}, 10},
                                                    {{0, 3, -5, 3}, -7},
                                                    {{3, 5, 7}, 1'000'000'000'000'000}};
    for (const auto& [values, target] : endless) {
        const Matches found = find_subsets(values, target, {.repeat = true, .limit = 40});
        CHECK(count_different(found, values, target) == 40);
        CHECK(!found.complete);
    }
    for (const Ints& values : {Ints{4, -6}, Ints{0, 4, 7}}) {
        const Matches none = find_subsets(values, 9, {.repeat = true, .limit = std::nullopt});
        CHECK((none.empty() && none.complete));
    }
    const Matches cut = find_subsets({max_total, 5}, 15, {.counts = {max_total, max_total}});
    CHECK((cut.size() == 1 && cut[0].counts == Ints{3} && cut.complete));
}

TEST_CASE("a match of few items may be copies of one amount") {
    for (Int copies = 1; copies <= 10; ++copies) {
        const Matches found =
            find_subsets({-1000, 7, 2000}, 7 * copies, {.max_items = 10, .counts = {1, 10, 1}});
        CHECK((found.size() == 1 && found[0].counts == Ints{copies}));
    }
}

TEST_CASE("find_subsets finds matches among many amounts of many digits") {
    Ints values = random_values(2000, 62);
    for (Int& value : values) value -= Int{1} << 60;
    const Int target = every_third(values);
    const Matches found = find_subsets(values, target, {.limit = 4, .limits = {.seconds = 300}});
    CHECK(count_different(found, values, target) == 4);
}

TEST_CASE("find_subsets names what it refuses") {
    const auto refuses = [](const char* cause, const Ints& values, Int target,
                            const MatchSettings& settings) {
        CHECK_THROWS_WITH_AS(find_subsets(values, target, settings), doctest::Contains(cause),
                             std::invalid_argument);
    };
    const Ints small{1, 2, -3};
    const Int top = Shelf::max_magnitude;
    refuses("tolerance must be", small, 3, {.tolerance = -1});
    refuses("min_items must be", small, 3, {.min_items = -1});
    refuses("max_items is 2, but min_items is 3", small, 3, {.min_items = 3, .max_items = 2});
    refuses("limit must be", small, 3, {.limit = 0});
    refuses("counts[1] must be", small, 3, {.counts = {1, -1, 1}});
    refuses("0 counts for 3 values", small, 3, {.counts = std::vector<int>{}});
    refuses("counts limits it", small, 3, {.counts = {1, 1, 1}, .repeat = true});
    refuses("infinitely many", small, 3, {.repeat = true, .limit = std::nullopt});
    refuses("time limit", small, 3, {.limits = {.seconds = -1}});
    refuses("the target must be from -2^124", small, -top - 1, {});
    refuses("values[1] must be", {1, -max_total - 1}, 3, {});
    refuses("over 2^124", {top, top - 1, 1}, top, {});
    refuses("over 2^124", {max_total, max_total, -max_total, -max_total, 1}, 1, {});
    refuses("over 2^60 copies", {1}, Int{1} << 80, {.counts = {Int{1} << 100}});
    refuses("over 2^60 copies", {3, 5}, Int{1} << 80, {.repeat = true});
}

TEST_CASE("find_subsets keeps to its limits, and reports its progress") {
    const Ints sevens(200, 7);
    const Matches some = find_subsets(
        sevens, 700, {.distinct = false, .limit = std::nullopt, .limits = {.seconds = 0.15}});
    CHECK((some.stopped && !some.complete && !some.empty()));
    CHECK(count_different(some, sevens, 700) == some.size());
    CHECK_THROWS_AS(
        find_subsets(sevens, 700,
                     {.distinct = false, .limit = std::nullopt, .limits = {.bytes = 1 << 20}}),
        ResourceError);

    const Ints hopeless = random_values(110, 110);
    const Int target = every_third(hopeless) + 1;
    const Matches none = find_subsets(hopeless, target, {.limits = {.seconds = 0.05}});
    CHECK((none.stopped && !none.complete && none.empty()));
    const auto give_up = [](double) { throw std::runtime_error("enough"); };
    CHECK_THROWS_WITH(find_subsets(hopeless, target, {.progress = give_up}), "enough");
}
