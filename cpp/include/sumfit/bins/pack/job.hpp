// A packing in the caller's terms: items become an order, and its plan becomes bins of items.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "../../kernel/stable_order.hpp"
#include "improve.hpp"

namespace sumfit::detail::bins {

/// Nothing in it is negative. The sizes add up to most_amount at most, copies included, and the
/// pieces to most_count. So do the costs of as many bins of each type as there are items or stock.
struct PackProblem {
    std::span<const Int> sizes;
    std::span<const Count> counts;  ///< empty for one of each
    std::span<const Count> pieces;  ///< the same
    std::span<const BinType> types;
    std::span<const Count> stock;
    Count most_pieces = most_count;
};

/// Bin i has the places from starts[i] up to the next start.
struct Dealt {
    Vector<std::int64_t> starts;
    Vector<std::int64_t> types;
    Vector<Count> copies;
    Vector<std::int64_t> positions;  ///< for each place; they ascend within a bin
    Vector<Count> counts;
};

class Job {
public:
    /// Makes a first packing even if time is up. `goal.enough` counts bins of cost 1.
    Job(const PackProblem& problem, Plan::Goal goal, Control& control)
        : items_(control.vector<Item>()),
          firsts_(control.vector<std::size_t>()),
          origins_(control.vector<Item>()),
          first_origins_(firsts_),
          order_(control.unhurried([&] { return order_of(problem, control); })),
          plan_(order_, {goal.eps, cost_unit_ == 0 ? most_amount : goal.enough}) {
        control.unhurried([&] { start_plan(plan_, order_, control); });
    }

    void improve(const Means& means, Control& control) {
        if (plan_.is_open()) Improver(plan_, order_, means, control).run();
    }

    [[nodiscard]] const Plan& plan() const { return plan_; }
    [[nodiscard]] bool is_impossible() const { return plan_.bound() == never; }
    /// These two and `deal` need a packing.
    [[nodiscard]] Int cost() const { return plan_.cost() * cost_unit_; }
    [[nodiscard]] Int bound() const { return plan_.bound() * cost_unit_; }

    /// Like items go out in the order of their positions, and like bins are one with its copies.
    [[nodiscard]] Dealt deal(Control& control) const {
        const auto none = control.vector<std::int64_t>();
        Dealt dealt{none, none, none, none, none};
        Vector<Item> items = items_;
        Vector<std::size_t> next = firsts_;
        Vector<Item> origins = origins_;
        Vector<std::size_t> next_origin = first_origins_;
        auto held = control.vector<Item>();
        const Layout layout =
            control.unhurried([&] { return ranked(*plan_.layout(), order_, control); });
        for (std::size_t row = 0; row < layout.size(); ++row) {
            for (Count left = layout.bins(row); left > 0; left -= dealt.copies.back()) {
                Item& origin = origins[next_origin[layout[row].type]];
                Count bins = std::min(left, origin.count);
                for (const auto [kind, copies] : layout[row].entries)
                    bins = std::clamp<Count>(items[next[kind]].count / copies, 1, bins);
                held.clear();
                for (auto [kind, copies] : layout[row].entries) {
                    for (; copies > 0; copies -= held.back().count) {
                        Item& item = items[next[kind]];
                        held.push_back({item.position, std::min(copies, item.count)});
                        item.count -= held.back().count * bins;
                        if (item.count == 0) ++next[kind];
                    }
                }
                std::ranges::sort(held, {}, &Item::position);
                dealt.starts.push_back(std::ssize(dealt.positions));
                dealt.types.push_back(static_cast<std::int64_t>(origin.position));
                origin.count -= bins;
                if (origin.count == 0) ++next_origin[layout[row].type];
                dealt.copies.push_back(bins);
                for (const auto [position, count] : held) {
                    dealt.positions.push_back(static_cast<std::int64_t>(position));
                    dealt.counts.push_back(count);
                }
                control.unhurried([&] { control.poll(50 * real(held.size())); });
            }
        }
        dealt.starts.push_back(std::ssize(dealt.positions));
        return dealt;
    }

private:
    /// One of the problem's items with its copies, or one of its types with its stock.
    struct Item {
        std::size_t position;
        Count count;
    };

    Order order_of(const PackProblem& problem, Control& control) {
        Order order{control.vector<Kind>(), control.vector<Count>(), control.vector<BinType>(),
                    control.vector<Count>(), problem.most_pieces};
        add_kinds(problem, order, control);
        Int unit = 0;
        for (std::size_t kind = 0; kind < order.kinds.size() && unit != 1; ++kind)
            unit = gcd(unit, order.kinds[kind].size);
        unit = std::max<Int>(unit, 1);
        if (unit > 1) {
            for (Kind& kind : order.kinds) kind.size /= unit;
        }
        if (order.most_pieces >= order.whole().pieces) order.most_pieces = most_count;
        add_types(problem, unit, order, control);
        return order;
    }

    void add_kinds(const PackProblem& problem, Order& order, Control& control) {
        const auto kind_at = [&](const Keyed& each) {
            return Kind{problem.sizes[each.position],
                        problem.pieces.empty() ? 1 : problem.pieces[each.position]};
        };
        Buffer<Keyed> sorted = stable_order(problem.sizes, control);
        if (!problem.pieces.empty()) std::ranges::stable_sort(sorted.span(), {}, kind_at);
        polled_for(sorted.size(), 20, control, [&](std::size_t i) {
            const Count count = problem.counts.empty() ? 1 : problem.counts[sorted[i].position];
            if (count == 0) return;
            if (order.kinds.empty() || order.kinds.back() != kind_at(sorted[i])) {
                order.kinds.push_back(kind_at(sorted[i]));
                order.demand.push_back(0);
                firsts_.push_back(items_.size());
            }
            order.demand.back() += count;
            items_.push_back({sorted[i].position, count});
        });
        if (order.kinds.size() >= UINT32_MAX)
            throw std::invalid_argument("there must be fewer than 2^32 values");
    }

    /// Leaves out the types that are of no use, and joins those that are alike. If all are free,
    /// each costs 1 of a unit that is 0.
    void add_types(const PackProblem& problem, Int unit, Order& order, Control& control) {
        const Int whole = order.whole().size;
        Count items = 0;
        for (const Count demand : order.demand) items += demand;
        auto ranking = control.vector<std::tuple<Int, Int, std::size_t>>();
        for (std::size_t type = 0; type < problem.types.size() && items > 0; ++type) {
            const auto [capacity, cost] = problem.types[type];
            if (problem.stock[type] == 0 || capacity / unit < order.kinds[0].size) continue;
            ranking.emplace_back(capacity, cost, type);
            cost_unit_ = gcd(cost_unit_, cost);
        }
        std::ranges::sort(ranking);
        for (const auto& [capacity, cost, type] : ranking) {
            const BinType* last =
                origins_.empty() ? nullptr : &problem.types[origins_.back().position];
            if (last == nullptr || last->capacity != capacity || last->cost != cost) {
                order.types.push_back(
                    {std::min(capacity / unit, whole), cost_unit_ == 0 ? 1 : cost / cost_unit_});
                order.stock.push_back(0);
                first_origins_.push_back(origins_.size());
            }
            origins_.push_back({type, problem.stock[type]});
            order.stock.back() += std::min(problem.stock[type], items - order.stock.back());
        }
    }

    Vector<Item> items_;          // by kind
    Vector<std::size_t> firsts_;  // of each kind, in items_
    Vector<Item> origins_;        // by type
    Vector<std::size_t> first_origins_;
    Int cost_unit_ = 0;
    Order order_;
    Plan plan_;
};

}  // namespace sumfit::detail::bins
