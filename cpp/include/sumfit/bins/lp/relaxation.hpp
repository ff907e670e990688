// Column generation. Its prices become whole weights, and the bound is certified on those.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>

#include "../pack/certificate.hpp"
#include "../pack/plan.hpp"
#include "master.hpp"
#include "pricer.hpp"

namespace sumfit::detail::bins {

/// What a search has decided beside the bins that it filled.
struct Decisions {
    Vector<Count> least;  ///< bins of each type that are yet to come, if only as empty ones
    Bans bans;
};

class PatternRelaxation {
public:
    /// `order` and `decisions` outlive it, and change as the search moves.
    PatternRelaxation(const Order& order, const Decisions& decisions,
                      std::unique_ptr<ProgramSolver> solver, PackStats& stats, Control& control)
        : order_(&order),
          decisions_(&decisions),
          stats_(&stats),
          control_(&control),
          master_(order, std::move(solver), control),
          pricer_(order, decisions.bans, control),
          found_(control),
          prices_(control.vector<double>(master_.kinds().size())),
          centre_(prices_),
          weights_(prices_),
          holds_(control.vector<Int>(order.types.size())) {}

    [[nodiscard]] Master& master() { return master_; }

    struct Aim {
        Int budget;
        bool converges;  ///< goes on where more patterns could not raise the bound
        Work work_limit;
    };

    /// No packing within the budget, under the decisions, costs less than the result. It stops once
    /// that passes the budget, and otherwise leaves a solution in the master.
    Int solve(const Aim& aim) {
        const Int waste = most_waste(*order_, aim.budget, decisions_->least, *control_);
        if (waste < 0 || order_->largest_room().size < 0) return aim.budget + 1;
        master_.restrict(decisions_->least, decisions_->bans, waste);
        Int bound = 0;
        centre_on_sizes();
        for (double penalty = 1;;) {
            master_.solve(penalty, aim.work_limit - control_->work());
            ++stats_->programs;
            const bool is_feasible = !master_.uses_stand_ins();
            const double cost = master_.cost() * (1 - 1e-12) - 1e-6;
            if (is_feasible && cost <= real(aim.converges ? bound : aim.budget)) return bound;
            if (control_->work() > aim.work_limit) return bound;
            found_.truncate(0);
            // Prices swing between rounds, so they are first pulled halfway to the best so far.
            for (const double pull : {0.5, 0.0}) {
                bound = std::max(bound, price(pull, waste, aim.work_limit));
                if (bound > aim.budget) return aim.budget + 1;
                if (any_helps()) break;
            }
            if (any_helps()) master_.drop_unpromising();
            bool has_new = false;
            for (std::size_t i = 0; i < found_.size(); ++i) {
                if (!master_.add(found_[i])) continue;
                has_new = true;
                ++stats_->patterns;
            }
            if (has_new) continue;
            if (is_feasible || penalty > most_penalty) {
                master_.solve(penalty, aim.work_limit - control_->work());
                return bound;
            }
            penalty *= 16;
        }
    }

private:
    static constexpr double most_penalty = 1e6;
    static constexpr double least_gain = 1e-8;

    void centre_on_sizes() {
        double rate = unlimited;
        for (std::size_t type = 0; type < order_->types.size(); ++type)
            rate =
                std::min(rate, master_.cost_of(type) / (real(order_->types[type].capacity) + 1e-9));
        centre_value_ = 0;
        for (std::size_t row = 0; row < centre_.size(); ++row) {
            centre_[row] = rate * real(order_->kinds[master_.kinds()[row]].size);
            centre_value_ += centre_[row] * real(order_->demand[master_.kinds()[row]]);
        }
    }

    [[nodiscard]] bool any_helps() const {
        for (std::size_t i = 0; i < found_.size(); ++i) {
            if (master_.gain_of(found_[i]) > least_gain / 2) return true;
        }
        return false;
    }

    /// Looks for patterns at prices that are pulled towards the best so far, and returns their
    /// bound.
    Int price(double pull, Int waste, Work work_limit) {
        const auto kinds = master_.kinds();
        const Room largest = order_->largest_room();
        double all = 1;
        for (std::size_t row = 0; row < kinds.size(); ++row) {
            const Count demand = order_->demand[kinds[row]];
            prices_[row] = pull * centre_[row] + (1 - pull) * master_.price_of_kind(row);
            if (demand > 0)
                all += prices_[row] *
                       real(std::max<Count>(largest.fitting(order_->kinds[kinds[row]], demand), 1));
        }
        const double scale = 0x1p51 / all;
        Int total = 0;
        for (std::size_t row = 0; row < kinds.size(); ++row) {
            const Count demand = order_->demand[kinds[row]];
            weights_[row] = demand > 0 ? std::floor(prices_[row] * scale) : 0;
            total += static_cast<Int>(weights_[row]) * demand;
        }
        pricer_.weigh(kinds, weights_, waste);
        double excess = 0;
        for (std::uint32_t type = 0; type < holds_.size(); ++type) {
            holds_[type] = 0;
            if (order_->stock[type] == 0) continue;
            const double asked =
                pull * master_.cost_of(type) + (1 - pull) * master_.price_of_type(type);
            const double floor = std::floor(std::clamp((asked + least_gain) * scale, 0.0, 0x1p52));
            const Work effort = std::clamp(work_limit - control_->work(), 1e5, 1e8);
            const std::size_t before = found_.size();
            const double most = pricer_.heaviest(type, floor, effort, found_);
            if (found_.size() > before) pricer_.add_others(type, floor, found_);
            holds_[type] = static_cast<Int>(most);
            excess = std::max(excess, most / (master_.cost_of(type) + 1e-9));
        }
        if (const double value = real(total) / excess; value > centre_value_) {
            centre_value_ = value;
            for (std::size_t row = 0; row < kinds.size(); ++row)
                centre_[row] = weights_[row] / excess;
        }
        return BinMarket(*order_, holds_, decisions_->least, *control_).least_cost(total);
    }

    const Order* order_;
    const Decisions* decisions_;
    PackStats* stats_;
    Control* control_;
    Master master_;
    Pricer pricer_;
    Layout found_;
    Vector<double> prices_;
    Vector<double> centre_;
    double centre_value_ = 0;
    Vector<double> weights_;
    Vector<Int> holds_;
};

}  // namespace sumfit::detail::bins
