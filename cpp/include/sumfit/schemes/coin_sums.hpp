// The sums of coins by halving, on the coins as they are or rounded to a step.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

#include "halving.hpp"

namespace sumfit::detail {

class CoinSums {
public:
    /// Takes whichever of the context's steps is cheapest, or none. There is a coin within the cap.
    CoinSums(Items coins, CoinRange range, Int budget, Context& context)
        : snapped_(context.control.vector<Int>()), halving_(coins, range, budget, context.control) {
        for (const Step& step : context.steps) {
            if (!step.holds(coins.front())) continue;
            auto snapped = context.control.vector<Int>(coins.size());
            RelativeRounding rounding;
            polled_for(coins.size(), 40, context.control, [&](std::size_t i) {
                snapped[i] = step.nearest(coins[i]);
                rounding.note(coins[i], snapped[i]);
            });
            const Error error = rounding.error(range.cap + 2 * budget);
            if (error.width() > budget) continue;
            const CoinRange wider{range.from - error.hi, range.cap - error.lo, range.terms};
            Halving halving(snapped, wider, budget - error.width(), context.control);
            if (halving.work() >= work()) continue;
            halving_ = std::move(halving);
            snapped_ = std::move(snapped);
            rounding_ = error;
        }
    }
    CoinSums(const CoinSums&) = delete;
    CoinSums(CoinSums&&) = default;
    CoinSums& operator=(const CoinSums&) = delete;
    CoinSums& operator=(CoinSums&&) = default;
    ~CoinSums() = default;

    [[nodiscard]] Work work() const { return halving_.work(); }

    [[nodiscard]] Summands sums(Context& context) const {
        Summands summands{halving_.sums(context), rounding_};
        SchemeStats& stats = context.stats;
        stats.levels = halving_.stages();
        stats.lattice_groups += snapped_.empty() ? 0U : 1U;
        stats.spent.rounding += rounding_.width();
        stats.spent.squaring += summands.spent() - rounding_.width();
        return summands;
    }

private:
    Vector<Int> snapped_;  // what halving_ refers to, unless empty
    Error rounding_;
    Halving halving_;
};

}  // namespace sumfit::detail
