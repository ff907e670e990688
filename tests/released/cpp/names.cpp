// Uses each name that the C++ reference of 7bebda2 documents. Calls and their types are checked,
// not the types of the functions, so that a function may gain an optional argument.
#include <array>
#include <cassert>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <list>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include <sumfit/sumfit.hpp>

namespace names {

using std::same_as;
using sumfit::Control;
using sumfit::Int;
using sumfit::SetPtr;

__extension__ using Wide = __int128;
static_assert(same_as<Int, Wide>);
static_assert(same_as<decltype(sumfit::max_total), const Int> && sumfit::max_total == Int{1}
                                                                                          << 126);
static_assert(same_as<sumfit::Items, std::span<const Int>>);
static_assert(same_as<SetPtr, std::shared_ptr<sumfit::SumSet>>);
static_assert(std::derived_from<sumfit::ResourceError, std::runtime_error>);
static_assert(std::derived_from<sumfit::TimeUp, std::runtime_error>);

/// Compiles only if `value` has just the type T.
template <class T>
const T& typed(const same_as<T> auto& value) {
    return value;
}

template <class Fault>
bool throws(const auto& call) {
    try {
        call();
    } catch (const Fault&) {
        return true;
    }
    return false;
}

Int sum_behind(const auto& set, std::size_t cell, sumfit::Items items, Control& control) {
    sumfit::Witness out(control);
    set.witness(cell, out);
    Int total = 0;
    for (const std::size_t i : typed<sumfit::Vector<std::size_t>>(out.positions()))
        total += items[i];
    return total;
}

void settings() {
    const sumfit::Settings plain;
    assert(typed<double>(plain.eps) == 0 && typed<unsigned>(plain.limits.threads) == 0);
    assert(typed<double>(plain.limits.seconds) == std::numeric_limits<double>::infinity());
    assert(typed<std::size_t>(plain.limits.bytes) == std::numeric_limits<std::size_t>::max());
    const sumfit::Settings named{.eps = 0.5, .limits = {.seconds = 1, .bytes = 2, .threads = 3}};
    for (const sumfit::Settings& each : {named, sumfit::Settings{0.5, {1, 2, 3}}}) {
        const auto& limits = typed<sumfit::Limits>(each.limits);
        assert(each.eps == 0.5 && limits.seconds == 1 && limits.bytes == 2 && limits.threads == 3);
    }
    assert(typed<Int>(sumfit::Scope{}.cap) == sumfit::max_total && sumfit::Scope{7}.cap == 7);
    assert(typed<std::string>(sumfit::to_string(-(Int{1} << 64))) == "-18446744073709551616");
}

void three_problems() {
    using sumfit::Solution;
    const Solution best = typed<Solution>(sumfit::subset_sum({15, 79, 99, 6, 69, 82, 32}, 150));
    assert(
        (best.indices == std::vector<std::size_t>{1, 4} && best.counts == std::vector<Int>{1, 1}));
    assert(typed<Int>(best.total) == 148 && typed<Int>(best.bound) == 148);
    assert(typed<bool>(best.optimal()) && !typed<bool>(best.stopped));
    const Solution built{{0}, {2}, 3, 4, true};
    assert(built.counts[0] == 2 && built.total == 3 && built.bound == 4 && !built.optimal());

    const sumfit::Settings exact{.eps = 0};
    assert(sumfit::subset_sum(std::list<unsigned>{3, 5, 9}, 13, exact).total == 12);
    assert(sumfit::subset_sum(std::vector<Int>{Int{1} << 100, 1}, Int{1} << 100).indices[0] == 0);
    assert(typed<Solution>(sumfit::partition(std::array<short, 3>{3, 5, 9})).total == 8);
    assert(typed<Solution>(sumfit::unbounded_subset_sum({47, 83}, 400, exact)).total == 390);
}

void exceptions() {
    using Invalid = std::invalid_argument;
    assert(throws<Invalid>([] { sumfit::subset_sum({1, -2}, 3); }));
    assert(throws<Invalid>([] { sumfit::unbounded_subset_sum({1}, -3); }));
    assert(throws<Invalid>([] { sumfit::subset_sum({1, 2}, 3, {.eps = 1}); }));
    assert(throws<Invalid>([] { sumfit::partition({sumfit::max_total, 1}); }));

    std::vector<Int> items;
    for (Int i = 1; i <= 200; ++i) items.push_back(1'000'003 + 7 * i * i);
    double needed = 0;
    try {
        Control small({.bytes = 1000});
        sumfit::exact_sums(items, {}, small);
    } catch (const sumfit::ResourceError& error) {
        needed = typed<double>(error.needed());
    }
    assert(needed > 1000);
    Control late({.seconds = 0}, [](double) {});
    assert(throws<sumfit::TimeUp>([&] { sumfit::exact_sums(items, {}, late); }));

    for (Int& item : items) item = item * item * item * item + item % 1009;
    const auto hurried = sumfit::partition(items, {.limits = {.seconds = 0}});
    assert(hurried.stopped && hurried.total < hurried.bound);
}

void sum_sets() {
    Control control;
    const sumfit::Scope scope{.cap = 100};
    const std::vector<Int> items{3, 5, 9};
    const SetPtr exact = typed<SetPtr>(sumfit::exact_sums(items, scope, control));
    const sumfit::SumSet& set = *exact;
    assert(typed<Int>(set.grid()) == 1 && typed<Int>(set.error().width()) == 0);
    assert(typed<Int>(set.error().lo) == 0 && typed<Int>(set.error().hi) == 0);
    assert(typed<bool>(set.cells().test(12)) && !set.cells().test(13));
    assert(typed<std::size_t>(set.cells().previous(13)) == 12);
    assert(sum_behind(set, 12, items, control) == 12);

    assert(typed<SetPtr>(sumfit::rounded_sums(items, scope, 0, control))->cells().test(17));
    assert(typed<SetPtr>(sumfit::regrid(exact, 4, control))->grid() == 4);
    assert(typed<SetPtr>(sumfit::merge_all({exact, exact}, scope, 0, control))->cells().test(34));
    const sumfit::Pairing pair = sumfit::merge_to_pair({exact, exact}, scope, 0, control);
    assert(typed<std::size_t>(pair.cell_at_most(33, control)) == 31);
    assert(sum_behind(pair, 31, items, control) == 31);

    const std::vector<SetPtr> repeats = sumfit::repeated_sums(items, 3, scope, 0, control);
    assert(sumfit::merge_all(repeats, scope, 0, control)->cells().test(27));

    sumfit::Vector<std::size_t> reversed = control.vector<std::size_t>();
    reversed.assign({2, 1, 0});
    const SetPtr renamed = typed<SetPtr>(sumfit::restated(exact, reversed));
    assert(sum_behind(*renamed, 3, items, control) == 9);
    assert(sumfit::restated(exact, reversed, {-1, 2})->error().lo == -1);
    const std::vector<Int> rounded{4, 4, 8};
    const auto cost = typed<sumfit::Error>(sumfit::rounding_error(items, rounded, 17, control));
    assert(cost.lo <= -1 && cost.hi >= 2 && cost.width() == cost.hi - cost.lo);

    const std::vector<std::int64_t> a{0, 1, 5};
    const std::vector<std::int64_t> b{10, 11};
    const sumfit::Buffer<std::int64_t> sums = sumfit::sumset(a, b, 15, control);
    assert(sums.size() == 4 && sums[0] == 10 && sums.data()[2] == 12 && sums.span().back() == 15);
}

void smooth_rounding() {
    Control control;
    const std::vector<Int> items{1'000'003, 1'234'567, 1'999'993};
    const sumfit::SmoothShape shape{.leading = {{4, 8}}};
    const sumfit::SmoothRounding rounding = sumfit::smooth_round(items, 1000, shape, control);
    const auto& scales = typed<std::vector<Int>>(rounding.scales);
    const auto& scale_of = typed<sumfit::Vector<std::size_t>>(rounding.scale_of);
    const auto& factors = typed<sumfit::Vector<std::int64_t>>(rounding.factors);
    const auto& values = typed<sumfit::Vector<Int>>(rounding.values);
    for (std::size_t i = 0; i < items.size(); ++i)
        assert(values[i] == scales[scale_of[i]] * factors[2 * i] * factors[2 * i + 1]);
    const sumfit::TrieSums trie = sumfit::trie_sums(rounding, 1, {}, 1000, control);
    assert(typed<std::vector<SetPtr>>(trie.sets).size() == scales.size());
}

void dense_groups() {
    Control control;
    std::vector<Int> items;
    for (int i = 0; i < 1000; ++i) items.push_back(2000 + 2 * i + i * i % 7 / 4);
    const std::optional<sumfit::DenseGroup> group =
        sumfit::DenseGroup::certify(items, sumfit::max_total, 0, 1e9, control);
    assert(group && typed<bool>(group->holds(1'500'000)) && !group->holds(1));
    assert(typed<Int>(group->low_cap()) > 0 && typed<Int>(group->low_budget()) == 0);
    assert(typed<std::size_t>(group->members()[0]) < items.size());
    static_assert(same_as<decltype(sumfit::dense_sums(*group, SetPtr(), control)), SetPtr>);
}

}  // namespace names

int main() {
    names::settings();
    names::three_problems();
    names::exceptions();
    names::sum_sets();
    names::smooth_rounding();
    names::dense_groups();
}
