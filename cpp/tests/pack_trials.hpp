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

#include <sumfit/bins/pack/job.hpp>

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

/// Bins that are full or nearly so, cut into items. No bound may pass their cost, and there is no
/// room to make up for a false step.
struct PlantedOrder {
    PlantedOrder(Draws& draws, std::size_t fills, std::size_t types, const Control& control)
        : order{control.vector<bins::Kind>(), control.vector<bins::Count>(),
                control.vector<bins::BinType>(), control.vector<bins::Count>(types), 1} {
        const Int top = fills > 8 ? 100'000 : draws.among<Int>({6, 12, 30, 1000});
        for (std::size_t type = 0; type < types; ++type)
            order.types.push_back({top - draws.up_to(top / 2), 1 + draws.up_to(3)});
        const bool has_groups = draws.one_in(3);
        const std::size_t cuts = draws.between(1, 3);
        std::map<bins::Kind, bins::Count> kinds;
        for (std::size_t fill = 0; fill < fills; ++fill) {
            const std::size_t type = draws.between(0, types - 1);
            const bins::Count copies = draws.one_in(4) ? 2 : 1;
            Int left = order.types[type].capacity - (draws.one_in(8) ? 1 : 0);
            bins::Count pieces = 0;
            for (std::size_t cut = cuts - (draws.one_in(4) ? 1 : 0) + 1; cut-- > 0;) {
                const bins::Kind kind{cut == 0 ? left : draws.up_to(2 * left / Int{cut + 1}),
                                      has_groups && draws.one_in(3) ? 2 : 1};
                kinds[kind] += copies;
                left -= kind.size;
                pieces += kind.pieces;
            }
            order.most_pieces = std::max(order.most_pieces, pieces);
            order.stock[type] += copies;
            cost += order.types[type].cost * copies;
        }
        if (draws.one_in(2)) order.most_pieces = bins::most_count;
        for (bins::Count& stock : order.stock) stock += draws.among({0, 2});
        for (const auto& [kind, demand] : kinds) {
            order.kinds.push_back(kind);
            order.demand.push_back(demand);
        }
    }

    bins::Order order;
    Int cost = 0;
};

/// Each step starts with no packing, so that a greedy one cannot settle the plan before it.
inline void try_planted_bounds(Draws& draws) {
    Control control;
    const PlantedOrder planted(draws, draws.between(1, 4), draws.among({1U, 1U, 2U}), control);
    const auto check = [&](const auto& step) {
        bins::Plan plan(planted.order, {});
        bins::Partial start(planted.order, control);
        step(start, plan);
        check_plan(plan, planted.order, planted.cost);
    };
    const Work effort = draws.among({1e3, 1e4, 1e6});
    check([&](bins::Partial& start, bins::Plan& plan) {
        if (draws.one_in(2)) fill_dominant_pairs(start, control);
        bins::Completion(start, plan, control).run(effort);
    });
    check([&](const bins::Partial& start, bins::Plan& plan) {
        bins::ByClasses(start, plan, {}, control).bound(draws.between(1, 6), effort);
    });
}

inline void try_planted_branching(Draws& draws) {
    Control control;
    const PlantedOrder planted(draws, draws.between(1, 5), draws.between(1, 2), control);
    bins::Plan plan(planted.order, {});
    bins::PatternSearch({planted.order, control}, plan, std::make_unique<WildSolver>(draws),
                        control)
        .prove(planted.cost, 1e6);
    check_plan(plan, planted.order, planted.cost);
}

/// Some have more kinds than a word has bits. Returns whether it found a packing.
inline bool try_planted_cover(Draws& draws) {
    Control control;
    const bool is_long = draws.one_in(8);
    const PlantedOrder planted(draws, is_long ? 30 : draws.between(2, 6), 1, control);
    const bins::Partial start(planted.order, control);
    bins::Plan plan(planted.order, {});
    plan.raise_bound(planted.cost);
    if (bins::TightFit fit(start, plan, control); fit.suits())
        fit.run(draws.among({1e3, 1e4, 1e5, 3e6}));
    check_plan(plan, planted.order, planted.cost);
    return plan.layout().has_value();
}

/// The types are too many to search through, and each costs what it holds.
inline void try_wide_market(Draws& draws) {
    Control control;
    bins::Order order{control.vector<bins::Kind>(), control.vector<bins::Count>(),
                      control.vector<bins::BinType>(), control.vector<bins::Count>(), 1};
    Int planted = 0;
    for (int type = 0; type < 30; ++type) {
        const Int capacity = 1 + draws.up_to(Int{1} << 40);
        order.types.push_back({capacity, capacity});
        order.stock.push_back(1);
        planted += draws.one_in(2) ? capacity : 0;
    }
    expect(market_of(order, std::identity{}, {}, control).least_cost(planted) == planted,
           "the planted bins are the cheapest");
}

/// A ban covers a pattern whose items can each be swapped for one of its own.
inline void try_bans(Draws& draws) {
    Control control;
    const bins::Order order = draw_order(draws, false, control);
    const bool may_swap = order.most_pieces >= order.whole().pieces ||
                          std::ranges::max(order.kinds, {}, &bins::Kind::pieces).pieces == 1;
    struct Drawn {
        std::uint32_t type;
        std::vector<std::size_t> kinds;  // of each item, descending
        Vector<bins::Entry> entries;
    };
    const auto draw = [&] {
        Drawn drawn{draws.one_in(4) ? 1U : 0U, {}, control.vector<bins::Entry>()};
        for (std::size_t i = draws.between(1, 3); i > 0; --i) {
            drawn.kinds.push_back(draws.between(0, order.kinds.size() - 1));
            drawn.entries.push_back(bins::entry_of(drawn.kinds.back(), 1));
        }
        std::ranges::sort(drawn.kinds, std::greater{});
        tidy(drawn.entries);
        return drawn;
    };
    const Drawn own = draw();
    const auto covers = [&](const Drawn& ban) {
        if (ban.type != own.type || ban.kinds.size() < own.kinds.size()) return false;
        return may_swap ? std::equal(own.kinds.begin(), own.kinds.end(), ban.kinds.begin(),
                                     std::less_equal{})
                        : std::ranges::includes(ban.kinds, own.kinds, std::greater{});
    };
    bins::Bans bans(order, control);
    bins::Bans::Memo memo;
    std::vector<Drawn> banned;
    for (int turn = 0; turn < 8; ++turn) {
        bans.truncate(draws.between(banned.size() / 2, banned.size()));
        while (banned.size() > bans.size()) banned.pop_back();
        banned.push_back(draw());
        bans.add({banned.back().type, banned.back().entries});
        expect(bans.covers({own.type, own.entries}, memo) == std::ranges::any_of(banned, covers),
               "the bans cover the wrong patterns");
    }
}

inline void try_pricer(Draws& draws) {
    Control control;
    bins::Order order = draw_order(draws, false, control);
    bins::Order weighed = order;
    std::vector<std::uint32_t> kinds;
    std::vector<double> weights;
    const Int most_weight = draws.among<Int>({16, Int{1} << 47});
    for (std::uint32_t kind = 0; kind < order.kinds.size(); ++kind) {
        weighed.kinds[kind].size = draws.scaled(most_weight, 3);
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

}  // namespace sumfit::trials
