// Looks for a packing among listed patterns when hardly any room may stay free. It proves nothing.
//
// Such packings fail at the last few bins, whose items no longer add up. So each step keeps the
// choices that leave the most ways to go on, as estimated by the fractional packing of greatest
// entropy.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <unordered_set>
#include <utility>
#include <vector>

#include "../pack/layout.hpp"

namespace sumfit::detail::bins {

class Beam {
public:
    /// `bins` of the order's one type are to hold it, with patterns from `pool`. That outlives it.
    Beam(const Order& order, const Layout& pool, Count bins, Control& control)
        : pool_(&pool),
          control_(&control),
          wastes_(control.vector<Int>()),
          starts_(control.vector<std::uint32_t>(1)),
          members_(control.vector<std::uint32_t>()),
          cover_(control.vector<double>(order.kinds.size())),
          shares_(control.vector<double>()) {
        polled_for(pool.size(), 30, control, [&](std::size_t row) {
            wastes_.push_back(order.room_after(pool[row]).size);
            for (const auto [kind, copies] : pool[row].entries)
                members_.insert(members_.end(), static_cast<std::size_t>(copies), kind);
            starts_.push_back(static_cast<std::uint32_t>(members_.size()));
        });
        State start{order.demand,
                    control.vector<double>(order.kinds.size()),
                    control.vector<std::uint32_t>(pool.size()),
                    control.vector<std::uint32_t>(),
                    order.types[0].capacity * bins - order.whole().size,
                    bins};
        std::iota(start.live.begin(), start.live.end(), 0U);
        std::ranges::fill(start.factors, 1.0);
        if (weigh(start, 8 * usual_sweeps)) states_.push_back(std::move(start));
    }

    /// Fills up to `bins` more, with about `effort`. False if no choice is left.
    bool advance(Count bins, Work effort) {
        for (; bins > 0 && !states_.empty() && !is_whole(states_.front()); --bins) {
            const Work before = control_->work();
            step(static_cast<std::size_t>(
                std::clamp(effort / real(bins) / state_work_ / 2, 1.0, 0x1p12)));
            effort -= control_->work() - before;
        }
        return !states_.empty();
    }

    /// With the best choice so far.
    void fill(Partial& packing) const {
        for (const std::uint32_t row : states_.front().taken) packing.fill((*pool_)[row], 1);
    }

private:
    // Chosen on planted packings of 10 to 200 bins.
    static constexpr int usual_sweeps = 8;
    static constexpr std::size_t most_choices = 6;

    struct Choice {
        double entropy;
        std::uint32_t row;
        std::size_t state = 0;
    };
    struct State {
        Vector<Count> demand;
        Vector<double> factors;  // a pattern's share of a bin is the product of those of its items
        Vector<std::uint32_t> live;
        Vector<std::uint32_t> taken;
        Int waste;
        Count bins;
        std::uint64_t hash = 0;  // of the demand
        double entropy = 0;
        std::vector<Choice> choices = {};
    };

    static bool is_whole(const State& state) { return state.entropy == unlimited; }

    [[nodiscard]] std::span<const std::uint32_t> items_of(std::size_t row) const {
        return {members_.data() + starts_[row], members_.data() + starts_[row + 1]};
    }

    void step(std::size_t width) {
        auto choices = control_->vector<Choice>();
        for (std::size_t i = 0; i < states_.size(); ++i) {
            for (const Choice& choice : states_[i].choices)
                choices.push_back({choice.entropy, choice.row, i});
        }
        std::ranges::stable_sort(choices, std::greater{}, &Choice::entropy);
        std::vector<State> next;
        std::unordered_set<std::uint64_t> seen;
        const std::size_t tries = width == 1 ? 1 : 2 * width;
        const Work before = control_->work();
        for (const Choice& choice : choices) {
            if (next.size() >= tries || seen.size() > 4 * tries + 8) break;
            std::uint64_t hash = states_[choice.state].hash;
            for (const std::uint32_t kind : items_of(choice.row)) hash += scramble(kind);
            if (!seen.insert(hash).second) continue;
            State child = after(states_[choice.state], choice.row);
            child.hash = hash;
            if (weigh(child, usual_sweeps)) next.push_back(std::move(child));
        }
        state_work_ = (control_->work() - before) / real(seen.size() + 1) + 1;
        std::ranges::stable_sort(next, std::greater{}, &State::entropy);
        while (next.size() > width) next.pop_back();
        states_ = std::move(next);
    }

