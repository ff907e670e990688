// Subset-Sum by way of the unbounded scheme, for many items of which few fit.
//
// Letting items repeat can only raise the bound, and takes a few transforms whatever their number.
// It is the answer if a witness can do without its repeats. Items whose repeats it needs are held
// to one copy from then on.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <utility>

#include "../sets/exchange.hpp"
#include "coin_sums.hpp"
#include "root.hpp"
#include "shift.hpp"

namespace sumfit::detail {

class Relaxation {
public:
    /// `items` are above the budget and within the target, and outlive any result.
    Relaxation(Items items, Int target, Int budget, Context& context)
        : items_(items),
          target_(target),
          budget_(budget),
          context_(&context),
          scaled_(items, target, share_of(budget, bound_share), most_that_fit(items, target),
                  context.control),
          is_single_(context.control.vector<std::uint8_t>(items.size())) {
        // An octave that cannot reach the target a few times over would be used up.
        for (std::size_t end = items.size(); end > 0;) {
            const std::size_t start = up_to(items, items[end - 1] / 2).size();
            if (is_fixed_share(items.subspan(start, end - start), target)) hold(start, end);
            end = start;
        }
        next_ = planned();
        if (context.steps.empty() || !next_) return;
        Vector<std::uint8_t> before = is_single_;
        for (std::size_t i = 0; i < items.size(); ++i) {
            if (!context.steps.front().holds(scaled_.values[i])) hold(i, i + 1);
        }
        if (std::unique_ptr<Try> on_step = planned(); on_step && on_step->work < next_->work) {
            next_ = std::move(on_step);
        } else {
            is_single_ = std::move(before);
        }
    }

    /// Of the next try.
    [[nodiscard]] Work work() const { return next_ ? next_->work : unlimited; }
    /// No subset within the target exceeds it, whatever came of the tries.
    [[nodiscard]] Int bound() const { return bound_; }

    /// Tries while `effort` lasts.
    std::optional<Found<Marks>> solve(Work effort) {
        for (std::size_t spread = 2; work() < unlimited && work() <= effort; spread *= 4) {
            effort -= work();
            const Found<Positions> relaxed = relaxed_optimum();
            bound_ = std::min(bound_, relaxed.bound);
            const auto repaired = [items = items_, low = bound_ - budget_, high = target_,
                                   steering = work() / 16,
                                   &control = context_->control](const Positions& chosen) {
                return Exchanger(items, low, high, control).from(chosen, steering);
            };
            auto repeats = context_->control.vector<std::size_t>();
            for (const std::size_t attempt : {2U, 3U, 4U}) {  // these start from scattered places
                repeats = relaxed.pick(attempt);
                const Int total = marked_sum(items_, repaired(repeats).span());
                if (total < bound_ - budget_ || total > target_ + budget_) continue;
                const auto pick = [=](std::size_t later) {
                    return repaired(later == 0 ? repeats : relaxed.pick(later));
                };
                return Found<Marks>{bound_, pick, relaxed.tries};
            }
            next_ = hold_repeated(repeats, spread) ? planned() : nullptr;
        }
        return std::nullopt;
    }

private:
    static constexpr double bound_share = 0.9;   // the rest of the budget is room for the repair
    static constexpr double coins_share = 0.55;  // of that, if there are single items too
    static constexpr double singles_share = 0.2;

    struct Try {
        Positions coin_places;
        Positions single_places;
        Vector<Int> coins;
        std::optional<CoinSums> coin_sums = {};
        std::optional<Grouping> singles = {};
        Work work = 0;
    };

    void hold(std::size_t first, std::size_t last) {
        std::fill(is_single_.data() + first, is_single_.data() + last, 1);
    }

    /// Their neighbours would be repeated next, so `spread` for each copy are held with them.
    bool hold_repeated(Positions& chosen, std::size_t spread) {
        std::ranges::sort(chosen);
        bool has_repeats = false;
        for (std::size_t first = 0, last = 0; first < chosen.size(); first = last) {
            while (last < chosen.size() && chosen[last] == chosen[first]) ++last;
            if (last - first == 1) continue;
            const std::size_t reach =
                std::min(std::min(spread, items_.size()) * (last - first), items_.size());
            hold(chosen[first] - std::min(chosen[first], reach),
                 std::min(chosen[first] + reach, items_.size()));
            has_repeats = true;
        }
        return has_repeats;
    }

    [[nodiscard]] std::unique_ptr<Try> planned() const {
        Control& control = context_->control;
        auto plan = std::make_unique<Try>(Try{
            control.vector<std::size_t>(), control.vector<std::size_t>(), control.vector<Int>()});
        polled_for(items_.size(), 10, control, [&](std::size_t i) {
            (is_single_[i] != 0 ? plan->single_places : plan->coin_places).push_back(i);
        });
        plan->coins = items_at(scaled_.values, plan->coin_places, control);
        const Vector<Int> singles = items_at(scaled_.values, plan->single_places, control);
        const Int cap = scaled_.cap;
        if (sum(plan->coins) <= cap) return nullptr;
        // The optimum is within one coin of the target, or it would have room for another.
        const Int from =
            cap - plan->coins.back() - std::min(sum(singles), cap) - scaled_.error.width();
        const CoinRange range{from, cap, most_that_fit(plan->coins, cap)};
        plan->coin_sums.emplace(plan->coins, range,
                                share_of(scaled_.budget, singles.empty() ? 1 : coins_share),
                                *context_);
        const Int for_singles = share_of(scaled_.budget, singles_share);
        plan->singles = grouped_by_size(singles, cap, for_singles, *context_);
        regroup_by_steps(*plan->singles, singles, cap, for_singles, *context_);
        plan->work = 60 * real(items_.size()) + plan->coin_sums->work() + plan->singles->work;
        if (!singles.empty()) {
            plan->work += merge_work({real(cap) / 2, real(cap) / 2, real(sum(singles))}, real(cap),
                                     share_of(scaled_.budget, 1 - coins_share - singles_share));
        }
        return plan;
    }

    /// Its picks may repeat items.
    Found<Positions> relaxed_optimum() {
        Context& context = *context_;
        ++context.stats.relaxations;
        context.stats.spent = {.scaling = scaled_.error.width()};
        Summands summands{.rounding = scaled_.error};
        summands.extend(next_->coin_sums->sums(context), next_->coin_places);
        certify_all(*next_->singles, context);
        summands.extend(sums_of_groups(*next_->singles, true, context), next_->single_places);
        Found<Positions> found =
            closest(summands, scaled_.cap, scaled_.budget + scaled_.error.width(), context);
        found.bound = scaled_.true_bound(found.bound);
        return found;
    }

    Items items_;
    Int target_;
    Int budget_;
    Int bound_ = target_;
    Context* context_;
    Scaled scaled_;
    Vector<std::uint8_t> is_single_;  // held to one copy
    std::unique_ptr<Try> next_;
};

}  // namespace sumfit::detail
