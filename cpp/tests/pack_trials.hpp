// Packings and their steps, against a walk over every subset.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <sumfit/bins/packed_fit.hpp>
#include <sumfit/bins/weakening.hpp>

#include "oracle.hpp"

namespace sumfit::trials {

namespace bins = detail::bins;

/// Up to nine items. Each fits the first type.
inline bins::Order draw_order(Draws& draws, bool has_one_type, const Control& control) {
    const Int top = draws.among<Int>({12, 100, 10'000, 10'000'000, Int{1} << 100});
    const auto [low, high] =
        draws.among<std::pair<int, int>>({{0, 100}, {0, 50}, {20, 55}, {10, 70}});
    const bins::Count most_pieces =
        draws.among<bins::Count>({2, 3, 4, bins::most_count, bins::most_count});
    std::map<bins::Kind, bins::Count> kinds;
    bins::Kind kind{};
    const auto items = static_cast<bins::Count>(draws.between(1, 9));
    for (bins::Count i = 0; i < items; ++i) {
        if (i == 0 || !draws.one_in(4))
            kind = {top * low / 100 + draws.up_to(top * (high - low) / 100),
                    draws.one_in(8) ? 2 : 1};
        ++kinds[kind];
    }
    bins::Order order{control.vector<bins::Kind>(), control.vector<bins::Count>(),
                      control.vector<bins::BinType>(), control.vector<bins::Count>(), most_pieces};
    for (const auto& [each, demand] : kinds) {
        order.kinds.push_back(each);
        order.demand.push_back(demand);
    }
    for (std::size_t type = has_one_type ? 1 : draws.between(1, 3); type > 0; --type) {
        order.types.push_back(
            {order.types.empty() ? top : draws.up_to(top), 1 + draws.scaled(1000, 10)});
        order.stock.push_back(draws.one_in(3) ? static_cast<bins::Count>(draws.between(1, 4))
                                              : items);
    }
    return order;
}

/// Each subset of the items as one, by its bits.
inline std::vector<bins::Kind> subsets_of(const bins::Order& order) {
    std::vector<bins::Kind> subsets{{0, 0}};
    for (std::size_t kind = 0; kind < order.kinds.size(); ++kind) {
        for (bins::Count copy = 0; copy < order.demand[kind]; ++copy) {
            for (const bins::Kind& each : std::vector(subsets))
                subsets.push_back(
                    {each.size + order.kinds[kind].size, each.pieces + order.kinds[kind].pieces});
        }
    }
    return subsets;
}

/// Offers the bins one at a time, each to any subset of what is left.
inline Int least_cost(const bins::Order& order) {
    const std::vector<bins::Kind> subsets = subsets_of(order);
    Ints costs(subsets.size(), bins::never);
    costs[0] = 0;
    for (std::size_t type = 0; type < order.types.size(); ++type) {
        for (bins::Count bin = 0; bin < order.stock[type]; ++bin) {
            for (std::size_t set = subsets.size(); --set > 0;) {
                for (std::size_t held = set; held > 0; held = (held - 1) & set) {
                    if (subsets[held].size <= order.types[type].capacity &&
                        subsets[held].pieces <= order.most_pieces)
                        costs[set] =
                            std::min(costs[set], costs[set ^ held] + order.types[type].cost);
                }
            }
        }
    }
    return costs.back();
}

inline void check_plan(const bins::Plan& plan, bins::Order order, Int best) {
    expect(plan.bound() <= best, "the bound is above the least cost");
    if (!plan.layout()) return;
    Int cost = 0;
    for (std::size_t row = 0; row < plan.layout()->size(); ++row) {
        const bins::Pattern pattern = (*plan.layout())[row];
        const bins::Room room = order.room_after(pattern);
        expect(room.size >= 0 && room.pieces >= 0, "a bin is overfull");
        order.take(pattern, plan.layout()->bins(row));
        cost += order.types[pattern.type].cost * plan.layout()->bins(row);
    }
    expect(order.kinds_wanted() == 0 && std::ranges::min(order.stock) >= 0,
           "the items or the stock are wrong");
    expect(cost == plan.cost(), "the cost is wrong");
}

/// Answers at random, and not always with numbers.
class WildSolver final : public bins::ProgramSolver {
public:
    explicit WildSolver(Draws& draws) : draws_(&draws) {}
    void solve(const bins::Program& /*program*/, Work /*effort*/, std::span<double> values,
               std::span<double> prices) override {
        for (const std::span<double> each : {values, prices}) {
            for (double& number : each) {
                number = draws_->one_in(50)
                             ? draws_->among({-1.0, 1e25, unlimited, std::nan("")})
                             : draws_->among({0.0, 0.0, 0.25, 1.0 / 3, 0.5, 0.5, 1.0});
            }
        }
    }
    void keep(std::span<const std::uint8_t> /*kept*/) override {}

private:
    Draws* draws_;
};

/// Returns whether these steps raised the bound or lowered the cost.
inline bool try_pack_steps(Draws& draws, const std::vector<std::string>& steps) {
    Control control;
    const bins::Order order = draw_order(draws, draws.one_in(2), control);
    const Int best = least_cost(order);
    bins::Plan plan(order, {});
    bins::start_plan(plan, order, control);
    const std::pair before(plan.cost(), plan.bound());
    const auto wild = [&](Control& /*same*/) { return std::make_unique<WildSolver>(draws); };
    const bool searches = steps.empty() || steps.back() == "search";
    bins::Improver(plan, order, {searches ? 1e9 : 2e6, wild, steps}, control).run();
    check_plan(plan, order, best);
    expect(!searches || (plan.cost() == best && plan.bound() == best), "the search left a gap");
    return before != std::pair(plan.cost(), plan.bound());
}

inline void try_pricer(Draws& draws) {
    Control control;
    bins::Order order = draw_order(draws, false, control);
    bins::Order weighed = order;
    std::vector<std::uint32_t> kinds;
    std::vector<double> weights;
    for (std::uint32_t kind = 0; kind < order.kinds.size(); ++kind) {
        weighed.kinds[kind].size = draws.scaled(Int{1} << 47, 3);
        kinds.push_back(kind);
        weights.push_back(detail::real(weighed.kinds[kind].size));
    }
    const Int waste = draws.scaled(order.types[0].capacity, 6);
    const bins::Bans bans(order, control);
    bins::Pricer pricer(order, bans, control);
    pricer.weigh(kinds, weights, waste);
    const std::vector<bins::Kind> sizes = subsets_of(order);
    const std::vector<bins::Kind> totals = subsets_of(weighed);
    for (std::uint32_t type = 0; type < order.types.size(); ++type) {
        Int heaviest = 0;
        for (std::size_t set = 0; set < sizes.size(); ++set) {
            const bins::Room room = order.room_of(type).without(sizes[set], 1);
            if (room.size >= 0 && room.size <= waste && room.pieces >= 0)
                heaviest = std::max(heaviest, totals[set].size);
        }
        bins::Layout found(control);
        expect(pricer.heaviest(type, 0, draws.among({0.0, 300.0, 1e9}), found) >=
                   detail::real(heaviest),
               "a pattern is heavier");
    }
}

inline void try_classes(Draws& draws) {
    Control control;
    const bins::Order order = draw_order(draws, false, control);
    const std::size_t most = draws.between(1, 6);
    const Int best = least_cost(order);
    expect(least_cost(in_classes(order, most, bins::Rounding::down, control)) <= best,
           "rounding down cost more");
    expect(least_cost(in_classes(order, most, bins::Rounding::up, control)) >= best,
           "rounding up cost less");
}

/// Returns whether it lowered the capacity.
inline bool try_full_patterns(Draws& draws) {
    Control control;
    bins::Order order = draw_order(draws, true, control);
    const auto count = static_cast<bins::Count>(draws.between(2, 4));
    const Int whole = order.whole().size;
    const Int least = std::max<Int>(detail::ceil_div(whole, count), 1);
    if (order.kinds[0].size == 0) return false;
    order.types[0].capacity = least + draws.scaled(least, 6);
    const auto listed = full_patterns(order, bins::Quarters(order, control),
                                      {count, least, draws.between(1, 40), 1e9}, control);
    if (!listed) return false;
    order.stock[0] = count;
    const bool is_lower =
        std::exchange(order.types[0].capacity, listed->capacity) > listed->capacity;
    const auto outcome =
        bins::CoverSearch(order, listed->patterns, control).run(listed->capacity, count, 1e9);
    expect((outcome == bins::CoverSearch::Outcome::found) == (least_cost(order) < bins::never),
           "the cover is wrong");
    return is_lower;
}

inline Int largest_of(const bins::SplitProblem& problem, std::span<const std::uint32_t> owners) {
    Ints totals(problem.parts);
    std::vector<int> sizes(problem.parts);
    for (std::size_t i = 0; i < owners.size(); ++i) {
        totals.at(owners[i]) += problem.items[i];
        ++sizes[owners[i]];
    }
    const auto [fewest, most] = std::ranges::minmax(sizes);
    return problem.equal_sizes && most - fewest > 1 ? max_total : std::ranges::max(totals);
}

/// By trying each owner for each item.
inline Int least_largest_total(const bins::SplitProblem& problem) {
    std::vector<std::uint32_t> owners(problem.items.size());
    Int best = max_total;
    while (owners.back() == 0) {
        best = std::min(best, largest_of(problem, owners));
        for (std::size_t i = 0; ++owners[i] == problem.parts && i + 1 < owners.size(); ++i)
            owners[i] = 0;
    }
    return best;
}

/// Returns whether weakening found the split.
inline bool try_splits_by_packing(Draws& draws) {
    Control control;
    const Ints items = draw_items(draws, draws.between(4, 8), draws.among({3, 8, 40, 100}));
    const bins::SplitProblem problem{items, draws.between(3, 4), draws.one_in(3)};
    const Int best = least_largest_total(problem);
    const bins::Fit fit = fit_by_packing(problem, best, 1e9, {}, control);
    expect(fit.owners && largest_of(problem, fit.owners->span()) == best, "a split was missed");
    if (best > items.back()) {
        const bins::Fit none = fit_by_packing(problem, best - 1, 1e9, {}, control);
        expect(none.complete && !none.owners, "a capacity was not refuted");
    }
    bins::Weakening weakening(problem, control);
    const auto owners = weakening.advance(items.back(), best - 1 + draws.scaled(best, 8), 1e9);
    expect(weakening.bound() <= best, "weakening passed the best split");
    expect(!owners || (largest_of(problem, owners->span()) == best && weakening.bound() == best),
           "weakening is not optimal");
    return owners.has_value();
}

}  // namespace sumfit::trials