    [[nodiscard]] State after(const State& state, std::uint32_t row) const {
        State child{state.demand,
                    state.factors,
                    control_->vector<std::uint32_t>(),
                    state.taken,
                    state.waste - wastes_[row],
                    state.bins - 1};
        child.taken.push_back(row);
        for (const std::uint32_t kind : items_of(row)) --child.demand[kind];
        child.live.reserve(state.live.size());
        for (const std::uint32_t other : state.live) {
            const auto is_wanted = [&](const Entry& entry) {
                return entry.copies <= child.demand[entry.kind];
            };
            if (wastes_[other] <= child.waste &&
                std::ranges::all_of((*pool_)[other].entries, is_wanted))
                child.live.push_back(other);
        }
        control_->poll(500 + 10 * real(state.live.size()) + 2 * real(state.demand.size()));
        return child;
    }

    /// Sets shares_ and cover_ from the factors, and returns the sum of the shares.
    double sweep(const State& state) {
        std::ranges::fill(cover_, 0.0);
        shares_.resize(state.live.size());
        double total = 0;
        for (std::size_t i = 0; i < state.live.size(); ++i) {
            double share = 1;
            for (const std::uint32_t kind : items_of(state.live[i])) share *= state.factors[kind];
            for (const std::uint32_t kind : items_of(state.live[i])) cover_[kind] += share;
            total += shares_[i] = share;
        }
        control_->poll(8 * real(state.live.size()) + 4 * real(cover_.size()));
        return total;
    }

    /// Scales the factors until each item is covered about once. False if one cannot be.
    bool weigh(State& state, int sweeps) {
        if (std::ranges::all_of(state.demand, [](Count demand) { return demand == 0; })) {
            state.entropy = unlimited;
            return true;
        }
        double total = sweep(state);
        for (int i = 0; i < sweeps; ++i, total = sweep(state)) {
            if (!(total > 0 && total < unlimited)) return false;
            const double unit = total / real(state.bins);
            for (std::size_t kind = 0; kind < cover_.size(); ++kind) {
                if (state.demand[kind] == 0) continue;
                if (cover_[kind] == 0) return false;
                state.factors[kind] *= std::sqrt(real(state.demand[kind]) * unit / cover_[kind]);
            }
        }
        if (!(total > 0 && total < unlimited)) return false;
        const double unit = total / real(state.bins);
        state.entropy = real(state.bins) * std::log(unit);
        for (std::size_t kind = 0; kind < cover_.size(); ++kind) {
            const auto demand = real(state.demand[kind]);
            if (demand > 0) state.entropy -= demand * std::log(state.factors[kind] / demand);
        }
        double squares = 0;
        for (double& share : shares_) {
            share = std::min(share / unit, 1.0);
            squares += share * share;
        }
        state.entropy += squares;
        list_choices(state);
        return std::isfinite(state.entropy);
    }

    void list_choices(State& state) const {
        std::vector<Choice>& choices = state.choices;
        for (std::size_t i = 0; i < shares_.size(); ++i) {
            if (choices.size() == most_choices && shares_[i] <= choices.back().entropy) continue;
            if (choices.size() == most_choices) choices.pop_back();
            choices.insert(
                std::ranges::upper_bound(choices, shares_[i], std::greater{}, &Choice::entropy),
                {shares_[i], state.live[i]});
        }
        for (Choice& choice : choices) choice.entropy = state.entropy + std::log(choice.entropy);
    }

    const Layout* pool_;
    Control* control_;
    Vector<Int> wastes_;
    Vector<std::uint32_t> starts_;
    Vector<std::uint32_t> members_;  // the kinds of each pattern, once for each copy
    Vector<double> cover_;           // of each kind
    Vector<double> shares_;          // of each live pattern
    std::vector<State> states_;      // the best first
    Work state_work_ = unlimited;
};

}  // namespace sumfit::detail::bins
