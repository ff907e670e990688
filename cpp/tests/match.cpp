// Each way of listing matches, on its own, against a plain count of all picks.
#include <doctest/doctest.h>

#include <cstddef>
#include <random>
#include <set>
#include <vector>

#include <sumfit/match/matcher.hpp>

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
template <class Lister>
void compare_on_random_cases(const Lister& list) {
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
